"""`ferrers.verify`."""

import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain
from random import Random
from typing import Any

from ferrers.api.registry import methods
from ferrers.core.arguments import whole_number
from ferrers.core.errors import InputError, unknown_name
from ferrers.reductions.claims.claim import Claim
from ferrers.reductions.effort import Effort
from ferrers.reductions.reduction import Reduction
from ferrers.reductions.registry import subject_named
from ferrers.reductions.report import Report
from ferrers.reductions.trials import Examiner
from ferrers.workers.runner import Progress, run_tasks

MAX_SIZE = 100


def verify(
    name: str | Reduction | Claim,
    max_size: int = 5,
    *,
    samples: int = 30,
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    certify: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Report:
    """Check a reduction, or one of the papers' claims, on every input up to `max_size`.

    `name` is a Reduction, a key of REDUCTIONS or CLAIMS, "file.py:name" or "first+second". The
    source is decided by a solver of its own and the target by the exact `method`; the answers must
    agree, and both witness maps must work. Inputs are taken up to isomorphism, and a size with too
    many is covered by `samples` random draws from `seed`. A decision that takes more than
    `time_limit` seconds is undecided. With `certify`, a matrix counts as a no-instance only once
    its proof has passed the checker, which gets that time again.

    The work is shared by `workers` processes, or by the Dask cluster at `scheduler`.
    `progress(done, total)` is called after each input. Ctrl-C gives the report so far.

    >>> verify("hampath-c1p", 4, workers=1)
    <Report hampath-c1p: verified; 9 yes, 9 no, 0 undecided>
    """
    started = time.monotonic()
    subject = subject_named(name)
    max_size, samples = whole_number("max_size", max_size, 1), whole_number("samples", samples, 1)
    if max_size > MAX_SIZE:
        raise InputError(f"max_size is limited to {MAX_SIZE}; `reduce` makes larger cases")
    if method not in (exact := [entry.name for entry in methods() if entry.exact]):
        raise unknown_name("exact method", method, exact)
    if certify and method not in (able := [entry.name for entry in methods() if entry.certifies]):
        raise InputError(f"{method} cannot write a proof; use one of the methods {', '.join(able)}")
    effort = replace(Effort.of(time_limit, method, seed), certify=certify)
    family = subject.family if isinstance(subject, Claim) else subject.source.family
    complete = min(max_size, family.complete)
    report = Report(
        subject.name,
        subject.statement,
        subject.paper,
        subject.yes if isinstance(subject, Claim) else "the source has a solution",
        family.noun,
        family.unit,
        max_size,
        complete,
        samples if max_size > complete else 0,
        effort.seed,
        certified=certify,
    )
    listed = [(size, entry) for size in range(1, complete + 1) for entry in family.every(size)]
    sizes = range(complete + 1, max_size + 1)
    results = run_tasks(
        Examiner(subject, effort),
        chain(listed, _drawn(subject, sizes, samples, effort.seed)),
        workers=workers,
        scheduler=scheduler,
        progress=progress,
        total=len(listed) + len(sizes) * samples,
    )
    try:
        with closing(results):
            for outcomes in results:
                report.structures += 1
                for outcome in outcomes:
                    report.add(outcome)
    except KeyboardInterrupt:
        report.interrupted = True
    report.seconds = round(time.monotonic() - started, 3)
    return report


def _drawn(
    subject: Reduction | Claim, sizes: range, samples: int, seed: int
) -> Iterator[tuple[int, Any]]:
    for size in sizes:
        random = Random(f"{seed} {size}")
        for index in range(samples):
            yield size, _draw(subject, size, index, random)


def _draw(subject: Reduction | Claim, size: int, index: int, random: Random) -> Any:
    """A certain no, a planted yes and a plain draw in turn, as plain draws may all be alike."""
    if isinstance(subject, Claim):
        return subject.family.draw(size, random)
    source, turn = subject.source, index % 3
    if turn == 2 or source.smallest_planted is None or size < source.smallest_planted:
        return source.family.draw(size, random)
    return source.structure_of(source.plant(size, turn == 1, random).instance)
