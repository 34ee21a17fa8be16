import numpy as np
import pytest
from hypothesis import given

import ferrers
from ferrers.core.errors import InputError, TooLargeError
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.heuristics.tiling._greedy import best_set
from ferrers.heuristics.tiling.tiling import Tiling
from ferrers.patterns.pqr.packing import unpack

from support.enumeration import optimum
from support.strategies import generators, questions

PROBLEMS = ("obmf", "cobmf", "obmf-sym", "cobmf-sym")


def greedy(matrix, problem="obmf", k=5, **arguments):
    return ferrers.solve(matrix, problem, k, method="greedy", **arguments)


def noise(size, problem="obmf", seed=0):
    values = np.random.default_rng(seed).random((size, size)) < 0.45
    return np.triu(values) | np.triu(values).T if problem.endswith("-sym") else values


@pytest.mark.parametrize("method", ["greedy", "asso"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_results_are_valid_and_never_beat_enumeration(method, problem):
    @given(questions(problem))
    def run(question):
        result = ferrers.solve(**question, method=method)
        assert result.lower_bound <= optimum(**question) <= result.cost

    run()


@pytest.mark.parametrize("problem", PROBLEMS)
@given(rng=generators())
def test_each_tile_gains_and_its_columns_are_the_best_for_its_rows(problem, rng):
    symmetric = problem.endswith("-sym")
    shape = rng.integers(1, 140, 2)[[0, int(not symmetric)]]
    values, weights = rng.random(shape) < 0.45, rng.integers(0, rng.choice([2, 3, 999]), shape)
    if symmetric:
        values, weights = values & values.T | np.eye(shape[0], dtype=bool), weights + weights.T
    instance = Question.of(values, problem, 4, weights).instance()
    tiling, cost = Tiling(Search(instance)), instance.offset
    while len(tiling.tiles) < 4 and (tile := tiling.best_tile(np.arange(shape[1]))):
        gains = (instance.gain * unpack(tiling.rows.uncovered, shape[1]))[tile[0]].sum(0)
        tree = tiling.columns.tree.copy()
        if symmetric:
            tree.add_all(tiling.rows.constraint(tile[0]))
        assert gains[tile[1]].sum() == best_set(tree, gains, instance.problem.cyclic)[0]
        assert tiling.admits(tile)
        tiling.add(tile)
        before, cost = cost, instance.cost(tiling.solution().fitted)
        assert cost < before


def test_counts_that_outgrow_a_byte_and_lines_that_outgrow_a_strip():
    rng = np.random.default_rng(0)
    values = rng.random((1100, 700)) < np.linspace(0.3, 1, 700)
    instance = Question.of(values, "obmf", 1).instance()
    rows, columns = Tiling(Search(instance)).tile_near(rng.random(700) < 0.9)
    assert np.array_equal(columns, instance.gain[rows].sum(0) > 0)
    assert np.array_equal(rows, instance.gain[:, columns].sum(1) > 0)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_papers_blocks_are_recovered_exactly(problem):
    blocks = np.zeros((95, 95), bool)
    for start in range(0, 90, 15):
        blocks[start : start + 20, start : start + 20] = True
    order = np.random.default_rng(0).permutation(95)
    for values in (blocks, blocks[np.ix_(order, order)]):
        assert greedy(values, problem, 6).cost == 0


def test_tiles_wrap_only_in_the_cyclic_problem():
    ring = np.kron(np.eye(5) + np.roll(np.eye(5), 1, 1), np.ones((3, 3)))
    assert greedy(ring, "cobmf").cost == 0 < greedy(ring, "obmf").cost


@pytest.mark.parametrize(
    ("name", "problem", "published", "unordered"),
    [
        ("lesmis", "obmf", 0.36, 0.33),
        ("lesmis", "cobmf", 0.36, 0.33),
        ("paleo", "obmf", 0.71, 0.71),
        ("paleo", "cobmf", 0.72, 0.71),
    ],
)
def test_the_published_errors(data_folder, name, problem, published, unordered):
    matrix = ferrers.read(data_folder / "data" / "real" / f"{name}.csv")
    assert greedy(matrix, problem, 10).cost / matrix.ones == pytest.approx(published, abs=0.01)
    errors = ferrers.solve(matrix, problem, 10, method="asso").details["unordered_errors"]
    assert errors / matrix.ones == pytest.approx(unordered, abs=0.01)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("arguments", [{}, {"options": {"seeds": 60}, "iterations": 2, "seed": 3}])
def test_threads_do_not_change_the_answer(problem, arguments):
    values = noise(210, problem)
    assert len({greedy(values, problem, threads=n, **arguments).tiles for n in (1, 2, 5)}) == 1


def test_the_seed_picks_the_sample():
    values = noise(40)
    assert len({greedy(values, options={"seeds": 2}, seed=seed).tiles for seed in range(5)}) > 1
    assert greedy(values, options={"seeds": 10**30}).tiles == greedy(values).tiles


def test_the_last_tile_grows_when_no_one_may_be_deleted():
    result = greedy(np.eye(6), k=5, flips="add")
    assert (result.cost, result.notes) == (2, ())


@pytest.mark.parametrize("method", ["greedy", "asso"])
def test_a_huge_k_and_no_time(method):
    assert ferrers.solve(np.eye(9), "obmf", 10**30, method=method).cost == 0
    result = ferrers.solve(noise(50), "obmf", 3, method=method, time_limit=0)
    assert result.status == "feasible"
    assert "stopped" in result.notes[0]


def test_asso_reports_its_unordered_tiles_apart_from_the_ordered_result():
    ring = np.kron(np.eye(5) + np.roll(np.eye(5), 1, 1), np.ones((3, 3)))
    result = ferrers.solve(ring, "obmf", 5, method="asso")
    covered = np.zeros(ring.shape)
    for tile in result.details["unordered_tiles"]:
        covered[np.ix_(tile["rows"], tile["columns"])] = 1
    assert result.details["unordered_errors"] == (covered != ring).sum() == 0 < result.cost
    assert "refitted" in result.notes[0]


def test_asso_refuses_what_it_cannot_do():
    with pytest.raises(TooLargeError, match="use greedy"):
        ferrers.solve(np.ones((1, 6000)), "obmf", 1, method="asso")
    with pytest.raises(InputError, match="percentage"):
        ferrers.solve([[1]], "obmf", 1, method="asso", options={"threshold": 101})
