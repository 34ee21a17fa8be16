from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import ferrers
from ferrers.core.errors import TooLargeError
from ferrers.core.search import unlimited
from ferrers.heuristics.ordinal import bipartite
from ferrers.patterns.ordinal.incompatibility import incompatibility_graph
from ferrers.patterns.ordinal.recognition import factorise

from support import enumeration
from support.strategies import generators, questions

KINDS = ("auto", "exact", "anneal", "greedy")
TWO_ROUNDS = np.array(
    [list(map(int, row)) for row in ["11011", "00100", "10101", "01010", "01001", "00111"]]
)


def ord2factor(matrix, kind, **arguments):
    return ferrers.solve(
        matrix, "ordinal2", method="ord2factor", options={"bipartite": kind}, **arguments
    )


def bipartite_without(graph, cells):
    return nx.is_bipartite(nx.restricted_view(graph, cells, []))


@pytest.mark.parametrize("kind", KINDS)
@given(question=questions("ordinal2", shapes=((4, 4), (4, 4), (3, 5), (5, 3), (1, 3))))
def test_cost_and_bound_enclose_the_optimum(kind, question):
    result = ferrers.solve(**question, method="ord2factor", options={"bipartite": kind})
    optimum = enumeration.optimum(**question)
    assert result.lower_bound <= optimum <= result.cost
    if kind == "exact" and len(result.details["rounds"]) <= 1:
        assert result.status == "optimal"


@given(generators())
def test_the_smallest_deletion_is_that_of_enumeration(rng):
    values = rng.random(rng.integers(4, 7, 2)) < 0.35
    graph, deletion = incompatibility_graph(values), bipartite.smallest_deletion(values)
    assert bipartite_without(graph, deletion)
    if deletion:
        assert not any(bipartite_without(graph, c) for c in combinations(graph, len(deletion) - 1))


@given(generators())
def test_heuristic_subgraphs_are_bipartite_and_maximal(rng):
    ones = rng.random((9, 8)) < 0.4
    gain, graph = np.where(ones, rng.integers(1, 9, ones.shape), -1), incompatibility_graph(ones)
    greedy = bipartite.maximal(gain, unlimited())
    annealed = bipartite.annealed(gain, unlimited(), None, 50)
    assert gain[annealed >= 0].sum() >= gain[greedy >= 0].sum()
    for sides in (greedy, annealed):
        assert not any(sides[a] == sides[b] >= 0 for a, b in graph.edges)
        assert all({0, 1} <= {sides[b] for b in graph[a]} for a in graph if sides[a] < 0)


def test_a_smallest_deletion_can_leave_a_context_that_does_not_factorise():
    deletion, left = [(3, 3), (4, 1)], TWO_ROUNDS.copy()
    left[3, 3] = left[4, 1] = 0
    assert len(bipartite.smallest_deletion(TWO_ROUNDS)) == 2
    assert bipartite_without(incompatibility_graph(TWO_ROUNDS), deletion)
    assert factorise(left) is None


def test_a_second_round_repairs_such_a_deletion_and_claims_no_proof():
    weights = np.full(TWO_ROUNDS.shape, 10)
    weights[3, 3] = weights[4, 1] = 9
    result = ord2factor(TWO_ROUNDS, "exact", weights=weights)
    assert result.details["rounds"] == [2, 1]
    assert (result.lower_bound, result.cost, result.status) == (18, 28, "feasible")


@pytest.mark.parametrize(("name", "optimum"), [("forum_romanum", 2), ("townships", 6)])
def test_the_published_contexts_are_proved(data_folder, name, optimum):
    result = ord2factor(ferrers.read(data_folder / f"data/real/{name}.csv"), "auto")
    assert (result.cost, result.status) == (optimum, "optimal")
    assert len(result.to_dict()["uncovered"]) == optimum


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seconds", [0, 0.2])
def test_the_time_limit_leaves_useful_factors(kind, seconds):
    values = np.random.default_rng(0).random((30, 40)) < 0.5
    result = ord2factor(values, kind, time_limit=seconds)
    assert result.status == "feasible"
    assert result.cost < values.sum()


def test_an_exact_subgraph_of_a_large_context_is_refused():
    with pytest.raises(TooLargeError, match="bipartite=anneal"):
        ord2factor(np.random.default_rng(0).random((200, 200)) < 0.5, "exact")
