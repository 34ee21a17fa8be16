"""Nestedness: the matrix itself is one chain."""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.solution import Solution
from ferrers.exact.sat.encodings.chains import Pairs, chain, chain_size, pairs_of, sorted_chain
from ferrers.exact.sat.encodings.runs import order_of
from ferrers.exact.sat.formula import Formula, Names, Values
from ferrers.patterns.fits import fit
from ferrers.patterns.fits.nested import fit_columns


def encode(formula: Formula, instance: Instance) -> Names:
    gain = instance.gain
    cells = formula.cells(gain, instance.hard)
    if instance.fixed:
        sorted_chain(formula, cells)
        sorted_chain(formula, cells.T)
    elif formula.every_solution:
        chain(formula, cells)
    elif gain.shape[1] <= gain.shape[0]:
        chain(formula, cells, columns=_dominance(gain))
    else:
        chain(formula, cells, rows=_dominance(gain.T))
    return {"cells": cells}


def _dominance(gain: Ints) -> Pairs:
    """The pairs in which one column gains at least as much as the other in every row.

    If the weaker column were the fuller one, exchanging the two would lose nothing. Such
    exchanges sort the columns, so some optimum respects all the pairs at once.
    """
    pairs = pairs_of(gain.shape[1])
    first, second = gain[:, pairs[0]], gain[:, pairs[1]]
    forward = (first >= second).all(0)
    backward = (first <= second).all(0) & ~forward
    return np.concatenate((pairs[:, forward], pairs[::-1, backward]), axis=1)


def decode(instance: Instance, values: Values) -> Solution:
    columns = order_of(values["cells"])
    if instance.fixed:
        return fit(instance, np.arange(instance.shape[0]), columns)
    return fit_columns(instance, columns)


def clause_count(instance: Instance) -> int:
    return chain_size(*instance.shape, instance.fixed) * (2 if instance.fixed else 1)
