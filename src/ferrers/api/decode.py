"""`ferrers.decode`."""

import os
from collections.abc import Mapping
from typing import Any

from ferrers.core.check import check_result, check_solution
from ferrers.core.convert import as_matrix
from ferrers.core.errors import CheckError, InputError
from ferrers.core.result import Result
from ferrers.core.saved import read_json
from ferrers.exact.sat import answers, encodings
from ferrers.exact.sat.formula import evaluate
from ferrers.exact.sat.variable_map import parse
from ferrers.files.reading import naming
from ferrers.files.source import Document

_NOT_A_MODEL = "the answer breaks the model's hard clauses, or is for another model"


def decode(
    matrix: Any,
    variable_map: Mapping[str, Any] | str | os.PathLike[str],
    answer: str | os.PathLike[str],
) -> Result:
    """The checked Result for an outside solver's answer to a model from `ferrers.export`.

    `matrix` is the one that was exported, and `variable_map` is the map or its file. `answer` is a
    file with a MaxSAT solver's output or a CP-SAT response in text format, in UTF-8 or UTF-16.
    The cost is recomputed from the witness, and CheckError is raised if it is more than the
    assignment pays. A solver's claim of optimality cannot be checked: it goes to
    `details["claims_optimum"]`, and the lower bound stays 0.
    """
    data = read_json(variable_map) if isinstance(variable_map, str | os.PathLike) else variable_map
    model = parse(as_matrix(matrix), data)
    question, number = model.question, model.question.costs.number
    found = answers.parse(_text(answer), model.variables)
    if not found.truth[0]:
        raise CheckError(f"{_NOT_A_MODEL}: variable 1 is false")
    try:
        solution = encodings.decode(question.instance(), model.names, found.truth)
        cost = check_solution(question, solution)
    except CheckError as error:
        raise CheckError(f"{_NOT_A_MODEL}: {error}") from None
    except (IndexError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"the variable map is damaged: {error!r}") from None
    paid = int(model.weights[~evaluate(model.soft, found.truth)].sum())
    if cost > paid:
        raise CheckError(f"{_NOT_A_MODEL}: it pays {number(paid)} for flips of {number(cost)}")
    result = Result(
        question,
        solution,
        number(cost),
        0,
        "external",
        notes=_notes(found.claims_optimum, cost, paid),
        details={"claims_optimum": found.claims_optimum, "assignment_cost": number(paid)},
    )
    check_result(result)
    return result


def _notes(claims_optimum: bool, cost: int, paid: int) -> tuple[str, ...]:
    if claims_optimum and cost < paid:
        return ("the solver's claim of an optimum is false: its own witness costs less",)
    if claims_optimum and cost:
        return ("the solver says this is optimal; ferrers cannot check that, so the bound is 0",)
    return ()


def _text(path: str | os.PathLike[str]) -> str:
    with naming(os.fspath(path)[:200]):
        return "\n".join(Document.open(os.fspath(path)).lines)
