"""Checks of obstructions that share no logic with the searches for them.

A small obstruction is tried in every column order. A large one must be one of the three infinite
families of Tucker's minimal matrices, which are known to be forbidden.
"""

from functools import cache
from itertools import permutations

import numpy as np

from ferrers.core.arrays import Indices, Ints, Mask
from ferrers.core.problems import Problem
from ferrers.core.witnesses import broken_rows, need
from ferrers.patterns.pqr.packing import pack_columns, pack_rows, unpack
from ferrers.patterns.recognition.shrinking import Obstruction

_SMALL = 7


def check_obstruction(values: Mask, problem: Problem, k: int, found: Obstruction) -> None:
    """Raise CheckError unless `found` proves that `values` lacks the pattern."""
    for lines, size in zip((found.rows, found.columns), values.shape, strict=True):
        ascending = list(lines) == sorted(set(lines))
        need(lines and ascending and 0 <= lines[0] <= lines[-1] < size, "the lines are not valid")
    if problem.parts == "factors":
        _check_odd_cycle(values, found.cycle)
    elif problem.parts == "blocks":
        need(len(found.columns) == k + 1, f"the antichain does not have {k + 1} columns")
        check_antichain(found.cells(values), range(k + 1))
    elif max(len(found.rows), len(found.columns)) <= _SMALL:
        _check_by_enumeration(found.cells(values), problem)
    else:
        _check_by_shape(found.cells(values), problem)


def check_antichain(values: Mask, columns: Indices) -> None:
    """Raise CheckError if one of these columns contains another."""
    cells = values.take(np.asarray(columns, np.int64), 1)
    rows = pack_rows(cells)
    for words in pack_columns(cells):
        holders = np.bitwise_and.reduce(rows[unpack(words, len(cells))])
        need(unpack(holders, len(columns)).sum() == 1, "the columns are not an antichain")


def _check_odd_cycle(values: Mask, cycle: tuple[tuple[int, int], ...]) -> None:
    need(len(cycle) % 2 == 1, "the cycle is not odd")
    for (row, column), (next_row, next_column) in zip(cycle, cycle[1:] + cycle[:1], strict=True):
        need(
            values[row, column] and not (values[row, next_column] or values[next_row, column]),
            f"the cells ({row}, {column}) and ({next_row}, {next_column}) are not incompatible",
        )


def _check_by_enumeration(cells: Mask, problem: Problem) -> None:
    need(not _has_pattern(cells, problem), f"the obstruction is {problem.name} itself")
    for axis, size in enumerate(cells.shape):
        for line in range(size):
            smaller = np.delete(cells, line, axis)
            need(_has_pattern(smaller, problem), "the obstruction is not minimal")


def _has_pattern(cells: Mask, problem: Problem) -> bool:
    if not cells.size:
        return True
    if problem.family == "nested":
        exceeds = (cells[:, None] > cells).any(2)
        return not (exceeds & exceeds.T).any()
    fits = _has_runs(cells, problem)
    return fits and _has_runs(cells.T, problem) if problem.family == "sc1p" else fits


def _has_runs(cells: Mask, problem: Problem) -> bool:
    rows, columns = cells.shape
    orders = _orders(columns)[: 1 if problem.keeps_columns else None]
    shown = cells[:, orders]
    broken = broken_rows(shown.reshape(-1, columns), problem.cyclic).reshape(rows, -1)
    shown = shown[:, ~broken.any(0)][cells.any(1)]
    if problem.family != "banded":
        return not broken.any(0).all()
    starts = shown.argmax(2)
    ends = starts + shown.sum(2)
    inside = (starts[:, None] > starts) & (ends[:, None] < ends)
    return not inside.any((0, 1)).all()


@cache
def _orders(size: int) -> Ints:
    return np.array(list(permutations(range(size))), np.int64)


def _check_by_shape(cells: Mask, problem: Problem) -> None:
    if problem.cyclic:
        # A circle cut at any column is a line; two cuts show that no column can be spared.
        cuts = [np.delete(cells ^ cells[:, [column]], column, 1) for column in (0, 1)]
        forbidden = all(_is_tucker_cycle(cut) or _is_tucker_path(cut) for cut in cuts)
    else:
        forbidden = _is_tucker_cycle(cells) or (problem.name == "c1p" and _is_tucker_path(cells))
    need(forbidden, f"the obstruction is not a minimal forbidden matrix for {problem.name}")


def _is_tucker_cycle(cells: Mask) -> bool:
    """Whether the rows are the edges of one cycle through all the columns."""
    rows, columns = cells.shape
    if rows != columns or (cells.sum(0) != 2).any() or (cells.sum(1) != 2).any():
        return False
    return len(_path(cells[1:])) == len(cells)


def _is_tucker_path(cells: Mask) -> bool:
    """Whether short rows make a path, and long rows tie one more column to its inner part."""
    short = cells.sum(1) == 2
    path = _path(cells[short])
    if len(path) != cells.shape[1] - 1:
        return False
    lacking = sorted(np.flatnonzero(~row).tolist() for row in cells[~short])
    first, last = sorted((path[0], path[-1]))
    return lacking in ([[first], [last]], [[first, last]])


def _path(edges: Mask) -> list[int]:
    """The columns along the path that these rows of two ones make; empty if they make none."""
    neighbours: dict[int, list[int]] = {}
    for left, right in np.nonzero(edges)[1].reshape(-1, 2).tolist():
        neighbours.setdefault(left, []).append(right)
        neighbours.setdefault(right, []).append(left)
    path = [column for column, beside in neighbours.items() if len(beside) == 1][:1]
    while path and len(neighbours[path[-1]]) == 1:
        following = neighbours[path[-1]].pop()
        neighbours[following].remove(path[-1])
        path.append(following)
    return path if len(path) == len(edges) + 1 else []
