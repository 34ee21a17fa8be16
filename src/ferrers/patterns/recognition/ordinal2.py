"""Ordinal two-factorisability, which holds when the incompatibility graph is bipartite."""

from ferrers.core.arrays import Mask
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.patterns.ordinal.recognition import factorise, odd_cycle
from ferrers.patterns.recognition.shrinking import Obstruction


def witness(values: Mask, problem: Problem, k: int) -> Solution | None:
    return factorise(values)


def obstruction(values: Mask, problem: Problem, k: int) -> Obstruction:
    cycle = tuple((int(row), int(column)) for row, column in odd_cycle(values))
    rows, columns = (tuple(sorted({cell[side] for cell in cycle})) for side in (0, 1))
    return Obstruction(rows, columns, cycle)
