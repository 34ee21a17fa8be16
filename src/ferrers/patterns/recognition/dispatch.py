"""Recognition by problem. Each family has a module with a `witness` and an `obstruction`."""

from types import ModuleType

import numpy as np

from ferrers.core.arrays import Bits, Mask
from ferrers.core.errors import InputError
from ferrers.core.problems import PROBLEMS, Problem
from ferrers.core.solution import Solution
from ferrers.patterns.recognition.shrinking import Obstruction

RECOGNISABLE = tuple(name for name, problem in PROBLEMS.items() if problem.parts != "tiles")


def witness(values: Bits | Mask, problem: Problem, k: int = 0) -> Solution | None:
    """A solution that flips nothing, or None if there is none."""
    solution: Solution | None = _module(problem).witness(_mask(values), problem, k)
    return solution


def obstruction(values: Bits | Mask, problem: Problem, k: int = 0) -> Obstruction:
    """A minimal forbidden submatrix of a matrix that has no witness."""
    found: Obstruction = _module(problem).obstruction(_mask(values), problem, k)
    return found


def require_recognisable(problem: Problem) -> None:
    if problem.name not in RECOGNISABLE:
        raise InputError(
            f"{problem.name} has no polynomial-time recognition; use ferrers.decide with the "
            f"threshold 0, or solve and look for a cost of 0. Recognised: {', '.join(RECOGNISABLE)}"
        )


def _module(problem: Problem) -> ModuleType:
    require_recognisable(problem)
    return problem.module_in("ferrers.patterns.recognition")


def _mask(values: Bits | Mask) -> Mask:
    """A copy, since a solution freezes its matrix."""
    return np.array(values, bool, order="C")
