"""The null models of Junttila 2011, section 5.2.2."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ferrers.core.arguments import whole_number
from ferrers.core.arrays import Bits, Mask
from ferrers.core.convert import as_matrix
from ferrers.core.errors import InputError
from ferrers.core.search import Search, unlimited
from ferrers.statistics._nulls import fill_rows, scatter, toss
from ferrers.statistics.curveball import Curveball

# What each model holds fixed.
NULLS = {
    "fill": "holds only the number of ones fixed",
    "r0": "holds the row sums fixed; all columns are equally likely",
    "r1": "holds the row sums fixed; columns are drawn in proportion to their sums",
    "r2": "holds the row sums fixed; columns are drawn in proportion to their squared sums",
    "c0": "holds the column sums fixed; all rows are equally likely",
    "contin": "holds no sum fixed; a cell's chance is the product of its sums over the total",
    "bascompte": "holds no sum fixed; a cell's chance is the mean of its row's and column's fill",
    "swaps": "holds all row and column sums fixed, so a pattern that they explain does not count",
}
VEGAN_NAMES = {"r00": "fill", "curveball": "swaps"}
_OTHER_SAMPLERS = ("swap", "tswap", "quasiswap", "greedyqswap", "backtrack", "backtracking")
_POWERS = {"r0": 0, "r1": 1, "r2": 2, "c0": 0}


def null_named(name: object) -> str:
    """Our name for a model. None is guessed at, since a similar name is another model."""
    if isinstance(name, str) and (ours := VEGAN_NAMES.get(name, name)) in NULLS:
        return ours
    if name in _OTHER_SAMPLERS:
        raise InputError(
            f"ferrers lacks vegan's sampler {name!r}; swaps (curveball) holds the same sums fixed"
        )
    also = {ours: f" ({theirs})" for theirs, ours in VEGAN_NAMES.items()}
    names = ", ".join(ours + also.get(ours, "") for ours in NULLS)
    raise InputError(f"unknown null model {name!r}; choose from: {names}")


class Sampler(Protocol):
    @property
    def vacuous(self) -> bool:
        """Whether the model can give only the data itself."""

    @property
    def trades(self) -> int | None:
        """The length of a draw's Markov chain, if there is one."""

    def draw(self, first: int, count: int, search: Search) -> Mask:
        """The stack of draws `first`, `first` + 1, ...; of no use if `search` has stopped."""


@dataclass(frozen=True)
class _Direct:
    """A model that is sampled exactly. A graph keeps its diagonal and mirrors the cells above."""

    ones: Mask
    graph: bool
    seed: int
    kernel: Callable[..., None]
    parameters: tuple[object, ...]
    vacuous: bool
    turned: bool = False  # Whether `ones` is the transpose of the data.
    trades = None

    def draw(self, first: int, count: int, search: Search) -> Mask:
        stack = np.zeros((count, *self.ones.shape), bool)
        self.kernel(stack.view(np.uint8), self.seed, first, *self.parameters)
        if self.graph:
            upper = np.triu(stack, 1)
            stack = upper | upper.transpose(0, 2, 1) | np.diag(self.ones.diagonal())
        return stack.transpose(0, 2, 1) if self.turned else stack


@dataclass(frozen=True)
class NullModel:
    """A checked choice of null model. With `graph`, the data and the draws are symmetric."""

    name: str
    graph: bool
    seed: int
    trades: int | None

    @classmethod
    def of(cls, name: object, seed: object, trades: object, graph: bool = False) -> "NullModel":
        name = null_named(name)
        if graph and name in _POWERS:
            raise InputError(
                f"{name} cannot draw the symmetric matrices that this measure needs; choose from: "
                + ", ".join(other for other in NULLS if other not in _POWERS)
            )
        if trades is not None and name != "swaps":
            raise InputError(f"trades belong to the null model swaps, not to {name}")
        count = None if trades is None else min(whole_number("trades", trades, 1), 2**62)
        return cls(name, graph, whole_number("seed", seed, 0) % 2**63, count)

    def sampler(self, ones: Mask, search: Search) -> Sampler:
        if self.name == "swaps":
            return Curveball(ones, self.graph, self.seed, self.trades, search)
        if self.name == "c0":
            return _Direct(ones.T, False, self.seed, *self._recipe(ones.T), turned=True)
        free = ones & ~np.eye(len(ones), dtype=bool) if self.graph else ones
        return _Direct(ones, self.graph, self.seed, *self._recipe(free))

    def _recipe(self, ones: Mask) -> tuple[Callable[..., None], tuple[object, ...], bool]:
        """The kernel, its parameters, and whether it leaves nothing to chance."""
        rows, columns = ones.sum(1), ones.sum(0)
        total, width, height = int(rows.sum()), len(columns) - self.graph, len(rows) - self.graph
        uniform = total in (0, len(rows) * width)
        if self.name == "fill":
            return scatter, (total // (1 + self.graph), self.graph), uniform
        if self.name == "bascompte":
            shares = rows / max(2 * width, 1), columns / max(2 * height, 1)
            return toss, (*shares, False), uniform
        if self.name == "contin":
            certain = not total or rows[rows > 0].min() * columns[columns > 0].min() >= total
            return toss, (rows / max(total, 1), columns.astype(float), True), bool(certain)
        weights = columns.astype(float) ** _POWERS[self.name]
        forced = np.isin(rows, (0, int(np.count_nonzero(weights)))).all()
        return fill_rows, (rows, weights), bool(forced)


def null_matrices(
    matrix: Any, null: str, draws: int, *, seed: int = 0, trades: int | None = None
) -> Iterator[Bits]:
    """Random 0/1 arrays from the model `null` of `matrix`, one at a time.

    There are `draws` of them. `seed` and `trades` are as in `significance`, and missing cells
    count as 0.

    >>> [draw.sum(1).tolist() for draw in null_matrices([[1, 1, 0], [0, 0, 1]], "r0", 2)]
    [[2, 1], [2, 1]]
    """
    model, count = NullModel.of(null, seed, trades), whole_number("draws", draws, 0)
    search = unlimited()
    sampler = model.sampler(as_matrix(matrix).values > 0, search)
    return (sampler.draw(index, 1, search)[0].astype(np.int8, order="C") for index in range(count))
