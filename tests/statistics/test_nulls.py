from collections import Counter
from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import chisquare

from ferrers.core.search import unlimited
from ferrers.statistics import null_matrices
from ferrers.statistics.nulls import NULLS, NullModel

from support.strategies import generators

GRAPH_NULLS = ("fill", "contin", "bascompte", "swaps")


def sampler(ones, null, graph=False):
    return NullModel.of(null, 0, None, graph).sampler(np.array(ones, bool), unlimited())


def draws(ones, null, count, graph=False):
    return sampler(ones, null, graph).draw(0, count, unlimited())


def assert_follows(stack, chances):
    seen = Counter(draw.tobytes() for draw in stack)
    assert set(seen) <= set(chances)
    expected = np.array(list(chances.values())) / sum(chances.values()) * len(stack)
    assert chisquare([seen[key] for key in chances], expected).pvalue > 1e-3


@pytest.mark.parametrize("null", ["fill", "r0", "r1", "r2", "c0", "swaps"])
@given(rng=generators())
def test_each_model_keeps_what_it_promises(null, rng):
    ones = rng.random((rng.integers(1, 12), rng.choice([1, 5, 64, 70]))) < rng.random()
    for matrix in (ones, ones.T):
        for draw in null_matrices(matrix, null, 2):
            assert draw.sum() == matrix.sum()
            assert null in ("fill", "c0") or np.array_equal(draw.sum(1), matrix.sum(1))
            assert null not in ("swaps", "c0") or np.array_equal(draw.sum(0), matrix.sum(0))
            assert null not in ("r1", "r2") or not draw[:, ~matrix.any(0)].any()


@pytest.mark.parametrize("rows", [["1100", "0110", "0011", "1000"], ["111", "110", "100", "001"]])
def test_swaps_is_uniform_on_a_whole_class(rows):
    ones = np.array([list(row) for row in rows]) == "1"
    candidates = np.array(list(product(*({*permutations(row)} for row in ones))))
    members = candidates[(candidates.sum(1) == ones.sum(0)).all(1)]
    assert_follows(draws(ones, "swaps", 6000), {member.tobytes(): 1 for member in members})


def test_swaps_is_uniform_on_the_graphs_with_given_degrees():
    def graph(edges):
        upper = np.zeros((6, 6), bool)
        upper[tuple(zip(*edges, strict=True))] = True
        return upper | upper.T

    ones = graph([(0, 1), (1, 2), (2, 3), (3, 4), (1, 5)])
    graphs = map(graph, combinations(combinations(range(6), 2), 5))
    members = {each.tobytes(): 1 for each in graphs if (each.sum(0) == ones.sum(0)).all()}
    assert_follows(draws(ones, "swaps", 4000, graph=True), members)


def test_swaps_mixes_a_single_switch_box_among_many_rows():
    ones = np.tri(200, dtype=bool)
    ones[101, 100] = False
    assert 0.45 < draws(ones, "swaps", 1000)[:, 100, 100].mean() < 0.55


def test_swaps_mixes_a_rich_row_that_each_trade_barely_changes():
    ones = np.vstack([np.arange(200) < 100, np.eye(200, dtype=bool)[100:]])
    assert draws(ones, "swaps", 50)[:, 0, :100].mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(("null", "power"), [("r0", 0), ("r1", 1), ("r2", 2)])
def test_columns_are_drawn_by_weight_without_replacement(null, power):
    ones = np.arange(4) < np.array([3, 4, 2, 1, 1, 1, 1])[:, None]
    weights, chances = ones.sum(0) ** power, Counter()
    for order in permutations(range(4)):
        ordered = weights[list(order)]
        row = np.isin(np.arange(4), order[:3])
        chances[row.tobytes()] += np.prod(ordered / ordered[::-1].cumsum()[::-1])
    assert_follows(draws(ones, null, 20000)[:, 0], chances)


def test_a_row_gets_even_a_column_of_tiny_weight():
    ones = np.zeros((3000, 3), bool)
    ones[:, 0] = ones[0] = True
    assert draws(ones, "r2", 3)[:, 0].all()


@pytest.mark.parametrize("null", ["fill", "contin", "bascompte"])
def test_each_cell_has_its_chance(null):
    ones = np.array([[1, 1, 1, 1], [1, 1, 0, 0], [1, 0, 0, 0]])
    chances = {
        "fill": np.full(ones.shape, ones.mean()),
        "contin": np.minimum(np.outer(ones.sum(1), ones.sum(0)) / ones.sum(), 1),
        "bascompte": (ones.mean(1)[:, None] + ones.mean(0)) / 2,
    }
    assert draws(ones, null, 20000).mean(0) == pytest.approx(chances[null], abs=0.015)


@pytest.mark.parametrize("null", NULLS)
def test_a_model_is_vacuous_exactly_when_it_draws_only_the_data(null):
    for cells in product((0, 1), repeat=6):
        ones = np.reshape(cells, (2, 3))
        assert sampler(ones, null).vacuous == (draws(ones, null, 100) == ones).all()


@pytest.mark.parametrize("null", GRAPH_NULLS)
@given(rng=generators())
def test_a_graph_stays_symmetric_and_keeps_its_loops(null, rng):
    upper = np.triu(rng.random((rng.choice([1, 2, 4, 70]),) * 2) < 0.4)
    ones = upper | upper.T
    stack = draws(ones, null, 3 if len(ones) > 4 else 100, graph=True)
    assert (stack == stack.transpose(0, 2, 1)).all()
    assert (stack.diagonal(0, 1, 2) == ones.diagonal()).all()
    assert sampler(ones, null, graph=True).vacuous == (stack == ones).all()
    assert null not in ("swaps", "c0") or (stack.sum(1) == ones.sum(0)).all()
    assert null != "fill" or (stack.sum((1, 2)) == ones.sum()).all()
