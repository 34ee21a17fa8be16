"""Simultaneous consecutive ones: the two sides are independent."""

from ferrers.core.arrays import Mask
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.patterns.pqr.packing import pack_columns, pack_rows
from ferrers.patterns.recognition.c1p import consecutive_order, is_c1p, is_cycle, tucker_submatrix
from ferrers.patterns.recognition.shrinking import Obstruction, shrunk


def witness(values: Mask, problem: Problem, k: int) -> Solution | None:
    columns = consecutive_order(pack_rows(values), values.shape[1])
    if columns is None:
        return None
    rows = consecutive_order(pack_columns(values), values.shape[0])
    return None if rows is None else Solution.of(values, rows, columns)


def obstruction(values: Mask, problem: Problem, k: int) -> Obstruction:
    if is_c1p(values):
        return _from_rows(values.T.copy()).transposed()
    return _from_rows(values)


def _from_rows(values: Mask) -> Obstruction:
    found = tucker_submatrix(values)
    cells = found.cells(values)
    if is_cycle(cells):
        return found
    return found.narrowed(shrunk(cells, lambda part: is_c1p(part) and is_c1p(part.T)))
