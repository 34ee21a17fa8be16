"""A counterexample's answers as cells, for the terminal and for the page."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ferrers.core.arrays import permuted
from ferrers.core.solution import Solution
from ferrers.validation.counterexamples import Counterexample

# A zero, a zero that becomes a one, a one that becomes a zero, and a one.
SIGNS = "0+-1"
KEY = "+ is a 0 that becomes 1, and - is a 1 that becomes 0"


@dataclass(frozen=True)
class Panel:
    """The matrix in a solution's orders, one string of SIGNS a row."""

    title: str
    solution: Solution
    rows: list[str]


def panels(example: Counterexample) -> Iterator[Panel]:
    """The heuristic's answer and an optimal one, as far as they are known."""
    values = example.question.matrix.values
    for title, solution in (
        (f"its answer, cost {example.heuristic_cost}", example.answer),
        (f"an optimum, cost {example.optimum}", example.optimal),
    ):
        if solution:
            codes = permuted(
                2 * values + solution.fitted, solution.row_order, solution.column_order
            )
            yield Panel(title, solution, ["".join(row) for row in np.array([*SIGNS])[codes]])
