"""The labelled 0/1 matrix."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ferrers.core.arrays import Bits, Indices, Mask, first_cell, frozen, permuted
from ferrers.core.errors import InputError
from ferrers.core.extras import optional

MAX_CELLS = 400_000_000
MAX_SIDE = 10_000_000


def require_size(rows: int, columns: int) -> None:
    """Refuse a shape that is empty or past the size limit, before anything is allocated."""
    if rows < 1 or columns < 1:
        raise InputError(f"the matrix is empty ({rows} rows, {columns} columns)")
    if rows * columns > MAX_CELLS or max(rows, columns) > MAX_SIDE:
        raise InputError(
            f"a {rows:,} x {columns:,} matrix is past the size limit of {MAX_CELLS:,} cells "
            f"(20,000 x 20,000) and {MAX_SIDE:,} lines a side"
        )


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Matrix:
    """An immutable 0/1 matrix with text labels and, perhaps, missing cells.

    Positive counts become 1. NaN and None are missing, and hold 0 in `values`. A side given no
    labels is labelled by its 0-based positions, and its flag in `labelled` is false. `notes` say
    how the input was understood.

    >>> Matrix([[3, 0], [None, 1]], row_labels=["wren", "owl"]).values.tolist()
    [[1, 0], [0, 1]]
    """

    values: Bits
    missing: Mask
    row_labels: tuple[str, ...]
    column_labels: tuple[str, ...]
    labelled: tuple[bool, bool]
    notes: tuple[str, ...]

    def __init__(
        self,
        values: ArrayLike,
        row_labels: Iterable[object] | None = None,
        column_labels: Iterable[object] | None = None,
        missing: ArrayLike | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        cells = _numbers(values)
        absent = np.isnan(cells) if cells.dtype.kind == "f" else np.zeros(cells.shape, bool)
        if missing is not None:
            if np.shape(missing) != cells.shape:
                raise InputError(f"missing has shape {np.shape(missing)}, not {cells.shape}")
            absent |= np.asarray(missing, bool)
        if cells.dtype.kind in "if" and (bad := ((cells < 0) | np.isinf(cells)) & ~absent).any():
            row, column = first_cell(bad)
            raise InputError(
                f"row {row}, column {column} holds {cells[row, column]}; cells must be 0/1 or "
                "counts, so compare the array with a threshold first"
            )
        fields = {
            "values": frozen(np.ascontiguousarray((cells > 0) & ~absent).view(np.int8)),
            "missing": frozen(np.ascontiguousarray(absent)),
            "row_labels": _labels("row", row_labels, cells.shape[0]),
            "column_labels": _labels("column", column_labels, cells.shape[1]),
            "labelled": (row_labels is not None, column_labels is not None),
            "notes": tuple(notes),
        }
        self.__dict__.update(fields)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.row_labels), len(self.column_labels)

    @property
    def ones(self) -> int:
        return int(np.count_nonzero(self.values))

    @property
    def digest(self) -> str:
        """SHA-256 of the shape, the values and the missing cells. Labels are left out."""
        import hashlib

        digest = hashlib.sha256("{}x{}".format(*self.shape).encode())
        digest.update(np.packbits(self.values).tobytes())
        digest.update(np.packbits(self.missing).tobytes())
        return f"sha256:{digest.hexdigest()}"

    def cell_name(self, row: int, column: int) -> str:
        """A cell as messages name it: by position, and by label where there are labels."""
        if not any(self.labelled):
            return f"cell ({row}, {column})"
        return f"cell ({row}, {column}) [{self.row_labels[row]!r}, {self.column_labels[column]!r}]"

    def take(self, rows: Indices, columns: Indices) -> "Matrix":
        """The submatrix of these rows and columns, in these orders, with their labels."""
        return Matrix(
            permuted(self.values, rows, columns),
            [self.row_labels[i] for i in rows],
            [self.column_labels[j] for j in columns],
            permuted(self.missing, rows, columns),
        )

    def transposed(self) -> "Matrix":
        rows = self.column_labels if self.labelled[1] else None
        columns = self.row_labels if self.labelled[0] else None
        return Matrix(self.values.T, rows, columns, self.missing.T, self.notes)

    def to_frame(self) -> Any:
        """The cells as a labelled pandas DataFrame, with NaN where one is missing."""
        missing = self.missing.any()
        cells = np.where(self.missing, np.nan, self.values) if missing else self.values.astype(int)
        rows, columns = (
            list(labels) if own else None
            for labels, own in zip(
                (self.row_labels, self.column_labels), self.labelled, strict=True
            )
        )
        return optional("pandas", "to_frame").DataFrame(cells, rows, columns)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.digest, self.row_labels, self.column_labels

    def __repr__(self) -> str:
        return "<Matrix {} x {}, {} ones>".format(*self.shape, self.ones)


def _labels(side: str, labels: Iterable[object] | None, size: int) -> tuple[str, ...]:
    texts = tuple(map(str, range(size) if labels is None else labels))
    if len(texts) != size:
        raise InputError(f"there are {len(texts)} {side} labels for {size} {side}s")
    return texts


def table(data: Any, what: str) -> NDArray[Any]:
    """`data` as a two-dimensional array of any type; `what` names it in errors."""
    try:
        array = np.asarray(data)
    except ValueError:
        lengths = [len(row) if hasattr(row, "__len__") else 1 for row in data]
        for row, length in enumerate(lengths):
            if length != lengths[0]:
                raise InputError(
                    f"ragged rows in the {what}: row {row} has {length} cells, "
                    f"but row 0 has {lengths[0]}"
                ) from None
        raise InputError(f"each cell of the {what} must be a single number") from None
    if array.size == 0:
        raise InputError(f"the {what} is empty")
    if array.ndim == 0:
        raise InputError(f"the {what} must be a table of numbers, not {type(data).__name__}")
    if array.ndim != 2:
        raise InputError(f"the {what} must have two dimensions, not shape {array.shape}")
    return array


def _numbers(data: Any) -> NDArray[Any]:
    array = table(data, "matrix")
    require_size(*array.shape)
    if "numpy.ma" in sys.modules and isinstance(data, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(data), np.nan, array)
    if array.dtype.kind in "biuf":
        return array
    numbers = np.empty(array.shape)
    for (row, column), cell in np.ndenumerate(array.astype(object)):
        try:
            numbers[row, column] = np.nan if cell is None else float(cell)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"row {row}, column {column} holds {cell!r}, not a number") from None
    return numbers
