"""The engines that only bound: never above the optimum, and worth having."""

import time

import numpy as np
import pytest
from hypothesis import given, settings

import ferrers
from ferrers.exact.bounds import groups
from ferrers.exact.bounds.tours import tours
from ferrers.exact.engine import Turn
from ferrers.exact.isolated.solver import Isolated, parts_of

from support import by_items
from support.strategies import PROBLEMS, generators
from support.tall import SIZES, tall_question, unaided_search


def bounders(search):
    isolated = [Isolated(search)] if parts_of(search.instance) else []
    return [*tours(search), *groups.groupings(search), *isolated]


def work(engine, seconds):
    engine.work(Turn(engine.search, time.monotonic() + seconds))


def until_it_bounds(engine):
    for _ in range(2000):
        if engine.bound or engine.finished:
            break
        work(engine, 0.01)
    return engine.bound


@pytest.mark.parametrize("problem", SIZES)
@given(rng=generators())
def test_no_bound_passes_the_optimum(problem, rng):
    arguments = tall_question(problem, rng)
    question, search = unaided_search(arguments)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(groups, "_first_size", lambda view: 3)
        patch.setattr(groups, "_FEWEST_ITEMS", 0)
        for engine in bounders(search):
            work(engine, 0.004)
    assert question.costs.number(search.bound) <= by_items.optimum(**arguments)


@pytest.mark.parametrize(("problem", "k"), [("ordinal2", None), ("obmf-sym", 1), ("cobmf-sym", 2)])
@settings(max_examples=10)
@given(rng=generators())
def test_nor_where_maxsat_must_tell(problem, k, rng):
    values, weights = np.triu(rng.random((8, 8)) < 0.3), np.triu(rng.integers(0, 4, (8, 8)))
    arguments = {
        "matrix": values | values.T,
        "weights": weights + weights.T,
        "problem": problem,
        "k": k,
    }
    question, search = unaided_search(arguments)
    for engine in bounders(search):
        work(engine, 0.004)
    assert question.costs.number(search.bound) <= ferrers.solve(**arguments, method="maxsat").cost


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_large_noisy_matrix_has_a_bound_for_every_problem(problem):
    half = np.random.default_rng(0).random((90, 90)) < 0.2
    k = 10 if "bmf" in problem or problem == "k-nested" else None
    _, search = unaided_search({"matrix": half | half.T, "problem": problem, "k": k})
    assert any(map(until_it_bounds, bounders(search)))


def test_isolated_ones_are_exact_on_the_identity():
    _, search = unaided_search({"matrix": np.eye(12), "problem": "bmf", "k": 5})
    assert until_it_bounds(Isolated(search)) == 7


def test_tours_are_exact_on_a_complete_graph():
    edges = np.array([np.isin(range(9), (a, b)) for a in range(9) for b in range(a)])
    _, search = unaided_search({"matrix": edges, "problem": "c1p"})
    assert until_it_bounds(tours(search)[0]) == 36 - 8
