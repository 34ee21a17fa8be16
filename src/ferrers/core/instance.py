"""A question as the user put it, and as the engines see it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ferrers.core.arguments import whole_number
from ferrers.core.arrays import Bits, Indices, Ints, Mask, first_cell, frozen, permuted
from ferrers.core.convert import as_matrix
from ferrers.core.costs import Costs
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix
from ferrers.core.problems import Problem, problem_named
from ferrers.core.solution import Solution
from ferrers.core.weights import too_fine


@dataclass(frozen=True, eq=False)
class Instance:
    """What an engine solves, in integers.

    `gain[i, j]` is what is saved by having a one in the cell rather than a zero: the weight for
    a one of the input, minus the weight for a zero. So a fitted matrix costs `offset` less the
    gains of its ones, or equally the sum of |gain| where it disagrees with the gain's sign.

    A cell that may not flip has |gain| == `hard`, which is more than the uniform solution costs:
    a solution is allowed whenever it costs less than `hard`. The sum of all |gain| is below 2**61.

    `k` is 0 for problems without one. `fixed` asks for the best solution whose orders are the
    identity. `values` is the 0/1 input, for methods that are defined on it.
    """

    problem: Problem
    k: int
    values: Bits
    gain: Ints
    hard: int
    fixed: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return self.gain.shape[0], self.gain.shape[1]

    @cached_property
    def offset(self) -> int:
        """The cost of the matrix of all zeros."""
        return int(np.einsum("ij,ij->", self.gain, self.gain > 0))

    def cost(self, fitted: Mask) -> int:
        return self.offset - int(np.einsum("ij,ij->", self.gain, fitted))

    def uniform(self) -> Solution:
        """The cheaper of all zeros and all ones, which is always allowed."""
        return self.problem.uniform(self.shape, bool(self.gain.sum() > 0))

    def with_gain(self, gain: Ints) -> "Instance":
        """The same problem on other gains, such as sums over merged lines."""
        clipped = frozen(np.ascontiguousarray(np.clip(gain, -self.hard, self.hard)))
        return replace(self, gain=clipped, values=frozen((clipped > 0).view(np.int8)))

    def take(self, rows: Indices, columns: Indices) -> "Instance":
        """The instance on these rows and columns, in these orders."""
        values, gain = permuted(self.values, rows, columns), permuted(self.gain, rows, columns)
        return replace(self, values=frozen(values), gain=frozen(gain))

    def transposed(self) -> "Instance":
        return replace(self, values=frozen(self.values.T.copy()), gain=frozen(self.gain.T.copy()))


@dataclass(frozen=True, eq=False)
class Question:
    """A matrix, a problem and a cost model that have been checked against one another."""

    matrix: Matrix
    problem: Problem
    k: int | None
    costs: Costs

    @classmethod
    def of(
        cls,
        matrix: Any,
        problem: str,
        k: object = None,
        weights: Any = None,
        one_weight: object = 1,
        flips: str = "both",
    ) -> "Question":
        """Check a user's arguments; InputError names the first fault."""
        entry = problem_named(problem)
        if entry.takes_k and k is None:
            raise InputError(f"{problem} needs k, the number of {entry.parts} allowed")
        if not entry.takes_k and k is not None:
            raise InputError(f"{problem} takes no k, but k={k!r} was given")
        count = None if k is None else whole_number("k", k, 1)
        if entry.delete_only and flips == "add":
            raise InputError(f"{problem} only deletes ones, so flips cannot be 'add'")
        if entry.delete_only and flips == "both":
            flips = "delete"
        data = as_matrix(matrix)
        costs = Costs.of(data, weights, one_weight, flips)
        if entry.symmetric:
            _require_symmetric(problem, data, costs)
        return cls(data, entry, count, costs)

    def identity(self) -> dict[str, Any]:
        """What a proof or a checkpoint records, so that it serves no other question."""
        import hashlib

        weights = hashlib.sha256()
        for row in self.costs.weights:
            weights.update(row.astype("<i8").tobytes())
        named = {"matrix": self.matrix.digest, "problem": self.problem.name, "k": self.k}
        costs = {"flips": self.costs.flips, "unit": str(self.costs.unit)}
        forbidden = int(np.count_nonzero(self.costs.forbidden(self.matrix)))
        return named | costs | {"weights": f"sha256:{weights.hexdigest()}", "forbidden": forbidden}

    def difference(self, identity: object) -> str | None:
        """In what another question's identity differs from this one's, if anything."""
        given = identity if isinstance(identity, dict) else {}
        words = {"unit": "cost model", "weights": "cost model", "forbidden": "cost model"}
        for key, value in self.identity().items():
            if given.get(key) != value:
                shown = key in ("problem", "k", "flips")
                detail = f": its {key} is {str(given.get(key))[:30]}, not {value}" if shown else ""
                return f"another {'question' if shown else words.get(key, key)}{detail}"
        return None

    def instance(self) -> Instance:
        """The integer form. A k beyond what any matrix of this shape needs is cut down."""
        values, weights = self.matrix.values, self.costs.weights
        gain = np.multiply(weights, 2 * values - 1, order="C")
        hard = self.costs.total() + 1
        if self.costs.flips != "both":
            forbidden = self.costs.forbidden(self.matrix)
            hard -= self.costs.total(forbidden)
            if hard * (int(np.count_nonzero(forbidden)) + 1) >= 2**61:
                raise too_fine()
            gain[forbidden] = hard if self.costs.flips == "add" else -hard
        rows, columns = values.shape
        # One block a column, or one tile a run of ones, draws any matrix in any order.
        enough = columns if self.problem.parts == "blocks" else (columns + 1) // 2 * rows
        if not self.problem.ordered:
            enough = min(rows, columns)
        return Instance(self.problem, min(self.k or 0, enough), values, frozen(gain), hard)


def _require_symmetric(problem: str, matrix: Matrix, costs: Costs) -> None:
    rows, columns = matrix.shape
    if rows != columns:
        raise InputError(f"{problem} needs a square, symmetric matrix, not {rows} x {columns}")
    cells = np.where(matrix.missing, -1, matrix.values)
    for what, array in (("a symmetric matrix", cells), ("symmetric weights", costs.weights)):
        if (differs := array != array.T).any():
            i, j = first_cell(differs)
            raise InputError(
                f"{problem} needs {what}, but {matrix.cell_name(i, j)} differs from "
                f"{matrix.cell_name(j, i)}"
            )
