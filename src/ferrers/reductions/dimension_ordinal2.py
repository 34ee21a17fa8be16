"""Two-dimension extension of an order to ordinal two-factorisation.

The context has a one at (a, b) unless a <= b. The complement of a linear extension is a Ferrers
relation within it, and the ones that two of them miss are the pairs that the extension adds.
"""

from typing import Any

import networkx as nx
import numpy as np

from ferrers.core.arrays import Mask, ranks
from ferrers.core.solution import Solution
from ferrers.patterns.fits.ordinal2 import from_factors
from ferrers.reductions.problem import Bounded
from ferrers.reductions.reduction import Reduction
from ferrers.reductions.sources.dimension import TWO_DIMENSION_EXTENSION
from ferrers.reductions.sources.graphs import positions
from ferrers.reductions.sources.posets import order_matrix
from ferrers.reductions.target import Target


def build(instance: Bounded) -> Target:
    return Target(~order_matrix(instance.structure), "ordinal2", instance.bound)


def forward(instance: Bounded, extensions: list[list[Any]]) -> Solution:
    first, second = (ranks(positions(instance.structure, order)) for order in extensions)
    return from_factors(first[:, None] > first, second[:, None] > second)


def backward(instance: Bounded, witness: Solution) -> list[list[Any]]:
    """For each factor, a linear extension that has a above b for each of its cells (a, b).

    The paper takes a factor's complement to be transitive, which it need not be. Still the order
    and the factor's reverse form no cycle: the Ferrers property would shorten any to nothing.
    """
    elements, below = list(instance.structure), order_matrix(instance.structure)
    np.fill_diagonal(below, False)
    return [
        [elements[index] for index in _sorted(below | factor.cells(len(elements)).T)]
        for factor in witness.factors
    ]


def _sorted(before: Mask) -> list[int]:
    return list(nx.topological_sort(nx.from_numpy_array(before, create_using=nx.DiGraph)))


REDUCTION = Reduction(
    name="dimension-ordinal2",
    source=TWO_DIMENSION_EXTENSION,
    build=build,
    forward=forward,
    backward=backward,
    statement="At most k more pairs make an order two-dimensional iff at most k deletions make "
    "its complement two-factorisable.",
    paper="Dürrschnabel and Stumme 2023, Lemma 3",
)
