import json
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.heuristics.anneal import solver

from support import enumeration
from support.strategies import ORDERED, PROBLEMS, questions

ONE_WAY = [(p, f) for p in PROBLEMS for f in ("add", "delete") if (p, f) != ("ordinal2", "add")]


def anneal(matrix, problem, k=None, **keywords):
    return ferrers.solve(matrix, problem, k, method="anneal", **keywords)


def some_k(problem, k=3):
    return k if "bmf" in problem or problem == "k-nested" else None


def mirrored(table):
    return np.triu(table) + np.triu(table, 1).T


def noise(size, density=0.4, seed=0):
    return mirrored(1 * (np.random.default_rng(seed).random((size, size)) < density))


def pattern(problem, size):
    """A symmetric matrix that shows the pattern with k = 4."""
    i, j = np.indices((size, size))
    if "bmf" in problem:
        step = size // 4
        low, high = np.minimum(i, j), np.maximum(i, j)
        inside = [(low >= t * step) & (high < (t + 1) * step + 3) for t in range(4)]
        return 1 * np.any(inside, axis=0)
    return 1 * (i + j < size if problem in ("nested", "k-nested", "ordinal2") else abs(i - j) < 7)


def shuffled(matrix, problem):
    order = np.random.default_rng(1).permutation(len(matrix))
    return matrix[order] if problem == "columns-banded" else matrix[order][:, order]


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_finds_the_enumerated_optimum(problem, data):
    question = data.draw(questions(problem))
    result = ferrers.solve(**question, method="anneal", iterations=1000)
    assert result.cost == enumeration.optimum(**question)


def test_its_own_stopping_rule_finds_the_reference_optima(data_folder):
    lines = (data_folder / "cases" / "small_optima.jsonl").read_text().splitlines()
    missed = 0
    for case in map(json.loads, lines):
        matrix = [list(map(int, row)) for row in case["matrix"]]
        costs = {"weights": case["weights"], "flips": case["flips"]}
        result = anneal(matrix, case["problem"], case["k"], **costs)
        assert result.cost >= case["optimum"]
        missed += result.cost > case["optimum"]
    assert missed <= len(lines) // 100


@pytest.mark.parametrize("problem", PROBLEMS)
def test_recovers_a_shuffled_pattern(problem):
    matrix = shuffled(pattern(problem, 80), problem)
    result = anneal(matrix, problem, some_k(problem, 4), iterations=2000)
    assert (result.cost, result.status) == (0, "optimal")


@pytest.mark.parametrize(("problem", "flips"), ONE_WAY)
def test_one_way_flips_cost_no_more_than_undoing_the_noise(problem, flips):
    clean = pattern(problem, 70)
    matrix = clean & 1 - noise(70, 0.05) if flips == "add" else clean | noise(70, 0.05)
    result = anneal(
        shuffled(matrix, problem), problem, some_k(problem, 4), flips=flips, iterations=600
    )
    assert 0 < result.cost <= (matrix != clean).sum()


@pytest.mark.parametrize("problem", ["c1p", "circular", "banded", "sc1p"])
@pytest.mark.parametrize("shape", [(600, 600), (60, 1100), (1100, 60)])
def test_a_long_thin_band_is_ordered_in_a_few_sweeps(problem, shape):
    rng = np.random.default_rng(0)
    i, j = np.indices(shape)
    clean = abs(i / shape[0] - j / shape[1]) < 6 / min(shape)
    flipped = rng.random(shape) < 0.002
    matrix = (clean ^ flipped)[rng.permutation(shape[0])][:, rng.permutation(shape[1])]
    assert anneal(matrix, problem, iterations=64).cost <= flipped.sum()


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_budget_gives_one_answer_on_any_number_of_threads(problem, monkeypatch):
    monkeypatch.setattr(solver, "_WORTH_A_THREAD", 0)
    instance = Question.of(noise(24), problem, some_k(problem)).instance()
    answers = []
    for threads, seed in [(1, 5), (2, 5), (7, 5), (1, 6)]:
        search = Search(instance, threads=threads, seed=seed, iterations=700)
        solver.solve(search)
        answers.append({**vars(search.best), "fitted": search.best.fitted.tolist()})
    assert answers[0] == answers[1] == answers[2]
    assert answers[2] != answers[3] or problem == "bmf"  # Which has no order to tell optima apart.
    assert not any(thread.name == "ferrers" for thread in threading.enumerate())


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_small_solve_ends_by_itself_and_repeats(problem):
    first, second = (
        anneal(noise(10), problem, some_k(problem, 2), time_limit=None, threads=threads)
        for threads in (1, 2)
    )
    assert first.cost > 0
    assert first.column_order == second.column_order
    assert np.array_equal(first.fitted, second.fitted)


@pytest.mark.parametrize(("problem", "flips"), ONE_WAY)
def test_answers_even_when_no_time_is_left(problem, flips):
    matrix = pattern(problem, 70) ^ noise(70, 0.01)
    instance = Question.of(matrix, problem, some_k(problem), flips=flips).instance()
    search = Search(instance, seconds=0)
    solver.solve(search)
    assert search.cost <= instance.cost(instance.uniform().fitted) < instance.hard


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_stop_ends_an_endless_budget(problem):
    instance = Question.of(noise(40), problem, some_k(problem)).instance()
    search = Search(instance, threads=2, iterations=2**62)
    timer = threading.Timer(0.02, search.stop)
    timer.start()
    solver.solve(search)
    timer.join()
    assert search.cost < instance.offset


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=8)
@given(data=st.data())
def test_weights_far_beyond_32_bits(problem, data):
    question = data.draw(questions(problem, plain=True))
    rng = np.random.default_rng(question["matrix"].sum())
    weights = 10 ** rng.integers(9, 15, question["matrix"].shape) + 1
    question["weights"] = mirrored(weights) if problem.endswith("-sym") else weights
    result = ferrers.solve(**question, method="anneal", iterations=2000)
    assert result.cost == enumeration.optimum(**question)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("value", [0, 1, np.nan])
def test_uniform_matrices_cost_nothing(problem, value):
    for size in (1, 70):
        assert anneal(np.full((size, size), value), problem, some_k(problem)).cost == 0


@pytest.mark.parametrize("problem", [p for p in PROBLEMS if some_k(p)])
def test_a_huge_k_draws_any_matrix(problem):
    assert anneal(noise(70), problem, 10**9, iterations=8).cost == 0


@pytest.mark.parametrize("problem", ["obmf", "cobmf-sym"])
def test_tiles_beyond_those_that_move_are_used(problem):
    few, many = (anneal(noise(90), problem, k, iterations=8) for k in (130, 260))
    assert len(many.solution.tiles) > 200
    assert many.cost < 0.9 * few.cost


@pytest.mark.parametrize("problem", ORDERED)
def test_fixed_orders_are_kept(problem):
    question = Question.of(pattern(problem, 20), problem, some_k(problem, 4))
    instance = replace(question.instance(), fixed=True)
    search = Search(instance)
    solver.solve(search)
    assert search.best.row_order == search.best.column_order == tuple(range(20))
    assert search.cost < instance.offset / 2


@pytest.mark.parametrize(
    ("name", "problem", "k", "published"),
    [("lesmis", "banded", None, 201), ("lesmis", "obmf", 10, 183), ("paleo", "obmf", 10, 1404)],
)
def test_beats_published_results(data_folder, name, problem, k, published):
    matrix = ferrers.read(data_folder / "data" / "real" / f"{name}.csv")
    assert anneal(matrix, problem, k, iterations=3000).cost < 0.98 * published
