"""From an array or a DataFrame to a Matrix, with the care that a table in a file gets."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import first_cell
from ferrers.core.choices import Choices, chosen
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.screening import Side, Table
from ferrers.core.values import is_binary, present

_AS_KEYWORD = 'ferrers.read(data, {}="{}")'.format


class TextError(InputError):
    """A DataFrame has text among its cells, which only `read` interprets."""


def from_array(
    cells: NDArray[Any],
    threshold: float | None,
    choices: Choices,
    option: Callable[[str, str], str] = _AS_KEYWORD,
) -> Matrix:
    """An array's lines are known by position alone, so none is left out unasked."""
    down, across = (Side(np.arange(1, size + 1), None, picked=True) for size in cells.shape)
    table = Table(cells, down, across)
    return _matrix(table.choose(0, choices[0]).choose(1, choices[1]), threshold, [], option)


def from_frame(
    frame: Any,
    labels: list[Any],
    threshold: float | None,
    choices: Choices,
    row_labels: bool | None,
) -> Matrix:
    """Where the index only counts the rows, the first column may hold their labels instead."""
    require_size(*frame.shape)
    rows, names = (side and list(map(str, side)) for side in labels)
    kept = list(range(frame.shape[1]))
    if choices[1] is not None:
        kept = chosen(1, choices[1], [column + 1 for column in kept], names or ())
    others = [column for column in kept if column]

    def part(columns: list[int]) -> Table:
        own = names and [names[column] for column in columns]
        down = Side(np.arange(1, len(frame) + 1), rows, rows or ())
        across = Side(np.add(columns, 1), own, names or (), choices[1] is not None)
        across = across._replace(first_is_data=row_labels is False and not columns[0])
        return Table(_numbers(frame.iloc[:, columns]), down, across)

    notes = []
    first = frame.iloc[:, 0]
    if (
        row_labels is None
        and others
        and frame.index.name is None
        and frame.index.dtype.kind in "iu"
    ):
        try:
            numbered = not is_binary(_numbers(frame.iloc[:, :1]))
        except TextError:
            words = sum(isinstance(cell, str) and not cell.isdigit() for cell in first)
            row_labels = (first.is_unique and 2 * words > len(first) > 1) or None
        else:
            row_labels = (numbered and part([0, *others]).first_column_names_rows()) or None
        if row_labels:
            notes.append(f"column {str(first.name)!r} read as row labels")
    if row_labels:
        require_size(len(frame), len(others))
        rows, kept = list(map(str, first)), others
    return _matrix(part(kept).choose(0, choices[0]), threshold, notes, _AS_KEYWORD)


def _numbers(frame: Any) -> NDArray[Any]:
    if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in frame.dtypes):
        cells: NDArray[Any] = frame.to_numpy()
        return cells.astype(float) if cells.dtype == object else cells
    cells = np.where(frame.isna(), np.nan, frame.astype(object))
    with suppress(TypeError, ValueError, OverflowError):
        return cells.astype(float)
    row, column = first_cell(np.vectorize(_is_text)(cells))
    raise TextError(
        f"row {row}, column {frame.columns[column]!r} holds {cells[row, column]!r}, not a number; "
        "ferrers.read(data) reads marks such as x and long tables, and can pick columns"
    )


def _is_text(cell: Any) -> bool:
    with suppress(TypeError, ValueError, OverflowError):
        float(cell)
        return False
    return True


def _matrix(
    table: Table, threshold: float | None, notes: list[str], option: Callable[[str, str], str]
) -> Matrix:
    if threshold is None and is_binary(table.cells):
        return Matrix(table.cells, table.sides[0].names, table.sides[1].names, notes=notes)
    screening = table.screen(option)
    table = table.take(0, screening.kept[0]).take(1, screening.kept[1])
    cells, (rows, columns) = table.cells, table.sides
    if threshold is None and (bad := (cells < 0) | np.isinf(cells)).any():
        row, column = first_cell(bad)
        place = f"row {rows.places[row] - 1}, column {columns.places[column] - 1}"
        otherwise = "cells must be 0/1 or counts, unless read with a threshold"
        raise InputError(
            "; ".join([f"{place} holds {cells[row, column]}", *screening.doubts, otherwise])
        )
    notes += screening.notes
    ones = present(cells, threshold, notes)
    return Matrix(ones, rows.names, columns.names, cells != cells, notes + screening.doubts)
