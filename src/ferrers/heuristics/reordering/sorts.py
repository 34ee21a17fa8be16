"""PQR sort, 2D sort and the barycentric heuristic (Silva et al. 2014).

They read the values alone, and so ignore weights and take a missing cell for a zero.
"""

from collections.abc import Callable
from hashlib import blake2b
from typing import TypeAlias

import numpy as np

from ferrers.core.arrays import Bits, Floats, Ints, ranks
from ferrers.core.search import Search
from ferrers.patterns.pqr._tree import Tree
from ferrers.patterns.pqr.packing import Words, pack_columns, pack_rows

Orders: TypeAlias = tuple[Ints, Ints]
# A line's key, from the sum of its ones' positions and from their number.
_Key: TypeAlias = Callable[[Ints, Ints], Ints | Floats]

_SWEEPS = 1000  # Unless `iterations` says otherwise.


def pqr_sort(search: Search) -> Orders:
    """The frontier of the rows' tree, whose sets are the columns, and that of the columns'."""
    values = search.instance.values
    columns = _frontier(search, pack_rows(values), values.shape[1])
    rows = _frontier(search, pack_columns(values), values.shape[0])
    return _suited(search, rows, columns)


def sort_2d(search: Search) -> Orders:
    """Sort by the sum of the ones' positions, which gathers them at the bottom right."""
    return _suited(search, *_sweep(search, lambda sums, counts: sums))


def barycentric(search: Search) -> Orders:
    """Sort by the mean of the ones' positions, with empty lines last."""

    def mean(sums: Ints, counts: Ints) -> Floats:
        return np.where(counts > 0, sums / np.maximum(counts, 1), np.inf)

    return _suited(search, *_sweep(search, mean))


def _frontier(search: Search, sets: Words, size: int) -> Ints:
    tree = Tree(size)
    tree.add_all(sets, search)
    return tree.frontier()


def _sweep(search: Search, key: _Key) -> Orders:
    """Sort rows and columns in turn, keeping ties as they are, until a pair of orders recurs."""
    values = search.instance.values
    rows, columns = (np.arange(size, dtype=np.int64) for size in values.shape)
    row_counts, column_counts = values.sum(1, np.int64), values.sum(0, np.int64)

    def sort(lines: Bits, counts: Ints, order: Ints, across: Ints) -> Ints:
        keys = key(_position_sums(lines, across), counts)
        return order[np.argsort(keys[order], kind="stable")]

    seen = set()
    for _ in range(search.iterations or _SWEEPS):
        state = blake2b(rows.tobytes() + columns.tobytes(), digest_size=16).digest()
        if state in seen or search.stopped:
            break
        seen.add(state)
        rows = sort(values, row_counts, rows, columns)
        if not (search.instance.problem.keeps_columns or search.stopped):
            columns = sort(values.T, column_counts, columns, rows)
    return rows, columns


def _position_sums(lines: Bits, across: Ints) -> Ints:
    """For each line, the sum of its ones' positions in the order `across`, counted from 1."""
    sums: Ints = np.einsum("ij,j->i", lines, ranks(across) + 1)
    return sums


def _suited(search: Search, rows: Ints, columns: Ints) -> Orders:
    """The orders as the problem can use them. A sort has no sense of direction, but a fit has."""
    problem, values = search.instance.problem, search.instance.values
    if problem.symmetric:
        return columns, columns
    if problem.keeps_columns:
        columns = np.arange(len(columns), dtype=np.int64)
    if problem.family in ("nested", "knested", "ordinal2"):
        return _fuller_first(rows, values.sum(1)), _fuller_first(columns, values.sum(0))
    if problem.family == "banded" and not search.stopped:
        sums, counts = _position_sums(values, columns), values.sum(1)
        # A band runs from the top left, so the rows that lean left go first.
        rows = _fuller_first(rows, counts * (sums.sum() / max(counts.sum(), 1)) - sums)
    return rows, columns


def _fuller_first(order: Ints, amounts: Ints | Floats) -> Ints:
    """The order or its reverse, whichever has the greater amounts nearer its start."""
    lateness = (np.arange(len(order)) - (len(order) - 1) / 2) * amounts[order]
    return order[::-1].copy() if lateness.sum() > 0 else order
