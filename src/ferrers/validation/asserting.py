"""The whole check as one assertion, for a user's own test suite."""

from collections.abc import Iterator
from typing import Any

from ferrers.core.arguments import seconds_or_none
from ferrers.core.errors import InputError
from ferrers.generators.making import chance
from ferrers.validation.campaign import validate
from ferrers.validation.report import Report
from ferrers.validation.tables import number, span


def assert_heuristic(
    problem: str,
    heuristic: Any = None,
    *,
    min_hit_rate: float | None = None,
    max_gap: float | None = None,
    **options: Any,
) -> Report:
    """Run `validate(problem, heuristic, **options)`, and raise AssertionError on a shortfall.

    Every answer must be valid, the share of proved optimal ones at least `min_hit_rate`, and no
    cost more than `max_gap` above the optimum. With neither limit given, every answer must be
    proved optimal. The error's message holds the report and the shrunk counterexample.
    """
    __tracebackhide__ = True
    if min_hit_rate is None and max_gap is None:
        max_gap = 0
    check_limits(min_hit_rate, max_gap)
    report = validate(problem, heuristic, **options)
    if report.interrupted:
        raise KeyboardInterrupt
    if faults := list(shortfalls(report, min_hit_rate, max_gap)):
        raise AssertionError("\n".join([*faults, "", str(report), *report.notes]))
    return report


def check_limits(min_hit_rate: float | None, max_gap: float | None) -> None:
    if min_hit_rate is not None:
        chance("min_hit_rate", min_hit_rate)
    try:
        seconds_or_none("max_gap", max_gap)
    except InputError:
        raise InputError(f"max_gap must be a number, 0 or more, not {max_gap!r}") from None


def shortfalls(report: Report, min_hit_rate: float | None, max_gap: float | None) -> Iterator[str]:
    """Each way in which a heuristic is not shown to meet the limits. Unproved is not enough."""
    for standing in report.heuristics:
        name, count = standing.name, standing.instances
        if standing.invalid:
            yield f"{name} is invalid on {standing.invalid} of {count} instances"
        elif standing.invalid_example:
            yield f"{name} is invalid on a matrix of the hunt"
        if min_hit_rate is not None and standing.hits / count < min_hit_rate:
            yield f"{name} is proved optimal on {standing.hits} of {count}, below {min_hit_rate:g}"
        if max_gap is None:
            continue
        if standing.worst_gap and standing.worst_gap[1] > max_gap:
            yield f"{name} has a worst gap of {span(standing.worst_gap)}, above {max_gap:g}"
        elif (hunted := standing.hunted) and hunted.gap > max_gap:
            yield f"{name} has a gap of {number(hunted.gap)} in the hunt, above {max_gap:g}"
