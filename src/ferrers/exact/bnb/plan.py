"""Choose the order of insertion, on which the size of the search depends most.

A good order makes both the items placed and the items still out dear, wherever it is cut. That
often leaves a few full lines for the very end, which no greedy rule does, so orders are improved by
local search on an estimate of their work.
"""

import math
import time
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.search import Search
from ferrers.exact.bnb.floors import cover_first, floor_of
from ferrers.exact.bnb.guesses import key_of
from ferrers.exact.bnb.survey import WORK_PER_SECOND, Sample, Survey
from ferrers.exact.bnb.views import View

# A try has to pass each of these in turn: the effort of its guesses, and the size of its sample.
_ROUGH, _FAIR, _GOOD, _FULL = (2, 16), (2, 64), (10, 192), (30, 192)
# Estimates are now and then far too low, and a local search finds just those. So this share of the
# time goes into ever better estimates of the best order, and a few former ones are kept.
_AUDITING, _KEPT = 0.2, 6
_SAMPLED_LEVELS = 64
_FIRST_ORDER_WORK = 30_000_000


@dataclass(eq=False)
class _Route:
    """An order whose dolls are solved from `first` on, and the mean of its estimates."""

    order: Ints
    first: int
    nodes: list[Ints] = field(default_factory=list)  # For each depth, its doll's best structure.
    rest: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    samples: list[Sample] = field(default_factory=list)
    levels: Floats = field(default_factory=lambda: np.zeros(0))
    work: float = math.inf
    estimates: int = 0


class Plan(Survey):
    """The best order known for a view, and the work that a proof by it needs."""

    def __init__(self, search: Search, view: View, cap: int | None = None) -> None:
        super().__init__(search, view, cap)
        self.tries = 0
        self._floors: dict[int, int] = {}
        self._trying = self._auditing = 0.0

    @cached_property
    def _routes(self) -> list[_Route]:
        """The best first. The largest dolls are nearly the whole instance, and are left out."""
        gain, ones = self.packed.gain, self.packed.ones
        if self.view.kind == "mirrored":
            return [_Route(cover_first(gain), self.items // 5 + 1)]
        balanced = np.argsort(-np.minimum(ones, np.abs(gain).sum(0) - ones), kind="stable")
        count, heat, seed = min(40, self.items), 2 * self.weight, self.random.getrandbits(63)
        population = max(1, min(24, _FIRST_ORDER_WORK // (count * self.items * self._node_work)))
        order = self.tree.hardest_first(balanced, count, population, heat, seed)
        return [_Route(order, self.items // 5 + 1)]

    @property
    def order(self) -> Ints:
        return self._routes[0].order

    @property
    def first(self) -> int:
        return self._routes[0].first

    @property
    def work(self) -> float:
        return self._routes[0].work

    @property
    def _node_work(self) -> int:
        """About the most that expanding a node takes."""
        items, bits = self.items, self.view.tag_bits
        slots = {"intervals": items**2, "convex": items**3 // 3, "band": 4 * items, "masks": 0}
        vectors = items + slots.get(self.view.kind, items) + 2**bits * bits
        return int(vectors * len(self.packed.vectors) + 50)

    @property
    def assessing_seconds(self) -> float:
        return (1000 + 20 * self.items) * self.items * self._node_work / WORK_PER_SECOND

    def resume(self, order: Ints, first: int) -> None:
        self._routes = [_Route(order, first)]

    def likely_rest(self, order: Ints) -> Ints:
        """For each depth, the likely optimum of the doll that starts there."""
        return self._costs(self.guesses.dolls(order, range(self.items), _GOOD[0]))

    def assess(self) -> None:
        """Estimate the work of the present order for the present incumbent."""
        best, items = self._routes[0], self.items
        self.guess(best.order, 200)
        first = best.first
        if not best.estimates:
            firsts = {first, *(items * share // 6 + 1 for share in (2, 3, 4))}
            firsts |= {items} if self.view.kind == "mirrored" else set()
            first = min(sorted(firsts), key=lambda at: self._measured(best.order, at, _FAIR).work)
        self._routes = [self._measured(best.order, first, _FULL)]

    def improve(self) -> None:
        """Try one other order, or check the estimate of the present one."""
        started = time.monotonic()
        if self._auditing < _AUDITING * (self._auditing + self._trying):
            self._audit()
            self._auditing += time.monotonic() - started
        elif self.items > 2 and self._routes[0].levels[1:-1].any():
            self.tries += 1
            self._try()
            self._trying += time.monotonic() - started

    def _audit(self) -> None:
        best = self._routes[0]
        if best.estimates > 1 and self.random.random() < 0.5:
            first = min(max(best.first + self.random.choice((-3, -2, -1, 1, 2, 3)), 1), self.items)
            other = self._measured(best.order, first, _FULL)
            # More dolls leave more to gain from the next changes of order.
            if other.work < best.work * (1.1 if first < best.first else 0.9):
                self._routes.append(self._measure(other, *_FULL))
        else:
            times = min(best.estimates + 1, 8)
            self._measure(best, times * _FULL[0], times * _FULL[1])
        self._routes = sorted(self._routes, key=lambda route: route.work)[:_KEPT]

    def _try(self) -> None:
        """Take an item across one of the large levels, or swap two.

        The size of a level depends on which items are in, and hardly on their order. So the first
        test compares only the levels that change, and starts from the sample above them.
        """
        best, draw, size = self._routes[0], self.random, self.items
        cut = draw.choices(range(1, size), np.cbrt(best.levels[1:size]).tolist())[0]
        early, late, items = draw.randrange(cut), draw.randrange(cut, size), best.order.tolist()
        shift = draw.choices((0, 1, -1), (4, 3, 3))[0]
        if shift:
            items.insert((late, early)[shift < 0], items.pop((early, late)[shift < 0]))
        else:
            items[early], items[late] = items[late], items[early]
        order, nodes = np.array(items, np.int64), list(best.nodes)
        depths = range(max(early + 1, best.first), late + 1)
        starts = [nodes[min(max(depth + shift, best.first), size - 1)] for depth in depths]
        # The first two items fix the direction in which the nodes of a sample are written.
        top = min(early, len(best.samples) - 1) if early > 1 else 0
        for (effort, count), stop in ((_ROUGH, late + 1), (_FAIR, None), (_GOOD, None)):
            if depths:
                nodes[depths.start : depths.stop] = self.guesses.dolls(
                    order, depths, effort, starts
                )
            rest = self._rest(order, nodes, best.first)
            most = float(best.levels[top:stop].sum()) * (1.1 if stop else 1)
            levels, _ = self.sample(best.samples[top], order, rest, self.goal, count, stop, most)
            if levels.sum() >= most:
                return
        other = self._measured(order, best.first, _FULL)
        if other.work < best.work and not self.search.stopped:
            self._routes = [other, *self._routes][:_KEPT]

    def _measured(self, order: Ints, first: int, care: tuple[int, int]) -> _Route:
        return self._measure(_Route(order, first), *care)

    def _measure(self, route: _Route, effort: int, size: int) -> _Route:
        order, first = route.order, route.first
        nodes = [self.root[0][0]] * first + self.guesses.dolls(
            order, range(first, self.items), effort
        )
        rest = self._rest(order, nodes, first)
        samples, levels = [self.root], np.zeros(self.items + 1)
        for stop in (*range(1, min(self.items, _SAMPLED_LEVELS)), None):
            more, sample = self.sample(samples[-1], order, rest, self.goal, size, stop)
            levels, samples = levels + more, [*samples, sample]
        dolls = first + np.flatnonzero(np.diff(rest[first:]))
        work = float(levels.sum()) + self.dolls_work(order, rest, dolls, size // 4)
        if route.estimates and self.search.stopped:
            return route  # An estimate that was cut short is far too low.
        if count := route.estimates * np.array_equal(rest, route.rest):
            levels = (count * route.levels + levels) / (count + 1)
            work = (count * route.work + work) / (count + 1)
        route.nodes, route.rest, route.samples = nodes, rest, samples[:-1]
        route.levels, route.work, route.estimates = levels, work, count + 1
        return route

    def _costs(self, nodes: list[Ints]) -> Ints:
        costs = np.array([*(node[0] for node in nodes), 0], np.int64)
        return np.minimum.accumulate(np.minimum(costs, max(self.goal - 1, 0)))

    def _rest(self, order: Ints, nodes: list[Ints], first: int) -> Ints:
        solved = self._costs(nodes[first:])
        rest = np.concatenate((np.full(first, solved[0]), solved))
        for depth in range(1, first if self.view.kind == "mirrored" else 0)[::-1]:
            key = key_of(order[depth:].tolist())
            if key not in self._floors and not self.search.stopped:
                self._floors[key] = floor_of(self.packed, order[depth:], 0)[0]
            rest[: depth + 1] = max(rest[depth], min(self._floors.get(key, 0), self.goal - 1))
        return rest
