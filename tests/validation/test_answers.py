import numpy as np
import pytest
from hypothesis import given, settings

import ferrers
from ferrers.core.instance import Question
from ferrers.validation.answers import InvalidAnswerError, score_answer

from support import enumeration
from support.strategies import ORDERED, PROBLEMS, generators, questions

TRIANGLE = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]


def cost_of(question, answer):
    checked = Question.of(**question)
    return checked.costs.number(score_answer(checked, answer, None).cost)


@pytest.mark.parametrize("problem", ORDERED)
def test_orders_cost_what_enumeration_says(problem):
    @settings(max_examples=8)
    @given(questions(problem), generators())
    def check(question, rng):
        rows, columns = map(rng.permutation, question["matrix"].shape)
        if problem.endswith("-sym"):
            rows = columns
        if problem == "columns-banded":
            columns = np.sort(columns)
        answer = {"row_order": rows, "column_order": columns}
        assert cost_of(question, answer) == enumeration.optimum(**question, orders=(rows, columns))

    check()


@pytest.mark.parametrize("problem", PROBLEMS)
def test_flips_are_valid_exactly_when_enumeration_finds_the_pattern(problem):
    @settings(max_examples=12)
    @given(questions(problem, shapes=((4, 4),), plain=True), generators())
    def check(question, rng):
        matrix = question["matrix"]
        flipped = (rng.random(matrix.shape) < 0.15) & (matrix > 0)
        flipped |= flipped.T & problem.endswith("-sym")
        answer = {"flips": np.argwhere(flipped).tolist()}
        if enumeration.has_pattern(problem, matrix ^ flipped, question.get("k")):
            assert cost_of(question, answer) == flipped.sum()
        else:
            with pytest.raises(InvalidAnswerError, match="the flipped matrix is not"):
                cost_of(question, answer)

    check()


@pytest.mark.parametrize("problem", ["obmf", "cobmf", "obmf-sym", "cobmf-sym"])
def test_tiles_need_no_orders(problem):
    made = ferrers.generate(problem, rows=15, k=5, noise=0.1, seed=4)
    question = {"matrix": made.matrix, "problem": problem, "k": 5}
    assert cost_of(question, {"tiles": made.to_dict()["tiles"]}) == len(made.flips)


ORDER = [0, 1, 2]


@pytest.mark.parametrize("problem", ORDERED)
@pytest.mark.parametrize("key", ["row_order", "column_order"])
def test_a_misspelt_order_is_refused_or_else_has_no_bearing_on_the_cost(problem, key):
    made = ferrers.generate(problem, rows=5, noise=0.3, seed=2)
    question = {"matrix": made.matrix, "problem": problem, "k": made.k}
    answer = {"row_order": [3, 1, 4, 0, 2], "column_order": [3, 1, 4, 0, 2]}
    if problem == "columns-banded":
        answer["column_order"] = range(5)
    meant = cost_of(question, answer)
    answer[key[:3] + "s_order"] = answer.pop(key)
    ignored = {"row_order": ("c1p", "circular", "k-nested"), "column_order": ("columns-banded",)}
    if problem in ignored[key] or problem.endswith("-sym"):
        assert cost_of(question, answer) == meant
    else:
        with pytest.raises(InvalidAnswerError, match=f"s_order'.*did you mean '{key}'"):
            cost_of(question, answer)


@pytest.mark.parametrize(
    "answer",
    [
        {"row_order": ORDER},
        {"row_order": ORDER, "cost": 0},
        {"row_order": ORDER, "column_order": ORDER, "n_flips": 0, "log": []},
    ],
)
def test_other_keys_do_no_harm(answer):
    cost = enumeration.optimum("nested", np.array(TRIANGLE), orders=(ORDER, ORDER))
    assert cost_of({"matrix": TRIANGLE, "problem": "nested"}, answer) == cost


def tiles(*sides):
    return [{"rows": [row], "columns": columns} for row, columns in enumerate(sides)]


@pytest.mark.parametrize(
    ("question", "answer", "reason"),
    [
        ({"problem": "c1p"}, {}, "has no row_order"),
        (
            {"problem": "c1p"},
            {"time": 1, "Flips": []},
            "'Flips' and no flips.*also unknown: 'time'",
        ),
        ({"problem": "c1p"}, {"column_order": ORDER, "flip": []}, "did you mean 'flips'"),
        ({"problem": "obmf", "k": 1}, {"tiles": [{"rows": [], "cols": []}]}, "mean 'columns'"),
        ({"problem": "c1p"}, {"column_order": [0, 0, 1]}, "not a permutation"),
        ({"problem": "c1p"}, {"column_order": [0, 1]}, "2 entries"),
        ({"problem": "c1p"}, {"column_order": "012"}, "list of the indices"),
        ({"problem": "c1p"}, {"flips": [[0, -1]]}, "not an index"),
        ({"problem": "c1p"}, {"flips": [[0, 0], [0, 0]]}, "twice"),
        ({"problem": "c1p"}, {"flips": 3}, "must be a list"),
        ({"problem": "c1p", "flips": "add"}, {"flips": [[0, 0]]}, "does not allow"),
        ({"problem": "c1p"}, {"tiles": tiles([0])}, "tiles do not answer c1p"),
        ({"problem": "columns-banded"}, {"column_order": [1, 0, 2]}, "columns have moved"),
        ({"problem": "obmf", "k": 1}, {"tiles": tiles([0], [1])}, "k is 1"),
        ({"problem": "obmf", "k": 3}, {"tiles": tiles([0, 1], [1, 2], [0, 2])}, "no order makes"),
        (
            {"problem": "obmf", "k": 3},
            {"tiles": tiles([0, 2]), "column_order": [0, 1, 2]},
            "not contiguous",
        ),
    ],
)
def test_a_wrong_answer_gets_its_reason(question, answer, reason):
    with pytest.raises(InvalidAnswerError, match=reason):
        cost_of({"matrix": TRIANGLE, **question}, answer)
