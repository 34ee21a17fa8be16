"""What the schedule knows of an engine: it works a turn at a time, and can be paused between."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ferrers.core.search import Claim, Search
from ferrers.exact.constants import RESTART_GROWTH

State: TypeAlias = Mapping[str, Any]  # Numbers, text, lists and arrays, for a checkpoint.
ANY_NUMBER = 2**30


def _here(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


@dataclass(frozen=True)
class Turn:
    """A thread's time with one engine.

    `age` is the time that the engine's part has had so far, and `crowd` the number of threads that
    might join in; `alone` says that no other engine is waiting. A `remote` turn stands for a thread
    of a cluster, where `call` runs a function.
    """

    search: Search
    end: float = math.inf
    age: float = 0.0
    crowd: int = 1
    alone: bool = False
    remote: bool = False
    call: Callable[..., Any] = _here

    @property
    def seconds(self) -> float:
        return max(0.0, self.end - time.monotonic())

    @property
    def over(self) -> bool:
        return time.monotonic() >= self.end or self.search.stopped


class Engine:
    """Something that improves a search's incumbent or bound. Making one must cost next to nothing.

    `bound` is the best that it has proved itself, `spent` the time that it has had, and `step` how
    long its next piece of work must be left alone.
    """

    name = ""
    certifies = True  # Its bounds come with claims.

    def __init__(self, search: Search) -> None:
        self.search = search.slice(engine=self.name)
        self.bound = 0
        self.spent = self.step = 0.0
        self.finished = False

    @property
    def seconds(self) -> float:
        """About how long one thread still needs for a proof; infinite if that is unknown."""
        return math.inf

    @property
    def seats(self) -> int:
        """How many threads can work now."""
        return 1

    @property
    def dealing(self) -> bool:
        """Whether it has open nodes for remote turns."""
        return False

    @property
    def steers(self) -> bool:
        """Whether it has work for this machine while a cluster takes its nodes."""
        return False

    def work(self, turn: Turn) -> None:
        raise NotImplementedError

    def prove(self, bound: int, claim: Claim | None = None) -> None:
        self.bound = max(self.bound, bound)
        self.search.prove(bound, claim)

    def save(self) -> State:
        """What `restore` needs to go on. It may be called while threads are at work."""
        return {}

    def restore(self, state: State) -> None:
        """Go on from a saved state."""

    def close(self) -> None:
        """Free what the engine holds, once no thread is at work."""


Task: TypeAlias = Callable[[Turn], bool]  # Says whether it is done, or needs another turn.


class Staged(Engine):
    """An engine whose work comes in stages. The tasks of one stage may run side by side."""

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._stages = self.stages()
        self._waiting: deque[Task] = deque()
        self._running = 0
        self._lock = threading.Lock()

    def stages(self) -> Iterator[Sequence[Task]]:
        """Each stage's tasks. The code after a `yield` runs only when all of them are done."""
        raise NotImplementedError

    @property
    def seats(self) -> int:
        return max(1, len(self._waiting) + self._running)

    def work(self, turn: Turn) -> None:
        while not turn.over and (task := self._take()):
            # A task that the stop cut short must not pass for done.
            done = task(turn) and not self.search.stopped
            with self._lock:
                self._running -= 1
                if not done:
                    self._waiting.append(task)

    def _take(self) -> Task | None:
        with self._lock:
            while not (self._waiting or self._running or self.finished):
                stage = next(self._stages, None)
                self.finished = stage is None
                self._waiting.extend(stage or ())
            self._running += bool(self._waiting)
            return self._waiting.popleft() if self._waiting else None


def at_once(function: Callable[..., object], *arguments: Any) -> Task:
    """The task of a call that is done when it returns."""

    def task(turn: Turn) -> bool:
        function(*arguments)
        return True

    return task


class Restarts(Engine):
    """A solver that cannot be paused, started afresh with ever more time; at first `seconds`."""

    certifies = False

    def __init__(
        self,
        search: Search,
        name: str,
        solver: Callable[[Search], object],
        seconds: float,
        threads: int = 1,
    ) -> None:
        self.name = name
        super().__init__(search)
        self.step, self._solver, self._threads = seconds, solver, threads
        self._tries = 0

    def work(self, turn: Turn) -> None:
        search = self.search
        attempt = search.sub(
            search.instance,
            None if turn.alone or self.step == math.inf else self.step,
            threads=self._threads,
            seed=search.seed + self._tries,
            on_offer=search.offer,
            on_bound=self.prove,
        )
        attempt.engine = self.name
        if search.best:
            attempt.offer(search.best)
        self._solver(attempt)
        self.finished = not attempt.stopped  # It gave up with time to spare.
        self.step, self._tries = self.step * RESTART_GROWTH, self._tries + 1
