"""Ranges of k, factor matrices, and a graph's diagonal."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers import CheckError, InputError
from ferrers.api.curve import range_of, solve_each
from ferrers.api.run import Limits
from ferrers.core.instance import Question

from support.enumeration import optimum
from support.strategies import questions

RING = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 1]]
few = settings(max_examples=settings().max_examples // 4)


@pytest.mark.parametrize("problem", ["obmf", "cobmf", "k-nested"])
@few
@given(data=st.data())
def test_a_range_gives_each_optimum(problem, data):
    question = data.draw(questions(problem))
    result = ferrers.solve(**question | {"k": "1-3"}, threads=1)
    expected = [(k, optimum(**question | {"k": k}), "optimal") for k in (1, 2, 3)]
    assert [(point.k, point.cost, point.status) for point in result.curve] == expected
    assert (result.k, result.cost, result.status) == expected[-1]


def test_solutions_pass_up_a_range_and_bounds_pass_down():
    good, starts = ferrers.solve(RING, "obmf", 1), []

    def task(search):
        starts.append(search.best)
        search.offer(good.solution) if search.instance.k == 1 else search.prove(2)

    curve = solve_each(Question.of(RING, "obmf", 2), [1, 2], "mine", task, Limits.of(None))
    assert starts == [None, good.solution]
    assert [(point.cost, point.lower_bound) for point in curve] == [(good.cost, 2)] * 2


def test_an_interrupted_range_keeps_what_was_begun():
    def interrupt(seconds, cost, bound):
        raise KeyboardInterrupt

    hard = np.random.default_rng(0).random((60, 60)) < 0.5
    result = ferrers.solve(hard, "obmf", [8, 9], time_limit=None, threads=1, progress=interrupt)
    assert (result.interrupted, [point.k for point in result.curve]) == (True, [8])
    assert "interrupted" in str(result)


@pytest.mark.parametrize("k", ["1-3", "3,1, 2", "1-2,3", range(1, 4), [1, 2, 3], np.arange(1, 4)])
def test_the_spellings_of_a_range(k):
    assert range_of(k) == [1, 2, 3]


@pytest.mark.parametrize(
    ("problem", "k", "fault"),
    [
        ("obmf", "3-1", "must rise"),
        ("obmf", "0-2", "at least 1"),
        ("obmf", [], "from 1 to 200"),
        ("obmf", "1-99999999999", "from 1 to 200"),
        ("obmf", "1-", "whole number"),
        ("nested", "1-2", "takes no k"),
    ],
)
def test_a_bad_range_is_refused(problem, k, fault):
    with pytest.raises(InputError, match=fault):
        ferrers.solve(RING, problem, k)


def test_a_saved_curve_is_checked_point_by_point():
    saved = json.loads(json.dumps(ferrers.solve(RING, "obmf", "1-2", ties=True).to_dict()))
    assert ferrers.load(RING, saved).to_dict() == saved
    saved["curve"][0] |= {"cost": 1, "lower_bound": 1}
    with pytest.raises(CheckError, match="the flips cost"):
        ferrers.check(RING, saved)


@pytest.mark.parametrize("problem", ["obmf", "cobmf", "obmf-sym"])
@few
@given(data=st.data())
def test_the_factor_matrices_multiply_to_the_fit(problem, data):
    result = ferrers.solve(**data.draw(questions(problem)), method="anneal", iterations=20)
    left, right = result.factor_matrices
    product = left.values @ right.values > 0
    assert np.array_equal(product | product.T if "sym" in problem else product, result.fitted)
    assert result.to_dict()["factor_matrices"] == [left.values.tolist(), right.values.tolist()]


def test_factor_matrices_have_a_line_for_each_tile_allowed():
    assert ferrers.solve(RING, "nested").factor_matrices is None
    left, right = ferrers.solve(ferrers.Matrix([[1, 1]], "x", "ab"), "obmf", 2).factor_matrices
    assert (left.row_labels, left.column_labels) == (("x",), ("tile 1", "tile 2"))
    assert (right.shape, right.column_labels) == ((2, 2), ("a", "b"))


@pytest.mark.parametrize("problem", ["obmf-sym", "cobmf", "banded", "ordinal2"])
@few
@given(data=st.data())
def test_an_ignored_diagonal_is_as_good_as_missing(problem, data):
    question = data.draw(questions(problem, shapes=[(3, 3), (4, 4)]))
    matrix = question["matrix"]
    blanked = question | {"matrix": np.where(np.eye(len(matrix)), np.nan, matrix)}
    result = ferrers.solve(**question, ignore_diagonal=True, threads=1)
    assert result.cost == optimum(**blanked)
    assert ferrers.load(matrix, json.loads(json.dumps(result.to_dict()))).cost == result.cost


def test_a_clique_needs_no_loops():
    clique = 1 - np.eye(4, dtype=int)
    given = {"k": 1, "flips": "delete", "ignore_diagonal": True}
    result = ferrers.solve(clique, "obmf-sym", **given, ties=True)
    assert (result.cost, result.summary.added, len(result.to_frame())) == (0, 0, 0)
    assert "diagonal ignored" in str(result)
    assert ferrers.score(clique, "obmf-sym", **given).cost == 0
    assert ferrers.decide(clique, "obmf-sym", 0, **given)
    assert not ferrers.decide(clique, "obmf-sym", 0, k=1)


def test_only_a_graph_has_a_diagonal():
    with pytest.raises(InputError, match="only a square matrix"):
        ferrers.solve([[1, 0]], "c1p", ignore_diagonal=True)
    with pytest.raises(InputError, match="different orders"):
        ferrers.solve(ferrers.Matrix(np.eye(2), "ab", "ba"), "c1p", ignore_diagonal=True)
