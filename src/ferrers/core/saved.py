"""Read a result's JSON form, trusting nothing in it."""

import json
import math
import os
from collections.abc import Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from ferrers.core.arrays import Mask, Order
from ferrers.core.changes import Ties
from ferrers.core.costs import Costs
from ferrers.core.diagonal import without_diagonal
from ferrers.core.errors import InputError
from ferrers.core.instance import Question
from ferrers.core.matrix import Matrix
from ferrers.core.result import FORMAT, SHARED_KEYS, Result
from ferrers.core.solution import Factor, Part, Solution
from ferrers.core.witnesses import need

_REQUIRED = ("problem", "cost", "lower_bound", "status", "row_order", "column_order", "flips")


def read_json(path: str | os.PathLike[str]) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from None


def parse_result(matrix: Matrix, data: Any) -> Result:
    """The Result that `data` describes, its witness and cost still unchecked.

    InputError means that `data` is no result at all; CheckError, that it is a wrong one.
    """
    if not isinstance(data, Mapping):
        raise InputError(f"a result is a JSON object, not {type(data).__name__}")
    if data.get("format", FORMAT) != FORMAT:
        raise InputError(f"the result has format {data['format']!r}; this version reads {FORMAT}")
    if absent := [key for key in _REQUIRED if key not in data]:
        raise InputError(f"this is not a whole result: it lacks {', '.join(absent)}")
    need(data.get("digest", matrix.digest) == matrix.digest, "the result is for another matrix")
    result = Result(
        parse_question(matrix, data),
        parse_solution(matrix, data),
        _number(data["cost"], "cost"),
        _number(data["lower_bound"], "lower_bound"),
        str(data.get("method", "unknown")),
        int(_number(data.get("seed", 0), "seed")),
        _number(data.get("seconds", 0.0), "seconds"),
        bool(data.get("interrupted")),
        tuple(_point(point) for point in _list(data.get("history", []), "history")),
        tuple(map(str, _list(data.get("notes", []), "notes"))),
        _details(matrix, data.get("details", {})),
        _curve(matrix, data),
    )
    need(
        data["status"] == result.status,
        f"the status is {data['status']!r}, but cost and lower bound make it {result.status!r}",
    )
    _check_listed_cells(result, data)
    return result


def parse_question(matrix: Matrix, data: Mapping[str, Any]) -> Question:
    """The problem, k and cost model in `data`, applied to `matrix`."""
    model = _object(data.get("cost_model", {}), "cost_model")
    costs = Costs.from_dict(model, matrix)
    plain = Question.of(matrix, data["problem"], data.get("k"), costs.weights, flips=costs.flips)
    costs = Costs(costs.weights, costs.unit, plain.costs.flips, costs.one_weight, costs.per_cell)
    question = Question(matrix, plain.problem, plain.k, costs)
    return without_diagonal(question) if model.get("ignore_diagonal") else question


def parse_solution(matrix: Matrix, data: Mapping[str, Any]) -> Solution:
    """The flips, orders and parts in `data`, with every index in range."""
    rows, columns = matrix.shape

    def parts(key: str) -> list[Part]:
        entries = [_object(entry, key) for entry in _list(data.get(key) or [], key)]
        return [
            Part(
                _indices(entry.get("rows"), rows, f"the rows in {key}"),
                _indices(entry.get("columns"), columns, f"the columns in {key}"),
            )
            for entry in entries
        ]

    def factor(entry: Mapping[str, Any]) -> Factor:
        steps = _list(entry.get("chain"), "a factor's chain")
        chain = tuple(_indices(step, columns, "a step of a chain") for step in steps)
        return Factor(chain, _indices(entry.get("places"), len(chain) + 1, "a factor's places"))

    return Solution.of(
        _cells(data["flips"], matrix, "flips") != matrix.values,
        _indices(data["row_order"], rows, "row_order"),
        _indices(data["column_order"], columns, "column_order"),
        tiles=parts("tiles"),
        blocks=parts("blocks"),
        factors=[factor(_object(f, "factors")) for f in _list(data.get("factors", []), "factors")],
    )


def _details(matrix: Matrix, value: Any) -> dict[str, Any]:
    details = _object(value, "details")
    if "ties" in details:
        ties = _object(details["ties"], "ties")
        for name in Ties._fields:
            _cells(ties.get(name), matrix, f"the ties' {name}")
    return details


def _curve(matrix: Matrix, data: Mapping[str, Any]) -> tuple[Result, ...]:
    shared = {key: data[key] for key in SHARED_KEYS if key in data}
    shared["curve"] = []
    points = _list(data.get("curve", []), "curve")
    return tuple(parse_result(matrix, _object(point, "curve") | shared) for point in points)


def _check_listed_cells(result: Result, data: Mapping[str, Any]) -> None:
    """An ordinal result lists cells that follow from its factors; they must agree."""
    if len(result.factors) != 2 or any(len(f.places) != len(result.fitted) for f in result.factors):
        return
    first, second = (factor.cells(result.matrix.shape[1]) for factor in result.factors)
    derived = {"shared": first & second, "uncovered": result.matrix.values > result.fitted}
    for key in derived.keys() & data.keys():
        listed = _cells(data[key], result.matrix, key)
        need(np.array_equal(listed, derived[key]), f"the {key} cells disagree with the factors")


def _cells(value: object, matrix: Matrix, name: str) -> Mask:
    pairs = _list(value, name)
    need(all(len(_list(pair, name)) == 2 for pair in pairs), f"{name} must be [row, column] pairs")
    rows = _indices([pair[0] for pair in pairs], matrix.shape[0], f"the rows in {name}")
    columns = _indices([pair[1] for pair in pairs], matrix.shape[1], f"the columns in {name}")
    cells = np.zeros(matrix.shape, bool)
    cells[list(rows), list(columns)] = True
    need(cells.sum() == len(pairs), f"{name} lists a cell twice")
    return cells


def _indices(value: object, size: int, name: str) -> Order:
    entries = _list(value, name)
    for entry in entries:
        whole = type(entry) is int or isinstance(entry, np.integer)
        if not (whole and 0 <= entry < size):
            need(False, f"{name}: {entry!r} is not an index from 0 to {size - 1}")
    return tuple(map(int, entries))


def _point(value: object) -> tuple[float, float, float]:
    point = [_number(entry, "history") for entry in _list(value, "history")]
    need(len(point) == 3, "history must hold [seconds, cost, bound] triples")
    return point[0], point[1], point[2]


def _list(value: Any, name: str) -> list[Any]:
    need(isinstance(value, list | tuple | np.ndarray), f"{name} must be a list")
    return list(value)


def _object(value: Any, name: str) -> dict[str, Any]:
    need(isinstance(value, Mapping), f"{name} must be made of JSON objects")
    return dict(value)


def _number(value: Any, name: str) -> int | float:
    real = isinstance(value, Real) and not isinstance(value, bool)
    need(real and abs(value) < math.inf, f"{name} must be a finite number, not {value!r}")
    return int(value) if isinstance(value, Integral) else float(value)
