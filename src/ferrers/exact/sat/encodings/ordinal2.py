"""Ordinal two-factorisation: the matrix is the union of two chains."""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.solution import Solution
from ferrers.exact.sat.encodings.chains import chain, chain_size, sorted_chain
from ferrers.exact.sat.encodings.runs import order_of
from ferrers.exact.sat.formula import Formula, Names, Values
from ferrers.patterns.fits import fit


def encode(formula: Formula, instance: Instance) -> Names:
    # A cell's literal only claims that it is covered: covering a one never costs anything.
    cells = formula.cells(instance.gain, instance.hard)
    first, second = (formula.fresh_where(instance.gain >= 0) for _ in range(2))
    formula.add(-cells, first, second)
    if instance.fixed:
        sorted_chain(formula, first)
        sorted_chain(formula, second.T)
    else:
        chain(formula, first)
        chain(formula, second)
        # The factors can trade places, so one cell may be denied to the second alone.
        cell = _most_incompatible(instance.gain)
        formula.implies(second.flat[cell], first.flat[cell])
    return {"first_factor": first, "second_factor": second}


def _most_incompatible(gain: Ints) -> int:
    """The flat index of the one that can share a factor with the fewest other ones."""
    ones, zeros = (gain > 0).astype(np.float32), (gain < 0).astype(np.float32)
    return int((np.linalg.multi_dot((zeros, ones.T, zeros)) * ones).argmax())


def decode(instance: Instance, values: Values) -> Solution:
    return fit(instance, order_of(values["second_factor"].T), order_of(values["first_factor"]))


def clause_count(instance: Instance) -> int:
    return 2 * chain_size(*instance.shape, instance.fixed) + instance.gain.size + 1
