"""Partial orders, given as directed graphs in which a path from a to b means a < b."""

from functools import cache
from itertools import combinations, permutations
from random import Random
from typing import Any

import networkx as nx
import numpy as np

from ferrers.core.arrays import Mask, frozen
from ferrers.patterns.ordinal.incompatibility import cells_of
from ferrers.reductions.families import Family
from ferrers.reductions.problem import Precondition
from ferrers.reductions.sources.graphs import Digraph, describe, require_graph
from ferrers.reductions.sources.matrices import bits, blank

_BATCH = 256


def order_matrix(poset: Digraph) -> Mask:
    """Whether a <= b, for the elements in the graph's order."""
    index = {element: place for place, element in enumerate(poset)}
    at_most = blank(len(poset), len(poset))
    for element in reversed(list(nx.topological_sort(poset))):
        at_most[index[element]] = at_most[[index[above] for above in poset[element]]].any(0)
        at_most[index[element], index[element]] = True
    return at_most


def diagram(below: Mask) -> Digraph:
    """The Hasse diagram of a strict order."""
    steps = below.astype(np.float32)
    poset: Digraph = nx.empty_graph(len(below), nx.DiGraph)
    poset.add_edges_from(cells_of(below & (steps @ steps == 0)))
    return poset


@cache
def _strict_orders(size: int) -> Mask:
    """One of each isomorphism class. Each is a smaller one with a new element above a down-set."""
    if size == 1:
        return frozen(np.zeros((1, 1, 1), bool))
    subsets = bits(np.arange(2 ** (size - 1)), size - 1)
    grown = []
    for below in _strict_orders(size - 1):
        down_sets = subsets[~((subsets @ below.T) & ~subsets).any(1)]
        larger = np.zeros((len(down_sets), size, size), bool)
        larger[:, :-1, :-1], larger[:, :-1, -1] = below, down_sets
        grown.append(larger)
    orders = np.concatenate(grown)
    # A relation's least code under renaming names its class. Up to 7 x 7 bits, floats are exact.
    names = np.array(list(permutations(range(size))))
    values = 2.0 ** (size * names[:, :, None] + names[:, None, :]).reshape(len(names), -1)
    cells = orders.reshape(len(orders), -1)
    codes = [(cells[at : at + _BATCH] @ values.T).min(1) for at in range(0, len(cells), _BATCH)]
    found = orders[np.unique(np.concatenate(codes), return_index=True)[1]]
    return frozen(found[found.sum((1, 2)).argsort(kind="stable")])


def _draw(size: int, random: Random) -> Digraph:
    """Pairs from a lower to an upper half, since taller orders are mostly two-dimensional."""
    poset: Digraph = nx.empty_graph(size, nx.DiGraph)
    for a, b in combinations(range(size), 2):
        if random.random() < (0.55 if a < size // 2 <= b else 0.05):
            poset.add_edge(a, b)
    return poset


def _cycle(poset: Digraph) -> str:
    if nx.is_directed_acyclic_graph(poset):
        return ""
    cycle = [arc[0] for arc in nx.find_cycle(poset)]
    return " < ".join(map(repr, [*cycle, cycle[0]]))


def _convert(data: Any) -> Digraph:
    """Loops are dropped: they only say that the order is reflexive."""
    require_graph(data, directed=True)
    poset: Digraph = nx.DiGraph(data)
    poset.remove_edges_from(list(nx.selfloop_edges(poset)))
    return poset


ACYCLIC = Precondition.against("partial order", _cycle)
POSETS = Family(
    "posets",
    "elements",
    7,
    lambda size: [diagram(below) for below in _strict_orders(size)],
    _draw,
    describe,
    _convert,
    "digraph",
)
