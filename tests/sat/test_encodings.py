"""The bare models and engines, with no presolve or heuristic to cover for them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ferrers.core.check import check_solution
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.exact.sat import cpsat, encodings, maxsat
from ferrers.exact.sat.encodings import textbook
from ferrers.exact.sat.rc2 import PlainRC2
from ferrers.exact.sat.size import clause_count
from ferrers.heuristics.rough_fits import offer_rough_fit

from support.enumeration import optimum
from support.strategies import PROBLEMS, generators, questions


def proved(question, engine, fixed=False, start=None):
    search = Search(replace(question.instance(), fixed=fixed))
    if start:
        search.offer(start)
    engine(search)
    assert check_solution(question, search.best) == search.bound
    return search


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), fixed=st.booleans())
def test_the_model_agrees_with_enumeration(problem, data, fixed):
    arguments = data.draw(questions(problem))
    question = Question.of(**arguments)
    fixed &= question.problem.ordered
    search = proved(question, maxsat.prove, fixed)
    orders = tuple(tuple(range(size)) for size in question.matrix.shape) if fixed else None
    assert question.costs.number(search.bound) == optimum(**arguments, orders=orders)
    assert orders in (None, (search.best.row_order, search.best.column_order))


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=5)
@given(data=st.data())
def test_tuning_keeps_the_optimum_of_plain_rc2(problem, data):
    shapes = [(5, 5)] if "bmf" in problem else [(8, 6), (6, 7)]
    question = Question.of(**data.draw(questions(problem, shapes)))
    plain = proved(question, lambda s: PlainRC2(s, encodings.encode(s.instance)).solve())
    for start in (None, plain.best):
        assert proved(question, maxsat.prove, start=start).bound == plain.bound


@pytest.mark.parametrize("engine", [maxsat.prove, cpsat.prove])
@settings(max_examples=10)
@given(rng=generators())
def test_huge_weights_that_differ_by_one_are_told_apart(engine, rng):
    values, weights = rng.integers(0, 2, (4, 4)), 2**46 + rng.integers(0, 4, (4, 4))
    search = proved(question := Question.of(values, "nested", weights=weights), engine)
    assert question.costs.number(search.bound) == optimum("nested", values, weights=weights)


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=6)
@given(data=st.data(), fixed=st.booleans())
def test_the_foreseen_size_is_a_bound(problem, data, fixed):
    shapes = [(1, 1), (1, 9), (9, 1), (2, 2), (12, 5), (5, 12), (11, 11)]
    instance = Question.of(**data.draw(questions(problem, shapes))).instance()
    formula = encodings.encode(replace(instance, fixed=fixed))
    assert formula.hard_count + len(formula.soft) <= clause_count(replace(instance, fixed=fixed))
    if problem in textbook.PROBLEMS:
        formula = textbook.encode(instance)
        assert formula.hard_count + len(formula.soft) <= clause_count(instance, "maxsat-textbook")


@pytest.mark.parametrize("problem", ["c1p", "nested", "banded", "sc1p", "columns-banded"])
def test_the_foreseen_size_is_close(problem):
    values = np.random.default_rng(0).integers(0, 2, (40, 25))
    instance = Question.of(values, problem).instance()
    assert encodings.encode(instance).hard_count > 0.8 * clause_count(instance)


@pytest.mark.parametrize("problem", ["sc1p", "obmf", "cobmf", "obmf-sym", "cobmf-sym"])
@settings(max_examples=15)
@given(data=st.data())
def test_rough_fits_are_valid(problem, data):
    question = Question.of(**data.draw(questions(problem, [(14, 9), (7, 12), (1, 5), (5, 1)])))
    search = Search(replace(question.instance(), fixed=True))
    search.offer(search.instance.uniform())
    offer_rough_fit(search)
    assert check_solution(question, search.best) == search.cost
