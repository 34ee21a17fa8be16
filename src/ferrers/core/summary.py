"""The figures of a result in one flat record, and the words for its question."""

from typing import NamedTuple

from ferrers.core.diagonal import ignores_diagonal
from ferrers.core.instance import Question

PLAIN_COSTS = "every flip costs 1"


class Summary(NamedTuple):
    """What a table of results holds for each. The counts of ties are None if none were sought."""

    problem: str
    k: int | None
    rows: int
    columns: int
    ones: int
    cost: int | float
    lower_bound: int | float
    status: str
    added: int
    deleted: int
    always: int | None
    sometimes: int | None
    undecided: int | None
    cost_model: str
    method: str
    seed: int
    seconds: float
    interrupted: bool


def problem_words(problem: str, k: int | None) -> str:
    return problem if k is None else f"{problem}, k = {k}"


def cost_words(question: Question) -> str:
    """The cost model in a few words."""
    costs = question.costs
    words = {"add": ["additions only"], "delete": ["deletions only"]}.get(costs.flips, [])
    if costs.per_cell:
        words.append("each cell has its own weight")
    elif costs.one_weight != 1 and costs.flips != "add":
        words.append(f"a deletion costs {float(costs.one_weight):.6g}")
        words += ["an addition 1"] * (costs.flips == "both")
    else:
        words.append(PLAIN_COSTS)
    return ", ".join(words + ["diagonal ignored"] * ignores_diagonal(question))
