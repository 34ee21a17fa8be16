"""The tree search, presolve and the bounds against MaxSAT, beyond enumeration's reach."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers.core.check import check_solution
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.exact.bnb.packing import pack
from ferrers.exact.presolve import presolved
from ferrers.exact.presolve.lines import shrink
from ferrers.exact.presolve.parts import split
from ferrers.exact.sat import maxsat

from support.strategies import PROBLEMS, generators, questions


def started(question, threads=1):
    search = Search(question.instance(), threads=threads)
    search.offer(search.instance.uniform())
    return search


def by_maxsat(question):
    search = started(question)
    maxsat.prove(search)
    assert search.closed
    return search.cost


def by_parts(search):
    with presolved(search) as parts:
        for part in parts:
            part.offer(part.instance.uniform())
            maxsat.prove(part)


def assert_solved(search, question, expected):
    assert search.bound == search.cost == check_solution(question, search.best) == expected


@pytest.mark.parametrize(
    ("problem", "k", "shape"),
    [
        *[(problem, k, (7, 7)) for problem in ("bmf", "obmf", "cobmf") for k in (3, 4)],
        *[(problem, k, (7, 7)) for problem in ("bmf", "obmf", "cobmf") for k in (5, 6)],
        *[(problem, k, (7, 7)) for problem in ("obmf-sym", "cobmf-sym") for k in (1, 2, 3)],
        ("bmf", 7, (9, 8)),
        ("cobmf-sym", 4, (6, 6)),
        ("sc1p", None, (7, 8)),
        ("k-nested", 4, (6, 9)),
    ],
)
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_the_unaided_tree_search_agrees_with_maxsat(problem, k, shape, data):
    arguments = data.draw(questions(problem, (shape,))) | {"k": k}
    result = ferrers.solve(**arguments, method="bnb", options={"unaided": True}, threads=2)
    question = Question.of(**arguments)
    assert result.cost == result.lower_bound == question.costs.number(by_maxsat(question))


@pytest.mark.parametrize("seed", range(3))
def test_one_tile_among_many_distinct_lines_agrees_with_maxsat(seed):
    random = np.random.default_rng(seed)
    values = np.eye(80, dtype=bool) | (random.random((80, 80)) < 0.01)
    values[:30, :40] ^= True
    result = ferrers.solve(values, "bmf", 1, method="bnb", options={"unaided": True}, threads=2)
    assert result.cost == result.lower_bound == by_maxsat(Question.of(values, "bmf", 1))


@pytest.mark.parametrize(
    ("total", "width"), [(127, np.int8), (128, np.int16), (32767, np.int16), (32768, np.int64)]
)
def test_lanes_take_the_narrowest_width_that_is_safe(total, width):
    assert pack(np.array([[total - 3, 1, -2], [1, 1, 1]])).dtype == width


@given(rng=generators())
def test_packing_keeps_each_column_sum_and_never_overflows(rng):
    gain = rng.integers(-3, 4, (rng.integers(1, 70), 6)) * rng.choice([1, 1, 40, 9000], (1, 1))
    gain[0] *= rng.integers(1, 200)
    vectors = pack(gain)
    lanes = vectors[:, :, 0].astype(np.int64)
    assert (lanes.sum((0, 2)) == gain.sum(0)).all()
    assert np.abs(lanes).sum(1).max() <= np.iinfo(vectors.dtype).max


@st.composite
def redundant_questions(draw, problem):
    """Questions with twins, multiples, near twins, empty and full lines, and loose parts."""
    rng = draw(generators())
    arguments = draw(questions(problem, ((4, 4), (5, 4))))
    values = np.array(arguments["matrix"], float)
    weights = arguments.get("weights", np.ones(values.shape, int))
    if rng.random() < 0.4:
        corner = np.full(values.shape, float(problem == "nested"))
        values = np.block([[values, corner], [0 * corner, values[::-1]]])[:7, :7]
        weights = np.tile(weights, (2, 2))[:7, :7]
    for _ in range(2):
        line = rng.integers(len(values))
        added = rng.choice(
            [values[line], values[line], np.zeros(len(values.T)), np.ones(len(values.T))]
        )
        factor = rng.integers(1, 4, len(added) if rng.random() < 0.3 else 1)
        values, weights = (
            np.vstack([values, added]).T,
            np.vstack([weights, weights[line] * factor]).T,
        )
    return Question.of(**arguments | {"matrix": values, "weights": weights})


@pytest.mark.parametrize("problem", [name for name in PROBLEMS if not name.endswith("-sym")])
@given(data=st.data())
def test_presolve_keeps_the_optimum(problem, data):
    question = data.draw(redundant_questions(problem))
    search = Search(question.instance())
    by_parts(search)
    assert_solved(search, question, by_maxsat(question))


def test_columns_dropped_later_stay_inside_those_dropped_first():
    search = Search(Question.of(["01111", "00110", "00011"], "c1p").instance())
    by_parts(search)
    assert search.cost == 0


def test_presolve_does_shrink_and_split():
    cycle = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
    padded = np.pad(np.kron(cycle, np.ones((2, 3), int)), 1)
    assert shrink(Question.of(padded, "banded").instance()).smaller.shape == (3, 3)
    assert shrink(Question.of(padded, "cobmf", 2).instance()).smaller.shape == (4, 4)
    assert shrink(Question.of(padded, "columns-banded").instance()).smaller.shape == (3, 11)
    assert len(split(Question.of(np.kron(np.eye(2), cycle), "c1p").instance())) == 2
    assert len(split(Question.of(np.kron(np.eye(2), cycle), "nested").instance())) == 1


@pytest.mark.parametrize("problem", [name for name in PROBLEMS if not name.endswith("-sym")])
@settings(max_examples=10)
@given(data=st.data())
def test_an_incumbent_is_handed_down_to_the_parts(problem, data):
    question = data.draw(redundant_questions(problem))
    solved, search = Search(question.instance()), Search(question.instance())
    by_parts(solved)
    search.offer(solved.best)
    with presolved(search) as parts:
        for part in (part for part in parts if part.best):
            part.instance.problem.verify(part.best, part.instance.problem, part.instance.k)
    if 0 < solved.best.fitted.mean() < 1 and not search.closed:
        assert sum(part.cost for part in parts) >= search.cost
        assert all(part.best for part in parts)
