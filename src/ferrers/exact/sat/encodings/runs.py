"""Rows whose ones are consecutive in one shared order of the columns.

A run is the difference of two prefixes of the order, and prefixes of one order form a chain.
"""

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.exact.sat.encodings.chains import NO_PAIRS, Pairs, chain, chain_size, sorted_chain
from ferrers.exact.sat.formula import TRUE, Formula, Literals
from ferrers.patterns.fits.shapes import longest_first


def runs(
    formula: Formula,
    cells: Literals,
    gain: Ints,
    *,
    fixed: bool,
    cyclic: bool = False,
    later: Pairs = NO_PAIRS,
) -> Literals:
    """Make each row of `cells` a run, and return the chain that `order_of` reads.

    The chain holds the prefix before each run, and then the prefix that ends with each run.
    `gain` has the same columns as `cells`, and guides the choice that rules out the reversed
    order. Of each pair of rows in `later`, the first starts no earlier than the second.
    """
    if cyclic:
        return _arcs(formula, cells, gain, fixed, later)
    count = len(cells)
    prefixes = formula.fresh(2 * count, cells.shape[1])
    before, through = prefixes[:count], prefixes[count:]
    formula.implies(cells, through)
    formula.implies(cells, -before)
    formula.add(-through, before, cells)
    inclusions = np.concatenate((np.arange(2 * count).reshape(2, count)[::-1], later), axis=1)
    if fixed:
        sorted_chain(formula, prefixes, inclusions)
    else:
        chain(formula, prefixes, inclusions, _direction(gain))
    return prefixes


def _arcs(formula: Formula, cells: Literals, gain: Ints, fixed: bool, later: Pairs) -> Literals:
    """Cut the circle at column 0: an arc that holds it is the complement of a run."""
    cut, rest = cells[:, :1], cells[:, 1:]
    differs = formula.fresh(*rest.shape)
    formula.add(-differs, cut, rest)
    formula.add(-differs, -cut, -rest)
    formula.add(differs, -cut, rest)
    formula.add(differs, cut, -rest)
    prefixes = np.full((2 * len(cells), cells.shape[1]), TRUE)
    prefixes[:, 1:] = runs(formula, differs, gain[:, 1:], fixed=fixed, later=later)
    return prefixes


def _direction(gain: Ints) -> Pairs:
    """An order is as good as its reverse, so the two fullest columns may stand either way."""
    if gain.shape[1] < 2:
        return NO_PAIRS
    return longest_first((gain > 0).sum(0))[:2, None]


def runs_size(rows: int, columns: int, fixed: bool, cyclic: bool = False) -> int:
    """The clauses of `runs`, with at most one pair in `later` for each row."""
    links = (9 if cyclic else 5) * rows * columns + 2 * rows
    return links + chain_size(2 * rows, columns, fixed)


def order_of(prefixes: Mask) -> Ints:
    """The order that a chain's value stands for. Ties keep the order of their indices."""
    return longest_first(prefixes.sum(0))
