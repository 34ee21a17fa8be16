"""Ordinal two-factorisation for fixed orders.

The column order is the first factor's chain of attributes, and the row order is the second
factor's chain of objects. No zero may be covered, so each factor is best taken as large as it
can be: every row's leading ones, and every column's leading ones.
"""

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Factor, Solution
from ferrers.patterns.fits.shapes import longest_first, prefixes


def fit(instance: Instance, rows: Ints, columns: Ints, search: Search) -> Solution:
    allowed = instance.gain >= 0
    first, second = _leading(allowed, columns), _leading(allowed.T, rows).T
    return Solution.of(first | second, rows, columns, factors=map(Factor.of, (first, second)))


def from_factors(first: Mask, second: Mask) -> Solution:
    """The solution with these two nested matrices as factors, and the orders that they imply."""
    rows, columns = longest_first(second.sum(1)), longest_first(first.sum(0))
    return Solution.of(first | second, rows, columns, factors=map(Factor.of, (first, second)))


def _leading(allowed: Mask, order: Ints) -> Mask:
    return prefixes(order, np.logical_and.accumulate(allowed[:, order], axis=1).sum(1))
