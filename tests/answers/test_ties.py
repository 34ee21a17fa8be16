import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers import CheckError, InputError
from ferrers.exact import ties as finder

from support.enumeration import cells, every
from support.strategies import PROBLEMS, questions

SWITCH = ferrers.Matrix([[1, 0], [0, 1]], ["north", "south"], ["wren", "owl"])


def enumerated(problem, matrix, k=None, weights=None, flips="both"):
    known, ones = ~np.isnan(matrix), matrix == 1
    flipped = cells(every(problem, *matrix.shape, k), *matrix.shape) != ones
    if flips != "both" or problem == "ordinal2":
        flipped = flipped[~(flipped & (matrix == int(flips == "add"))).any((1, 2))]
    costs = (flipped * (known * (1 if weights is None else weights))).sum((1, 2))
    optima = flipped[costs == costs.min()]
    always, sometimes = optima.all(0), optima.any(0) & ~optima.all(0)
    lists = {"always": always, "sometimes": sometimes, "undecided": always & False}
    return {name: np.argwhere(mask).tolist() for name, mask in lists.items()}


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_ties_match_enumeration(problem, data):
    question = data.draw(questions(problem))
    if data.draw(st.booleans()):
        # The last row and column become twins of the first, weights and all.
        for name in {"matrix", "weights"} & question.keys():
            table = question[name]
            table[-1] = table[0]
            table[:, -1] = table[:, 0]
    result = ferrers.solve(**question, ties=True, threads=1)
    assert result.details["ties"] == enumerated(**question)


@pytest.mark.parametrize("method", ["auto", "bnb", "maxsat"])
def test_twins_may_be_fitted_differently(method):
    matrix = np.array([[1, 1, 0], [1, 1, 0], [0, 1, 1], [0, 1, 1], [1, 0, 1]])
    weights = np.array([[1] * 3] * 4 + [[2] * 3])
    for problem in ("c1p", "nested"):
        result = ferrers.solve(matrix, problem, method=method, weights=weights, ties=True)
        assert result.details["ties"] == enumerated(problem, matrix, weights=weights)


@pytest.mark.parametrize(("problem", "k"), [("nested", None), ("obmf-sym", 1)])
def test_weights_near_the_limit_are_tilted_a_few_cells_at_a_time(problem, k, monkeypatch):
    matrix = np.array([[1, 0, 1, 0], [0, 1, 1, 0], [1, 1, 0, 0], [0, 0, 0, 1]])
    monkeypatch.setattr(finder, "MAX_TOTAL", 18)
    result = ferrers.solve(matrix, problem, k, ties=True, threads=1)
    assert result.details["ties"] == enumerated(problem, matrix, k)
    monkeypatch.setattr(finder, "MAX_TOTAL", 4)
    result = ferrers.solve(matrix, problem, k, ties=True, threads=1)
    assert result.details["ties"]["undecided"]
    assert "too many digits" in result.notes[-1]


def test_the_reference_cases(data_folder):
    for name, expected in json.loads((data_folder / "cases" / "ties.json").read_text()).items():
        problem, stem = name.split()
        matrix = ferrers.read(data_folder / "data" / "real" / f"{stem}.csv")
        found = ferrers.solve(matrix, problem, ties=True).details["ties"]
        assert found == expected | {"undecided": []}


def test_without_a_proof_nothing_is_decided():
    matrix = np.random.default_rng(0).random((30, 30)) < 0.4
    result = ferrers.solve(matrix, "banded", ties=True, time_limit=0)
    assert result.summary[10:13] == (0, 0, 900)
    assert "no optimum was proved" in result.notes[-1]


def test_an_engine_that_gives_up_leaves_cells_undecided():
    result = ferrers.solve(SWITCH, "nested")
    instance = result.question.instance()
    found = finder.TieFinder(result.question, instance, result.solution)
    found.settle(finder.Search(instance), lambda search: None)
    assert found.ties.undecided.all()
    assert not found.ties.always.any()


def test_ties_show_in_the_text_and_the_table():
    weights = [[1, 5], [1, 5]]
    result = ferrers.solve(SWITCH, "nested", weights=weights, ties=True)
    assert "0 cells flip in every optimum, 2 in some" in str(result)
    frame = result.to_frame()
    assert frame[["row", "column", "change", "ties"]].values.tolist() == [
        ["north", "wren", "deleted", "sometimes"],
        ["south", "wren", "added", "sometimes"],
    ]
    assert frame["flipped"].sum() == 1
    sure = str(ferrers.solve(SWITCH, "nested", weights=[[5, 5], [1, 5]], ties=True))
    assert "Added in every optimum:\n  south:  wren" in sure
    assert "as cheap" not in sure
    assert "Other flips may be as cheap" in str(ferrers.solve(SWITCH, "nested"))


def test_a_heuristic_cannot_tell_ties():
    with pytest.raises(InputError, match="only an exact method"):
        ferrers.solve(SWITCH, "nested", method="anneal", ties=True)


@pytest.mark.parametrize(
    ("lists", "fault"),
    [
        ({"always": [[0, 0]]}, "always to flip"),
        ({"always": []}, "leave out"),
        ({"sometimes": [[1, 0]]}, "overlap"),
        ({"undecided": [[9, 0]]}, "not an index"),
    ],
)
def test_saved_ties_are_held_against_the_flips(lists, fault):
    saved = ferrers.solve(SWITCH, "nested", weights=[[5, 5], [1, 5]], ties=True).to_dict()
    assert ferrers.load(SWITCH, saved).summary.always == 1
    saved["details"]["ties"] |= lists
    with pytest.raises(CheckError, match=fault):
        ferrers.check(SWITCH, saved)
