"""Nestedness by a longest path through the subsets of the shorter side.

Along an order of the items, a lane's running gain is a walk, and the lane earns the walk's peak.
Its start and end are the same in every order, so only the levels above both are at stake. Give
each such level a price p between 0 and its worth w. Reaching it earns w, which is at most
(w - p) + p * (times it is climbed); missing it earns 0, which is at most the same. What an item
climbs depends only on the set of items before it, so the best order under this relaxation is a
longest path through the subsets. Any prices give a valid bound, and good ones a tight one.

A depth-first search over prefixes then counts each level once, as far as the prefix goes, and
takes the longest path from there as the bound for the rest. All of this is in integers.
"""

import math
import time
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations

import numpy as np

from ferrers.core.arrays import Floats
from ferrers.core.errors import TooLargeError
from ferrers.core.search import Claim, Search
from ferrers.exact.annealing import Assisted, offer_annealed
from ferrers.exact.conduct import conduct
from ferrers.exact.engine import Staged, State, Task, Turn, at_once
from ferrers.exact.rota import Team
from ferrers.exact.shorter_side import ShorterSide
from ferrers.exact.subsets._lattice import WIDTH, Lattice, learn_prices

MOST_ITEMS = 26
_MOST_LEVELS = 100_000
_SPLIT_BITS = 7
_LANE_STEPS_PER_SECOND = 1.5e9
_BATCH = 1_000_000  # Lanes times nodes in one call of the prefix search.


def solve(search: Search) -> None:
    """The method `subsets`."""
    conduct(search, _team)


def _team(search: Search) -> Team:
    if min(search.instance.shape) > MOST_ITEMS:
        raise TooLargeError(
            f"subsets needs a side of at most {MOST_ITEMS} lines after presolve; use auto"
        )
    search.offer(search.instance.uniform())
    offer_annealed(search)
    if search.stopped:
        return Team(search)
    if (engine := Subsets(search)).seconds == math.inf:
        raise TooLargeError("subsets needs weights that are small whole numbers; use auto")
    return Assisted(search, [engine])


class Subsets(Staged):
    """The subset search for a nested instance with an incumbent and a side that is short enough."""

    name = "subsets"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._side = ShorterSide(self.search)
        self._lattice: Lattice | None = None
        self._shares: Floats | None = None
        # The prefixes still to search, in stacks. A prefix leaves only as its successors come in.
        self._stacks: list[list[list[int]]] | None = None
        self._exploring = 0.0
        self._scale_to(search.cost)

    def _scale_to(self, cap: int) -> None:
        # As in the insertion search, no weight need exceed the incumbent's cost.
        self._cap, gain = cap, np.clip(self._side.gain, -cap, cap)
        self._worth = np.maximum(np.gcd.reduce(gain, axis=1), 1)
        self._steps = gain // self._worth[:, None]
        self._sure = np.maximum(self._steps.sum(1), 0)
        self._top = np.maximum(self._steps, 0).sum(1)
        # Below the floor, no single item climbs to a level at stake.
        self._bottom = self._sure - np.maximum(self._steps.max(1), 0)
        # An edge of the path must fit 16 bits, with at least a few steps between prices.
        self._scale = min(64, 65535 // max(1, int(np.maximum(gain, 0).sum(0).max())))
        small = np.abs(self._steps).sum(1).max() < 2**24
        self._table_seconds = math.inf
        if small and self._scale >= 4 and (self._top - self._bottom + 1).sum() <= _MOST_LEVELS:
            lanes, items = gain.shape
            self._table_seconds = 2**items * (lanes + 2 * items) / _LANE_STEPS_PER_SECOND

    @property
    def seconds(self) -> float:
        if self._stacks is None:
            # The longest path is about half of its work, as a rule.
            whole = 0.03 + 2 * self._table_seconds
            return max(whole - self.spent, whole / 4)
        waiting = sum(map(bool, self._stacks))
        return self._exploring * waiting / (len(self._stacks) - waiting + 1)

    def stages(self) -> Iterator[Sequence[Task]]:
        search = self.search
        if self._shares is None and search.cost < self._cap:
            self._scale_to(search.cost)
        if self._table_seconds == math.inf:
            return
        yield [at_once(self._price)]
        lattice, items = self._lattice, self._steps.shape[1]
        assert lattice
        low = max(items - _SPLIT_BITS, min(items, 12))
        for size in range(items - low, -1, -1):
            blocks = [high << low for high in range(1 << items - low) if high.bit_count() == size]
            yield [at_once(lattice.fill, first, 1 << low) for first in blocks]
        bound = self._at_stake - (lattice.longest + self._unpaid) // self._scale
        self.prove(bound, self._claim(bound))
        if self._stacks is None:
            starts = permutations(self._side.incumbent_order().tolist(), min(items, 2))
            self._stacks = [[list(start)] for start in starts]
        yield [partial(self._explore, lattice, stack) for stack in self._stacks if stack]
        # Each prefix was searched for orders cheaper than an incumbent no better than this one.
        bound = min(search.cost, self._cap)
        self.prove(bound, self._claim(bound))

    @property
    def _at_stake(self) -> int:
        return int(self._worth @ (self._top - self._sure))

    def _explore(self, lattice: Lattice, stack: list[list[int]], turn: Turn) -> bool:
        started, budget = time.monotonic(), 1 + _BATCH // (len(self._steps) + WIDTH)
        while stack and not turn.over:
            goal = (self._at_stake - min(self.search.cost, self._cap) + 1) * self._scale
            prefix = np.array(stack[-1], np.int64)
            order, earned, longer = lattice.explore(prefix, goal, self._scale, budget)
            if order is not None:
                self._side.offer(order, self._at_stake - earned // self._scale)
            stack[-1:] = longer[::-1]
        self._exploring += time.monotonic() - started
        return not stack

    def _claim(self, bound: int) -> Claim:
        fields = {"items": self._side.items, "cap": self._cap, "scale": self._scale}
        return {"rule": "subsets", **fields, "prices": self._prices, "bound": bound}

    def save(self) -> State:
        if self._shares is None:
            return {}
        stacks = self._stacks and [list(stack) for stack in self._stacks]
        shares = np.rint(self._shares * 2**30).astype(np.int64)
        return {"cap": self._cap, "shares": shares, "stacks": stacks, "seconds": self._exploring}

    def restore(self, state: State) -> None:
        if state:
            self._scale_to(state["cap"])
            self._shares = np.array(state["shares"]) / 2**30
            self._stacks, self._exploring = state["stacks"], state["seconds"]

    def close(self) -> None:
        self._lattice, self._stages = None, iter(())

    def _price(self) -> None:
        """Make the lattice under learnt prices."""
        counts = self._top - self._bottom + 1
        floor = counts.cumsum() - counts
        origin = floor - self._bottom
        lane = np.repeat(np.arange(len(counts)), counts)
        index = np.arange(len(lane))
        worth = self._worth[lane] * (index > (origin + self._sure)[lane])
        steps, origin, floor, ceiling = (
            np.ascontiguousarray(array, np.int32)
            for array in (self._steps.T, origin, floor, origin + self._top)
        )
        shares = self._shares
        if shares is None:
            sweeps = int(min(6000, 300 + self._table_seconds * 2e8 / (steps.size * len(steps))))
            heat, order = 0.5 * float(np.median(self._worth)), self._side.incumbent_order()
            shares = learn_prices(
                steps, origin, floor, worth * 1.0, order, sweeps, heat, self.search
            )
        if not self.search.stopped:
            self._shares = shares = shares.clip(0, 1)
        price = np.rint(shares * worth * self._scale).astype(np.int64)
        self._prices = price[worth > 0]
        sums = [part.cumsum() for part in (price, worth * self._scale - price)]
        paid, unpaid = ((total - total[floor][lane]).astype(np.int32) for total in sums)
        after = np.clip(index[:, None] + self._steps[lane], index[:, None], ceiling[lane, None])
        edges = np.zeros((len(lane), WIDTH), np.uint16)
        edges[:, : len(steps)] = paid[after] - paid[:, None]
        self._lattice = Lattice(steps, origin, floor, ceiling, paid, unpaid, edges, self.search)
        self._unpaid = int(sums[1][-1])  # The worth less the price, over all levels.
