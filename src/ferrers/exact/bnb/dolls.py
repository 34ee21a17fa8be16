"""Russian-doll search: solve the suffixes of the order, shortest first.

Cutting a solution down to some of its items leaves a solution. So each doll's optimum is a bound
for the items still out within the next larger doll, and a bound for the whole instance.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Claim, unlimited
from ferrers.exact.bnb._tree import Tree
from ferrers.exact.bnb.floors import floor_of
from ferrers.exact.bnb.packing import Packed
from ferrers.exact.bnb.plan import Plan
from ferrers.exact.bnb.survey import WORK_PER_SECOND
from ferrers.exact.bnb.views import View
from ferrers.exact.engine import State, Turn

# The work of a batch of nodes: the least, which is also too little to share, and the most on a
# thread and on a cluster. In between it grows with the pass, so that the last batches stay short.
SMALL_BATCH = int(WORK_PER_SECOND / 1000)
_LOCAL_BATCH, _REMOTE_BATCH = 20 * SMALL_BATCH, 1000 * SMALL_BATCH

Outcome = tuple[Ints, Ints | None, int, int, float]


@dataclass(eq=False)
class Pass:
    """A search of the doll order[first:] for a leaf that costs less than `upper`.

    Every such leaf lies below a node that is `open`, or `lent` to a thread until it reports.
    """

    first: int
    upper: int
    open: Ints
    best: Ints | None = None
    work: int = 0
    lent: dict[int, Ints] = field(default_factory=dict)


class Dolls:
    """The passes over one order. Any number of threads may `explore`.

    rest[d] is a proved bound for the doll order[d:], and the dolls from `solved` on are done.
    """

    def __init__(self, plan: Plan, order: Ints, prove: Callable[[int, Claim], object]) -> None:
        self.plan, self.order, self._prove = plan, order, prove
        self.rest = np.zeros(len(order) + 1, np.int64)
        self.solved = len(order)
        self.floors: dict[int, Claim] = {}  # The dolls whose bounds are not this search's own.
        self.floored = len(order)  # The dolls from here on have been tried for one.
        self.best: Ints | None = None  # The best leaf of the largest doll that is done.
        self.current: Pass | None = None
        self.work = self.last_work = 0
        self.seconds = 0.0
        self._trees: list[Tree] = []
        self._serial = count()
        self._lock = threading.Lock()

    def inherit(self, other: "Dolls") -> None:
        """Take over the dolls that another order has in common with this one."""
        if other.plan is self.plan:
            differ = np.flatnonzero(self.order != other.order)
            self.solved = max(other.solved, int(differ.max(initial=0)) + 1)
            self.rest[:] = np.minimum(other.rest, other.rest[self.solved])
            self.floors = {d: claim for d, claim in other.floors.items() if d >= self.solved}

    def raise_floor(self, tries: int) -> None:
        """Bound the next doll by isolated ones. The pass under way, if any, is none the worse."""
        first = min(self.floored, self.solved) - 1
        bound, claim = floor_of(self.plan.packed, self.order[first:], tries)
        with self._lock:
            self.floored = first
            if bound > self.rest[first]:
                self.floors[first] = claim
                np.maximum(self.rest[: first + 1], bound, out=self.rest[: first + 1])

    def begin(self, first: int, upper: int, best: Ints | None = None) -> None:
        """Start a pass, and give up any other. `best` is a leaf that costs `upper`."""
        with self._lock:
            self.current = Pass(first, upper, self.plan.tree.root()[None], best)

    def frontier(self, search: Pass) -> Ints:
        """All the nodes that a pass has still to search, sorted by depth."""
        with self._lock:
            return _sorted([search.open, *search.lent.values()])

    def explore(self, turn: Turn) -> bool:
        """Search one batch of the open nodes; False if there are none to be had."""
        plan = self.plan
        with self._lock:
            search = self.current
            if search is None or not len(search.open):
                return False
            # Dealing in turn leaves every thread its share of the large subtrees.
            ways = max(2, turn.crowd - len(search.lent)) if turn.crowd > 1 else 1
            taken = np.arange(len(search.open))[::-1] % ways == 0
            ticket, nodes = next(self._serial), search.open[taken]
            search.open, search.lent[ticket] = search.open[~taken], nodes
            tree = self._trees.pop() if self._trees else Tree(plan.packed, plan.search)
            most = _REMOTE_BATCH if turn.remote else _LOCAL_BATCH
            budget = min(max(search.work // (4 * turn.crowd), most // 20), most)
            upper = min(search.upper, plan.search.cost)
            job = nodes, self.order[search.first :], self.rest[search.first :].copy(), upper, budget
        # A batch that fails or is lost goes back as it was.
        outcome: Outcome = nodes, None, upper, 0, 0.0
        try:
            if turn.remote:
                found = turn.call(_descend_elsewhere, plan.view, plan.packed.gain, *job)
            else:
                found = _descend(tree, *job)
            if found[1] is not None and search.first == 0:
                plan.offer(found[1], tree)
            outcome = found
        finally:
            self._settle(search, ticket, tree, outcome)
        return True

    def _settle(self, search: Pass, ticket: int, tree: Tree, outcome: Outcome) -> None:
        nodes, leaf, upper, work, seconds = outcome
        with self._lock:
            self._trees.append(tree)
            del search.lent[ticket]
            search.open = _sorted([search.open, nodes])
            if upper < search.upper:
                search.upper, search.best = upper, leaf
            search.work, self.work = search.work + work, self.work + work
            self.seconds += seconds
            if search is not self.current or len(search.open) or search.lent:
                return
            # No batch was searched with a lower `upper` than this, so no leaf is cheaper.
            proved = self.rest[: search.first + 1]
            np.maximum(proved, search.upper, out=proved)
            if search.first:
                self.solved, self.best, self.last_work = search.first, search.best, search.work
            self._prove(int(self.rest[0]), self._claim())
            self.current = None

    def _claim(self) -> Claim:
        view = self.plan.view
        fields = {"kind": view.kind, "items": "rows" if view.by_rows else "columns"}
        floors = [{"first": first, "step": claim} for first, claim in self.floors.items()]
        bounds = {"order": self.order, "rest": self.rest.copy(), "floors": floors}
        bounds["ranks"] = self.plan.packed.ranks
        return {"rule": "dolls", **fields, **bounds}

    def save(self) -> State:
        with self._lock:
            state: dict[str, Any] = {
                "order": self.order,
                "rest": self.rest.copy(),
                "solved": self.solved,
            }
            state |= {"work": self.work, "last_work": self.last_work, "seconds": self.seconds}
            state |= {"floors": list(self.floors.items()), "floored": self.floored}
            if search := self.current:
                nodes = _sorted([search.open, *search.lent.values()])
                state["open"] = [search.first, search.upper, search.work, nodes]
            return state

    def restore(self, state: State) -> None:
        self.rest[:], self.solved = state["rest"], state["solved"]
        self.work, self.last_work, self.seconds = (
            state["work"],
            state["last_work"],
            state["seconds"],
        )
        self.floors, self.floored = dict(state["floors"]), state["floored"]
        self._prove(int(self.rest[0]), self._claim())
        if "open" in state:
            first, upper, work, nodes = state["open"]
            nodes = np.array(nodes, np.int64).reshape(-1, self.plan.tree.words)
            self.current = Pass(first, upper, nodes, work=work)


def _sorted(stacks: list[Ints]) -> Ints:
    """Deepest last, which keeps the stack small, and within a level cheapest last."""
    nodes = np.concatenate(stacks)
    return nodes[np.lexsort((-nodes[:, 0], nodes[:, 1]))]


def _descend(tree: Tree, nodes: Ints, order: Ints, rest: Ints, upper: int, budget: int) -> Outcome:
    started = time.monotonic()
    return *tree.descend(nodes, order, rest, upper, budget), time.monotonic() - started


def _descend_elsewhere(
    view: View, gain: Ints, nodes: Ints, order: Ints, rest: Ints, upper: int, budget: int
) -> Outcome:
    return _descend(Tree(Packed.of(view, gain), unlimited()), nodes, order, rest, upper, budget)
