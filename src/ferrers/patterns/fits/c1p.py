"""C1P and circular ones for a fixed column order: every row takes its best run."""

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.patterns.fits._rows import best_runs
from ferrers.patterns.fits.shapes import runs


def fit(instance: Instance, rows: Ints, columns: Ints, search: Search) -> Solution:
    starts, ends = best_runs(instance.gain, columns, instance.problem.cyclic)
    return Solution.of(runs(columns, starts, ends), rows, columns)


def fit_columns(instance: Instance, columns: Ints) -> Solution:
    """The best solution for a column order, with the rows sorted by their runs for display."""
    starts, ends = best_runs(instance.gain, columns, instance.problem.cyclic)
    size = len(columns) + 1
    rows = ((starts + size * (starts == ends)) * size + ends).argsort(kind="stable")
    return Solution.of(runs(columns, starts, ends), rows, columns)
