"""The rules for gaps that must be used keep an optimum, where ties and untaken items abound."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ferrers.core.errors import CheckError
from ferrers.core.search import Search
from ferrers.exact.bnb.packing import Packed
from ferrers.exact.bnb.survey import Survey
from ferrers.exact.bnb.views import views_of
from ferrers.proofs.searches import by_dolls
from ferrers.proofs.steps import Step, Subject

from support import by_items
from support.strategies import generators
from support.tall import SIZES, unaided_search

PROBLEMS = ["nested", "c1p", "banded", "sc1p", "columns-banded"]


def tied_question(problem, rng, most):
    """Few lines, mostly sparse, and mostly with weights that are a row's times a column's."""
    shape = rng.integers(2, most + 1, 2)
    values = 1.0 * (rng.random(shape) < rng.choice([0.15, 0.3, 0.5, 0.7]))
    values[rng.random(shape) < rng.choice([0, 0, 0.2])] = np.nan
    weights = np.outer(*(rng.integers(1, rng.choice([2, 2, 4]), size) for size in shape))
    if rng.random() < 0.2:
        weights = rng.integers(1, 4, shape)
    flips = str(rng.choice(["both"] * 6 + ["add", "delete"]))
    return {"problem": problem, "matrix": values, "k": None, "weights": weights, "flips": flips}


def assert_reached(search, view, cost, rng):
    """In a random order, both the search and the checker must find a structure of this cost."""
    search = Search(search.instance)  # With no incumbent, it never stops.
    survey = Survey(search, view, cap=int(np.abs(search.instance.gain).sum()) + 1)
    order, rest = rng.permutation(survey.items), np.zeros(survey.items + 1, np.int64)
    cost = int(survey.guesses.best(order, effort=30)[0]) if cost is None else cost
    nodes, upper = survey.root[0], cost + 1
    while len(nodes) and upper > cost:
        nodes, _, upper, _ = survey.tree.descend(nodes, order, rest, upper, 10**5)
    assert upper <= cost
    rest[0] = cost + 1
    fields = {"kind": view.kind, "items": "rows" if view.by_rows else "columns", "floors": []}
    step = Step(fields | {"order": order, "rest": rest, "ranks": rng.permutation(survey.items)})
    instance = search.instance
    with pytest.raises(CheckError, match="can cost less"):
        by_dolls(Subject(instance.problem.name, 0, instance.gain, search, str, None), step)


@pytest.mark.parametrize("problem", PROBLEMS)
@given(rng=generators())
def test_against_enumeration(problem, rng):
    arguments = tied_question(problem, rng, min(6, SIZES[problem][None]))
    question, search = unaided_search(arguments)
    for view in views_of(search.instance):
        assert_reached(search, view, int(by_items.optimum(**arguments) / question.costs.unit), rng)


@pytest.mark.parametrize("problem", PROBLEMS)
@given(seed=st.integers(0, 2**32))
def test_against_annealing_which_knows_no_such_rule(problem, seed):
    rng = np.random.default_rng(seed)
    for _ in range(5):
        _, search = unaided_search(tied_question(problem, rng, 7))
        for view in views_of(search.instance):
            assert_reached(search, view, None, rng)


@pytest.mark.parametrize("problem", ["nested", "c1p", "banded"])
def test_the_stronger_rules_would_be_caught_on_other_weights(problem, monkeypatch):
    real = Packed.of
    monkeypatch.setattr(Packed, "of", lambda *given: replace(real(*given), factored=True))

    def search_many():
        for rng in map(np.random.default_rng, range(3000)):
            weights = rng.integers(1, 6, (7, 6))
            values = rng.random(weights.shape) < 0.6
            _, search = unaided_search({"problem": problem, "matrix": values, "weights": weights})
            assert_reached(search, views_of(search.instance)[-1], None, rng)

    with pytest.raises(AssertionError):
        search_many()
