"""Run a task on a question, from the user's limits to a checked Result."""

import inspect
import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeAlias

from ferrers.api.services import NO_SERVICES, Services
from ferrers.core.arguments import seconds_or_none, thread_count, whole_number
from ferrers.core.check import check_result
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.running import supervise
from ferrers.core.search import Search

# Called a few times a second with the seconds so far, the best cost if any, and the bound.
# One that has a parameter `needed` also gets the estimated seconds to a proof, or None.
Watcher: TypeAlias = Callable[..., object]
_CHECK_SECONDS = 2e-8  # Kept back for each cell, to build the last solution and check it.


@dataclass(frozen=True)
class Limits:
    """The checked limits of one call. Its clock starts when it is made."""

    seconds: float | None
    threads: int
    seed: int
    iterations: int | None
    started: float = field(default_factory=time.monotonic)

    @classmethod
    def of(
        cls, time_limit: object, threads: object = None, seed: object = 0, iterations: object = None
    ) -> "Limits":
        return cls(
            seconds_or_none("time_limit", time_limit),
            thread_count(threads),
            whole_number("seed", seed, 0),
            None if iterations is None else whole_number("iterations", iterations, 1),
        )

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def sooner(self, seconds: float) -> "Limits":
        """The same limits, ending this much earlier."""
        return self if self.seconds is None else replace(self, seconds=self.seconds - seconds)

    def search(self, question: Question, options: Mapping[str, Any] | None = None) -> Search:
        """A search that ends when these limits do."""
        instance = question.instance()
        spent = self.elapsed + _CHECK_SECONDS * instance.gain.size
        return Search(
            instance,
            seconds=None if self.seconds is None else max(0.0, self.seconds - spent),
            threads=self.threads,
            seed=self.seed % 2**63,
            iterations=self.iterations and min(self.iterations, 2**62),
            options=options,
        )


def run(
    question: Question,
    name: str,
    task: Callable[[Search], object],
    limits: Limits,
    options: Mapping[str, Any] | None = None,
    progress: Watcher | None = None,
    services: Services = NO_SERVICES,
) -> Result:
    """Let `task` work on a new search, and return what it found under the method `name`."""
    search = limits.search(question, options)
    tick = partial(report_progress, progress, question, search, limits)
    with services.serving(question, search):
        interrupted = supervise(search, lambda: task(search), tick, services.checkpoint is not None)
    return conclude(question, search, name, limits, interrupted)


def report_progress(
    progress: Watcher | None, question: Question, search: Search, limits: Limits
) -> None:
    """Tell `progress`, if there is one, how far a search has come."""
    if progress:
        number = question.costs.number
        cost = None if search.best is None else number(search.cost)
        more = {"needed": _magnitude(search.needed())} if _takes_needed(progress) else {}
        progress(limits.elapsed, cost, number(search.bound), **more)


def _takes_needed(progress: Watcher) -> bool:
    try:
        return "needed" in inspect.signature(progress).parameters
    except (TypeError, ValueError):  # A built-in function may have no signature.
        return False


def _magnitude(seconds: float) -> float | None:
    """An estimate as the nearest power of ten, which is all that it is good for."""
    return None if seconds == math.inf else 10.0 ** max(0, round(math.log10(seconds + 1e-9)))


def conclude(
    question: Question, search: Search, name: str, limits: Limits, interrupted: bool = False
) -> Result:
    """The checked Result of a search that has ended."""
    if search.best is None:
        search.note(f"{name} found no allowed solution, so the answer is a uniform matrix")
        search.offer(search.instance.uniform())
    assert search.best is not None
    number, proved_by = question.costs.number, search.closed and search.provers
    if not search.closed and (needed := _magnitude(search.needed())):
        search.details["seconds_needed"] = needed
    result = Result(
        question,
        search.best,
        number(search.cost),
        number(search.bound),
        name,
        limits.seed,
        round(limits.elapsed, 6),
        interrupted,
        tuple((round(t - limits.started, 6), number(c), number(b)) for t, c, b in search.history),
        tuple(search.notes),
        search.details | ({"proved_by": sorted(search.provers)} if proved_by else {}),
    )
    check_result(result)
    return result
