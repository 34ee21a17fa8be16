"""Nestedness for fixed orders."""

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.patterns.fits._rows import best_prefixes, best_staircase
from ferrers.patterns.fits.shapes import longest_first, prefixes


def fit(instance: Instance, rows: Ints, columns: Ints, search: Search) -> Solution:
    lengths = best_staircase(instance.gain, rows, columns)
    return Solution.of(prefixes(columns, lengths), rows, columns)


def fit_columns(instance: Instance, columns: Ints) -> Solution:
    """The best solution for a column order when the rows are free to move."""
    lengths = best_prefixes(instance.gain, columns)
    return Solution.of(prefixes(columns, lengths), longest_first(lengths), columns)
