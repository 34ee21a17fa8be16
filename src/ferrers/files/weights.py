"""Files of per-cell weights, whose shape is known from their matrix."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.errors import InputError
from ferrers.core.headings import announces_labels
from ferrers.core.matrix import Matrix
from ferrers.core.weights import WeightTable
from ferrers.files.cells import NUMBER, TEXT, plain_number
from ferrers.files.detect import detect
from ferrers.files.faults import require_values
from ferrers.files.frame import framed
from ferrers.files.grid import Codes, Grid
from ferrers.files.layout import Evidence
from ferrers.files.options import Options
from ferrers.files.reading import naming
from ferrers.files.source import Document

_EXACT_DIGITS = 15  # A decimal this short is what its nearest float prints as.


def read_weights(
    path: str, matrix: Matrix, *, transpose: bool = False, encoding: str | None = None
) -> WeightTable:
    """The weights in a table, a workbook, a Matrix Market file or a .npy file.

    Decimals and fractions stay exact. A side with labels is matched to the matrix by label.
    `transpose` says that the file, like the matrix's, has the rows as its columns.
    """
    with naming(path):
        document = Document.open(path, encoding)
        table = _read(document, matrix.transposed() if transpose else matrix)
        if transpose:
            table = WeightTable(table.values.T, table.column_labels, table.row_labels)
        if table.values.shape != matrix.shape:
            raise InputError(
                "the weights have shape {} x {}, but the matrix has shape {} x {}".format(
                    *table.values.shape, *matrix.shape
                )
            )
        return _by_position_labels(table, matrix)


def _read(document: Document, matrix: Matrix) -> WeightTable:
    marked = document.data.startswith((b"PK\x03", b"\x93NUMPY", b"%%", b"\xd0\xcf"))
    name = detect(document, None) if marked else "table"
    if name == "npy":
        from ferrers.files.npy import read_array

        return WeightTable(read_array(document))
    if name == "mtx":
        from ferrers.files.market import read

        entries = read(document, Options())
        values = np.zeros(entries.shape)
        values[entries.rows, entries.columns] = entries.numbers
        return WeightTable(values, *entries.labels)
    if name == "xlsx":
        from ferrers.files.xlsx import read_sheet

        return _from_grid(read_sheet(document, None)[0], matrix)
    from ferrers.files.delimited import read_grid

    return _from_grid(read_grid(document.lines, [], bare=False), matrix)


def _from_grid(grid: Grid, matrix: Matrix) -> WeightTable:
    fractions = [code for code, word in enumerate(grid.words) if _is_fraction(word)]
    grid.kinds[fractions] = NUMBER
    # With as many lines as the matrix has rows, a first line such as "2 3" is weights.
    no_size_line = grid.shape[0] == matrix.shape[0] or None
    grid = framed(grid, [], header=no_size_line, row_labels=None).without_blank_lines()
    header, row_labels = _layout(grid, matrix)
    body = grid.rows(slice(int(header), None)).columns(slice(int(row_labels), None))
    columns = grid.texts(grid.codes[0, int(row_labels) :]) if header else None
    rows = grid.texts(grid.codes[int(header) :, 0]) if row_labels else None
    used = grid.used(body.codes)
    require_values(body, used, exact=True)
    return WeightTable(_exact_values(grid, used)[body.codes], rows, columns)


def _is_fraction(word: str) -> bool:
    above, bar, below = word.partition("/")
    return bool(bar) and above.isdecimal() and below.isdecimal()


def _layout(grid: Grid, matrix: Matrix) -> tuple[bool, bool]:
    """Numbers are labels only where the file has a line to spare and marks them as labels."""
    evidence = Evidence(grid)
    (height, width), (rows, columns) = grid.shape, matrix.shape
    corner = grid.codes[0, 0]
    marked = not grid.written[corner] or announces_labels(grid.words[corner])
    if (height, width) == (rows + 1, columns + 1) and (marked or grid.kinds[corner] == TEXT):
        return True, True

    def are_labels(codes: Codes, spare: bool, labels: Sequence[str]) -> bool:
        same = spare and sorted(grid.texts(codes[-len(labels) :])) == sorted(labels)
        return same or (evidence.are_words(codes) and (spare or len(codes) > 1))

    top = grid.codes[0, int(width > columns) :]
    header = height > 1 and are_labels(top, height == rows + 1, matrix.column_labels)
    side = grid.codes[int(header) :, 0]
    labelled = are_labels(side, width == columns + 1, matrix.row_labels)
    return header, width > 1 and (labelled or (header and not grid.written[corner]))


def _exact_values(grid: Grid, used: NDArray[np.bool_]) -> NDArray[Any]:
    """Each word's weight: a float where that loses nothing, else its text. Blanks are NaN."""
    codes = np.flatnonzero(used & (grid.kinds == NUMBER)).tolist()
    numbers = np.where(grid.written, grid.numbers, np.nan)
    words = [grid.words[code].strip() for code in codes]
    if all(
        len(word) <= _EXACT_DIGITS and "/" not in word and "e" not in word.lower() for word in words
    ):
        return numbers
    texts = list(map(str, np.where(used, numbers, 0).tolist()))
    for code, word in zip(codes, words, strict=True):
        texts[code] = plain_number(word)
    return np.array(texts)


def _by_position_labels(table: WeightTable, matrix: Matrix) -> WeightTable:
    """Match labels 0, 1, 2, ... to a side of the matrix that has only its positions as labels."""
    values, labels = table.values, [table.row_labels, table.column_labels]
    for axis, wanted in enumerate((matrix.row_labels, matrix.column_labels)):
        given = labels[axis]
        if given is not None and not matrix.labelled[axis] and set(given) == set(wanted):
            values = values.take(np.argsort([int(label) for label in given]), axis)
            labels[axis] = wanted
    return WeightTable(values, *labels)
