"""The compiled chains, one run at a time. A debug build also recounts after every sweep."""

import math

import numpy as np
import pytest
from hypothesis import given, settings

from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.heuristics import anneal
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Patience, Planner, Tuning

from support.strategies import PROBLEMS, generators

# These families fit the rows again when they read a state, which can only help.
REFITTED = ("c1p", "circular", "k-nested")


def random_instance(problem, rng, shape):
    def table(values):
        return np.triu(values) + np.triu(values, 1).T if problem.endswith("-sym") else values

    shape = (min(shape),) * 2 if problem.endswith("-sym") else shape
    matrix = table(1 * (rng.random(shape) < rng.uniform(0.05, 0.7)))
    weights = table(rng.integers(0, rng.choice([2, 9, 10**9]), shape))
    k = int(rng.integers(1, 7)) if "bmf" in problem or problem == "k-nested" else None
    flips = "delete" if problem == "ordinal2" else str(rng.choice(["both", "add", "delete"]))
    return Question.of(matrix, problem, k, weights, flips=flips).instance()


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=15)
@given(rng=generators())
def test_every_run_returns_a_witness_that_gains_what_it_claims(problem, rng):
    shapes = [(1, 40), (40, 1), (16, 17), (33, 9), (9, 33), (5, 530), (530, 5), (65, 64)]
    instance = random_instance(problem, rng, shapes[rng.integers(len(shapes))])
    search, landscape = Search(instance, iterations=1), Landscape.of(instance)
    family = instance.problem.module_in(anneal.__name__)
    chain, best = family.chain(landscape), None
    planner = Planner(landscape, family.TUNING, list(family.starts(landscape, search)))
    for number in range(8):
        run = planner.run(int(rng.integers(1, 20)), math.inf, best)
        gain, state = chain.run(search, run.index, run.schedule, run.origin, 2**62)
        best = state if number >= 3 else None
        solution = family.solution(landscape, chain.parts(state))
        instance.problem.verify(solution, instance.problem, instance.k)
        claimed, cost = landscape.cost(gain), instance.cost(solution.fitted)
        spare_tiles = "bmf" in problem and cost < claimed
        if problem in REFITTED or spare_tiles or claimed >= instance.hard:
            assert cost <= claimed
        else:
            assert cost == claimed


def test_a_run_cools_by_the_clock_when_its_sweeps_would_not_fit():
    instance = random_instance("c1p", np.random.default_rng(0), (30, 30))
    landscape = Landscape.of(instance)
    run = Planner(landscape, Tuning(), []).run(2**50, 0.02, None)
    chain = instance.problem.module_in(anneal.__name__).chain(landscape)
    gain, _ = chain.run(Search(instance), 0, run.schedule, run.origin, 2**62)
    assert landscape.cost(gain) < instance.cost(instance.uniform().fitted)


def test_temperatures_follow_the_cells_that_may_flip():
    matrix = np.eye(200, dtype=int)
    weights = np.where(matrix, 7, 3)
    weights[0, 0] = 10**9
    for flips, weight in [("add", 3), ("delete", 7)]:
        landscape = Landscape.of(Question.of(matrix, "c1p", None, weights, flips=flips).instance())
        assert landscape.light == landscape.heavy == weight * landscape.scale
        assert landscape.must_cover == (flips == "add")


def test_patience_lasts_while_runs_improve_and_ends_sooner_when_they_agree():
    landscape = Landscape.of(Question.of(np.eye(10), "c1p").instance())

    def runs_made(costs):
        patience, planner = Patience((10, 10)), Planner(landscape, Tuning(), [])
        for count, cost in enumerate(costs, 1):
            patience.record(planner.run(10, math.inf, None), cost)
            if patience.exhausted:
                return count
        return math.inf

    assert runs_made([5] * 999) < runs_made([5] + [6] * 999) < math.inf
    assert runs_made(range(999, 0, -1)) == math.inf
