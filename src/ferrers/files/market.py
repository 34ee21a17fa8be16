"""Matrix Market, in coordinate or array form.

SciPy's reader is not used: it drops the comments that carry our labels, and it allocates for the
declared number of entries before it has seen any.
"""

import json
import math
from collections.abc import Iterator

import numpy as np

from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix
from ferrers.files.options import Options
from ferrers.files.records import Entries, content_lines, index, require_words, value, whole
from ferrers.files.source import Document

_NUMBERS_IN_FIELD = {"pattern": 0, "integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_LABEL_MARKS = ("% ferrers-labels 1 row ", "% ferrers-labels 1 column ")


def read(document: Document, options: Options) -> Entries:
    form, field, symmetry = _banner(document)
    lines = content_lines(document.lines, "%")
    line, text = next(lines, (len(document.lines), ""))
    sparse, words = form == "coordinate", text.split()
    require_words(words, 2 + sparse, line, "the size: rows, columns" + ", entries" * sparse)
    rows, columns, *declared = (whole(word, line, "the size") for word in words[: 2 + sparse])
    entries = Entries(rows, columns)
    if symmetry != "general" and rows != columns:
        raise InputError(f"a {symmetry} matrix must be square, not {rows} x {columns}")
    skew, width = symmetry == "skew-symmetric", 2 * sparse + _NUMBERS_IN_FIELD[field]
    stored = rows * columns if symmetry == "general" else rows * (rows + 1) // 2 - rows * skew
    expected, found = declared[0] if sparse else stored, 0
    places = _array_places(rows, columns, symmetry)
    for found, (line, text) in enumerate(lines, 1):
        words = text.split()
        if found > expected:
            raise InputError(f"line {line}: there are more than the {expected:,} entries declared")
        if len(words) != width:
            raise InputError(f"line {line} has {len(words)} numbers; a {field} entry has {width}")
        if sparse:
            row, column = index(words[0], rows, line), index(words[1], columns, line)
        else:
            row, column = next(places)
        parts = [value(word, line) for word in words[2 * sparse :]] or [1.0]
        number = math.hypot(*parts) if field == "complex" else parts[0]
        entries.add(row, column, number)
        if symmetry != "general" and row != column:
            entries.add(column, row, -number if skew else number)
    if found < expected:
        raise InputError(f"the file is cut short: it has {found:,} of {expected:,} entries")
    entries.labels = _labels(document, 0), _labels(document, 1)
    return entries


def _banner(document: Document) -> tuple[str, str, str]:
    words = next(content_lines(document.lines, ""), (1, ""))[1].lower().split()
    if len(words) == 5 and words[:2] == ["%%matrixmarket", "matrix"]:
        form, field, symmetry = words[2:]
        known = form == "coordinate" or (form == "array" and field != "pattern")
        if known and field in _NUMBERS_IN_FIELD and symmetry in _SYMMETRIES:
            return form, field, symmetry
    raise InputError(
        "a Matrix Market file starts with a line such as "
        "'%%MatrixMarket matrix coordinate pattern general'"
    )


def _array_places(rows: int, columns: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """The cells of the array form: column by column, and the lower triangle if symmetric."""
    for column in range(columns):
        first = 0 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        for row in range(first, rows):
            yield row, column


def _labels(document: Document, axis: int) -> list[str] | None:
    mark, labels = _LABEL_MARKS[axis], []
    for number, line in enumerate(document.lines, 1):
        if line.startswith(mark):
            try:
                labels.append(str(json.loads(line[len(mark) :])))
            except (ValueError, RecursionError):
                raise InputError(f"line {number}: the label is not a JSON string") from None
    return labels or None


def to_bytes(matrix: Matrix) -> bytes:
    """The coordinate form. Labels go into comments, and a missing cell is NaN."""
    incomplete = matrix.missing.any()
    lines = [f"%%MatrixMarket matrix coordinate {'real' if incomplete else 'pattern'} general"]
    for axis, labels in enumerate((matrix.row_labels, matrix.column_labels)):
        if matrix.labelled[axis]:
            lines += [_LABEL_MARKS[axis] + json.dumps(label) for label in labels]
    rows, columns = np.nonzero(matrix.values | matrix.missing)
    lines.append("{} {} {}".format(*matrix.shape, len(rows)))
    endings = (" 1", " nan") if incomplete else ("",)
    cells = zip(
        rows.tolist(), columns.tolist(), matrix.missing[rows, columns].tolist(), strict=True
    )
    lines += [f"{row + 1} {column + 1}{endings[unknown]}" for row, column, unknown in cells]
    return "\n".join([*lines, ""]).encode()
