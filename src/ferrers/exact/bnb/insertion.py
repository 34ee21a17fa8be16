"""The branch and bound as an engine: when to plan, which doll is next, and what to aim at."""

import math
import threading
import time

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.exact.bnb.dolls import SMALL_BATCH, Dolls
from ferrers.exact.bnb.plan import WORK_PER_SECOND, Plan
from ferrers.exact.bnb.views import View, likely_views
from ferrers.exact.constants import HOPEFUL, HOPELESS, PLANNING, REACH, SHORTEST_TURN, TARGET_WORK
from ferrers.exact.engine import ANY_NUMBER, Engine, State, Turn

_FIRST_TRY = 3 * SMALL_BATCH  # The work given to the first order, before any estimate.
_REVIEW = 25  # The search runs this many times as long as a review of its estimate took.


def usable_views(search: Search) -> list[View]:
    return [view for view in likely_views(search.instance) if view.fits(search.instance)]


class Insertion(Engine):
    """The tree search on an instance that has usable views and an incumbent.

    While a proof is out of reach, it exhausts the tree below ever higher targets, each of which is
    then a bound. One thread at a time steers, and all others search.
    """

    name = "bnb"

    def __init__(self, search: Search, views: list[View] | None = None) -> None:
        super().__init__(search)
        self._views = views or usable_views(search)
        self._plans: list[Plan] = []  # One for each view, once they have been assessed.
        self._dolls: Dolls | None = None
        self._left = math.inf  # The work that a proof by the present dolls still needs...
        self._work_then = 0  # ...when they had done this much.
        self._assessed_cost = 0
        self._planned = self._searched = self._next_review = self._chosen_at = 0.0
        self._steering = threading.Lock()

    @property
    def seconds(self) -> float:
        dolls = self._dolls
        if dolls is None:
            return math.inf
        rate = (dolls.work + 0.05 * WORK_PER_SECOND) / (dolls.seconds + 0.05)
        return max(self._left - (dolls.work - self._work_then), self._left / 4) / rate

    @property
    def assessed(self) -> bool:
        return bool(self._plans)

    @property
    def dealing(self) -> bool:
        search = self._dolls and self._dolls.current
        return bool(search and search.work > 50 * SMALL_BATCH)

    @property
    def steers(self) -> bool:
        return self.spent >= self._next_review and not self._steering.locked()

    @property
    def seats(self) -> int:
        search = self._dolls and self._dolls.current
        return ANY_NUMBER if search and search.work > SMALL_BATCH else 1

    def try_quickly(self) -> None:
        """Find a good solution, and prove it if that takes next to no work."""
        turn = Turn(self.search)
        while not turn.over and (self._dolls is None or self._dolls.work < _FIRST_TRY):
            if not self._steer(turn):
                assert self._dolls
                self._dolls.explore(turn)

    def work(self, turn: Turn) -> None:
        while not turn.over:
            if not turn.remote and self._steering.acquire(blocking=False):
                try:
                    if self._steer(turn):
                        continue
                finally:
                    self._steering.release()
            started = time.monotonic()
            if not (self._dolls and self._dolls.explore(turn)):
                time.sleep(SHORTEST_TURN / 8)  # Another thread holds the last nodes.
                return
            self._searched += time.monotonic() - started

    def _steer(self, turn: Turn) -> bool:
        """Do what is due before more is searched, and say whether there was anything."""
        dolls = self._dolls
        if dolls is None:
            plan = Plan(self.search, self._views[0])
            plan.guess(60)
            self._dolls = Dolls(plan, plan.order, self.prove)
        elif not self._plans:
            if dolls.work >= _FIRST_TRY and turn.age >= dolls.plan.assessing_seconds:
                self._plans = [Plan(self.search, view) for view in self._views]
                self._review(turn)
            elif dolls.current is None:
                self._begin(dolls, max(dolls.solved - 1, 0), dolls.plan.goal)
            else:
                return False
        elif self.spent >= self._next_review:
            self._review(turn)
        elif self._planning_is_due(turn):
            self._plan(turn)
        elif dolls.current is None:
            self._begin(dolls, *self._choose(dolls, turn))
        else:
            return False
        return True

    def _planning_is_due(self, turn: Turn) -> bool:
        seconds, plan = self.seconds, min(self._plans, key=lambda plan: plan.work)
        if self._planned >= PLANNING * seconds or plan.stale > 3 * len(plan.order) ** 2:
            return False
        # Near a proof, planning comes first. Further off, it shares the time with the targets.
        if seconds <= REACH * turn.age:
            return True
        return seconds < HOPELESS * turn.age and self._planned <= self._searched

    def _plan(self, turn: Turn) -> None:
        started, plans = time.monotonic(), sorted(self._plans, key=lambda plan: plan.work)
        # A view that is not far behind gets one try in four.
        rival = plans[-1].work < HOPEFUL / 10 * plans[0].work and plans[0].stale % 3 == 0
        for plan in {plans[0]: 0, plans[-rival]: 0}:
            plan.improve()
        self._adopt(turn)
        self._planned += time.monotonic() - started

    def _adopt(self, turn: Turn) -> None:
        """Change to the best plan's order if that pays for what the present dolls have done."""
        old, plan = self._dolls, min(self._plans, key=lambda plan: plan.work)
        assert old
        if old.plan is plan and old.order is plan.order:
            return
        invested = old.work > 0.05 * min(plan.work, turn.age * WORK_PER_SECOND)
        if plan.work < self._left * (0.5 if invested else 1) or old.plan not in self._plans:
            dolls = Dolls(plan, plan.order, self.prove)
            dolls.inherit(old)
            self._dolls, self._left, self._work_then = dolls, plan.work, 0

    def _review(self, turn: Turn) -> None:
        """Estimate afresh what is left, and give up a pass that is no longer the one to make."""
        started = time.monotonic()
        if self._assessed_cost != self.search.cost:
            for plan in self._plans:
                plan.assess()
            self._assessed_cost = self.search.cost
        if self._dolls and self._dolls.plan in self._plans:
            self._left, self._work_then = self._work_left(self._dolls), self._dolls.work
        self._adopt(turn)
        dolls = self._dolls
        assert dolls
        if (search := dolls.current) and (search.first or search.upper < dolls.plan.goal):
            near = self.seconds <= REACH * turn.age
            useless = not search.first and (near or search.upper <= self.search.bound)
            if useless or (not search.first and turn.age > 4 * self._chosen_at):
                self._begin(dolls, *self._choose(dolls, turn))
        elif search and self.seconds > 10 * REACH * turn.age > 40 * REACH * self._chosen_at:
            self._begin(dolls, *self._choose(dolls, turn))
        took = time.monotonic() - started
        self._next_review = self.spent + max(_REVIEW * took, 0.2 * self.spent)

    def _work_left(self, dolls: Dolls) -> float:
        plan, order, search = dolls.plan, dolls.order, dolls.current
        if search and search.first == 0 and search.upper >= plan.goal:
            return plan.estimate(order, dolls.rest, plan.goal, 48, dolls.frontier(search))
        first, rest = min(dolls.solved, len(order) // 5 + 1), self._hoped(dolls)
        rest[:first] = rest[first]
        doll = self._doll_work(dolls, rest, first) if first < dolls.solved else 0
        return plan.estimate(order, rest, plan.goal, 48) + 2 * doll

    def _choose(self, dolls: Dolls, turn: Turn) -> tuple[int, int]:
        """The doll and the target of the next pass."""
        plan, first, goal = dolls.plan, dolls.solved - 1, dolls.plan.goal
        self._chosen_at = turn.age
        if first > 0 and dolls.last_work < SMALL_BATCH:
            return first, goal
        near = self.seconds <= REACH * turn.age
        allowed = math.inf if near else TARGET_WORK * turn.age * WORK_PER_SECOND
        if first > 0 and self._dolls_pay(dolls, allowed):
            return first, goal
        low, high = min(self.search.bound + 1, goal), goal
        while low < high and not near:
            middle = (low + high + 1) // 2
            if plan.estimate(dolls.order, dolls.rest, middle) <= allowed:
                low = middle
            else:
                high = middle - 1
        return 0, high

    def _dolls_pay(self, dolls: Dolls, allowed: float) -> bool:
        """Whether the next dolls would save the last search more than they cost."""
        plan, hoped = dolls.plan, self._hoped(dolls)
        if self._doll_work(dolls, hoped, dolls.solved - 1) > allowed:
            return False
        straight, spent = plan.estimate(dolls.order, dolls.rest, plan.goal, 16), 0.0
        for first in range(dolls.solved - 1, 0, -1):
            spent += self._doll_work(dolls, hoped, first)
            if spent >= straight or self.search.stopped:
                return False
            rest = np.minimum(hoped, hoped[first])
            if spent + plan.estimate(dolls.order, rest, plan.goal, 16) < straight:
                return True
        return False

    @staticmethod
    def _hoped(dolls: Dolls) -> Ints:
        """The dolls' bounds once all are solved."""
        rest = np.maximum(dolls.plan.guesses(dolls.order), dolls.rest[dolls.solved])
        rest[dolls.solved :] = dolls.rest[dolls.solved :]
        return rest

    @staticmethod
    def _doll_work(dolls: Dolls, rest: Ints, first: int) -> float:
        return dolls.plan.estimate(dolls.order[first:], rest[first:], int(rest[first]))

    def _begin(self, dolls: Dolls, first: int, target: int) -> None:
        plan, items, best = dolls.plan, dolls.order[first:], None
        if (search := dolls.current) and (search.first, search.upper) == (first, target):
            return
        if first and self.search.aided:
            grown = plan.anneal(items, dolls.best, 20)
            leaf = min(grown, plan.structure(items, grown), key=lambda node: int(node[0]))
            if self.search.stopped:
                return
            if (cost := plan.tree.settle(leaf)[0]) < target:
                target, best = cost, leaf
        dolls.begin(first, target, best)

    def save(self) -> State:
        if not (dolls := self._dolls) or not self._plans:
            return {}
        return {
            "plans": [
                {"cap": plan.cap, "order": plan.order, "stale": plan.stale} for plan in self._plans
            ],
            "view": self._views.index(dolls.plan.view),
            "dolls": dolls.save(),
            "clocks": [self._planned, self._searched, self._chosen_at],
        }

    def restore(self, state: State) -> None:
        if not state:
            return
        for view, saved in zip(self._views, state["plans"], strict=True):
            self._plans.append(plan := Plan(self.search, view, saved["cap"]))
            plan.order, plan.stale = np.array(saved["order"], np.int64), saved["stale"]
        plan, order = self._plans[state["view"]], np.array(state["dolls"]["order"], np.int64)
        self._dolls = Dolls(
            plan, plan.order if np.array_equal(order, plan.order) else order, self.prove
        )
        self._dolls.restore(state["dolls"])
        self._planned, self._searched, self._chosen_at = state["clocks"]
