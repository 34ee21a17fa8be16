"""What engines share while they work on one instance: clock, incumbent and bound."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias
from weakref import WeakSet

import numpy as np

from ferrers.core._machine import now
from ferrers.core.errors import CheckError
from ferrers.core.instance import Instance, Question
from ferrers.core.solution import Solution

_NEVER = 2**63 - 1

# Why a bound holds: a step of a proof as docs/proof-format.md has it, or a function that makes one.
Claim: TypeAlias = Mapping[str, Any] | Callable[[], Mapping[str, Any]]
OnBound: TypeAlias = Callable[[int, Claim | None], object]


class _Record:
    """The best solution and bound for one instance, seen by all the searches on it."""

    def __init__(self, instance: Instance) -> None:
        self.best: Solution | None = None
        self.upper = np.array([instance.hard], np.int64)
        self.bound = 0
        self.claim: Claim | None = None
        self.prover: str | None = None
        self.history: list[tuple[float, int, int]] = []
        self.searches: WeakSet[Search] = WeakSet()
        self.on_offer: Callable[[Solution], object] | None = None
        self.on_bound: OnBound | None = None


class Search:
    """A method's view of its run. Every member may be used from any thread.

    A method offers solutions, proves bounds, and returns soon after `stopped` turns true, which
    happens at the deadline, on Ctrl-C, and when the bound meets the cost. Compiled loops see the
    same through `ferrers.core.watch`. `iterations`, if given, is a budget of work that replaces
    a heuristic's own rule for stopping. While `certifying`, a bound counts only with its claim.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        seconds: float | None = None,
        threads: int = 1,
        seed: int = 0,
        iterations: int | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.instance = instance
        self.threads = threads
        self.seed = seed
        self.iterations = iterations
        self.options = dict(options or {})
        self.certifying = False
        # For the whole of a long run, and so not handed down: its exact.checkpoint.Checkpoint, its
        # workers.cluster.Cluster, and what tells about how many seconds a proof still needs.
        self.checkpoint: Any = None
        self.cluster: Any = None
        self.needed: Callable[[], float] = lambda: math.inf
        self.engine: str | None = None  # Who proves this search's bounds, if there are several.
        self.provers: set[str] = set()  # The engines that have closed a gap anywhere in the run.
        self.notes: list[str] = []
        self.details: dict[str, Any] = {}
        limit = _NEVER if seconds is None else now() + int(min(seconds, 1e9) * 1e9)
        self.deadline = np.array([limit], np.int64)  # On the clock `now`; 0 once stopped.
        self._lock = threading.RLock()
        self._children: WeakSet[Search] = WeakSet()
        self._parent: Search | None = None
        self._record = _Record(instance)
        self._record.searches.add(self)

    @property
    def best(self) -> Solution | None:
        return self._record.best

    @property
    def upper(self) -> np.ndarray[Any, np.dtype[np.int64]]:
        """A one-cell array that always holds `cost`, for compiled loops."""
        return self._record.upper

    @property
    def cost(self) -> int:
        """The incumbent's cost; `instance.hard` while there is none."""
        return int(self._record.upper[0])

    @property
    def bound(self) -> int:
        return self._record.bound

    @property
    def claim(self) -> Claim | None:
        """Why `bound` holds, if its engine said."""
        return self._record.claim

    @property
    def proved(self) -> tuple[int, Claim | None]:
        """The bound and its claim, as they were at one moment."""
        with self._lock:
            return self.bound, self.claim

    @property
    def aided(self) -> bool:
        """Whether an exact engine may take its incumbent from heuristics."""
        return not self.options.get("unaided")

    @property
    def closed(self) -> bool:
        """Whether the incumbent is proved optimal."""
        return self.bound >= self.cost

    @property
    def history(self) -> list[tuple[float, int, int]]:
        """(monotonic time, cost, bound) at each improvement since the first solution."""
        return self._record.history

    @property
    def stopped(self) -> bool:
        return now() >= int(self.deadline[0])

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a time limit."""
        deadline = int(self.deadline[0])
        return math.inf if deadline == _NEVER else max(0, deadline - now()) / 1e9

    def stop(self) -> None:
        """End this search and those made from it."""
        with self._lock:
            self.deadline[0] = 0
            for child in list(self._children):
                child.stop()

    def offer(self, solution: Solution) -> bool:
        """Keep `solution` if it is allowed and the cheapest so far, and say whether it was."""
        cost = self.instance.cost(solution.fitted)
        record = self._record
        with self._lock:
            if cost >= self.cost:
                return False
            record.best, record.upper[0] = solution, cost
            if record.on_offer:
                record.on_offer(solution)
            self._improved()
        return True

    def offer_leaf(self, solution: Solution, cost: int) -> None:
        """Offer a solution that an exact search reached, which must cost what the search said."""
        if (true := self.instance.cost(solution.fitted)) != cost:
            raise CheckError(
                f"{self.engine or 'an engine'} priced a solution at {cost}, but it costs {true}; "
                "this is a fault in ferrers"
            )
        self.offer(solution)

    def prove(self, bound: int, claim: Claim | None = None) -> None:
        """Record a proof that no solution costs less than `bound`."""
        record = self._record
        with self._lock:
            if bound > record.bound and not (self.certifying and claim is None):
                record.bound, record.claim, record.prover = int(bound), claim, self.engine
                if record.on_bound:
                    record.on_bound(record.bound, claim)
                self._improved()

    def _improved(self) -> None:
        record = self._record
        if record.best is None:
            return
        if self.bound > self.cost:
            raise CheckError(
                f"an engine claimed the bound {self.bound}, but a solution costs {self.cost}; "
                "this is a fault in ferrers"
            )
        record.history.append((time.monotonic(), self.cost, self.bound))
        if self.closed:
            if record.prover:
                self.provers.add(record.prover)
            for search in list(record.searches):
                search.stop()

    def note(self, text: str) -> None:
        """Tell the user something about the run."""
        with self._lock:
            if text not in self.notes:
                self.notes.append(text)

    def slice(
        self,
        seconds: float | None = None,
        *,
        threads: int | None = None,
        seed: int | None = None,
        iterations: int | None = None,
        engine: str | None = None,
    ) -> "Search":
        """A part of this run: the same incumbent and bound, but it can end sooner."""
        with self._lock:
            child = self.sub(self.instance, seconds, threads=threads, seed=seed)
            child.iterations, child.details, child._record = iterations, self.details, self._record
            child.engine = engine or self.engine
            self._record.searches.add(child)
        return child

    def sub(
        self,
        instance: Instance,
        seconds: float | None = None,
        *,
        threads: int | None = None,
        seed: int | None = None,
        on_offer: Callable[[Solution], object] | None = None,
        on_bound: OnBound | None = None,
    ) -> "Search":
        """A search on another instance that ends no later than this one.

        The callbacks hear of its improvements, for example to carry them over to this search.
        """
        child = Search(
            instance,
            seconds=seconds,
            threads=threads or self.threads,
            seed=self.seed if seed is None else seed,
            options=self.options,
        )
        child._record.on_offer, child._record.on_bound = on_offer, on_bound
        # The child keeps its parent alive, so that a stop from further up still reaches it.
        child._lock, child.notes, child._parent = self._lock, self.notes, self
        child.provers, child.certifying = self.provers, self.certifying
        with self._lock:
            child.deadline[0] = min(child.deadline[0], self.deadline[0])
            self._children.add(child)
        return child


def unlimited() -> Search:
    """A search that never stops by itself, for compiled loops that are called outside any run."""
    return Search(Question.of([[0]], "c1p").instance())
