"""Every exact engine against enumeration, with no heuristic to hide a wrong bound."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers.core.errors import CheckError
from ferrers.exact.bnb import dolls, insertion
from ferrers.exact.bnb.plan import Plan
from ferrers.exact.bnb.views import views_of
from ferrers.exact.flows import dives
from ferrers.exact.flows import solver as flows
from ferrers.exact.oneway.solver import Recursion
from ferrers.exact.rota import Rota, Team
from ferrers.exact.subsets import solver as subsets
from ferrers.heuristics.anneal import solver as anneal

from support import by_items, enumeration
from support.strategies import PROBLEMS, generators, questions
from support.tall import SIZES, assert_solved, tall_question, unaided_search

UNAIDED = {"unaided": True}
EXACT = [(m.name, problem) for m in ferrers.methods() if m.exact for problem in m.problems]


@pytest.fixture
def small_batches(monkeypatch):
    """Make small searches plan, set targets and deal out their nodes, as large ones do."""
    for module in (dolls, insertion):
        monkeypatch.setattr(module, "SMALL_BATCH", 300)
    monkeypatch.setattr(dolls, "_LOCAL_BATCH", 40_000)
    monkeypatch.setattr(insertion, "_FIRST_TRY", 1000)
    monkeypatch.setattr(insertion, "REACH", 0.1)
    monkeypatch.setattr(subsets, "_BATCH", 100)


def run(search, engine):
    Rota(search, [Team(search, [engine])]).run()


@pytest.mark.parametrize("problem", SIZES)
@settings(max_examples=10)
@given(rng=generators())
def test_the_two_enumerations_agree(problem, rng):
    arguments = tall_question(problem, rng)
    arguments |= {name: arguments[name][:4, :4] for name in ("matrix", "weights")}
    assert by_items.optimum(**arguments) == enumeration.optimum(**arguments)


@pytest.mark.parametrize(("method", "problem"), EXACT)
@settings(max_examples=3)
@given(data=st.data())
def test_every_exact_method_works_without_annealing(method, problem, data):
    question = data.draw(questions(problem))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(anneal, "Annealer", None)
        result = ferrers.solve(**question, method=method, options=UNAIDED)
    assert result.cost == result.lower_bound == enumeration.optimum(**question)


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("method", ["auto", "bnb"])
@pytest.mark.parametrize("problem", SIZES)
@given(rng=generators())
def test_the_methods_on_tall_matrices(method, problem, rng):
    arguments = tall_question(problem, rng)
    threads = int(rng.integers(1, 4))
    result = ferrers.solve(**arguments, method=method, options=UNAIDED, threads=threads)
    assert result.cost == result.lower_bound == by_items.optimum(**arguments)


def by_dolls(search, view, rng):
    """Every doll of a random order, with the search's own leaves as its only incumbents."""
    plan = Plan(search, view)
    ladder = dolls.Dolls(plan, rng.permutation(view.items(search.instance)), search.prove)
    for first in reversed(range(len(ladder.order))):
        ladder.begin(first, search.cost)
        while not search.stopped and ladder.explore(dolls.Turn(search, crowd=3)):
            pass


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("problem", SIZES)
@given(rng=generators())
def test_every_view_in_any_order(problem, rng):
    arguments = tall_question(problem, rng)
    if rng.random() < 0.5:  # Few enough rows for them to be the items.
        arguments |= {name: arguments[name][:6] for name in ("matrix", "weights")}
    for view in views_of(unaided_search(arguments)[1].instance):
        question, search = unaided_search(arguments)
        if view.items(search.instance) <= 8:
            by_dolls(search, view, rng)
            assert_solved(arguments, question, search)


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("prices", ["learnt", "random"])
@given(rng=generators())
def test_the_subset_search_under_any_prices(prices, rng):
    arguments = tall_question("nested", rng)
    arguments["weights"] %= 7
    question, search = unaided_search(arguments, threads=2)
    with pytest.MonkeyPatch.context() as patch:
        if prices == "random":
            patch.setattr(subsets, "learn_prices", lambda *given: rng.random(len(given[3])))
        run(search, subsets.Subsets(search))
    assert_solved(arguments, question, search)


@given(rng=generators())
def test_the_flow_search_even_with_poor_flows(rng):
    arguments = tall_question("nested", rng)
    arguments |= {name: arguments[name][:, :6] for name in ("matrix", "weights")}
    question, search = unaided_search(arguments, threads=2)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flows, "_ROOT", dives.Rounds(0, 0, 0, 0))
        patch.setattr(dives, "_CHILD", dives.Rounds(1, 1, 0, 0))
        patch.setattr(flows, "_STATE_BYTES", int(rng.choice([0, 10**4, 10**9])))
        run(search, flows.Flows(search))
    assert_solved(arguments, question, search)


@pytest.mark.parametrize(
    ("problem", "flips"), [("c1p", "add"), ("nested", "add"), ("nested", "delete")]
)
@given(rng=generators())
def test_the_recursion_for_one_way_flips(problem, flips, rng):
    arguments = tall_question(problem, rng) | {"flips": flips}
    question, search = unaided_search(arguments)
    run(search, Recursion(search))
    assert_solved(arguments, question, search)


def failures(solve, problem="c1p", count=25):
    """In how many of some random cases a solve is wrong or finds a fault in itself."""
    wrong = 0
    for seed in range(count):
        arguments = tall_question(problem, np.random.default_rng(seed))
        try:
            result = solve(**arguments, options=UNAIDED, threads=1, time_limit=2)
            wrong += result.lower_bound > by_items.optimum(**arguments)
        except CheckError:
            wrong += 1
    return wrong


def by(method):
    return lambda **arguments: ferrers.solve(**arguments, method=method)


def test_a_lost_subtree_is_noticed(monkeypatch):
    def forgetful(tree, nodes, order, rest, upper, budget):
        left, *found = descend(tree, nodes, order, rest, upper, 100)
        return left[1:] if len(left) > 1 else left, *found

    descend = dolls._descend
    assert not failures(by("bnb"))
    monkeypatch.setattr(dolls, "_descend", forgetful)
    assert failures(by("bnb"))


def test_an_inflated_doll_is_noticed(monkeypatch):
    def inflated(tree, nodes, order, rest, upper, budget):
        return descend(tree, nodes, order, rest + (rest > 0), upper, budget)

    descend = dolls._descend
    monkeypatch.setattr(dolls, "_descend", inflated)
    assert failures(by("bnb"))


@pytest.mark.parametrize(
    ("method", "problem"), [("bnb", "banded"), ("subsets", "nested"), ("maxsat", "c1p")]
)
def test_a_leaf_that_costs_more_than_its_search_said_is_noticed(method, problem, monkeypatch):
    from ferrers.exact import shorter_side
    from ferrers.exact.bnb import survey
    from ferrers.exact.sat import encodings

    monkeypatch.setattr(survey, "decode", lambda view, instance, *_: instance.uniform())
    monkeypatch.setattr(shorter_side, "fit_columns", lambda instance, _: instance.uniform())
    monkeypatch.setattr(encodings, "decode", lambda instance, *_: instance.uniform())
    values = np.random.default_rng(0).random((7, 7)) < 0.5
    with pytest.raises(CheckError, match="fault in ferrers"):
        ferrers.solve(values, problem, method=method, options=UNAIDED)


def test_a_false_no_from_recognition_is_no_bound(monkeypatch):
    from ferrers.exact.auto import solver as auto
    from ferrers.patterns import recognition

    monkeypatch.setattr(auto, "usable_views", lambda search: [])
    monkeypatch.setattr(recognition, "witness", lambda *_: None)
    monkeypatch.setattr(
        recognition, "obstruction", lambda *_: recognition.Obstruction((0, 1, 2), (0, 1, 2))
    )
    with pytest.raises(CheckError, match="obstruction"):
        ferrers.solve(np.eye(5) + np.eye(5, k=1), "banded")


@pytest.mark.parametrize("value", ["perhaps", 2])
def test_the_option_is_a_switch(value):
    with pytest.raises(ferrers.InputError, match="true or false"):
        ferrers.solve([[1]], PROBLEMS[0], options={"unaided": value})
