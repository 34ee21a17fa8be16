"""The solver-free check that every result passes before it is returned."""

import math
import os
from collections.abc import Mapping
from typing import Any

from ferrers.core.arrays import first_cell
from ferrers.core.convert import as_matrix
from ferrers.core.errors import CheckError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.saved import parse_result, read_json
from ferrers.core.solution import Solution
from ferrers.core.witnesses import need


def check(matrix: Any, result: Result | Mapping[str, Any] | str | os.PathLike[str]) -> None:
    """Raise CheckError unless a result holds for a matrix. No solver runs.

    The witness, the allowed flips and the cost are recomputed from the definitions. A lower
    bound is a solver's proof and cannot be redone here: it is only compared with the result's
    own cost and with the uniform matrices'.

    Args:
        matrix: The input, in any form that `solve` takes.
        result: A Result, its dict, or the path of its JSON file.
    """
    if isinstance(result, Result):
        need(as_matrix(matrix).digest == result.matrix.digest, "the result is for another matrix")
        check_result(result)
    else:
        load(matrix, result)


def load(matrix: Any, saved: Mapping[str, Any] | str | os.PathLike[str]) -> Result:
    """Read a saved result back, and check it as `check` does.

    Args:
        matrix: The input that was solved, in any form that `solve` takes.
        saved: The path of a JSON file from `Result.save` or `-o`, or the dict that it holds.
    """
    data = read_json(saved) if isinstance(saved, str | os.PathLike) else saved
    result = parse_result(as_matrix(matrix), data)
    check_result(result)
    return result


def check_solution(question: Question, solution: Solution) -> int:
    """The cost of a valid solution, in the cost model's units."""
    matrix, costs = question.matrix, question.costs
    need(solution.fitted.shape == matrix.shape, "the fitted matrix has the wrong shape")
    for side, order, size in zip(
        ("row", "column"), (solution.row_order, solution.column_order), matrix.shape, strict=True
    ):
        need(sorted(order) == list(range(size)), f"the {side} order is not a permutation")
    flipped = solution.fitted != matrix.values
    if costs.flips != "both" and (illegal := flipped & costs.forbidden(matrix)).any():
        cell = matrix.cell_name(*first_cell(illegal))
        raise CheckError(f"{cell} is flipped, which flips={costs.flips!r} does not allow")
    question.problem.verify(solution, question.problem, question.k or 0)
    return costs.total(flipped)


def check_result(result: Result) -> None:
    """Check a result against the matrix that it carries."""
    matrix, costs = result.matrix, result.question.costs
    cost = costs.number(check_solution(result.question, result.solution))
    need(_same(cost, result.cost), f"the flips cost {cost}, not {result.cost}")
    bound = result.lower_bound
    need(0 <= bound <= result.cost, f"the lower bound {bound} is not between 0 and the cost")
    ones = costs.total(matrix.values)
    uniform = {"delete": ones, "add": costs.total() - ones}
    least = costs.number(uniform.get(costs.flips, min(uniform.values())))
    need(
        bound <= least or _same(least, bound),
        f"the lower bound {bound} is false: a uniform matrix costs {least}",
    )
    if "ties" in result.details:
        _check_ties(result)
    for point in result.curve:
        check_result(point)
        need(
            point.k and result.k and point.k <= result.k and result.lower_bound <= point.cost,
            f"the curve's result for k = {point.k} contradicts that for k = {result.k}",
        )


def _check_ties(result: Result) -> None:
    """Like a bound, ties are a solver's proof; they can only be held against the result's flips."""
    ties, flipped = result.changes.ties, result.changes.flipped
    assert ties is not None
    always, sometimes, undecided = ties
    need(not (always & (sometimes | undecided) | sometimes & undecided).any(), "the ties overlap")
    need(not (always & ~flipped).any(), "a cell that is said always to flip is not flipped")
    need(not (flipped & ~(always | sometimes | undecided)).any(), "the ties leave out a flip")
    settled = (always | sometimes).any()
    need(result.status == "optimal" or not settled, "ties are claimed without a proved optimum")


def _same(true: float, claimed: float) -> bool:
    """Equality, allowing a few last-place roundings of a cost that was summed in floats."""
    return true == claimed or (
        isinstance(claimed, float) and math.isclose(true, claimed, rel_tol=1e-15)
    )
