"""Of the orders that show some tiles, a pair in which few edges between the two sides cross."""

from dataclasses import replace

import numpy as np

from ferrers.core.arrays import Indices, Ints, Mask, as_order, permuted, ranks
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.patterns.equivalent.freedom import Freedom
from ferrers.patterns.equivalent.tidy import facing

_MOST_STARTS, _SWEEPS = 60, 4
_WORK, _WORK_A_LINE = 6_000_000, 200  # In cells, for all starts together.


def crossings(cells: Mask, rows: Indices, columns: Indices) -> int:
    """The pairs of ones that cross when the rows and the columns face each other on two lines."""
    shown = permuted(cells, rows, columns)
    above = shown.cumsum(0, np.int64) - shown
    above_right = above[:, ::-1].cumsum(1)[:, ::-1] - above
    return int(above_right[shown].sum())


def untangled(problem: Problem, solution: Solution, ones: Mask) -> Solution:
    """The same tiles in the orders, of those tried, in which their edges cross least.

    From several starts, the two sides take turns at following one another. The input's `ones`
    place the lines that no tile holds, and settle ties.
    """
    fitted = solution.fitted
    starts = min(_WORK // (fitted.size + _WORK_A_LINE * sum(fitted.shape)), _MOST_STARTS)
    rows, columns = np.array(solution.row_order), np.array(solution.column_order)
    down, across = (Freedom.of(problem, solution, axis) for axis in (0, 1))

    def settled(order: Ints) -> tuple[Ints, Ints]:
        for _ in range(_SWEEPS):
            order = facing(across, fitted.T, ones.T, facing(down, fitted, ones, order))
        return facing(down, fitted, ones, order), order

    random = np.random.default_rng(0)
    targets = [ranks(columns), *(random.permutation(len(columns)) for _ in range(starts))]
    pairs = [(rows, columns), (rows[::-1], columns)]
    pairs += [settled(across.following(target).order) for target in targets]
    counts = [crossings(fitted, *pair) for pair in pairs]
    best = [pair for pair, count in zip(pairs, counts, strict=True) if count == min(counts)]
    rows, columns = min(best, key=lambda pair: crossings(ones, *pair))
    return replace(solution, row_order=as_order(rows), column_order=as_order(columns))
