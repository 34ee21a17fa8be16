"""The best structures known for sets of items, whose costs stand in for the sets' optima."""

import random
from collections.abc import Iterable, Sequence

from ferrers.core.arrays import Ints
from ferrers.exact.bnb._tree import Tree

_MOST_WORDS = 2_000_000
_RUN = 12  # More effort than this goes into several runs, at different heats.
_COLD = 4  # Up to this effort, annealing has no time to recover from any heat.
_HEAT = 0.25  # Annealing starts at about this share of an item's cost, or at half a weight.


class Guesses:
    """Effort is in moves of each item. Once the search has stopped, nodes may lack items."""

    def __init__(self, tree: Tree, weight: float, draw: random.Random) -> None:
        self._tree, self._heat, self._draw = tree, weight / 2, draw
        self._known: dict[int, tuple[Ints, int]] = {}

    def anneal(self, items: Ints, start: Ints | None, effort: int) -> Ints:
        """A cheap node with these items."""
        node = self._tree.root() if start is None else start
        runs = max(1, effort // _RUN)
        for _ in range(runs):
            heat = self._heat * (2 ** self._draw.uniform(-1, 1) if effort > _COLD else 0.1)
            steps, seed = effort * len(items) // runs, self._draw.getrandbits(63)
            node = self._tree.polish(node, items, steps, heat, seed)
        return node

    def best(self, items: Ints, start: Ints | None = None, effort: int = 20) -> Ints:
        """The best node for these items, once they have had this much effort."""
        return self._best(key_of(items.tolist()), items, start, effort)

    def remember(self, items: Ints, node: Ints, effort: int) -> None:
        key = key_of(items.tolist())
        if key not in self._known or node[0] <= self._known[key][0][0]:
            self._known[key] = node, effort

    def dolls(
        self, order: Ints, depths: range, effort: int, starts: Sequence[Ints] = ()
    ) -> list[Ints]:
        """The best nodes of the suffixes at these depths, from `starts` or each from the last."""
        items, node, nodes = order.tolist(), None, []
        key = key_of(items[depths.start :])
        for at, depth in enumerate(depths):
            node = self._best(key, order[depth:], starts[at] if starts else node, effort)
            nodes.append(node)
            key ^= 1 << items[depth]
        return nodes

    def _best(self, key: int, items: Ints, start: Ints | None, effort: int) -> Ints:
        node, spent = self._known.get(key, (None, 0))
        if node is None or spent < effort:
            # A short run is for what a neighbour has found, and a long one for what it has not.
            near = self.anneal(items, node if start is None else start, min(effort, 2))
            node = near if node is None or near[0] <= node[0] else node
            if effort > 2:
                self._heat = max(self._heat, _HEAT * int(node[0]) / len(items))
                node = self.anneal(items, node, effort - spent)
            if len(self._known) * (len(node) + 40) > _MOST_WORDS:
                self._known.clear()
            self._known[key] = node, effort
        return node


def key_of(items: Iterable[int]) -> int:
    return sum(1 << item for item in items)
