"""Choose the order of insertion, on which the size of the search depends most."""

import math
import random
from functools import cached_property

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.search import Search
from ferrers.exact.bnb._tree import Tree
from ferrers.exact.bnb.floors import cover_first, floor_of
from ferrers.exact.bnb.leaves import decode
from ferrers.exact.bnb.packing import Packed
from ferrers.exact.bnb.views import View

# Work is counted in vectors scored. This rate only steers choices; no proof depends on it.
WORK_PER_SECOND = 7e8


class Plan:
    """An order of a view's items, and an estimate of the work that a proof by it needs.

    A doll is the instance cut down to a suffix of the order. The estimates take each doll's
    optimum to be the cost of the best structure found for it so far. Use it from one thread.
    """

    def __init__(self, search: Search, view: View, cap: int | None = None) -> None:
        self.search, self.view = search, view
        # A solution that flips a cell as heavy as the incumbent is of no interest, so such weights
        # are cut down. That can only lower a doll's optimum, which so stays a bound.
        self.cap = cap or max(search.cost, 1)
        self.packed = Packed.of(view, np.clip(view.gain(search.instance), -self.cap, self.cap))
        self.tree = Tree(self.packed, search)
        sizes, ones = np.abs(self.packed.gain), self.packed.ones
        soft = sizes[(sizes > 0) & (sizes < self.cap)]
        self.heat = 2.0 * (float(np.median(soft)) if soft.size else self.cap)
        self.work = math.inf
        # The largest dolls are nearly the whole instance, and on sparse matrices even small ones
        # can be hard. So the plan is to solve those from here on, and to do without the others.
        self.first = len(ones) // 5 + 1
        self.stale = 0  # Tries since the order last changed.
        self._random = random.Random(search.seed)
        self._known: dict[frozenset[int], Ints] = {}
        self._floors: dict[frozenset[int], int] = {}
        self._balance = np.minimum(ones, sizes.sum(0) - ones)
        self._levels = np.zeros(0)  # The work on each level of the present order's last search.
        self._guess = search.cost

    @cached_property
    def order(self) -> Ints:
        if self.view.kind == "mirrored":
            return cover_first(self.packed.gain)
        return self.hardest_first(np.argsort(-self._balance, kind="stable"))

    @property
    def goal(self) -> int:
        """The bound whose proof ends the search. Unaided, that proof must find the leaf too."""
        hoped = self._guess + 1
        return hoped if self.search.bound < hoped < self.search.cost else self.search.cost

    @property
    def assessing_seconds(self) -> float:
        items, blocks = len(self.packed.ones), len(self.packed.vectors)
        slots = {"intervals": items**2, "convex": items**2, "band": 4 * items, "masks": 0}
        node = items + slots.get(self.view.kind, items) + 2**self.view.tag_bits * self.view.tag_bits
        return float((1000 + 20 * items) * items * (node * blocks + 50) / WORK_PER_SECOND)

    def offer(self, node: Ints, tree: Tree) -> None:
        """Offer the search the solution of a node that has every item, if it is cheaper."""
        cost, lane_masks = tree.settle(node)
        if cost < self.search.cost:
            solution = decode(self.view, self.search.instance, tree.events(node), lane_masks)
            self.search.offer_leaf(solution, cost)

    def guess(self, effort: int) -> None:
        """Anneal the whole instance, for the incumbent or else only for the estimates."""
        node = self.structure(self.order, effort=effort)
        if node[1] == len(self.order):
            self._guess = min(self._guess, self.tree.settle(node)[0])
            if self.search.aided:
                self.offer(node, self.tree)

    def hardest_first(self, items: Ints, heat: float = 1.0) -> Ints:
        size = len(items) * len(self.packed.vectors) * max(20, 2**self.view.tag_bits)
        population = max(1, min(24, 200_000 // size))
        count = min(40, len(items))
        return self.tree.hardest_first(items, count, population, heat * self.heat, self._seed())

    def structure(self, items: Ints, start: Ints | None = None, effort: int = 20) -> Ints:
        """The best node known for these items, annealed from `start` if they are new.

        Once the search has stopped, the node may be incomplete.
        """
        key = frozenset(items.tolist())
        if len(self._known) > 50_000:
            self._known.clear()
            self._floors.clear()
        if key not in self._known:
            self._known[key] = self.anneal(items, start, effort)
        return self._known[key]

    def remember(self, items: Ints, node: Ints) -> None:
        self._known[frozenset(items.tolist())] = node

    def anneal(self, items: Ints, start: Ints | None, effort: int) -> Ints:
        """A cheap node with these items, after `effort` moves of each."""
        start = self.tree.root() if start is None else start
        return self.tree.polish(start, items, effort * len(items), self.heat / 2, self._seed())

    def guesses(self, order: Ints) -> Ints:
        """For each depth, the likely optimum of the doll that starts there."""
        rest = np.zeros(len(order) + 1, np.int64)
        node = self._known.get(frozenset(self.order.tolist()))
        for depth in range(len(order)):
            node = self.structure(order[depth:], node, 20 if depth else 40)
            rest[depth] = node[0]
            if self.search.stopped:
                break
        return np.minimum.accumulate(np.minimum(rest, max(self.goal - 1, 0)))

    def estimate(
        self, order: Ints, rest: Ints, upper: int, width: int = 8, nodes: Ints | None = None
    ) -> float:
        """The work of a search from the root, or from open nodes that are sorted by depth."""
        return float(self._by_level(order, rest, upper, width, len(order) + 1, nodes).sum())

    def assess(self) -> float:
        """Estimate the work of the present order for the present incumbent."""
        self.guess(200)
        if self.work == math.inf:
            firsts = {self.first, *(len(self.order) * share // 6 + 1 for share in (2, 3, 4))}
            firsts |= {len(self.order)} if self.view.kind == "mirrored" else set()
            self.first = min(firsts, key=lambda first: self._work_of(self.order, first, 12)[0])
        self.work, self._levels = self._work_of(self.order, self.first, 48)
        return self.work

    def improve(self) -> None:
        """Try another order, and keep it if it promises less work.

        The size of a level depends on which items are in, and hardly on their order. So a move
        takes an item across one of the large levels, and only the levels that it changes are
        compared. Larger samples then guard against an estimate that was low by luck.
        """
        self.stale += 1
        if self.stale % 30 == 0:
            work, levels = self._work_of(self.order, self.first, 96)
            self.work, self._levels = (self.work + work) / 2, (self._levels + levels) / 2
        if len(self.order) < 3 or not self._levels[1:-1].any():
            return
        if self._random.random() < 0.06:
            first = min(max(self.first + self._random.choice((-2, -1, 1, 2)), 1), len(self.order))
            self._take_if_better(self.order, first)
            return
        order = self._neighbour()
        moved = np.flatnonzero(order != self.order)
        if not len(moved):
            return
        changed, rest = slice(moved[0] + 1, moved[-1] + 1), self._rest_of(order, self.first)
        for width, margin in ((3, 1.1), (16, 1.0)):
            levels = self._by_level(order, rest, self.goal, width, changed.stop)
            if levels[changed].sum() >= margin * self._levels[changed].sum():
                return
        self._take_if_better(order, self.first)

    def _take_if_better(self, order: Ints, first: int) -> None:
        work, levels = self._work_of(order, first, 96)
        if work < self.work and not self.search.stopped:
            self.order, self.first, self.stale = order, first, 0
            self.work, self._levels = work, levels

    def _neighbour(self) -> Ints:
        draw, size = self._random, len(self.order)
        if draw.random() < 0.02:
            return self.hardest_first(self.order, heat=2 ** draw.uniform(-1.5, 2))
        cut = draw.choices(range(1, size), np.sqrt(self._levels[1:size]).tolist())[0]
        early, late, order = draw.randrange(cut), draw.randrange(cut, size), self.order.tolist()
        if (kind := draw.random()) < 0.4:
            order[early], order[late] = order[late], order[early]
        elif kind < 0.7:
            order.insert(late, order.pop(early))
        else:
            order.insert(early, order.pop(late))
        return np.array(order, np.int64)

    def _rest_of(self, order: Ints, first: int) -> Ints:
        rest = np.pad(self.guesses(order[first:]), (first, 0), "edge")
        for depth in range(1, first if self.view.kind == "mirrored" else 0)[::-1]:
            key = frozenset(order[depth:].tolist())
            if key not in self._floors and not self.search.stopped:
                self._floors[key] = floor_of(self.packed, order[depth:], 0)[0]
            rest[: depth + 1] = max(rest[depth], min(self._floors.get(key, 0), self.goal - 1))
        return rest

    def _work_of(self, order: Ints, first: int, width: int) -> tuple[float, Floats]:
        rest = self._rest_of(order, first)
        levels = self._by_level(order, rest, self.goal, width, len(order) + 1)
        dolls = first + np.flatnonzero(np.diff(rest[first:]))
        return float(levels.sum()) + self.dolls_work(order, rest, dolls, 1 + width // 4), levels

    def dolls_work(self, order: Ints, rest: Ints, dolls: Ints, width: int) -> float:
        """The work of these dolls. The largest take most as a rule; the others are sampled."""
        step = max(len(dolls) // 4, 5)
        counts = {0: 1, 1: 2} | dict.fromkeys(range(step, len(dolls), step), step)
        firsts = ((int(dolls[at]), count) for at, count in counts.items() if at < len(dolls))
        return sum(n * self.estimate(order[d:], rest[d:], int(rest[d]), width) for d, n in firsts)

    def _by_level(
        self,
        order: Ints,
        rest: Ints,
        upper: int,
        width: int,
        levels: int,
        nodes: Ints | None = None,
    ) -> Floats:
        if not len(order):
            return np.zeros(1)
        nodes = self.tree.root()[None] if nodes is None else nodes
        return self.tree.estimate(nodes, order, rest, upper, width, levels, self._seed())

    def _seed(self) -> int:
        return self._random.getrandbits(63)
