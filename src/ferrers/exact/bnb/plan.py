"""Choose the order of insertion, on which the size of the search depends most."""

import math
import random
from functools import cached_property

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.search import Search
from ferrers.exact.bnb._tree import Tree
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
        self.stale = 0  # Tries since the order last changed.
        self._random = random.Random(search.seed)
        self._known: dict[frozenset[int], Ints] = {}
        self._balance = np.minimum(ones, sizes.sum(0) - ones)
        self._levels = np.zeros(0)  # The work on each level of the present order's last search.
        self._guess = search.cost

    @cached_property
    def order(self) -> Ints:
        return self.hardest_first(np.argsort(-self._balance, kind="stable"))

    @property
    def goal(self) -> int:
        """The bound whose proof ends the search. Unaided, that proof must find the leaf too."""
        hoped = self._guess + 1
        return hoped if self.search.bound < hoped < self.search.cost else self.search.cost

    @property
    def assessing_seconds(self) -> float:
        items, blocks = len(self.packed.ones), len(self.packed.vectors)
        slots = {"intervals": items, "convex": items, "band": 4}.get(self.view.kind, 1) * items
        return 100 * items**2 * (items + slots + 2**self.view.tag_bits) * blocks / WORK_PER_SECOND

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

    def hardest_first(self, items: Ints, count: int = 40, heat: float = 1.0) -> Ints:
        size = len(items) * len(self.packed.vectors) * max(20, 2**self.view.tag_bits)
        population, count = max(1, min(24, 200_000 // size)), min(count, len(items))
        return self.tree.hardest_first(items, count, population, heat * self.heat, self._seed())

    def structure(self, items: Ints, start: Ints | None = None, effort: int = 20) -> Ints:
        """The best node known for these items, annealed from `start` if they are new.

        Once the search has stopped, the node may be incomplete.
        """
        key = frozenset(items.tolist())
        if len(self._known) > 50_000:
            self._known.clear()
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
        node = None
        for depth in range(len(order)):
            node = self.structure(order[depth:], node, 20 if depth else 200)
            rest[depth] = node[0]
            if self.search.stopped:
                break
        return np.minimum.accumulate(np.minimum(rest, self.goal - 1))

    def estimate(
        self, order: Ints, rest: Ints, upper: int, width: int = 8, nodes: Ints | None = None
    ) -> float:
        """The work of a search from the root, or from open nodes that are sorted by depth."""
        return float(self._by_level(order, rest, upper, width, len(order) + 1, nodes).sum())

    def assess(self) -> float:
        """Estimate the work of the present order for the present incumbent."""
        self.guess(200)
        self.work, self._levels = self._work_of(self.order, 48)
        return self.work

    def improve(self) -> None:
        """Try another order, and keep it if it promises less work.

        The size of a level depends on which items are in, and hardly on their order. So a move
        takes an item across one of the large levels, and only the levels that it changes are
        compared. Larger samples then guard against an estimate that was low by luck.
        """
        self.stale += 1
        if self.stale % 30 == 0:
            work, levels = self._work_of(self.order, 96)
            self.work, self._levels = (self.work + work) / 2, (self._levels + levels) / 2
        if len(self.order) < 3 or not self._levels[1:-1].any():
            return
        order = self._neighbour()
        moved = np.flatnonzero(order != self.order)
        if not len(moved):
            return
        changed, rest = slice(moved[0] + 1, moved[-1] + 1), self._rest_of(order)[0]
        for width, margin in ((3, 1.1), (16, 1.0)):
            levels = self._by_level(order, rest, self.goal, width, changed.stop)
            if levels[changed].sum() >= margin * self._levels[changed].sum():
                return
        work, levels = self._work_of(order, 96)
        if work < self.work and not self.search.stopped:
            self.order, self.work, self._levels, self.stale = order, work, levels, 0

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

    def _rest_of(self, order: Ints) -> tuple[Ints, int]:
        # The largest dolls are nearly the whole instance, so their bounds are not to be had for
        # free. The search is counted without them, and with the first doll that it does use.
        rest, first = self.guesses(order), len(order) // 5 + 1
        rest[:first] = rest[first]
        return rest, first

    def _work_of(self, order: Ints, width: int) -> tuple[float, Floats]:
        rest, first = self._rest_of(order)
        levels = self._by_level(order, rest, self.goal, width, len(order) + 1)
        doll = self.estimate(order[first:], rest[first:], int(rest[first]), 1 + width // 4)
        return float(levels.sum()) + 2 * doll, levels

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
