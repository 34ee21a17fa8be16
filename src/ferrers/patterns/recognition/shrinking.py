"""Forbidden submatrices, and cutting one down until it is minimal."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ferrers.core.arrays import Indices, Ints, Mask, Order, as_order, permuted
from ferrers.patterns.pqr.packing import pack_columns

_State = TypeVar("_State")


@dataclass(frozen=True)
class Obstruction:
    """Rows and columns that lack a pattern on their own.

    For ordinal2, `cycle` holds an odd number of ones, each incompatible with the next.
    """

    rows: Order
    columns: Order
    cycle: tuple[tuple[int, int], ...] = ()

    @classmethod
    def of(cls, rows: Indices, columns: Indices) -> "Obstruction":
        return cls(as_order(np.sort(rows)), as_order(np.sort(columns)))

    def cells(self, values: Mask) -> Mask:
        return permuted(values, self.rows, self.columns)

    def narrowed(self, inner: "Obstruction") -> "Obstruction":
        """The lines of the whole matrix for an obstruction found within this one's cells."""
        return Obstruction.of(np.take(self.rows, inner.rows), np.take(self.columns, inner.columns))

    def transposed(self) -> "Obstruction":
        return Obstruction(self.columns, self.rows)


def needed(state: _State, items: Ints, extend: Callable[[_State, Ints], _State | None]) -> Ints:
    """A minimal subset of `items` that makes `extend` fail, given that all of them together do.

    `extend(state, some)` returns a new state, or None for failure. Halving finds s items among n
    in O(s log(n / s)) calls.
    """
    if len(items) == 1:
        return items
    first, second = items[: len(items) // 2], items[len(items) // 2 :]
    if (with_first := extend(state, first)) is None:
        return needed(state, first, extend)
    late = needed(with_first, second, extend)
    if (with_late := extend(state, late)) is None:
        return late
    return np.concatenate([needed(with_late, first, extend), late])


def needed_lines(lines: Ints, holds: Callable[[Ints], bool], kept: Ints | None = None) -> Ints:
    """`kept`, with a minimal subset of `lines` that makes a hereditary property fail."""

    def extend(chosen: Ints, more: Ints) -> Ints | None:
        both = np.concatenate([chosen, more])
        return both if holds(both) else None

    if kept is None:
        return needed(lines[:0], lines, extend)
    return np.concatenate([kept, needed(kept, lines, extend)]) if holds(kept) else kept


def shrunk(values: Mask, holds: Callable[[Mask], bool]) -> Obstruction:
    """A minimal submatrix for which `holds` is false. Quick if that is small."""
    rows = needed_lines(np.arange(len(values)), lambda some: holds(values[some]))
    narrow = values[rows]
    columns = needed_lines(twin_classes(narrow)[0], lambda some: holds(narrow[:, some]))
    return Obstruction.of(rows, columns)


def twin_classes(values: Mask) -> tuple[Ints, Ints]:
    """The first column of each class of equal columns, in order, and each column's class."""
    words = pack_columns(values)
    keys = words.view(f"V{8 * words.shape[1]}") if words.shape[1] > 1 else words
    _, firsts, classes = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    ordered = np.sort(firsts)
    return ordered, np.searchsorted(ordered, firsts)[classes]
