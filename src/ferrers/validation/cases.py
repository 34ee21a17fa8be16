"""One instance of a campaign, and the cost model that its instances share."""

from dataclasses import dataclass, replace
from typing import Any

from ferrers.core.arrays import Indices, Order, frozen, permuted
from ferrers.core.instance import Question


@dataclass(frozen=True)
class Model:
    """The problem and the cost arguments of a campaign."""

    problem: str
    k: int | None
    one_weight: Any
    flips: str

    def question(self, matrix: Any, weights: Any = None) -> Question:
        return Question.of(matrix, self.problem, self.k, weights, self.one_weight, self.flips)


@dataclass(frozen=True)
class Case:
    """A question, the groups that it is counted in, and what is known of it in advance.

    `planted` holds the planted row and column orders, None for a side that has no meaningful
    one. A reduction's case says in `answer` whether a solution costs at most `threshold`.
    `stored` is the optimum if the store had it. Costs are in the question's units. The
    contestants whose places are in `dropped` are not run.
    """

    name: str
    question: Question
    size: str = ""
    noise: float | None = None
    planted: tuple[Order | None, Order | None] = (None, None)
    weights: Any = None
    threshold: int | None = None
    answer: bool | None = None
    stored: int | None = None
    dropped: frozenset[int] = frozenset()

    @classmethod
    def decided(
        cls, name: str, question: Question, size: str, threshold: int, answer: bool | None
    ) -> "Case":
        """A reduction's case, with `threshold` in the user's numbers."""
        units = None if answer is None else int(threshold // question.costs.unit)
        return cls(name, question, size, threshold=units, answer=answer)


def restricted(question: Question, rows: Indices, columns: Indices) -> Question:
    """The question on these rows and columns, with their weights in the same unit."""
    weights = frozen(permuted(question.costs.weights, rows, columns))
    costs = replace(question.costs, weights=weights)
    return replace(question, matrix=question.matrix.take(rows, columns), costs=costs)
