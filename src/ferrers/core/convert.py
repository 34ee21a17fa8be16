"""Turn the tables and graphs of other libraries into a Matrix, without importing them."""

import os
import sys
import warnings
from contextlib import suppress
from types import FrameType
from typing import Any

import numpy as np

from ferrers.core.choices import Choices, chosen
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix, require_size, table
from ferrers.core.tables import from_array, from_frame
from ferrers.core.values import present


class InputWarning(UserWarning):
    """A Python object was not taken just as it was given, or may hold more than data."""


def is_instance_of(data: object, module: str, name: str) -> bool:
    """isinstance for a class whose module may not be loaded, in which case it has no objects."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def is_sparse(data: object) -> bool:
    return any(is_instance_of(data, "scipy.sparse", name) for name in ("sparray", "spmatrix"))


def as_matrix(data: Any) -> Matrix:
    """A Matrix from an array, nested lists, a DataFrame, a SciPy sparse matrix or a graph.

    A list of strings of 0 and 1 is read as one row a string. A graph gives its adjacency
    matrix, or its two-mode matrix if every node has NetworkX's `bipartite` attribute. The notes
    of a new matrix are also raised as an InputWarning, since the caller may never see it.
    """
    if isinstance(data, Matrix):
        return data
    matrix = converted(data)
    if matrix.notes:
        warnings.warn("; ".join(matrix.notes), InputWarning, stacklevel=_depth())
    return matrix


def _depth() -> int:
    """The stack level of the first caller outside this package."""
    frame: FrameType | None = sys._getframe(1)
    level = 1
    while frame and str(frame.f_globals.get("__name__")).startswith("ferrers."):
        frame, level = frame.f_back, level + 1
    return level


def converted(
    data: Any,
    threshold: float | None = None,
    choices: Choices = (None, None),
    row_labels: bool | None = None,
) -> Matrix:
    """What `as_matrix` gives, without a warning and under the options of `read`."""
    if isinstance(data, str | os.PathLike):
        raise InputError(f"expected a matrix, not the text {str(data)!r}; use ferrers.read(path)")
    if is_instance_of(data, "pandas", "DataFrame"):
        return from_frame(data, frame_labels(data), threshold, choices, row_labels)
    if row_labels is not None:
        raise InputError("--row-labels applies to tables and DataFrames, not to other objects")
    if isinstance(data, Matrix) or is_instance_of(data, "networkx", "Graph"):
        if threshold is not None:
            raise InputError("a threshold applies to arrays, DataFrames and sparse matrices")
        return narrowed(data if isinstance(data, Matrix) else _from_graph(data), choices)
    if is_sparse(data):
        if data.ndim == 2:
            require_size(*data.shape)
        if threshold is None:
            notes: list[str] = []
            present(data.tocoo().data, None, notes)
            ones, missing = (data != 0).toarray(), (data != data).toarray()
            return narrowed(Matrix(ones, missing=missing, notes=notes), choices)
        data = data.toarray()
    elif isinstance(data, list | tuple) and data and all(isinstance(row, str) for row in data):
        data = [list(row) for row in data]
    elif is_instance_of(data, "numpy.ma", "MaskedArray"):
        data = np.where(np.ma.getmaskarray(data), np.nan, data)
    cells = table(data, "matrix")
    require_size(*cells.shape)
    if cells.dtype.kind in "OSU":
        with suppress(TypeError, ValueError, OverflowError):
            cells = cells.astype(float)
    if cells.dtype.kind not in "biuf":
        return narrowed(Matrix(cells), choices)  # It names the cell that is no number.
    return from_array(cells, threshold, choices)


def own_labels(matrix: Matrix) -> list[tuple[str, ...] | None]:
    """The labels of the rows and of the columns; None for a side that was given none."""
    sides = (matrix.row_labels, matrix.column_labels)
    return [labels if has else None for labels, has in zip(sides, matrix.labelled, strict=True)]


def narrowed(matrix: Matrix, choices: Choices) -> Matrix:
    """The chosen rows and columns of a matrix."""
    for axis, choice in enumerate(choices):
        if choice is not None:
            labels: list[Any] = own_labels(matrix)
            kept = chosen(axis, choice, range(1, matrix.shape[axis] + 1), labels[axis] or ())
            labels[axis] = labels[axis] and [labels[axis][line] for line in kept]
            values, missing = matrix.values.take(kept, axis), matrix.missing.take(kept, axis)
            matrix = Matrix(values, labels[0], labels[1], missing, matrix.notes)
    return matrix


def frame_labels(frame: Any) -> list[list[object] | None]:
    """A DataFrame's row and column labels; None for a side that is only numbered from 0."""
    return [None if list(axis) == list(range(len(axis))) else list(axis) for axis in frame.axes]


def _from_graph(graph: Any) -> Matrix:
    rows = columns = list(graph)
    modes = dict(graph.nodes(data="bipartite"))
    two_mode = set(modes.values()) == {0, 1} and all(modes[u] != modes[v] for u, v in graph.edges())
    if two_mode:
        rows, columns = ([node for node in graph if modes[node] == mode] for mode in (0, 1))
    require_size(len(rows), len(columns))
    row_of = {node: i for i, node in enumerate(rows)}
    column_of = {node: j for j, node in enumerate(columns)}
    values = np.zeros((len(rows), len(columns)), bool)
    for u, v in graph.edges():
        if u in row_of:
            values[row_of[u], column_of[v]] = True
        if v in row_of and (two_mode or not graph.is_directed()):
            values[row_of[v], column_of[u]] = True
    return Matrix(values, rows, columns)
