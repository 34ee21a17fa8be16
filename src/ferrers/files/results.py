"""A result as a file: its reordered table, a workbook of everything by name, or JSON."""

import os
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from ferrers.core.atomic import require_writable
from ferrers.core.matrix import Matrix
from ferrers.core.result import TABLE_SUFFIXES, Result
from ferrers.core.solution import Part
from ferrers.core.summary import Summary
from ferrers.files.sheets import Rows, is_workbook, require_table_path, write_workbook
from ferrers.files.writing import write


def require_result_path(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `write_result` could not write, before time is spent on the result."""
    (require_table_path if is_workbook(path) else require_writable)(path)


def write_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result as `-o` does.

    Args:
        result: From `solve`, `score` or `load`.
        path: A name that ends in .csv, .tsv, .cxt or .mtx gets the reordered, labelled input.
            One in .xlsx also gets the fit, the flips, the parts and a summary, each on a sheet.
            Any other gets JSON, which `load` reads back.
    """
    if is_workbook(path):
        write_workbook(dict(_sheets(result)), path)
    elif Path(path).suffix.lower() in TABLE_SUFFIXES:
        write(result.reordered, path)
    else:
        result.save(path)


def _sheets(result: Result) -> Iterator[tuple[str, Rows]]:
    matrix, rows, columns = result.matrix, result.row_order, result.column_order
    yield "reordered", _cells(result.reordered)
    fitted = Matrix(result.fitted, matrix.row_labels, matrix.column_labels)
    yield "fitted", _cells(fitted.take(rows, columns))
    yield "flips", chain([result.changes.header], result.changes.rows())
    if result.factor_matrices:
        left, right = result.factor_matrices
        yield "tiles", _members("tile", result.tiles, matrix)
        yield "row factors", _cells(left.take(rows, range(left.shape[1])))
        yield "column factors", _cells(right.take(range(right.shape[0]), columns))
    if result.blocks:
        yield "blocks", _members("block", result.blocks, matrix)
    if result.factors:
        yield "factors", _steps(result)
    if len(result.pieces) > 1:
        yield "pieces", _members("piece", result.pieces, matrix)
    if result.curve:
        yield "curve", [Summary._fields, *(point.summary for point in result.curve)]
    facts = [fact for fact in result.summary._asdict().items() if fact[1] is not None]
    yield "summary", [("name", "value"), *facts, *(("note", note) for note in result.notes)]


def _cells(matrix: Matrix) -> Rows:
    yield None, *matrix.column_labels
    spellings = np.array([0, 1, "NA"], object)
    for label, codes in zip(matrix.row_labels, matrix.values + 2 * matrix.missing, strict=True):
        yield label, *spellings[codes]


def _members(kind: str, parts: Sequence[Part], matrix: Matrix) -> Rows:
    yield kind, "side", "label"
    for number, part in enumerate(parts, 1):
        yield from ((number, "row", matrix.row_labels[i]) for i in part.rows)
        yield from ((number, "column", matrix.column_labels[j]) for j in part.columns)


def _steps(result: Result) -> Rows:
    """Each column at its step of a factor, and each row at the last step that it has."""
    matrix = result.matrix
    yield "factor", "step", "side", "label"
    for number, factor in enumerate(result.factors, 1):
        entries = [
            (number, place, "column", matrix.column_labels[j])
            for place, step in enumerate(factor.chain, 1)
            for j in step
        ]
        places = zip(factor.places, matrix.row_labels, strict=True)
        entries += [(number, place, "row", label) for place, label in places]
        yield from sorted(entries, key=lambda entry: entry[1])
