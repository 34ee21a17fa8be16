"""Leaving a graph's diagonal out of a question, while the matrix stays the user's own."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from ferrers.core.arrays import Mask, frozen
from ferrers.core.costs import Costs
from ferrers.core.errors import InputError
from ferrers.core.instance import Question
from ferrers.core.matrix import Matrix


class OffDiagonalCosts(Costs):
    """Costs under which a cell of the diagonal, like a missing one, is free to take any value."""

    def forbidden(self, matrix: Matrix) -> Mask:
        return super().forbidden(matrix) & ~np.eye(*matrix.shape, dtype=bool)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"ignore_diagonal": True}


def without_diagonal(question: Question) -> Question:
    """The same question about the cells off the diagonal."""
    matrix = question.matrix
    rows, columns = matrix.row_labels, matrix.column_labels
    if len(rows) != len(columns):
        raise InputError(
            f"only a square matrix has a diagonal to ignore, not {len(rows)} x {len(columns)}"
        )
    if all(matrix.labelled) and rows != columns and sorted(rows) == sorted(columns):
        raise InputError(
            "the diagonal cannot be ignored: the rows and the columns list the same names in "
            "different orders"
        )
    weights = question.costs.weights.copy()
    np.fill_diagonal(weights, 0)
    given = {field.name: getattr(question.costs, field.name) for field in fields(Costs)}
    return replace(question, costs=replace(OffDiagonalCosts(**given), weights=frozen(weights)))


def ignores_diagonal(question: Question) -> bool:
    return isinstance(question.costs, OffDiagonalCosts)


def ignored_cells(question: Question) -> Mask:
    """The diagonal if the question ignores it, and otherwise no cell."""
    shape = question.matrix.shape
    return np.eye(*shape, dtype=bool) if ignores_diagonal(question) else np.zeros(shape, bool)
