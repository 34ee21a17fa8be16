"""`anneal`: make the planned runs on the search's threads, and offer what they find."""

import math
import threading
import time
from collections import deque
from functools import partial

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.running import in_parallel
from ferrers.core.search import Search
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import (
    FIRST_LENGTH,
    WIDTH,
    Patience,
    Planner,
    Run,
    State,
    lengths,
)
from ferrers.patterns.fits import fit

# Cells swept in a run that is long enough to be worth starting a thread for.
_WORTH_A_THREAD = 200_000
# Sweeps from which rounds widen to keep every thread busy. Shorter solves ignore the core count.
_LONG_RUN = 256


def solve(search: Search) -> None:
    """Offer ever better solutions until time is up, the budget is spent or restarts stop paying.

    `search.iterations` counts sweeps, in each of which every row and column may move once. With
    it, the solution depends on the seed and the budget alone, unless the time limit comes first.
    """
    instance = search.instance
    if search.stopped and search.best is not None:
        return
    family = instance.problem.module_in(__package__)
    if instance.fixed and instance.problem.easy_fit:
        search.offer(fit(instance, range(instance.shape[0]), range(instance.shape[1]), search))
    elif instance.fixed:
        search.offer(family.in_given_orders(instance, search))
    elif search.iterations is None:
        Annealer(search).persist()
    else:
        Annealer(search).spend(search.iterations)
    if search.cost > min(instance.offset, instance.offset - int(instance.gain.sum())):
        search.offer(instance.uniform())


class Annealer:
    """The runs on one instance whose orders are free."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.family = family = search.instance.problem.module_in(__package__)
        self.landscape = Landscape.of(search.instance)
        self.planner = Planner(self.landscape, family.TUNING, self.starts())
        tiled = search.instance.problem.parts == "tiles"
        self.patience = Patience(self.landscape.shape, search.instance.k * tiled)
        self.goal = (search.instance.offset - search.bound) * self.landscape.scale
        self.chains: list[Chain] = []
        self.best: State | None = None
        self.cost = math.inf
        self.finished: dict[int, tuple[Run, int, State]] = {}
        self.lengths, self.reported = lengths(), 0
        self.lock = threading.Lock()

    def starts(self) -> list[Ints]:
        orders: list[Ints] = list(self.family.starts(self.landscape, self.search))
        known = self.search.best
        if known is not None and known.tiles and self.search.iterations is None:
            known = known.transposed() if self.landscape.turned else known
            return [self.family.state_of(self.landscape, known), *orders]
        if orders and known is not None and self.search.iterations is None:
            order = known.row_order if self.landscape.turned else known.column_order
            orders.append(np.array(order))
        return orders

    def spend(self, budget: int) -> None:
        """Make rounds of `budget` sweeps in all. The last round takes what no other could use."""
        length = FIRST_LENGTH
        while budget >= 3 * WIDTH * length and not self.over:
            self.make_round(WIDTH, length, math.inf)
            budget, length = budget - WIDTH * length, 2 * length
        count = min(WIDTH, max(1, budget // FIRST_LENGTH))
        self.make_round(count, budget // count, math.inf)

    def persist(self) -> None:
        """Make rounds while they pay, each short enough to cool in the time that is left."""
        length, expected = FIRST_LENGTH, 0.0
        while True:
            threads, remaining = self.threads_for(length), self.search.remaining
            turns = math.ceil(WIDTH / threads)
            count = turns * threads if length >= _LONG_RUN else WIDTH
            began = time.monotonic()
            if 2.5 * expected < remaining:
                self.make_round(count, length, math.inf)
            else:
                # No longer round could follow, so this one cools by the clock and takes it all.
                self.make_round(count, 4 * length, 0.98 * remaining / turns)
                if self.search.remaining < remaining / 8:
                    return
            if self.over or self.patience.exhausted:
                return
            length, expected = 2 * length, 2 * (time.monotonic() - began)

    def run_once(self) -> float:
        """Make the next of ever longer runs, and return its seconds. Threads may overlap here."""
        with self.lock:
            length = next(self.lengths)
            # The clock matters only to a run that the time limit would catch while it is hot.
            run = self.planner.run(length, 0.95 * self.search.remaining, self.best)
            chain = self.chains.pop() if self.chains else self.family.chain(self.landscape)
        began = time.monotonic()
        self.make(chain, run)
        self.chains.append(chain)
        return time.monotonic() - began

    @property
    def over(self) -> bool:
        return self.reported > 0 and self.search.stopped

    def threads_for(self, length: int) -> int:
        worth = length * self.landscape.by_row.size >= _WORTH_A_THREAD
        return self.search.threads if worth else 1

    def make_round(self, count: int, length: int, seconds: float) -> None:
        queue = deque(self.planner.run(length, seconds, self.best) for _ in range(count))
        threads = min(count, self.threads_for(length))
        while len(self.chains) < threads:
            self.chains.append(self.family.chain(self.landscape))
        in_parallel(self.search, [partial(self.drain, c, queue) for c in self.chains[:threads]])

    def drain(self, chain: Chain, queue: deque[Run]) -> None:
        while True:
            with self.lock:
                # The very first run is made even after the deadline, so that there is an answer.
                if not queue or (queue[0].index and self.search.stopped):
                    return
                run = queue.popleft()
            self.make(chain, run)

    def make(self, chain: Chain, run: Run) -> None:
        gain, state = chain.run(self.search, run.index, run.schedule, run.origin, self.goal)
        with self.lock:
            self.finished[run.index] = run, self.landscape.cost(gain), state
            self.report(chain)

    def report(self, chain: Chain) -> None:
        """Take in finished runs in their planned order, so that ties always fall the same way."""
        while self.reported in self.finished:
            run, cost, state = self.finished.pop(self.reported)
            self.reported += 1
            self.patience.record(run, cost)
            if cost < self.cost:
                self.cost, self.best = cost, state
                if cost < self.search.instance.hard:
                    self.search.offer(self.family.solution(self.landscape, chain.parts(state)))
