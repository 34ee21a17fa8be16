"""A nested instance seen from its shorter side, whose order decides the solution."""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.patterns.fits.nested import fit_columns


class ShorterSide:
    """The search's gains as [lane, item], where the items are the lines of the shorter side."""

    def __init__(self, search: Search) -> None:
        instance = search.instance
        self._search, self._wide = search, instance.shape[1] > instance.shape[0]
        self._instance = instance.transposed() if self._wide else instance
        self.gain = self._instance.gain
        self.items = "rows" if self._wide else "columns"

    def solution(self, order: Ints) -> Solution:
        """The best solution with the items in this order."""
        solution = fit_columns(self._instance, order)
        return solution.transposed() if self._wide else solution

    def offer(self, order: Ints, cost: int) -> None:
        """Offer the solution of an order that a search has priced."""
        self._search.offer_leaf(self.solution(order), cost)

    def incumbent_order(self) -> Ints:
        best = self._search.best
        assert best is not None
        return np.array(best.row_order if self._wide else best.column_order, np.int64)
