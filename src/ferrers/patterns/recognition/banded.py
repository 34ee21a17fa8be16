"""Bands (Junttila 2011, section 7.3).

A matrix is a band in a column order exactly when each row is a run and no run lies strictly
inside another, that is, clear of both its ends (Theorem 7.8).
"""

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.core.witnesses import broken_rows
from ferrers.patterns.pqr.packing import Words, pack_rows
from ferrers.patterns.recognition import c1p
from ferrers.patterns.recognition.shrinking import Obstruction, shrunk


def witness(values: Mask, problem: Problem, k: int) -> Solution | None:
    if problem.keeps_columns:
        if _ordered_obstruction(values) is not None:
            return None
        return Solution.of(values, c1p.by_runs(*c1p.runs(values)), range(values.shape[1]))
    columns = _band_order(values)
    if columns is None:
        return None
    return Solution.of(values, c1p.by_runs(*c1p.runs(values.take(columns, 1))), columns)


def obstruction(values: Mask, problem: Problem, k: int) -> Obstruction:
    if problem.keeps_columns:
        found = _ordered_obstruction(values)
        assert found is not None
        return found
    size, sets = values.shape[1], pack_rows(values)
    columns = c1p.consecutive_order(sets, size)
    if columns is None:
        found = c1p.tucker_submatrix(values)
        if c1p.is_cycle(found.cells(values)):
            return found
    else:
        found = Obstruction.of(_rows_in_conflict(values, sets, columns), range(size))
    return found.narrowed(shrunk(found.cells(values), lambda part: _band_order(part) is not None))


def _band_order(values: Mask) -> Ints | None:
    """Algorithm 12, with at most two inserted rows for each row."""
    sets = pack_rows(values)
    tree = c1p.tree_of(sets, values.shape[1])
    if tree is None:
        return None
    inner, outer, crowded = _inclusions(values.take(tree.frontier(), 1))
    if len(crowded):
        return None
    tree.add_until_conflict(sets[outer] & ~sets[inner])
    return None if tree.conflict else tree.frontier()


def _rows_in_conflict(values: Mask, sets: Words, columns: Ints) -> Ints:
    """A few rows that are not banded, of a matrix that is c1p in the order `columns`."""
    inner, outer, crowded = _inclusions(values.take(columns, 1))
    if len(crowded):
        return crowded
    own = np.arange(len(sets))
    found = c1p.conflicting_sets(np.vstack([sets, sets[outer] & ~sets[inner]]), len(columns))
    return np.union1d(np.r_[own, inner][found], np.r_[own, outer][found])


def _inclusions(shown: Mask) -> tuple[Ints, Ints, Ints]:
    """Each row paired with the maximal rows that contain it, given that every row is a run.

    Other pairs can be left out: a run that shares an end with a maximal run shares it with all
    between them. As a run has two ends, no band has three maximal rows around one row; the third
    array holds four such rows if there are any.
    """
    starts, ends = c1p.runs(shown)
    rows = np.flatnonzero(starts < ends)
    rows = rows[np.lexsort((-ends[rows], starts[rows]))]
    reach = np.maximum.accumulate(np.r_[0, ends[rows]])
    maximal = rows[reach[1:] > reach[:-1]]
    first = np.searchsorted(ends[maximal], ends[rows])
    count = np.searchsorted(starts[maximal], starts[rows], side="right") - first
    crowded = rows[:0]
    if (count > 2).any():
        worst = count.argmax()
        crowded = np.r_[rows[worst], maximal[first[worst] :][:3]]
    twice = count == 2
    return np.r_[rows, rows[twice]], maximal[np.r_[first, first[twice] + 1]], crowded


def _ordered_obstruction(values: Mask) -> Obstruction | None:
    """A row that reads 1 0 1, or two that read 1 1 1 and 0 1 0 (Theorem 7.9)."""
    if (broken := broken_rows(values)).any():
        row = int(broken.argmax())
        ones = np.flatnonzero(values[row])
        gap = int((np.diff(ones) > 1).argmax())
        return Obstruction.of([row], [ones[gap], ones[gap] + 1, ones[gap + 1]])
    starts, ends = c1p.runs(values)
    rows = c1p.by_runs(starts, ends)[: np.count_nonzero(starts < ends)]
    if not (falls := np.diff(ends[rows]) < 0).any():
        return None
    outer, inner = rows[falls.argmax() :][:2]
    return Obstruction.of([outer, inner], [starts[inner] - 1, starts[inner], ends[inner]])
