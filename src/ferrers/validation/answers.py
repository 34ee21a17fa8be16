"""From a heuristic's answer to a checked solution. Its own word on the cost is never used."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ferrers.api.run import Limits, run
from ferrers.core.arguments import permutation
from ferrers.core.arrays import Order
from ferrers.core.check import check_solution
from ferrers.core.errors import CheckError, InputError
from ferrers.core.instance import Question
from ferrers.core.problems import PROBLEMS
from ferrers.core.result import Result
from ferrers.core.saved import parse_solution
from ferrers.core.search import Search
from ferrers.core.solution import Solution, union_of_tiles
from ferrers.core.witnesses import need
from ferrers.exact.fixed import fit_orders
from ferrers.patterns.fits import fit
from ferrers.patterns.recognition import RECOGNISABLE, witness
from ferrers.validation.keys import require_understood_orders, require_understood_tiles
from ferrers.workers.foreign import ANSWER_KEYS


class InvalidAnswerError(Exception):
    """A heuristic gave no usable answer. `kind` is one word that groups the reasons."""

    def __init__(self, kind: str, reason: str) -> None:
        super().__init__(kind, reason)
        self.kind, self.reason = kind, reason


@dataclass(frozen=True)
class Scored:
    """An answer's cost in the question's units, with the solution that shows its pattern.

    `least` is below `cost` only if time ran out before the best fit for given orders was proved.
    `claimed_bound` is the lower bound that one of our own methods reported.
    """

    cost: int
    least: int
    solution: Solution
    claimed_bound: int = 0

    @classmethod
    def of(cls, question: Question, solution: Solution) -> "Scored":
        cost = check_solution(question, solution)
        return cls(cost, cost, solution)

    @classmethod
    def of_result(cls, result: Result) -> "Scored":
        """A search's result. Searches swallow Ctrl-C, so it is raised again here."""
        if result.interrupted:
            raise KeyboardInterrupt
        bound = in_units(result.question, result.lower_bound)
        return replace(cls.of(result.question, result.solution), claimed_bound=bound)


def in_units(question: Question, cost: float) -> int:
    """The inverse of `Costs.number`."""
    return round(Fraction(cost) / question.costs.unit)


def score_answer(question: Question, answer: Mapping[str, Any], seconds: float | None) -> Scored:
    """Score the tiles if there are any, else the flips, else the orders.

    `seconds` limits the search that some answers need: see docs/validating.md.
    """
    try:
        orders = _orders(question, answer)
        if "tiles" in answer and (question.problem.parts == "tiles" or answer["tiles"]):
            return _score_tiles(question, answer, orders)
        if "flips" in answer:
            return _score_flips(question, answer, orders, seconds)
        require_understood_orders(question.problem, answer)
        need(question.problem.ordered, "orders do not answer bmf; give tiles or flips")
        return _score_orders(question, orders, seconds)
    except (CheckError, InputError) as error:
        raise InvalidAnswerError("wrong", str(error)) from None


def _has_orders(answer: Mapping[str, Any]) -> bool:
    return "row_order" in answer or "column_order" in answer


def _orders(question: Question, answer: Mapping[str, Any]) -> tuple[Order, Order]:
    """The answer's orders; one that is left out is the input's, or the other if symmetric."""
    rows, columns = answer.get("row_order"), answer.get("column_order")
    if question.problem.symmetric:
        rows, columns = columns if rows is None else rows, rows if columns is None else columns
    height, length = question.matrix.shape
    return permutation("row_order", rows, height), permutation("column_order", columns, length)


def _score_orders(question: Question, orders: tuple[Order, Order], seconds: float | None) -> Scored:
    problem, (rows, columns) = question.problem, orders
    need(not problem.symmetric or rows == columns, "rows and columns have different orders")
    need(not problem.keeps_columns or list(columns) == sorted(columns), "the columns have moved")
    if problem.easy_fit:
        return Scored.of(question, fit(question.instance(), rows, columns))

    def task(search: Search) -> None:
        search.details["least"] = fit_orders(search, rows, columns)

    result = run(question, "score", task, Limits.of(seconds, 1))
    return Scored(Scored.of_result(result).cost, result.details["least"], result.solution)


def _parsed(question: Question, answer: Mapping[str, Any], orders: tuple[Order, Order]) -> Solution:
    """The answer as it stands, read as a saved result is."""
    known = {key: answer[key] for key in ANSWER_KEYS if key in answer}
    completed = {"flips": [], **known, "row_order": orders[0], "column_order": orders[1]}
    return parse_solution(question.matrix, completed)


def _score_flips(
    question: Question,
    answer: Mapping[str, Any],
    orders: tuple[Order, Order],
    seconds: float | None,
) -> Scored:
    stated = _parsed(question, answer, orders)
    try:
        question.problem.verify(stated, question.problem, question.k or 0)
    except CheckError:
        return Scored.of(question, _witness(question, stated, seconds))
    return Scored.of(question, stated)


def _witness(question: Question, stated: Solution, seconds: float | None) -> Solution:
    """A witness that the flipped matrix has the pattern, which is NP-hard to find for tiles."""
    problem, values = question.problem, stated.fitted.view(np.int8)
    absent = f"the flipped matrix is not {problem.name}"
    absent += f" with k = {question.k}" if question.k else ""
    if problem.name in RECOGNISABLE:
        found = witness(values, problem, min(question.k or 0, values.shape[1]))
        if found is None:
            raise CheckError(absent)
        return found
    from ferrers.api.decide import decide

    need(not problem.symmetric or np.array_equal(values, values.T), absent)
    decision = decide(values, problem.name, 0, question.k, time_limit=seconds, threads=1)
    if decision.interrupted:
        raise KeyboardInterrupt
    if decision.answer is None:
        reason = "the flips could not be checked in time; answer with tiles instead"
        raise InvalidAnswerError("unchecked", reason)
    if decision.result is None:
        raise CheckError(absent)
    return decision.result.solution


def _score_tiles(
    question: Question, answer: Mapping[str, Any], orders: tuple[Order, Order]
) -> Scored:
    problem, shape = question.problem, question.matrix.shape
    need(problem.parts == "tiles", f"tiles do not answer {problem.name}; give orders or flips")
    require_understood_tiles(answer["tiles"])
    tiles = _parsed(question, {"tiles": answer["tiles"]}, orders).tiles
    rows, columns = orders
    row_sets, column_sets = [t.rows for t in tiles], [t.columns for t in tiles]
    if problem.symmetric and not _has_orders(answer):
        rows = columns = _contiguous(row_sets + column_sets, shape[0], problem.cyclic, "sides")
    own_orders = problem.ordered and not problem.symmetric
    if own_orders and "row_order" not in answer:
        rows = _contiguous(row_sets, shape[0], problem.cyclic, "rows")
    if own_orders and "column_order" not in answer:
        columns = _contiguous(column_sets, shape[1], problem.cyclic, "columns")
    fitted = union_of_tiles(tiles, shape, problem.symmetric)
    return Scored.of(question, Solution.of(fitted, rows, columns, tiles=tiles))


def _contiguous(sets: list[Order], size: int, cyclic: bool, what: str) -> Order:
    """An order in which every set is an interval."""
    members = np.zeros((len(sets) + 1, size), np.int8)
    for index, chosen in enumerate(sets):
        members[index, list(chosen)] = 1
    found = witness(members, PROBLEMS["circular" if cyclic else "c1p"])
    if found is None:
        raise CheckError(f"no order makes the {what} of all tiles contiguous")
    return found.column_order
