"""c1p and nested when ones are only added, and nested when they are only deleted.

If no one may be deleted, a c1p row runs from its first one to its last. So it pays for a zero
exactly when it has ones both before and after it, which depends on the set of columns before it and
not on their order: the best order is a shortest path through the subsets. A nested row pays for a
zero when it has a one after it. Deleting only is adding only in the complement, in reverse order.
"""

import threading

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.exact.engine import Engine, Turn
from ferrers.exact.oneway._recursion import cheapest_completions
from ferrers.exact.shorter_side import ShorterSide
from ferrers.patterns.fits.c1p import fit_columns

MOST_ITEMS = 26
_STEPS_PER_SECOND = 1e9
_LARGE, _one_large_table = 24, threading.Lock()  # A table has eight bytes a subset.
_BAND_CELLS = 2**16


def one_way(instance: Instance) -> int:
    """1 if the recursion can take the instance as adding only, -1 as deleting only, or else 0."""
    name, gain = instance.problem.name, instance.gain
    for sign in () if instance.fixed else {"c1p": (1,), "nested": (1, -1)}.get(name, ()):
        bands = np.array_split(gain, 1 + gain.size // _BAND_CELLS)
        if not any(((sign * g > 0) & (sign * g < instance.hard)).any() for g in bands):
            return sign
    return 0


def can_recurse(instance: Instance) -> bool:
    items = min(instance.shape) if instance.problem.name == "nested" else instance.shape[1]
    return items <= MOST_ITEMS and one_way(instance) != 0


class Recursion(Engine):
    """It works in one step, of a length that is known."""

    name = "recursion"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        nested = search.instance.problem.name == "nested"
        self._side = ShorterSide(self.search) if nested else None
        self._gain = self._side.gain if self._side else search.instance.gain
        lanes, items = self._gain.shape
        self.step = 2**items * items * (1.5 + lanes / 500) / _STEPS_PER_SECOND

    @property
    def seconds(self) -> float:
        return self.step

    def work(self, turn: Turn) -> None:
        instance, side = self.search.instance, self._side
        gain = (sign := one_way(instance)) * self._gain
        gain = gain[(gain > 0).any(1)]
        needed, weights = (gain > 0) @ (1 << np.arange(gain.shape[1])), np.maximum(-gain, 0)
        with _one_large_table if gain.shape[1] > _LARGE else threading.Lock():
            table = cheapest_completions(
                needed, np.ascontiguousarray(weights), not side, self.search
            )
            if table is None:
                return
            cost, order = int(table[0]), _order(table, needed, weights, not side)[::sign].copy()
            del table
        # An order that breaks the one way costs `hard` or more.
        if cost < instance.hard:
            self.search.offer_leaf(
                side.solution(order) if side else fit_columns(instance, order), cost
            )
        claim = {"rule": "one-way", "items": side.items if side else "columns", "sign": sign}
        self.prove(min(cost, instance.hard), claim)
        self.finished = True


def _order(table: Ints, needed: Ints, weights: Ints, both_ends: bool) -> Ints:
    order, subset, bits = [], 0, 1 << np.arange(weights.shape[1])
    for _ in bits:
        paying = (needed & ~subset > 0) & ((needed & subset > 0) | (not both_ends))
        costs = weights[paying].sum(0) + table[subset | bits]
        order.append(int(np.flatnonzero((costs == table[subset]) & (bits & subset == 0))[0]))
        subset |= 1 << order[-1]
    return np.array(order, np.int64)
