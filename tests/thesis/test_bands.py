"""Algorithms 14 to 19 against enumeration and literal readings of the thesis."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings

import ferrers
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.generators import generate
from ferrers.heuristics.thesis._annealing import Neighbour
from ferrers.heuristics.thesis.columns_banded import ALGORITHMS
from ferrers.patterns.fits._rows import best_runs

from support.enumeration import optimum
from support.strategies import generators, questions

SCHEMES = ("swap", "adj-swap", "reverse", "relocate", "reverse-relocate")


def runs_by(algorithm, matrix, **costs):
    instance = Question.of(matrix, "columns-banded", **costs).instance()
    return np.transpose(ALGORITHMS[algorithm](instance.gain, Search(instance))).tolist()


def forbidden_submatrices(runs):
    return sum(
        (t - s) * (f - t) * (e - f) for (s, e), (t, f) in permutations(runs, 2) if s < t < f < e
    )


def noisy_runs(rng, shape=(12, 14)):
    first, second = rng.integers(0, shape[1], (2, shape[0], 1))
    inside = (np.arange(shape[1]) >= first) == (np.arange(shape[1]) <= second)
    return inside ^ (rng.random(shape) < 0.1)


@settings(max_examples=100)
@given(questions("columns-banded", shapes=((3, 5), (4, 4), (2, 7))))
def test_augmentation_is_optimal_when_flips_only_add(question):
    question["flips"] = "add"
    result = ferrers.solve(**question, method="col-banded-aug")
    assert result.cost == result.lower_bound == optimum(**question)


def test_augmentation_can_extend_a_row_on_both_sides():
    matrix = [[1, 1, 1, 1, 1, 0, 0], [0, 0, 0, 1, 0, 0, 0], [0, 0, 1, 1, 1, 1, 1]]
    assert runs_by("aug", matrix)[1] == [2, 5]
    assert ferrers.solve(matrix, "columns-banded", method="col-banded-aug").lower_bound == 0


def test_the_examples_of_equations_7_4_and_7_5():
    assert runs_by("aug", [[1, 0, 1, 0], [1, 1, 1, 1], [0, 1, 1, 0]]) == [[0, 3], [0, 4], [1, 4]]
    consecutive = [[1, 1, 1, 0], [0, 1, 1, 0], [0, 1, 0, 0], [1, 1, 1, 1]]
    assert runs_by("conf", consecutive) == [[0, 3], [1, 4], [0, 0], [0, 4]]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("flips", ["both", "add", "delete"])
@given(rng=generators())
def test_no_conflict_is_left_and_no_flip_is_forbidden(algorithm, flips, rng):
    matrix = noisy_runs(rng)
    runs = runs_by(algorithm, matrix, weights=rng.integers(0, 4, matrix.shape), flips=flips)
    assert forbidden_submatrices(runs) == 0
    fitted = np.array([[s <= j < e for j in range(matrix.shape[1])] for s, e in runs])
    assert flips != "add" or (fitted >= matrix).all()
    assert flips != "delete" or algorithm == "aug" or (fitted <= matrix).all()


@given(generators())
def test_border_flips_follow_algorithm_16_and_each_removes_something(rng):
    matrix = noisy_runs(rng, (7, 10))
    weights = rng.integers(1, 5, matrix.shape)
    runs = np.transpose(best_runs(np.where(matrix, weights, -weights), np.arange(10), False))
    runs = runs.tolist()
    while now := forbidden_submatrices(runs):
        choices = []
        for i, (s, e) in enumerate(runs):
            borders = ((s - 1, s - 1, e), (s, s + 1, e), (e - 1, s, e - 1), (e, s, e + 1))
            for cell, *run in borders:
                if s < e and 0 <= cell < 10:
                    after = [*runs[:i], run if run[0] < run[1] else [0, 0], *runs[i + 1 :]]
                    choices.append(((now - forbidden_submatrices(after)) / weights[i, cell], after))
        efficiency, runs = max(choices, key=lambda choice: choice[0])
        assert efficiency > 0
    assert runs_by("forb", matrix, weights=weights) == runs


def test_alternating_keeps_its_best_and_stops_when_it_repeats():
    matrix = generate("banded", rows=20, columns=24, noise=0.1).matrix
    results = [
        ferrers.solve(matrix, "banded", method="alternating", iterations=count)
        for count in (1, 2, 5, 20, 10**12)
    ]
    costs = [result.cost for result in results]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]
    assert results[-1].details["iterations"] < 1000


def neighbours(scheme, n):
    """Every order that one step can make of range(n), by the thesis's wording."""
    for first, last, steps in product(range(n), range(n), range(1, n + 1)):
        order = np.arange(n)
        if scheme.endswith("swap"):
            pair = [first, (first + 1) % n if scheme == "adj-swap" else last]
            order[pair] = order[pair[::-1]]
        stretch = (first + np.arange((last - first) % n + 1)) % n
        if "reverse" in scheme:
            order[stretch] = order[stretch[::-1]]
        for step in range(steps if "relocate" in scheme else 0):
            window = (first + step + np.arange(min(len(stretch) + 1, n))) % n
            order[window] = np.roll(order[window], 1)
        yield tuple(order)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_neighbour_schemes_reach_exactly_their_neighbours(scheme):
    neighbour = Neighbour(scheme, 1, Search(Question.of([[1]], "banded").instance()))
    drawn = {tuple(neighbour.draw(np.arange(5))) for _ in range(2000)}
    assert drawn == set(neighbours(scheme, 5))


@pytest.mark.parametrize("scheme", SCHEMES)
@settings(max_examples=10)
@given(question=questions("banded"))
def test_annealing_finds_tiny_optima(scheme, question):
    options = {"neighbour": scheme}
    result = ferrers.solve(
        **question, method="simulated-annealing", options=options, iterations=20_000
    )
    assert result.cost == optimum(**question)
