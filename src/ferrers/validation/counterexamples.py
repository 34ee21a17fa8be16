"""A matrix on which a heuristic fails."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ferrers.core.arrays import as_strings
from ferrers.core.instance import Question
from ferrers.core.solution import Solution
from ferrers.validation.judging import Trial


@dataclass(frozen=True, repr=False)
class Counterexample:
    """A matrix on which a heuristic misses the proved optimum, or is invalid for `reason`.

    `minimal` says that the failure goes away without any one row or column (without any one
    row and its column, in the symmetric problems). `smallest` says more: every matrix with
    fewer cells was tried, and none fails. `instance` names the case that it came from.

    For a miss, `answer` is the heuristic's solution and `optimal` a best one, each with
    `row_order`, `column_order` and the flipped matrix `fitted`.
    """

    question: Question
    instance: str
    heuristic_cost: int | float | None
    optimum: int | float | None
    ratio: float | None
    reason: str | None
    minimal: bool
    smallest: bool = False
    answer: Solution | None = None
    optimal: Solution | None = None

    @classmethod
    def of(cls, trial: Trial, minimal: bool = False) -> "Counterexample":
        """The failure of a trial's only contestant."""
        question, outcome = trial.case.question, trial.outcomes[0]
        number = question.costs.number
        optimum = number(trial.lower) if trial.proved else None
        if outcome.scored is None:
            return cls(question, trial.case.name, None, optimum, None, outcome.reason, minimal)
        cost, ratio = number(outcome.scored.cost), trial.ratio(outcome)
        answer = outcome.scored.solution
        return cls(question, trial.case.name, cost, optimum, ratio, None, minimal, answer=answer)

    @property
    def matrix(self) -> list[str]:
        """One string of 0 and 1 a row, as `ferrers.solve` accepts. A missing cell is 0."""
        return as_strings(self.question.matrix.values)

    @property
    def weights(self) -> list[list[int | float]] | None:
        """The cost of flipping each cell, `one_weight` included; None if every flip costs 1."""
        costs = self.question.costs
        if costs.unit == 1 and (costs.weights == 1).all():
            return None
        return [[costs.number(weight) for weight in row] for row in costs.weights.tolist()]

    @property
    def gap(self) -> float:
        """The cost less the optimum; infinite for an invalid answer."""
        if self.heuristic_cost is None or self.optimum is None:
            return np.inf
        return self.heuristic_cost - self.optimum

    @property
    def headline(self) -> str:
        shape = "{} x {}".format(*self.question.matrix.shape)
        return f"{shape}, {self.reason or f'cost {self.heuristic_cost}, optimum {self.optimum}'}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "matrix": self.matrix,
            "heuristic_cost": self.heuristic_cost,
            "optimum": self.optimum,
            "ratio": json_ratio(self.ratio),
            "reason": self.reason,
            "minimal": self.minimal,
            "smallest": self.smallest,
            "answer": self.answer and self._as_answer(self.answer),
            "optimal": self.optimal and self._as_answer(self.optimal),
            "instance": self.instance,
            "k": self.question.k,
            "flips": self.question.costs.flips,
            "weights": self.weights,
            "missing": np.argwhere(self.question.matrix.missing).tolist(),
        }

    def _as_answer(self, solution: Solution) -> dict[str, Any]:
        """A solution in the form that a heuristic returns."""
        parts = {"tiles": solution.tiles, "blocks": solution.blocks}
        return {
            "row_order": list(solution.row_order),
            "column_order": list(solution.column_order),
            "flips": np.argwhere(solution.fitted != self.question.matrix.values).tolist(),
            **{
                key: [{"rows": list(part.rows), "columns": list(part.columns)} for part in listed]
                for key, listed in parts.items()
                if key == self.question.problem.parts
            },
        }

    def __repr__(self) -> str:
        return f"<Counterexample {'/'.join(self.matrix)}: {self.headline}>"


def json_ratio(ratio: float | None) -> float | str | None:
    return "inf" if ratio == np.inf else ratio


def is_miss(trial: Trial) -> bool | None:
    """Whether a trial's only contestant is valid and above the optimum; None if unknown."""
    outcome = trial.outcomes[0]
    if outcome.scored is None:
        return None if outcome.kind in ("timeout", "unchecked") else False
    low, high = trial.gap(outcome)
    return True if low else None if high else False


def is_proved_miss(trial: Trial) -> bool:
    scored = trial.outcomes[0].scored
    return bool(scored and scored.least == scored.cost and trial.proved and is_miss(trial))
