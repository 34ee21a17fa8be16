"""Giving a solver's result the most telling of the orders that show its fit."""

import math
from dataclasses import replace

from ferrers.api.run import Limits
from ferrers.core.check import check_result
from ferrers.core.method import Method
from ferrers.core.result import Result
from ferrers.patterns.equivalent.tidy import seconds_to_tidy, tidied

# Tidying may take this part of the time limit, or a moment if that is more.
_SHARE, _MOMENT = 0.1, 0.05


def time_to_tidy(
    method: Method, shape: tuple[int, int], limits: Limits, results: int = 1
) -> float | None:
    """The seconds to set aside for tidying, or None if the orders are to stay as found.

    The sorts and the papers' heuristics are defined by the orders that they give.
    """
    seconds = results * seconds_to_tidy(shape)
    allowed = math.inf if limits.seconds is None else max(_SHARE * limits.seconds, _MOMENT)
    return seconds if (method.exact or method.name == "anneal") and seconds < allowed else None


def with_tidy_orders(result: Result) -> Result:
    """The same result in the orders that keep the input's ones close together."""
    ones = result.matrix.values.view(bool)
    result = replace(result, solution=tidied(result.question.problem, result.solution, ones))
    check_result(result)
    return result
