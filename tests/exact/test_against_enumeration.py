import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ferrers

from support.enumeration import optimum
from support.strategies import questions

COMPILED = [
    (method.name, problem)
    for method in ferrers.methods()
    if method.name in ("auto", "bnb", "subsets", "flows")
    for problem in method.problems
]


@pytest.mark.parametrize(("method", "problem"), COMPILED)
@given(data=st.data())
def test_the_optimum_is_the_enumerated_one(method, problem, data):
    question = data.draw(questions(problem))
    result = ferrers.solve(**question, method=method)
    assert result.cost == result.lower_bound == optimum(**question)


@pytest.mark.parametrize("method", ["auto", "bnb", "subsets", "flows"])
def test_the_listed_small_optima(method, data_folder):
    served = {problem for name, problem in COMPILED if name == method}
    lines = (data_folder / "cases" / "small_optima.jsonl").read_text().splitlines()
    cases = [case for case in map(json.loads, lines) if case["problem"] in served]
    assert cases
    for case in cases:
        arguments = {key: case[key] for key in ("matrix", "problem", "k", "weights", "flips")}
        result = ferrers.solve(**arguments, method=method, options={"unaided": True})
        assert result.cost == result.lower_bound == case["optimum"], case


@pytest.mark.parametrize(
    ("name", "problem", "k", "expected"),
    [
        ("rocky_mountain", "nested", None, 34),
        ("sipoo", "nested", None, 63),
        ("bmf_zoo", "obmf", 2, 271),
    ],
)
def test_real_matrices(name, problem, k, expected, data_folder):
    result = ferrers.solve(ferrers.read(data_folder / "data" / "real" / f"{name}.csv"), problem, k)
    assert (result.cost, result.status) == (expected, "optimal")


def test_a_tall_noisy_c1p_is_proved():
    planted = ferrers.generate("c1p", rows=300, columns=16, noise=0.1, seed=1)
    result = ferrers.solve(planted.matrix, "c1p")
    assert result.status == "optimal"
    assert 0 < result.cost <= np.count_nonzero(planted.matrix.values != planted.planted)
