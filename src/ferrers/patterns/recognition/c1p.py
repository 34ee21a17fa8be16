"""Consecutive and circular ones, by the PQR tree."""

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.patterns.pqr._tree import Tree
from ferrers.patterns.pqr.packing import Words, pack, pack_rows
from ferrers.patterns.recognition.shrinking import Obstruction, needed, needed_lines, twin_classes

# From this many rows on, a Tucker matrix is a path of short rows and at most two long ones.
_LONG = 10


def witness(values: Mask, problem: Problem, k: int) -> Solution | None:
    columns = consecutive_order(
        pack_rows(cut(values) if problem.cyclic else values), values.shape[1]
    )
    if columns is None:
        return None
    return Solution.of(values, by_runs(*runs(values.take(columns, 1))), columns)


def obstruction(values: Mask, problem: Problem, k: int) -> Obstruction:
    if not problem.cyclic:
        return tucker_submatrix(values)
    found = tucker_submatrix(cut(values))
    # Nothing but the column of the cut can be spared.
    if is_c1p(cut(found.cells(values))):
        return Obstruction.of(found.rows, (0, *found.columns))
    return found


def cut(values: Mask) -> Mask:
    """Complement the rows that hold column 0: c1p exactly when `values` is circular."""
    return values ^ values[:, :1]


def tree_of(sets: Words, size: int) -> Tree | None:
    """The tree of these sets, or None if they conflict."""
    tree = Tree(size)
    tree.add_until_conflict(sets)
    return None if tree.conflict else tree


def consecutive_order(sets: Words, size: int) -> Ints | None:
    tree = tree_of(sets, size)
    return None if tree is None else tree.frontier()


def is_c1p(values: Mask) -> bool:
    return tree_of(pack_rows(values), values.shape[1]) is not None


def runs(shown: Mask) -> tuple[Ints, Ints]:
    """Where each row's ones start, and where they end if they are consecutive."""
    starts = shown.argmax(1)
    return starts, starts + np.bitwise_count(pack_rows(shown)).sum(1, np.int64)


def by_runs(starts: Ints, ends: Ints) -> Ints:
    """The rows by where their runs start and end, with the empty ones last."""
    return np.lexsort((ends, starts, starts == ends))


def conflicting_sets(sets: Words, size: int) -> Ints:
    """A minimal family among `sets`, which conflict, that no order keeps consecutive."""

    def extend(tree: Tree, some: Ints) -> Tree | None:
        tree = tree.copy()
        tree.add_until_conflict(sets[some])
        return None if tree.conflict else tree

    return needed(Tree(size), np.arange(Tree(size).add_until_conflict(sets)), extend)


def tucker_submatrix(values: Mask) -> Obstruction:
    """A minimal submatrix that is not c1p, of a matrix that is not."""
    rows = conflicting_sets(pack_rows(values), values.shape[1])
    columns = twin_classes(values[rows])[0]
    cells = values[rows].take(columns, 1)
    sets = pack_rows(cells)

    def holds(some: Ints) -> bool:
        inside = np.zeros(len(columns), bool)
        inside[some] = True
        return tree_of(sets & pack(inside), len(columns)) is not None

    if len(rows) < _LONG:
        return Obstruction.of(rows, columns[needed_lines(np.arange(len(columns)), holds)])
    # No row can be spared, so the path has no shortcut: an inner row has its two joints and at
    # most one column more, and every joint is needed. That leaves only a few columns to find.
    joints = cells[cells.sum(1) <= 3].sum(0) > 1
    across = needed_lines(np.flatnonzero(~joints), holds, np.flatnonzero(joints))
    return Obstruction.of(rows, columns[across])


def is_cycle(tucker: Mask) -> bool:
    """Whether a Tucker matrix is a cycle, the one kind that is minimal for sc1p and banded too."""
    return bool((tucker.sum(0) == 2).all() and (tucker.sum(1) == 2).all())
