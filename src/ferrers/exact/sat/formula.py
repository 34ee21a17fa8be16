"""Weighted clauses, built and kept as NumPy blocks."""

import math
from collections.abc import Iterator, Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints, Mask

# As in DIMACS: variables count from 1, and a negative number is a negated variable.
Literals: TypeAlias = NDArray[np.int32]
# The arrays of literals that a solution is read from, and their values in a model.
Names: TypeAlias = dict[str, Literals]
Values: TypeAlias = Mapping[str, Mask]

# Variable 1 is held true, so that an array can mix constants with unknowns.
TRUE = np.int32(1)
FALSE = np.int32(-1)

_BATCH = 20_000


class Formula:
    """Hard clauses, and soft clauses of one literal each whose weights add up to the cost."""

    def __init__(self, every_solution: bool = False) -> None:
        self.every_solution = every_solution  # No fitted matrix may be left out as dominated.
        self.variables = 1
        self.places: Ints = np.empty(0, np.int64)  # The cell of each soft literal, counted by rows.
        self.soft: Literals = np.empty(0, np.int32)
        self.weights: Ints = np.empty(0, np.int64)
        self.names: Names = {}
        self._blocks: list[Literals] = [np.array([[TRUE]])]

    @property
    def hard_count(self) -> int:
        return sum(map(len, self._blocks))

    def fresh(self, *shape: int) -> Literals:
        """An array of new variables."""
        first = self.variables + 1
        self.variables += math.prod(shape)
        return np.arange(first, self.variables + 1, dtype=np.int32).reshape(shape)

    def fresh_where(self, unknown: Mask, otherwise: Literals | np.int32 = FALSE) -> Literals:
        """New variables where `unknown` holds, and given literals elsewhere."""
        literals = np.full(unknown.shape, otherwise, np.int32)
        literals[unknown] = self.fresh(int(np.count_nonzero(unknown)))
        return literals

    def cells(self, gain: Ints, hard: int, places: Ints | None = None) -> Literals:
        """A literal for each cell, with a soft clause for the value that the cell prefers.

        A cell that may not flip is a constant, and a cell without a preference costs nothing.
        If `gain` is not the whole matrix, `places` says where in it the cells are.
        """
        weights, signs = np.abs(gain), np.sign(gain).astype(np.int32)
        cells = self.fresh_where(weights < hard, signs * TRUE)
        soft = (weights < hard) & (weights > 0)
        self.soft = np.concatenate((self.soft, (signs * cells)[soft]))
        self.weights = np.concatenate((self.weights, weights[soft]))
        found = np.flatnonzero(soft) if places is None else places[soft]
        self.places = np.concatenate((self.places, found))
        return cells

    def add(self, *literals: Literals | np.int32) -> None:
        """Broadcast the arrays together, and add the clause that each position spells out."""
        block = np.empty((*np.broadcast(*literals).shape, len(literals)), np.int32)
        for place, literal in enumerate(literals):
            block[..., place] = literal
        self.add_rows(block)

    def add_rows(self, clauses: Literals) -> None:
        """Add the clauses that run along the last axis."""
        block = clauses.reshape(-1, clauses.shape[-1])
        self._blocks.append(block[(block != TRUE).all(1)])

    def implies(self, premise: Literals | np.int32, conclusion: Literals | np.int32) -> None:
        self.add(-premise, conclusion)

    def batches(self) -> Iterator[Literals]:
        """The hard clauses, in blocks that are small enough to turn into lists or text."""
        for block in self._blocks:
            for start in range(0, len(block), _BATCH):
                yield block[start : start + _BATCH]


def evaluate(literals: Literals, truth: Mask) -> Mask:
    """The values of literals, where `truth[v - 1]` is the value of variable v."""
    values: Mask = truth[np.abs(literals) - 1] ^ (literals < 0)
    return values
