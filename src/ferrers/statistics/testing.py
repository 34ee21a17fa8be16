"""`ferrers.significance` (Junttila 2011, sections 2.6 and 5.2.3)."""

import math
from contextlib import suppress
from typing import Any, TypedDict, Unpack, overload

from ferrers.core.arguments import thread_count, whole_number
from ferrers.core.arrays import Mask
from ferrers.core.convert import as_matrix
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix
from ferrers.core.running import supervise
from ferrers.core.search import Search, unlimited
from ferrers.statistics.canonical import canonical
from ferrers.statistics.draws import Sample
from ferrers.statistics.nulls import NullModel, null_named
from ferrers.statistics.report import Significance, Significances
from ferrers.statistics.scorers import Distance, Scorer, scorer_named
from ferrers.statistics.tally import Scores, Tally
from ferrers.workers.runner import Progress

_MOST_DRAWS = 10**12

_Names = list[str] | tuple[str, ...]


class _Options(TypedDict, total=False):
    seed: int
    threads: int | None
    trades: int | None
    k: int | None
    method: str | None
    iterations: int | None
    time_limit: float | None
    one_weight: Any
    flips: str | None
    workers: int | None
    scheduler: str | None
    progress: Progress | None


@overload
def significance(
    matrix: Any, measure: str = ..., null: str = ..., draws: int = ..., **options: Unpack[_Options]
) -> Significance: ...
@overload
def significance(
    matrix: Any,
    measure: str = ...,
    null: _Names = ...,
    draws: int = ...,
    **options: Unpack[_Options],
) -> Significances: ...
def significance(
    matrix: Any,
    measure: str = "nodf",
    null: str | _Names = "swaps",
    draws: int = 999,
    *,
    seed: int = 0,
    threads: int | None = None,
    trades: int | None = None,
    k: int | None = None,
    method: str | None = None,
    iterations: int | None = None,
    time_limit: float | None = None,
    one_weight: Any = None,
    flips: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Significance | Significances:
    """Compare a measure of `matrix` with its values on `draws` random matrices.

    `measure` is a key of `ferrers.measure`, or a problem's name for the distance to its pattern.
    `null` says what the random matrices keep of the data: fill (vegan's r00), r0, r1, r2, c0,
    contin, bascompte or swaps (vegan's curveball). A list of these gives a sequence of tests, one
    each. `trades` overrides the length of a draw of swaps. Missing cells count as absences.

    A distance takes `k`, `one_weight` and `flips` as in `solve`. The data and every draw get the
    same `method` (anneal), `iterations` and `time_limit` (10 seconds each; math.inf for none).

    The draws run on `threads`, or else as a campaign on `workers` processes or a Dask
    `scheduler`. The result depends on `seed` alone, unless a time limit cuts a search short.
    `progress(done, total)` is called as the draws finish.

    >>> significance(["11111", "11110", "11100", "11000", "10000"], "nodf", "fill", 99)
    <Significance of nodf 100 under fill: p = 0.01>
    """
    data = as_matrix(matrix)
    count, seed = whole_number("draws", draws, 1), whole_number("seed", seed, 0)
    if count > _MOST_DRAWS:
        raise InputError(f"draws must be at most {_MOST_DRAWS:,}, not {count:,}")
    threads = thread_count(threads)
    effort = {"k": k, "method": method, "iterations": iterations, "time_limit": time_limit}
    scorer = scorer_named(measure, data, seed, **effort, one_weight=one_weight, flips=flips)
    several = isinstance(null, list | tuple)
    names = list(dict.fromkeys(map(null_named, null if several else [null])))
    if not names:
        raise InputError("null is an empty list")
    models = [
        NullModel.of(
            name,
            seed,
            trades if name == "swaps" or "swaps" not in names else None,
            scorer.symmetric,
        )
        for name in names
    ]
    ones = canonical(data.values > 0, scorer.symmetric, scorer.keeps_columns)

    def test(model: NullModel, before: int) -> Significance:
        search = unlimited()
        observed, sample = _prepare(ones, scorer, model, count, search)
        if math.isnan(observed.values[0]):
            shape = "{} x {}".format(*data.shape)
            raise InputError(
                f"{measure} is not defined for a {shape} matrix: it has no pair of lines"
            )
        tally = Tally(float(observed.values[0]), scorer.scale.whole)

        def tick() -> None:
            if progress:
                progress(before + tally.draws, count * len(models))

        if workers is None and scheduler is None:
            supervise(search, lambda: sample.run_on_threads(tally, search, threads), tick)
        else:
            sample.run_as_campaign(tally, workers, scheduler, tick)
        tick()
        return _report(data, measure, model.name, seed, sample, observed, tally)

    tests = [test(models[0], 0)]
    with suppress(KeyboardInterrupt):
        while len(tests) < len(models) and not tests[-1].interrupted:
            tests.append(test(models[len(tests)], count * len(tests)))
    return Significances(tuple(tests), tuple(names[len(tests) :])) if several else tests[0]


def _prepare(
    ones: Mask, scorer: Scorer, model: NullModel, draws: int, search: Search
) -> tuple[Scores, Sample]:
    """Score the data and set up the null model. Ctrl-C is raised, as there is nothing to keep."""
    ready: list[tuple[Scores, Sample]] = []

    def work() -> None:
        observed = scorer.score(ones[None], search)
        ready.append((observed, Sample(model.sampler(ones, search), scorer, draws, ones.size)))

    if supervise(search, work):
        raise KeyboardInterrupt
    return ready[0]


def _report(
    data: Matrix, measure: str, null: str, seed: int, sample: Sample, observed: Scores, tally: Tally
) -> Significance:
    scale, mean, sd, value = sample.scorer.scale, tally.mean, tally.sd, tally.observed
    stronger, weaker = (tally.higher, tally.lower) if scale.ideal else (tally.lower, tally.higher)
    details = sample.scorer.settings()
    if isinstance(sample.scorer, Distance):
        details |= {"observed_proved": bool(observed.proved), "draws_proved": tally.proved}
    if sample.sampler.trades is not None:
        details["trades"] = sample.sampler.trades
    return Significance(
        measure=measure,
        scale=scale.text,
        null=null,
        draws=tally.draws,
        seed=seed,
        observed=int(value) if scale.whole else value,
        null_mean=mean,
        null_sd=sd,
        z=(value - mean) / sd if sd and mean is not None else None,
        intensity=None
        if mean is None or mean == scale.ideal
        else abs(value - scale.ideal) / abs(mean - scale.ideal),
        p_value=(1 + tally.draws - weaker) / (1 + tally.draws),
        p_reverse=(1 + tally.draws - stronger) / (1 + tally.draws),
        histogram=tally.histogram(),
        vacuous=sample.sampler.vacuous,
        interrupted=tally.draws < sample.draws,
        details=details,
        notes=_notes(data, null, sample, observed, tally),
    )


def _notes(
    data: Matrix, null: str, sample: Sample, observed: Scores, tally: Tally
) -> tuple[str, ...]:
    notes = []
    if missing := int(data.missing.sum()):
        notes.append(f"missing cells ({missing}) count as absences")
    if sample.sampler.vacuous:
        notes.append(f"the test is vacuous: {null} allows only one matrix, the data itself")
    elif tally.sd == 0:
        notes.append("every draw has the same value, so z is not defined")
    if late := observed.timed_out + tally.timed_out:
        notes.append(
            f"the time limit ended {late} of {tally.draws + 1} searches, so another run may differ"
        )
    if tally.draws < sample.draws:
        notes.append(f"interrupted after {tally.draws} of {sample.draws} draws")
    return tuple(notes)
