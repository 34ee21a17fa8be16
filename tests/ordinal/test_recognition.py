from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from ferrers.core.errors import TooLargeError
from ferrers.patterns.ordinal.incompatibility import incompatibility_graph
from ferrers.patterns.ordinal.recognition import factorise, odd_cycle

from support import enumeration
from support.strategies import generators

FIGURE_4 = ["0001111", "0000011", "0000001", "1000000", "1000010", "1100111", "1110010"]


def graph_by_definition(values):
    cells = [tuple(cell) for cell in np.argwhere(values).tolist()]
    graph = nx.empty_graph(cells)
    graph.add_edges_from(
        ((g, m), (h, n))
        for (g, m), (h, n) in combinations(cells, 2)
        if not values[g, n] and not values[h, m]
    )
    return graph


def two_chains(rng, rows, columns):
    chains = [rng.random((rows, 1)) * rng.random() > rng.random(columns) for _ in range(2)]
    return chains[0] | chains[1]


def factor_cells(values):
    solution = factorise(values)
    first, second = (factor.cells(values.shape[1]) for factor in solution.factors)
    assert np.array_equal(first | second, values)
    return first, second


@pytest.mark.parametrize(
    "shape", [(1, 3), (3, 1), (3, 3), pytest.param((4, 4), marks=pytest.mark.slow)]
)
def test_every_small_context_is_decided_as_by_enumeration(shape):
    factorisable = set(enumeration.every("ordinal2", *shape).tolist())
    for code, values in enumerate(enumeration.cells(np.arange(2 ** np.prod(shape)), *shape)):
        assert (factorise(values) is not None) == (code in factorisable)


@settings(max_examples=300)
@given(generators())
def test_the_answer_is_a_chordless_odd_cycle_or_factors_that_share_the_isolated_ones(rng):
    values = two_chains(rng, *rng.integers(1, 11, 2))
    values ^= rng.random(values.shape) < rng.choice([0, 0.05, 0.3])
    graph, cycle = graph_by_definition(values), odd_cycle(values)
    assert nx.utils.graphs_equal(graph, incompatibility_graph(values))
    if nx.is_bipartite(graph):
        first, second = factor_cells(values)
        assert cycle == []
        assert set(map(tuple, np.argwhere(first & second))) == set(nx.isolates(graph))
    else:
        assert factorise(values) is None
        assert len(cycle) % 2 == 1
        assert graph.subgraph(cycle).number_of_edges() == len(cycle)
        assert all(graph.has_edge(cycle[i - 1], cell) for i, cell in enumerate(cycle))


@given(generators())
def test_contexts_of_several_words_a_line_are_factorised(rng):
    factor_cells(two_chains(rng, *rng.integers(60, 200, 2)))


def test_figure_4_needs_its_one_isolated_cell_in_both_factors():
    values = np.array([list(row) for row in FIGURE_4]) == "1"
    first, second = factor_cells(values)
    assert np.argwhere(first & second).tolist() == [[5, 5]]
    assert {tuple(first.sum(1)), tuple(second.sum(1))} == {
        (4, 2, 1, 0, 0, 3, 0),
        (0, 0, 0, 1, 2, 3, 4),
    }


def test_a_lattice_with_exponentially_many_concepts_is_never_listed():
    assert len(odd_cycle(np.eye(300))) == 3
    assert factorise(np.eye(300)) is None
    factor_cells(~np.eye(300, dtype=bool))


def test_a_missing_cell_makes_no_edge():
    assert list(incompatibility_graph([[1, None], [0, 1]]).degree) == [((0, 0), 0), ((1, 1), 0)]


def test_a_huge_graph_is_refused():
    with pytest.raises(TooLargeError, match="recognize"):
        incompatibility_graph(np.ones((60, 60)))
