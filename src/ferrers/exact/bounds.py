"""Lower bounds for instances that are too large to solve.

Patterns are hereditary and costs add up over cells. So when one side is split into groups, the
sum of the groups' optima, or of lower bounds on them, is a lower bound for the whole.
"""

import random
import time
from dataclasses import replace
from functools import cached_property

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.problems import PROBLEMS
from ferrers.core.search import Search
from ferrers.exact.bnb.plan import Plan
from ferrers.exact.bnb.views import View, likely_views
from ferrers.exact.compiled import prove_compiled
from ferrers.exact.presolve import presolved
from ferrers.patterns.fits.c1p import fit_columns

_STRIDES = (1, 3, 12)
_FIRST_SIZE = {"intervals": 6, "band": 7, "stair": 10}
# About how many times longer a group takes to solve with one more item.
_GROWTH = {"intervals": 8.0, "band": 4.0, "stair": 2.2}


def prove_by_groups(search: Search) -> None:
    """Raise the bound until the search stops, which it must do at some time."""
    instance = search.instance
    if instance.problem.name == "sc1p":
        # A solution of sc1p is one of c1p.
        relaxed = search.sub(replace(instance, problem=PROBLEMS["c1p"]), on_bound=search.prove)
        assert search.best is not None
        relaxed.offer(search.best)
        prove_by_groups(relaxed)
        return
    if instance.problem.keeps_columns:
        # With the columns in place, a band has at least the cost of each row's best run.
        search.prove(instance.cost(fit_columns(instance, np.arange(instance.shape[1])).fitted))
    groupings = [
        _Grouping(search, view, stride)
        for stride in _STRIDES
        for view in likely_views(instance)
        if stride == 1 or view.items(instance) >= 8 * stride
    ]
    while groupings and not search.stopped:
        # Each gets turns while its groups are quick to solve; then the one that is ahead goes on.
        quick = 0.02 * search.remaining / len(groupings)
        growing = [each for each in groupings if each.can_grow and each.seconds < quick]
        (growing[0] if growing else max(groupings, key=lambda each: each.bound)).advance()


class _Grouping:
    """Ever fewer and better groups of one view's items.

    A group starts as every `stride`-th item of a stretch of the incumbent's order. Neighbours
    overlap most, but may be too alike to conflict.
    """

    def __init__(self, search: Search, view: View, stride: int = 1) -> None:
        self.search, self.view, self.stride = search, view, stride
        self.bound, self.seconds = 0, 0.0
        self._items = view.items(search.instance)
        self._groups: list[Ints] = []
        self._optima: dict[bytes, int] = {}
        self._random = random.Random(search.seed)

    @cached_property
    def _plan(self) -> Plan | None:
        return Plan(self.search, self.view) if self.view.fits(self.search.instance) else None

    @property
    def can_grow(self) -> bool:
        return len(self._groups) != min(2, self._items)

    def advance(self) -> None:
        """Make the groups larger if there is time for that, trade items, and solve the groups."""
        search = self.search
        count = len(self._groups)
        if not count:
            self._regroup(-(-self._items // _FIRST_SIZE.get(self.view.kind, 9)))
        elif self.can_grow:
            size = self._items / count
            fewer = max(2, min(count - 1, round(self._items / (size + 1))))
            factor = _GROWTH.get(self.view.kind, 3.5) ** (self._items / fewer - size)
            if self.seconds * factor < 0.7 * search.remaining:
                self._regroup(fewer)
        if len(self._groups) == count:
            self._trade(min(max(0.1, 2 * self.seconds), search.remaining - 1.5 * self.seconds))
        elif count:
            self._trade(min(self.seconds, search.remaining / 10))
        started, total = time.monotonic(), 0
        for index, group in enumerate(self._groups):
            if search.stopped:
                break
            total += self._solve(group, search.remaining / max(1, (len(self._groups) - index) / 2))
        if len(self._groups) != count:
            self.seconds = time.monotonic() - started
        self.bound = max(self.bound, total)
        search.prove(total)

    def _regroup(self, count: int) -> None:
        best = self.search.best
        assert best is not None
        order = np.array(best.row_order if self.view.by_rows else best.column_order, np.int64)
        even = np.array_split(order, min(max(count, 2), self._items))
        self._groups = []
        for first in range(0, len(even), self.stride):
            stretch = even[first : first + self.stride]
            items = np.concatenate(stretch)
            self._groups += [items[at :: len(stretch)].copy() for at in range(len(stretch))]

    def _trade(self, seconds: float) -> None:
        """Swap items between groups where that seems to raise the sum of their optima."""
        plan, groups, end = self._plan, self._groups, time.monotonic() + seconds
        while plan and len(groups) > 1 and time.monotonic() < end and not self.search.stopped:
            pair = self._random.sample(range(len(groups)), 2)
            first, second = traded = [groups[index].copy() for index in pair]
            i, j = self._random.randrange(len(first)), self._random.randrange(len(second))
            first[i], second[j] = second[j], first[i]
            old = [plan.structure(groups[index], effort=100) for index in pair]
            worth = sum(int(node[0]) for node in old)
            # A structure that was annealed only briefly may make a group look dearer than it is.
            new = old
            for effort in (5, 60):
                new = [plan.anneal(*each, effort) for each in zip(traded, new, strict=True)]
                if sum(int(node[0]) for node in new) < worth:
                    break
            else:
                for index, group, node in zip(pair, traded, new, strict=True):
                    groups[index] = group
                    plan.structure(group, node)

    def _solve(self, group: Ints, seconds: float) -> int:
        group = np.sort(group)
        key = group.tobytes()
        if key in self._optima:
            return self._optima[key]
        instance = self.search.instance
        every = np.arange(instance.shape[self.view.by_rows])
        lines = (group, every) if self.view.by_rows else (every, group)
        part = self.search.sub(instance.take(*lines), seconds)
        part.provers = set()  # Closing a group does not close the instance.
        presolved(part, prove_compiled)
        if part.closed:
            self._optima[key] = part.bound
        return part.bound
