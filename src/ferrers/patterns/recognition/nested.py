"""Nestedness, from the margins alone (Junttila 2011, section 4.2)."""

import numpy as np
from numpy.typing import ArrayLike

from ferrers.core.arrays import Ints, Mask
from ferrers.core.errors import InputError
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.patterns.fits.shapes import longest_first
from ferrers.patterns.pqr.packing import pack_rows
from ferrers.patterns.recognition.shrinking import Obstruction


def nested_margins(row_sums: ArrayLike, column_sums: ArrayLike) -> bool:
    """Whether a matrix with these row and column sums is nested, in time O(m + n).

    It is when the two lists are conjugate partitions (Junttila 2011, Algorithm 7).

    >>> nested_margins([1, 3, 2], [3, 1, 2]), nested_margins([1, 1], [1, 1])
    (True, False)
    """
    rows, columns = _sums("row_sums", row_sums), _sums("column_sums", column_sums)
    for name, sums, limit in (("row", rows, len(columns)), ("column", columns, len(rows))):
        if sums.max() > limit:
            raise InputError(f"{name} {sums.argmax()} sums to {sums.max()}, but has {limit} cells")
    if rows.sum() != columns.sum():
        raise InputError(f"the rows sum to {rows.sum()}, but the columns to {columns.sum()}")
    # Entry i counts the columns with more than i ones: the sum of the i-th fullest row.
    conjugate = len(columns) - np.bincount(columns, minlength=len(rows)).cumsum()[: len(rows)]
    return np.array_equal(np.bincount(conjugate), np.bincount(rows))


def witness(values: Mask, problem: Problem, k: int) -> Solution | None:
    rows, columns = values.sum(1), values.sum(0)
    if not nested_margins(rows, columns):
        return None
    return Solution.of(values, longest_first(rows), longest_first(columns))


def obstruction(values: Mask, problem: Problem, k: int) -> Obstruction:
    """A switch box, which some two rows that are neighbours by size must hold."""
    rows = longest_first(values.sum(1))
    sets = pack_rows(values)[rows]
    upper, lower = rows[(sets[1:] & ~sets[:-1]).any(1).argmax() :][:2]
    columns = [(values[upper] > values[lower]).argmax(), (values[upper] < values[lower]).argmax()]
    return Obstruction.of([upper, lower], np.array(columns))


def _sums(name: str, sums: ArrayLike) -> Ints:
    try:
        array = np.asarray(sums, float)
    except (TypeError, ValueError, OverflowError):
        array = np.empty(0)
    whole = (array >= 0) & (array < 2**53) & (array == array.round())
    if array.ndim != 1 or not array.size or not whole.all():
        raise InputError(f"{name} must be a list of whole numbers, 0 or more")
    return array.astype(np.int64)
