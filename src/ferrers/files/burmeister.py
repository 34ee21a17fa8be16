"""Burmeister's format for formal contexts: `B`, a name, two counts, the labels and the crosses."""

import re

import numpy as np

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.values import present
from ferrers.files.cells import counted, tidied
from ferrers.files.options import Options
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Matrix:
    lines = [(number, tidied(line)) for number, line in enumerate(document.lines, 1)]
    filled = [place for place, (_, text) in enumerate(lines) if text]
    if not filled or lines[filled[0]][1].upper() != "B":
        raise InputError("a Burmeister context starts with a line that holds only B")
    rows, columns, after = _counts(lines, filled)
    require_size(rows, columns)
    rest = [lines[place] for place in filled if place > after]
    if len(rest) < 2 * rows + columns:
        rest = _with_blank_labels(lines[after + 1 : filled[-1] + 1], rows, columns) or rest
    if len(rest) != 2 * rows + columns:
        raise InputError(
            f"{counted(rows, 'object')} and {counted(columns, 'attribute')} need "
            f"{2 * rows + columns} lines of labels and crosses, but {len(rest)} follow the counts"
        )
    labels = [text for _, text in rest[: rows + columns]]
    marks = b"".join(_marks(number, text, columns) for number, text in rest[-rows:])
    cells = np.frombuffer(marks, np.uint8).reshape(rows, columns)
    crosses = (cells == ord("x")) | (cells == ord("1"))
    ones = present(crosses, options.threshold, document.notes)
    return Matrix(ones, labels[:rows], labels[rows:], cells == ord("?"))


def _counts(lines: list[tuple[int, str]], filled: list[int]) -> tuple[int, int, int]:
    """The numbers of objects and attributes, and the place of the second. The name is optional."""
    numeric = [lines[place][1].isdecimal() and len(lines[place][1]) < 100 for place in filled[1:4]]
    skip = 0 if numeric[:1] == [True] else 1
    if numeric == [True] * 3 and filled[3] == filled[0] + 3:
        # Three numbers in a row are a numeric name, or two counts and a numeric label.
        rows, columns = (int(lines[place][1]) for place in filled[1:3])
        skip = int(len(filled) != 3 + 2 * rows + columns)
    if numeric[skip : skip + 2] != [True, True]:
        raise InputError("after B and the name come the numbers of objects and of attributes")
    first, second = filled[1 + skip : 3 + skip]
    return int(lines[first][1]), int(lines[second][1]), second


def _with_blank_labels(
    lines: list[tuple[int, str]], rows: int, columns: int
) -> list[tuple[int, str]] | None:
    """The lines after the standard's one empty line, if they are as many as the counts ask."""
    return lines[1:] if len(lines) == 1 + 2 * rows + columns and not lines[0][1] else None


def _marks(line: int, text: str, columns: int) -> bytes:
    marks = "".join(text.split()).lower()
    if bad := re.search(r"[^x.?01]", marks):
        raise InputError(
            f"line {line}, column {bad.start() + 1} holds {shown(bad[0])}, not X, a dot or ?"
        )
    if len(marks) != columns:
        raise InputError(f"ragged rows: line {line} has {len(marks)} marks, not {columns}")
    return marks.encode()


def to_bytes(matrix: Matrix) -> bytes:
    labels = (*matrix.row_labels, *matrix.column_labels)
    if broken := next((label for label in labels if "\n" in label or "\r" in label), None):
        raise InputError(f"a cxt file cannot hold the line break in the label {shown(broken)}")
    head = "\n".join(["B", "", *map(str, matrix.shape), "", *labels, ""])
    marks = np.frombuffer(b".X?", np.uint8)[matrix.values + 2 * matrix.missing.view(np.int8)]
    return head.encode() + b"".join(row.tobytes() + b"\n" for row in marks)
