"""The branch and bound as an engine: when to plan, which doll is next, and what to aim at."""

import math
import threading
import time
from collections import deque

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.exact.bnb.dolls import SMALL_BATCH, Dolls
from ferrers.exact.bnb.floors import has_floors
from ferrers.exact.bnb.plan import Plan
from ferrers.exact.bnb.survey import WORK_PER_SECOND
from ferrers.exact.bnb.views import View, likely_views
from ferrers.exact.constants import (
    HOPEFUL,
    HOPELESS,
    LEAST_PLANNING,
    MOST_PLANNING,
    NEAR_TARGET_WORK,
    PAYING,
    REACH,
    SHORTEST_TURN,
    TARGET_WORK,
)
from ferrers.exact.engine import ANY_NUMBER, Engine, State, Turn

_FIRST_TRY = 3 * SMALL_BATCH  # The work given to the first order, before any estimate.
_HARD_DOLL = 10 * SMALL_BATCH
_DEEP_ITEMS, _DEEP_DOLL = 64, 3000 * SMALL_BATCH
_FLOOR_TRIES = 10
_STALLED = 4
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
        self._promised = math.inf  # What the plan said of it at first.
        self._assessed_cost = 0
        self._planned = self._searched = self._next_review = self._chosen_at = self._aimed_at = 0.0
        self._progress: deque[tuple[float, float]] = deque()  # Time planned, and work promised.
        self._saved = 1.0  # The share of the work that the last half of the planning has saved.
        self._floor_seconds = 0.0
        self._past = 0.02 * WORK_PER_SECOND, 0.02  # The work and the time of earlier dolls.
        self._steering = threading.Lock()

    @property
    def seconds(self) -> float:
        dolls = self._dolls
        if dolls is None:
            return math.inf
        rate = (dolls.work + self._past[0]) / (dolls.seconds + self._past[1])
        return max(self._left - (dolls.work - self._work_then), self._left / 4) / rate

    @property
    def assessed(self) -> bool:
        return bool(self._plans)

    def is_hopeful(self, age: float) -> bool:
        """Whether a better order might bring a proof within reach."""
        return self.seconds <= (HOPELESS if self._saved > PAYING else HOPEFUL) * age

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
            plan.guess(plan.order, 60)
            self._dolls = Dolls(plan, plan.order, self.prove)
        elif not self._plans:
            if dolls.work >= _FIRST_TRY and turn.age >= self._patience(dolls):
                self._plans = [Plan(self.search, view) for view in self._views]
                self._review(turn)
            elif dolls.current is None:
                self._begin(dolls, max(dolls.solved - 1, 0), dolls.plan.goal)
            else:
                return False
        elif self.spent >= self._next_review:
            self._review(turn)
        elif not self._goes_plainly(dolls) and self._planning_is_due(turn):
            self._plan(turn)
        elif self._floor_is_due(dolls):
            started = time.monotonic()
            dolls.raise_floor(_FLOOR_TRIES if self.seconds > 1000 * self._floor_seconds else 0)
            self._floor_seconds = self._floor_seconds or time.monotonic() - started
        elif dolls.current is None:
            self._begin(dolls, *self._choose(dolls, turn))
        else:
            return False
        return True

    @staticmethod
    def _patience(dolls: Dolls) -> float:
        """The age for the first estimate, which can wait long while even the small dolls stall."""
        return dolls.plan.assessing_seconds * (
            1 + _STALLED * (dolls.solved / len(dolls.order)) ** 4
        )

    @staticmethod
    def _goes_plainly(dolls: Dolls) -> bool:
        """Whether to take every doll in turn, without planning, while none is too hard.

        With one tile and many items the tree is deep and thin. Its dolls hardly grow, and samples
        miss its size by factors of a hundred either way.
        """
        view, search = dolls.plan.view, dolls.current
        deep = (view.kind, view.k) == ("masks", 1) and len(dolls.order) > _DEEP_ITEMS
        return deep and max(dolls.last_work, search.work if search else 0) < _DEEP_DOLL

    def _floor_is_due(self, dolls: Dolls) -> bool:
        """Only where the dolls have grown hard early, and while isolated ones keep up with them."""
        first, search = min(dolls.floored, dolls.solved), dolls.current
        hard = max(dolls.last_work, search.work if search and search.first else 0) > _HARD_DOLL
        if first <= 1 or not has_floors(dolls.plan.packed):
            return False
        return dolls.plan.view.kind == "mirrored" or (
            hard
            and dolls.solved > dolls.plan.first + 4
            and first > min(dolls.floors, default=dolls.solved) - 4
        )

    def _planning_is_due(self, turn: Turn) -> bool:
        """Twice the planning is worth its time if it saves about as much as the last half did."""
        seconds, share = self.seconds, max(LEAST_PLANNING, MOST_PLANNING * self._saved)
        if self._planned >= share * seconds:
            return False
        if seconds <= REACH * turn.age:
            # Planning that still pays comes first. The rest waits until other threads have nodes.
            search = self._dolls and self._dolls.current
            return self._saved > PAYING or bool(search and search.work > _HARD_DOLL)
        # Further from a proof, it shares the time with the targets.
        if self._saved > PAYING and self.is_hopeful(turn.age):
            return self._planned <= 4 * self._searched
        return seconds < 10 * HOPELESS * turn.age and self._planned <= 3 * share * self._searched

    def _plan(self, turn: Turn) -> None:
        started, plans = time.monotonic(), sorted(self._plans, key=lambda plan: plan.work)
        # A view that is not far behind gets one try in four.
        rival = plans[-1].work < HOPEFUL / 3 * plans[0].work and plans[0].random.random() < 1 / 3
        for plan in {plans[0]: 0, plans[-rival]: 0}:
            end = time.monotonic() + min(SHORTEST_TURN, LEAST_PLANNING * self.seconds) / 2
            plan.improve()
            while time.monotonic() < end:
                plan.improve()
        self._adopt(turn)
        self._planned += time.monotonic() - started
        progress, work = self._progress, min(plan.work for plan in plans)
        progress.append((self._planned, max(work, 1.0)))
        while len(progress) > 1 and progress[1][0] <= self._planned / 2:
            progress.popleft()
        if plans[0].tries > plans[0].items ** 2:  # Gains come in rare leaps.
            self._saved = 1 - work / progress[0][1]

    def _adopt(self, turn: Turn) -> None:
        """Change to the best plan's order if that pays for what the present dolls have done."""
        old, plan = self._dolls, min(self._plans, key=lambda plan: plan.work)
        assert old
        if old.plan is plan and old.order is plan.order:
            return
        invested = old.work > 0.05 * min(plan.work, turn.age * WORK_PER_SECOND)
        # If the present order has turned out harder than promised, so may the next.
        promised = plan.work * max(1.0, self._left / self._promised if invested else 1.0)
        if promised < self._left * (0.5 if invested else 0.85) or old.plan not in self._plans:
            dolls = Dolls(plan, plan.order, self.prove)
            dolls.inherit(old)
            self._past = self._past[0] + old.work, self._past[1] + old.seconds
            self._dolls, self._left, self._work_then = dolls, plan.work, 0
            self._promised = max(plan.work, 1.0)

    def _review(self, turn: Turn) -> None:
        """Estimate afresh what is left, and give up a pass that is no longer the one to make."""
        started = time.monotonic()
        if self._assessed_cost != self.search.cost:
            for plan in self._plans:
                plan.assess()
            self._assessed_cost = self.search.cost
        known = self._dolls and self._dolls.plan in self._plans
        left = self._work_left(self._dolls) if self._dolls and known else math.inf
        if self.search.stopped or not self._dolls:
            return  # An estimate that was cut short is far too low.
        self._left, self._work_then = left, self._dolls.work
        self._adopt(turn)
        dolls = self._dolls
        assert dolls
        if (search := dolls.current) and search.first == 0:
            overtaken = search.upper <= self.search.bound
            far_off = self.seconds > 10 * REACH * turn.age
            overdue = turn.age > 3 * self._chosen_at and (search.upper < dolls.plan.goal or far_off)
            if overtaken or overdue:
                self._begin(dolls, *self._choose(dolls, turn))
        elif search and search.work > SMALL_BATCH and not self._goes_plainly(dolls):
            # A doll may turn out far harder than it seemed, or than it is worth.
            first, nodes = search.first, dolls.frontier(search)
            needed = dolls.plan.estimate(
                dolls.order[first:], dolls.rest[first:], search.upper, 96, nodes
            )
            dolls.last_work = search.work
            if max(needed, search.work / 2) > dolls.plan.estimate(
                dolls.order, dolls.rest, dolls.plan.goal, 192
            ):
                self._begin(dolls, 0, dolls.plan.goal)
        took = time.monotonic() - started
        self._next_review = self.spent + max(_REVIEW * took, 0.2 * self.spent)

    def _work_left(self, dolls: Dolls) -> float:
        plan, order, search = dolls.plan, dolls.order, dolls.current
        if search and search.first == 0 and search.upper >= plan.goal:
            return plan.estimate(order, dolls.rest, plan.goal, 256, dolls.frontier(search))
        first, rest = min(dolls.solved, plan.first), self._hoped(dolls)
        rest[:first] = np.maximum(rest[first], dolls.rest[:first])
        rising = first + np.flatnonzero((rest > dolls.rest)[first:-1] & (np.diff(rest[first:]) < 0))
        return plan.estimate(order, rest, plan.goal, 256) + plan.dolls_work(order, rest, rising, 48)

    def _choose(self, dolls: Dolls, turn: Turn) -> tuple[int, int]:
        """The doll and the target of the next pass."""
        first, goal = dolls.solved - 1, dolls.plan.goal
        self._chosen_at = turn.age
        if self._goes_plainly(dolls):
            return max(first, 0), goal
        if first > 0 and dolls.work < _HARD_DOLL and dolls.last_work < SMALL_BATCH:
            return first, goal
        first = self._next_doll(dolls) if first > 0 else 0
        near = self.seconds <= REACH * turn.age
        allowed = TARGET_WORK * turn.age * WORK_PER_SECOND
        if first > 0 and self._dolls_pay(dolls, first, allowed):
            return first, goal
        if near and self.seconds > turn.age > 2 * self._aimed_at:
            # The proof may not end in time, so a small part of its work goes on a bound first.
            self._aimed_at = turn.age
            if (target := self._target(dolls, NEAR_TARGET_WORK * self._left)) > self.search.bound:
                return 0, target
        if near:
            return (first if first > 0 and self._dolls_pay(dolls, first, math.inf) else 0), goal
        return 0, min(max(self._target(dolls, allowed), self.search.bound + 1), goal)

    def _target(self, dolls: Dolls, allowed: float) -> int:
        """The highest target that takes no more work than this, or else the present bound."""
        low, high = self.search.bound, dolls.plan.goal
        middle = low + 1
        while low < high:
            if dolls.plan.estimate(dolls.order, dolls.rest, middle) <= allowed:
                low = middle
            else:
                high = middle - 1
            middle = (low + high + 1) // 2
        return low

    def _next_doll(self, dolls: Dolls) -> int:
        """The next one, unless that is hard and a larger one raises the bound for less work."""
        hoped, best = self._hoped(dolls), (math.inf, 0)
        for first in (dolls.solved - 2**power for power in range(dolls.solved.bit_length())):
            if first > 0 and (rise := int(hoped[first] - dolls.rest[first])) > 0:
                rest = np.r_[np.zeros(first, np.int64), hoped[first], dolls.rest[first + 1 :]]
                best = min(
                    best, ((work := dolls.plan.doll_work(dolls.order, rest, first)) / rise, first)
                )
                # A gap in the bounds weakens every later search, so a doll is seldom passed over.
                if work < 10 * _HARD_DOLL + dolls.plan.work / 3 or work > 100 * best[0] * rise:
                    break
        return best[1]

    def _dolls_pay(self, dolls: Dolls, first: int, allowed: float) -> bool:
        """Whether the dolls from this one on would save the last search more than they cost."""
        plan, hoped, rest = dolls.plan, self._hoped(dolls), dolls.rest.copy()
        straight, spent = plan.estimate(dolls.order, rest, plan.goal, 64), 0.0
        for doll in range(first, 0, -1):
            if hoped[doll] <= rest[doll]:
                continue
            rest[: doll + 1] = np.maximum(rest[: doll + 1], hoped[doll])
            spent += plan.doll_work(dolls.order, rest, doll)
            if (
                spent >= (allowed if doll == first else math.inf)
                or spent >= straight
                or self.search.stopped
            ):
                return False
            if (
                spent < straight / 100
                or spent + plan.estimate(dolls.order, rest, plan.goal, 64) < straight
            ):
                return True
        return False

    @staticmethod
    def _hoped(dolls: Dolls) -> Ints:
        """The dolls' bounds once all are solved."""
        rest = np.maximum(dolls.plan.likely_rest(dolls.order), dolls.rest)
        rest[dolls.solved :] = dolls.rest[dolls.solved :]
        return rest

    def _begin(self, dolls: Dolls, first: int, target: int) -> None:
        plan, items, best = dolls.plan, dolls.order[first:], None
        if (search := dolls.current) and (search.first, search.upper) == (first, target):
            return
        if dolls.best is not None and dolls.best[1] == len(dolls.order) - dolls.solved:
            plan.guesses.remember(dolls.order[dolls.solved :], dolls.best, ANY_NUMBER)
        if first and self.search.aided:
            grown = plan.guesses.anneal(items, dolls.best, 12)
            leaf = min(grown, plan.guesses.best(items, grown, 10), key=lambda node: int(node[0]))
            if self.search.stopped:
                return
            if (cost := plan.tree.settle(leaf)[0]) < target:
                target, best = cost, leaf
        dolls.begin(first, target, best)

    def save(self) -> State:
        if not (dolls := self._dolls):
            return {}
        # Until the first estimate, the dolls have a plan of their own.
        plans = self._plans if dolls.plan in self._plans else [dolls.plan]
        return {
            "plans": [[self._views.index(p.view), p.cap, p.order, p.first] for p in plans],
            "assessed": plans is self._plans,
            "used": plans.index(dolls.plan),
            "dolls": dolls.save(),
            "left": [min(self._left, 1e300), self._work_then],
            "clocks": [self._planned, self._searched, self._chosen_at, self._aimed_at],
            "lessons": [self._saved, *self._past, min(self._promised, 1e300)],
        }

    def restore(self, state: State) -> None:
        if not state:
            return
        plans = [Plan(self.search, self._views[view], cap) for view, cap, *_ in state["plans"]]
        for plan, (_, _, order, first, *_) in zip(plans, state["plans"], strict=True):
            plan.resume(np.array(order, np.int64), first)
        self._plans = plans if state["assessed"] else []
        plan, order = plans[state["used"]], np.array(state["dolls"]["order"], np.int64)
        self._dolls = Dolls(
            plan, plan.order if np.array_equal(order, plan.order) else order, self.prove
        )
        self._dolls.restore(state["dolls"])
        self._left, self._work_then = state["left"]
        self._planned, self._searched, self._chosen_at, self._aimed_at = state["clocks"]
        if "lessons" in state:
            self._saved, work, seconds, self._promised = state["lessons"]
            self._past = work, seconds
