"""What a solution changes in its matrix, cell by cell, and how certain each change is."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ferrers.core.arrays import Mask
from ferrers.core.diagonal import ignored_cells
from ferrers.core.instance import Question
from ferrers.core.solution import Solution


class Ties(NamedTuple):
    """The cells that flip in every optimum, in some but not all, and those not yet settled.

    Any other cell flips in none.
    """

    always: Mask
    sometimes: Mask
    undecided: Mask

    @classmethod
    def of(cls, lists: Mapping[str, Any], shape: tuple[int, int]) -> "Ties":
        """The inverse of `to_dict`."""
        masks = [np.zeros(shape, bool) for _ in cls._fields]
        for name, mask in zip(cls._fields, masks, strict=True):
            mask[tuple(np.array(lists[name], np.int64).reshape(-1, 2).T)] = True
        return cls(*masks)

    def to_dict(self) -> dict[str, list[list[int]]]:
        return {name: np.argwhere(cells).tolist() for name, cells in self._asdict().items()}


@dataclass(frozen=True, eq=False)
class Changes:
    """A solution laid over its question. The cells of an ignored diagonal count as no change."""

    question: Question
    solution: Solution
    ties: Ties | None = None

    @cached_property
    def ignored(self) -> Mask:
        return ignored_cells(self.question)

    @cached_property
    def flipped(self) -> Mask:
        cells: Mask = (self.solution.fitted != self.question.matrix.values) & ~self.ignored
        return cells

    @property
    def added(self) -> Mask:
        """The zeros that became ones; missing cells are not among them."""
        return self.flipped & self.solution.fitted & ~self.question.matrix.missing

    @property
    def deleted(self) -> Mask:
        return self.flipped & ~self.solution.fitted

    @property
    def header(self) -> tuple[str, ...]:
        """The names of the entries of each of `rows`."""
        return ("row", "column", "change", "cost", *(("flipped", "ties") if self.ties else ()))

    def rows(self) -> Iterator[tuple[object, ...]]:
        """Each flip by label. With ties, also each cell that another optimum may flip."""
        matrix, costs, ties = self.question.matrix, self.question.costs, self.ties
        listed = self.flipped | ties.sometimes | ties.undecided if ties else self.flipped
        cells = np.nonzero(listed)
        kinds = np.array(["added", "deleted", "filled"])
        weights = costs.weights[cells].tolist()
        prices = {weight: costs.number(weight) for weight in set(weights)}
        columns = [
            [matrix.row_labels[i] for i in cells[0].tolist()],
            [matrix.column_labels[j] for j in cells[1].tolist()],
            kinds[matrix.values[cells] + 2 * matrix.missing[cells]].tolist(),
            [prices[weight] for weight in weights],
        ]
        if ties:
            verdicts = np.array(ties._fields)[ties.sometimes[cells] + 2 * ties.undecided[cells]]
            columns += [self.flipped[cells].tolist(), verdicts.tolist()]
        return zip(*columns, strict=True)
