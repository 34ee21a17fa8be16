"""FIMI transactions: each line lists the numbers of a row's columns."""

from array import array
from collections.abc import Iterable

import numpy as np

from ferrers.core.errors import InputError
from ferrers.core.matrix import MAX_SIDE, Matrix, require_size
from ferrers.files.cells import counted
from ferrers.files.options import Options
from ferrers.files.records import Entries, whole
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    """The columns run from 1, or from 0 if that item occurs, to the largest item."""
    items, sizes = array("q"), []
    lines = [
        each for each in enumerate(document.lines, 1) if not each[1].startswith(("#", "%", "@"))
    ]
    if end := _end_mark(line for _, line in lines):
        document.notes.append(f"the {end} that ends each line is no item")
        lines = [(number, line) for number, line in lines if line.strip()]
    for number, line in lines:
        row = [whole(word, number, "an item") for word in line.split()[: -1 if end else None]]
        if (largest := max(row, default=0)) > MAX_SIDE:
            require_size(len(document.lines), largest)
        items.fromlist(row)
        sizes.append(len(row))
    if not items:
        raise InputError("the matrix is empty: there are no items")
    columns = np.array(items)
    first, last = min(1, int(columns.min())), int(columns.max())
    entries = Entries(len(sizes), last - first + 1)
    if empty := sizes.count(0):
        document.notes.append(f"{counted(empty, 'empty line')} read as rows of zeros")
    entries.extend(np.repeat(np.arange(len(sizes)), sizes), columns - first, np.ones(len(items)))
    entries.labels, entries.two_mode = (None, list(map(str, range(first, last + 1)))), True
    return entries


def _end_mark(lines: Iterable[str]) -> str | None:
    """The 0 or -1 that ends every line, if there is one."""
    marks, longest = set(), 0
    for words in filter(None, map(str.split, lines)):
        marks.add(words[-1])
        longest = max(longest, len(words))
        if marks not in ({"0"}, {"-1"}):
            return None
    return marks.pop() if longest > 1 else None


def to_bytes(matrix: Matrix) -> bytes:
    if matrix.missing.any() or not matrix.ones:
        what = "missing cells" if matrix.missing.any() else "a matrix of zeros"
        raise InputError(f"a FIMI file cannot hold {what}; write csv, xlsx, cxt or mtx")
    first = first_item(matrix)
    lines = (" ".join(map(str, (np.flatnonzero(row) + first).tolist())) for row in matrix.values)
    return "\n".join([*lines, ""]).encode()


def first_item(matrix: Matrix) -> int:
    """1, unless the columns are items that were numbered from 0."""
    from_zero = matrix.column_labels == tuple(map(str, range(matrix.shape[1])))
    return 0 if matrix.labelled[1] and from_zero and matrix.values[:, 0].any() else 1


def losses(matrix: Matrix) -> list[str]:
    """What a FIMI file does not keep of this matrix."""
    first = first_item(matrix)
    items = tuple(map(str, range(first, first + matrix.shape[1])))
    labelled = matrix.labelled[0] or (matrix.labelled[1] and matrix.column_labels != items)
    empty = int(matrix.values[:, ::-1].any(0).argmax())
    return ["the labels"] * labelled + [f"{counted(empty, 'empty column')} at the end"] * (
        empty > 0
    )
