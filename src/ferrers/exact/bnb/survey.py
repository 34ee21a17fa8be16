"""One view of an instance, ready for searches and for estimates of their work."""

import math
import random

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.search import Search
from ferrers.exact.bnb._tree import Tree
from ferrers.exact.bnb.guesses import Guesses
from ferrers.exact.bnb.leaves import decode
from ferrers.exact.bnb.packing import Packed
from ferrers.exact.bnb.views import View

# Work is counted in vectors scored. This rate only steers choices; no proof depends on it.
WORK_PER_SECOND = 1e9

Sample = tuple[Ints, Floats]  # Nodes sorted by depth, and how many others each stands for.


class Survey:
    """A doll is the instance cut down to a suffix of an order of the items.

    Use a survey from one thread.
    """

    def __init__(self, search: Search, view: View, cap: int | None = None) -> None:
        self.search, self.view = search, view
        # A solution that flips a cell as heavy as the incumbent is of no interest, so such weights
        # are cut down. That can only lower a doll's optimum, which so stays a bound.
        self.cap = cap or max(search.cost, 1)
        self.packed = Packed.of(view, np.clip(view.gain(search.instance), -self.cap, self.cap))
        self.tree = Tree(self.packed, search)
        self.root: Sample = self.tree.root()[None], np.ones(1)
        self.items = len(self.packed.ones)
        self.random = random.Random(search.seed)
        sizes = np.abs(self.packed.gain)
        soft = sizes[(sizes > 0) & (sizes < self.cap)]
        self.weight = float(np.median(soft)) if soft.size else float(self.cap)
        self.guesses = Guesses(self.tree, self.weight, self.random)
        self._guess = search.cost

    @property
    def goal(self) -> int:
        """The bound whose proof ends the search. Unaided, that proof must find the leaf too."""
        hoped = self._guess + 1
        return hoped if self.search.bound < hoped < self.search.cost else self.search.cost

    def offer(self, node: Ints, tree: Tree) -> None:
        """Offer the search the solution of a node that has every item, if it is cheaper."""
        cost, lane_masks = tree.settle(node)
        if cost < self.search.cost:
            solution = decode(self.view, self.search.instance, tree.events(node), lane_masks)
            self.search.offer_leaf(solution, cost)

    def guess(self, order: Ints, effort: int) -> Ints:
        """Anneal the whole instance, for the incumbent or else only for the estimates."""
        node = self.guesses.best(order, effort=effort)
        if node[1] == self.items:
            self._guess = min(self._guess, self.tree.settle(node)[0])
            if self.search.aided:
                self.offer(node, self.tree)
        return node

    def sample(
        self,
        start: Sample,
        order: Ints,
        rest: Ints,
        upper: int,
        size: int,
        stop: int | None = None,
        most: float = math.inf,
    ) -> tuple[Floats, Sample]:
        """The work on each level before `stop`, and that level's nodes; see `Tree.sample`."""
        stop, seed = len(order) + 1 if stop is None else stop, self.random.getrandbits(63)
        levels, nodes, weights = self.tree.sample(
            *start, order, rest, upper, size, stop, most, seed
        )
        return levels, (nodes, weights)

    def estimate(
        self, order: Ints, rest: Ints, upper: int, size: int = 32, nodes: Ints | None = None
    ) -> float:
        """The work of a search from the root, or from open nodes that are sorted by depth."""
        start = self.root if nodes is None else (nodes, np.ones(len(nodes)))
        return float(self.sample(start, order, rest, upper, size)[0].sum()) if len(order) else 0.0

    def doll_work(self, order: Ints, rest: Ints, first: int, size: int = 32) -> float:
        """The work of showing rest[first] from the later bounds."""
        known = np.concatenate(([0], rest[first + 1 :]))
        return self.estimate(order[first:], known, int(rest[first]), size)

    def dolls_work(self, order: Ints, rest: Ints, dolls: Ints, size: int) -> float:
        """The work of these dolls. The largest take most as a rule; the others are sampled."""
        step = max(len(dolls) // 4, 5)
        counts = {0: 1, 1: 2} | dict.fromkeys(range(step, len(dolls), step), step)
        firsts = ((int(dolls[at]), count) for at, count in counts.items() if at < len(dolls))
        return sum(count * self.doll_work(order, rest, first, size) for first, count in firsts)
