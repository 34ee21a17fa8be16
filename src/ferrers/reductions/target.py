"""A decision question about a matrix, and the exact engines as its solver."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from ferrers.api.check import UnfinishedError, certify, scratch_proof
from ferrers.api.decide import decide
from ferrers.core.arrays import Indices, Ints, Mask, as_order, as_strings, permuted, ranks
from ferrers.core.check import check_solution
from ferrers.core.errors import InputError, TooLargeError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.solution import Factor, Part, Solution
from ferrers.core.witnesses import need
from ferrers.reductions.effort import Effort, UndecidedError
from ferrers.reductions.problem import DecisionProblem
from ferrers.reductions.sources.matrices import MATRICES


@dataclass(frozen=True, eq=False)
class Target:
    """Can flips that cost at most `threshold` give `matrix` the pattern `problem`?

    The other arguments are those of `ferrers.decide`. A negative threshold is a plain no.
    """

    matrix: Any
    problem: str
    threshold: int
    _: KW_ONLY
    k: int | None = None
    flips: str = "both"
    weights: Any = None
    question: Question = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if isinstance(self.threshold, bool) or not isinstance(self.threshold, Integral):
            raise InputError(f"the threshold must be a whole number, not {self.threshold!r}")
        question = Question.of(self.matrix, self.problem, self.k, self.weights, flips=self.flips)
        if question.matrix.missing.any():
            raise InputError("a target has no missing cells; give such cells the weight 0")
        self.__dict__.update(question=question, threshold=int(self.threshold))

    def to_dict(self) -> dict[str, Any]:
        data = {
            "problem": self.problem,
            "k": self.question.k,
            "flips": self.question.costs.flips,
            "threshold": self.threshold,
            "matrix": as_strings(self.question.matrix.values),
        }
        if self.weights is not None:
            data["weights"] = np.asarray(self.weights).tolist()
        return data

    def result(self, witness: Solution, method: str) -> Result:
        """A witness as a checked Result, which claims no lower bound."""
        cost = self.question.costs.number(check_solution(self.question, witness))
        need(cost <= self.threshold, f"it costs {cost}, above the threshold {self.threshold}")
        return Result(self.question, witness, cost, 0, method)

    def reordered(self, rows: Indices, columns: Indices) -> "Target":
        weights = self.weights
        if weights is not None:
            weights = permuted(np.asarray(weights), rows, columns)
        matrix = permuted(self.question.matrix.values, rows, columns)
        return replace(self, matrix=matrix, weights=weights)


def reordered_witness(witness: Solution, rows: Indices, columns: Indices) -> Solution:
    """The same witness, for the target whose lines are taken in these orders."""
    new_row, new_column = ranks(rows), ranks(columns)

    def moved(new: Ints, lines: Iterable[int]) -> Ints:
        return new[list(lines)]

    def part(old: Part) -> Part:
        return Part.of(moved(new_row, old.rows), moved(new_column, old.columns))

    def factor(old: Factor) -> Factor:
        chain = tuple(as_order(moved(new_column, step)) for step in old.chain)
        return Factor(chain, tuple(old.places[row] for row in rows))

    return Solution.of(
        permuted(witness.fitted, rows, columns),
        moved(new_row, witness.row_order),
        moved(new_column, witness.column_order),
        tiles=map(part, witness.tiles),
        blocks=map(part, witness.blocks),
        factors=map(factor, witness.factors),
    )


class Pattern(DecisionProblem):
    """Instances are Targets and solutions are Solutions. The engines see only the matrix."""

    name = "pattern"
    family = MATRICES

    def admit(self, structure: Any) -> Target:
        if not isinstance(structure, Target):
            raise InputError(f"expected a Target, not {type(structure).__name__}")
        return structure

    def solve(self, instance: Target, effort: Effort) -> Solution | None:
        if not effort.certify:
            return self._decide(instance, effort, None)
        with scratch_proof() as proof:
            if (witness := self._decide(instance, effort, proof)) is not None:
                return witness
            try:
                units = certify(instance.question, proof, effort.renewed().remaining)
            except UnfinishedError as error:
                raise UndecidedError(str(error)) from None
        bound = instance.question.costs.number(units)
        need(
            bound > instance.threshold, f"the proof of a no shows only {bound}; a fault in ferrers"
        )
        return None

    def _decide(self, instance: Target, effort: Effort, proof: Path | None) -> Solution | None:
        try:
            decision = decide(
                instance.question.matrix,
                instance.problem,
                instance.threshold,
                instance.k,
                weights=instance.weights,
                flips=instance.flips,
                method=effort.method,
                time_limit=effort.remaining,
                threads=1,
                seed=effort.seed,
                proof=proof,
            )
        except TooLargeError as error:
            raise UndecidedError(str(error)) from None
        if decision.interrupted:
            raise KeyboardInterrupt
        if decision.answer is None:
            raise UndecidedError("; ".join(("the engine found no answer", *decision.notes)))
        return None if decision.result is None else decision.result.solution

    def check(self, instance: Target, solution: Any) -> None:
        need(isinstance(solution, Solution), f"it is a {type(solution).__name__}, not a Solution")
        instance.result(solution, "witness")

    def describe(self, instance: Target) -> dict[str, Any]:
        return instance.to_dict()


PATTERN = Pattern()


def within(matrix: Mask, problem: str, threshold: int, effort: Effort) -> bool:
    """Whether the engines find the pattern within `threshold` flips."""
    return PATTERN.solve(Target(matrix, problem, threshold), effort) is not None
