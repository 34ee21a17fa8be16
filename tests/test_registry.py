"""What every method owes its users, on every problem that it lists."""

import threading

import numpy as np
import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers

from support.enumeration import optimum
from support.strategies import PROBLEMS, questions

PAIRS = [(method, problem) for method in ferrers.methods() for problem in method.problems]
every_pair = pytest.mark.parametrize(
    ("method", "problem"), PAIRS, ids=[f"{method.name}-{problem}" for method, problem in PAIRS]
)


def k_for(problem, k):
    return k if "bmf" in problem or problem == "k-nested" else None


@every_pair
@settings(max_examples=4)
@given(data=st.data())
def test_the_optimum_lies_between_bound_and_cost(method, problem, data):
    question = data.draw(questions(problem))
    result = ferrers.solve(**question, method=method.name)
    ferrers.check(question["matrix"], result.to_dict())
    assert result.lower_bound <= optimum(**question) <= result.cost
    assert result.status == "optimal" or not method.exact


@every_pair
def test_degenerate_matrices_are_solved(method, problem):
    lines = [] if problem.endswith("-sym") else [np.ones((1, 4)), np.ones((4, 1))]
    for values in (np.zeros((3, 3)), np.ones((3, 3)), np.ones((1, 1)), *lines):
        result = ferrers.solve(values, problem, k_for(problem, 10**9), method=method.name)
        assert result.cost == 0 or not method.exact
        assert result.lower_bound == 0


@every_pair
def test_there_is_an_answer_even_without_time(method, problem):
    half = np.random.default_rng(0).random((24, 24)) < 0.2
    threads, children = threading.active_count(), psutil.Process().children()
    result = ferrers.solve(
        half | half.T, problem, k_for(problem, 2), method=method.name, time_limit=0
    )
    assert result.status == "feasible"
    assert threading.active_count() <= threads
    assert set(psutil.Process().children()) <= set(children)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_auto_gives_a_useful_answer_where_it_has_no_proof(problem, threads):
    planted = ferrers.generate(problem, rows=70, columns=70, k=k_for(problem, 4), noise=0.2, seed=1)
    result = ferrers.solve(
        planted.matrix, problem, k_for(problem, 4), time_limit=0.4, threads=threads
    )
    assert result.lower_bound <= result.cost < planted.matrix.ones
    assert result.history[-1][1:] == (result.cost, result.lower_bound)


def test_every_problem_has_the_general_methods():
    for problem in PROBLEMS:
        assert {"auto", "maxsat", "cpsat", "anneal"} <= {m.name for m in ferrers.methods(problem)}


def test_every_public_name_loads():
    assert all(callable(getattr(ferrers, name)) for name in ferrers.__all__)
