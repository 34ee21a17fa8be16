"""`ties=True`: say which of a result's flips every optimum shares."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ferrers.api.run import Limits, Watcher
from ferrers.core.check import check_result
from ferrers.core.errors import InputError, TooLargeError
from ferrers.core.matrix import Matrix
from ferrers.core.method import Method
from ferrers.core.result import Result
from ferrers.core.running import supervise
from ferrers.exact.ties import TieFinder

# Every cell may have to be listed as undecided, in the JSON and on one sheet.
_MAX_CELLS = 1_000_000


def require_ties(method: Method, matrix: Matrix) -> None:
    """Refuse, before any search, a request for ties that cannot be met."""
    if not method.exact:
        raise InputError(
            f"only an exact method can tell ties, and {method.name} is a heuristic; use auto"
        )
    if matrix.values.size > _MAX_CELLS:
        raise InputError(
            f"ties are found for at most {_MAX_CELLS:,} cells, not {matrix.values.size:,}"
        )


def with_ties(
    result: Result,
    task: Callable[..., object],
    limits: Limits,
    settings: Mapping[str, Any],
    progress: Watcher | None = None,
) -> Result:
    """The result with `details["ties"]`, found by the exact `task` in the time that is left."""
    clock = limits.search(result.question, settings)
    finder = TieFinder(result.question, clock.instance, result.solution)
    interrupted, reason = result.interrupted, "no optimum was proved"

    def tick() -> None:
        if progress:
            progress(limits.elapsed, result.cost, result.lower_bound)

    if result.status == "optimal" and not interrupted:
        try:
            interrupted = supervise(clock, lambda: finder.settle(clock, task), tick)
            reason = "time ran out" if clock.stopped else "the exact engines could not go on"
        except TooLargeError as error:
            reason = str(error)
    ties, notes = finder.ties, result.notes
    if count := int(ties.undecided.sum()):
        reason = "the search was interrupted" if interrupted else reason
        notes += (f"ties: {count:,} cells are undecided, since {reason}",)
    result = replace(
        result,
        seconds=round(limits.elapsed, 6),
        interrupted=interrupted,
        notes=notes,
        details={**result.details, "ties": ties.to_dict()},
    )
    check_result(result)
    return result
