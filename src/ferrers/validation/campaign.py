"""`ferrers.validate`: from the user's arguments to a finished report."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import count as endless
from typing import Any

from ferrers.core.arguments import seconds_or_none, whole_number
from ferrers.core.errors import InputError
from ferrers.core.problems import problem_named
from ferrers.generators.families import FAMILIES
from ferrers.generators.making import shape_of
from ferrers.validation import sources
from ferrers.validation.cases import Case, Model
from ferrers.validation.contestants import Budget, contestants, listed
from ferrers.validation.failures import Failures
from ferrers.validation.judging import Judge, recalled, remember
from ferrers.validation.report import Report
from ferrers.validation.spreadsheets import trial_log
from ferrers.validation.store import Store, default_path
from ferrers.validation.suites import Suite
from ferrers.workers.foreign import Host
from ferrers.workers.runner import Progress, run_tasks

COUNT, SIZES, NOISE, K = 100, (6, 8), (0.1, 0.2), 2
# A heuristic is given up if this many first answers, and one of every group, are all invalid.
_PATIENCE = 10

_Path = str | os.PathLike[str]


def validate(
    problem: str | None = None,
    heuristic: Any = None,
    *,
    method: Any = None,
    command: Any = None,
    k: int | None = None,
    one_weight: Any = 1,
    flips: str = "both",
    count: int | None = None,
    sizes: Any = None,
    noise: float | Iterable[float] | None = None,
    family: str | None = None,
    add_noise: float | None = None,
    delete_noise: float | None = None,
    density: float | None = None,
    max_weight: int | None = None,
    folder: _Path | None = None,
    matrices: Any = None,
    reduction: str | None = None,
    seed: int = 0,
    time_limit: float | None = 5,
    proof_limit: float | None = 10,
    shrink_limit: float | None = 30,
    smallest: bool = True,
    hunt: float = 0,
    certify: bool = False,
    store: _Path | bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    trials: _Path | None = None,
    progress: Progress | None = None,
    on_stage: Callable[[str], object] | None = None,
) -> Report:
    """Run heuristics on many instances of `problem`, and compare them with proved optima.

    What runs. `heuristic` is a function or "FILE.py:FUNCTION", `command` a program's command
    line, and `method` one of our own. Each may be a list, or a dict by display name. With none of
    the three, all our methods run. `k`, `one_weight` and `flips` are as in `solve`.

    On what. `count` instances (100) are generated from `seed`, shared among `sizes` (6 and 8) and
    the levels of `noise` (0.1 and 0.2). `family` (the problem's own), `add_noise`, `delete_noise`
    and `density` are as in `generate`, and `max_weight` draws cell weights from 1 up to it.
    Instead, the instances may be the files in a `folder`, a list or dict of `matrices`, or the
    cases of a `reduction`. A folder from `reduce --suite` brings its own problem, k and flips.

    For how long, in seconds. `time_limit` bounds each call of a heuristic, `proof_limit` each
    proof, and `shrink_limit` the shrinking of each failure. If `smallest`, what is left of that
    goes into trying all smaller matrices. `hunt` is spent on searching for worse matrices.
    With `certify`, a bound counts only once its proof has passed the checker, which gets
    `proof_limit` again; stored optima are then proved afresh.

    Where. The work runs on `workers` processes (one a core), or on the Dask cluster at
    `scheduler`. `store` is the file of proved optima, True for the default one, or False.
    `trials` names a CSV file for the single outcomes. `progress(done, total)` is called as the
    work goes on, and `on_stage(title)` whenever that count starts afresh.

    A heuristic whose first answers are all invalid is given up: the report then has `failed` set
    and the cause in `notes`. On Ctrl-C the report so far is returned, with `interrupted` set.

    >>> report = validate("nested", method="auto", count=8, store=False, workers=1)
    >>> report.instances, report.proved, report.hits, report.counterexample
    (8, 8, 8, None)
    """
    started = time.monotonic()
    if Host.loading:  # A file that validates itself would start processes without end.
        raise InputError("its file calls validate; put that call under if __name__ == '__main__'")
    if problem is not None:
        problem_named(problem)
    seed = whole_number("seed", seed, 0)
    count = None if count is None else whole_number("count", count, 1)
    budget = Budget(
        _positive(time_limit), seconds_or_none("proof_limit", proof_limit), seed, certify
    )
    shrinking, hunting = (
        seconds_or_none("shrink_limit", shrink_limit),
        seconds_or_none("hunt", hunt),
    )
    if hunting is None:
        raise InputError("hunt must be a finite number of seconds")
    if workers is not None and scheduler is not None:
        raise InputError("workers counts local processes, so it cannot go with a scheduler")
    drawing = {"add_noise": add_noise, "delete_noise": delete_noise, "density": density}
    given = {"folder": folder, "matrices": matrices, "reduction": reduction}
    generating = {"family": family, "noise": noise, "max_weight": max_weight, **drawing}
    _require_one_source(given, generating, sizes, hunting, (k, str(one_weight), flips))

    suite = (
        None if folder is None else Suite.find(folder, Model(problem or "", k, one_weight, flips))
    )
    if suite and hunting:
        raise InputError("a suite's cases cannot be hunted")
    if (problem := suite.model.problem if suite else problem) is None:
        raise InputError("name the problem; only a folder from `reduce --suite` brings its own")
    shapes = [shape_of(size) for size in listed(sizes) or SIZES]
    family = family or problem
    if k is None and problem_named(problem).takes_k and all(v is None for v in given.values()):
        k = FAMILIES[family].k or K if family in FAMILIES else K
    model = suite.model if suite else Model(problem, k, one_weight, flips)
    noises = listed(noise) or ([0.0] if family == "uniform" else NOISE)

    def planter(chosen: list[tuple[int, int]]) -> sources.Planter:
        return sources.Planter(model, family, chosen, noises, seed, max_weight, drawing)

    if reduction is not None:
        if any(rows != columns for rows, columns in shapes):
            raise InputError("a reduction's size is one number: that of its source")
        lengths = [rows for rows, _ in shapes] if listed(sizes) else []
        source = sources.reduction_source(problem, reduction, lengths, count or COUNT, seed)
    elif suite:
        source = suite.source(count)
    elif folder is not None:
        source = sources.folder_source(model, folder, count)
    elif matrices is not None:
        source = sources.matrix_source(model, matrices, count)
    else:
        source = planter(shapes).source(count or COUNT)
    ground = max(shapes, key=lambda shape: shape[0] * shape[1])
    starts = map(planter([ground]).case, endless(source.count)) if hunting else None

    judge = Judge(contestants(problem, heuristic, method, command), budget)
    report = Report.empty(model, source.title, seed, [each.name for each in judge.contestants])
    report.notes += suite.notes if suite else []
    report.notes += ["every bound has passed the proof checker"] * certify
    with ExitStack() as stack:
        stack.enter_context(closing(judge))
        kept = _open_store(store, report.notes)
        if kept:
            stack.callback(kept.close)
        judge.prepare()
        log = stack.enter_context(trial_log(trials, report))
        stage = on_stage or (lambda title: None)
        failures = Failures(judge, report, ground, stage, progress)
        finished = run_tasks(
            judge,
            _cases(source, kept, report),
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            total=source.count,
            on_finish=lambda trial: remember(trial, kept),
        )
        try:
            stage("instances")
            with closing(finished):
                for trial in finished:
                    log(trial, report.record(trial))
                    failures.watch(trial)
                    if _give_up(report, source):
                        break
            if starts:
                failures.hunt(model, starts, hunting)
            failures.shrink(kept, shrinking, smallest)
        except KeyboardInterrupt:
            report.interrupted = True
            failures.keep_as_they_are()
    report.finish(time.monotonic() - started)
    return report


def _cases(source: sources.Source, store: Store | None, report: Report) -> Iterator[Case]:
    for case in source.cases():
        dropped = frozenset(place for place, each in enumerate(report.heuristics) if each.dropped)
        yield replace(recalled(case, store), dropped=dropped)


def _give_up(report: Report, source: sources.Source) -> bool:
    """Drop the heuristics that have had their chance, and say whether none is left."""
    if report.instances == max(_PATIENCE, source.variety) < source.count:
        for standing in report.heuristics:
            standing.dropped = standing.always_invalid
    return all(standing.dropped for standing in report.heuristics)


def _positive(time_limit: object) -> float | None:
    if (seconds := seconds_or_none("time_limit", time_limit)) == 0:
        raise InputError("time_limit must be more than 0")
    return seconds


def _require_one_source(
    given: dict[str, Any],
    generating: dict[str, Any],
    sizes: object,
    hunting: float,
    costs: tuple[object, ...],
) -> None:
    """Refuse arguments that the chosen source would ignore."""
    chosen = [name for name, value in given.items() if value is not None]
    if len(chosen) > 1:
        raise InputError(f"instances come from one source, not from {' and '.join(chosen)}")
    if chosen == ["reduction"] and (hunting or costs != (None, "1", "both")):
        raise InputError("a reduction sets its own k and costs, and its cases cannot be hunted")
    if chosen and not hunting:
        extra = generating if chosen == ["reduction"] else {**generating, "size": sizes}
        if unused := [name for name, value in extra.items() if value is not None]:
            raise InputError(f"{unused[0]} is for generated instances, not for {chosen[0]}")


def _open_store(store: _Path | bool | None, notes: list[str]) -> Store | None:
    if store is not True:
        return Store(store) if store else None
    try:
        return Store(default_path())
    except (InputError, RuntimeError) as error:  # The latter means that there is no home folder.
        notes.append(f"optima are not stored: {error}")
        return None
