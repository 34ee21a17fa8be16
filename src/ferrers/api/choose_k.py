"""`k="auto"`: choose the number of nested blocks by minimum description length."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ferrers.api.registry import method_named
from ferrers.api.run import Limits, Watcher, conclude, report_progress
from ferrers.core.errors import TooLargeError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.running import supervise
from ferrers.core.search import Search
from ferrers.heuristics.anneal.solver import solve as anneal
from ferrers.heuristics.knested import entries, svd
from ferrers.heuristics.knested.mdl import least_nested_bits, nested_bits, uniform_bits

Task = Callable[[Search], object]

# The thesis tries k up to here. The scan goes further while the best k is over half the last.
_USUAL_LARGEST = 20
# Of the time limit, what a proof may take; a comparison of one k may take half as much.
_SHARE = 0.1
# How much longer than the shortest a survey's code may be, if a better solution is to make it win.
_MARGIN = 0.05


def choose_k(
    question: Question,
    name: str,
    task: Task,
    limits: Limits,
    settings: Mapping[str, Any] | None = None,
    progress: Watcher | None = None,
) -> Result:
    """The result for the k whose solution has the shortest code (Junttila 2011, section 6.5).

    The thesis's own heuristics run on every k. Any other method would use all the time it is
    given, so SVD-k-Sim surveys the values of k and the method works on the promising ones. An
    exact method leaves those to annealing, and tries to prove the chosen one only.
    """
    method, root = method_named(name), limits.search(question, settings)
    trials = _Trials(question, root)

    def work() -> None:
        if method in entries.METHODS or not trials.survey():
            trials.scan(task, root, root.iterations)
            return
        seconds = (limits.seconds or math.inf) * _SHARE
        trials.refine(anneal if method.exact else task, seconds / 2, _MARGIN)
        if method.exact:
            trials.prove(task, seconds)

    interrupted = supervise(
        root, work, lambda: report_progress(progress, question, trials.leader or root, limits)
    )
    search = trials.report()
    return conclude(replace(question, k=search.instance.k), search, name, limits, interrupted)


class _Trials:
    """A search for each k tried, and the length of the code for its best solution."""

    def __init__(self, question: Question, root: Search) -> None:
        self.question, self.root = question, root
        self.searches: dict[int, Search] = {}
        self.bits: dict[int, float] = {}
        self.late: dict[int, bool] = {}  # Whether the last run on each k ran out of time.
        self.leader: Search | None = None
        self.hurried = False  # Whether the scan was short of time.

    def ranking(self) -> list[int]:
        """The values of k tried, the shortest code first."""
        return sorted(self.bits, key=self.bits.__getitem__)

    def largest(self, best: int, bits: float) -> int:
        """The last k worth trying, given the best k so far and the length of its code."""
        matrix = self.question.matrix
        last = min(max(_USUAL_LARGEST, 2 * best), matrix.shape[1])
        while last > best + 1 and least_nested_bits(matrix, last) >= bits:
            last -= 1
        return last

    def survey(self) -> bool:
        """Scan with SVD-k-Sim in at most half the time; false if the matrix is too large for it."""
        try:
            self.scan(svd.sim, self.root.slice(_limit(self.root.remaining / 2)), None)
        except TooLargeError:
            return False
        finally:
            for search in self.searches.values():
                search.notes.clear()  # They would be read as the named method's.
        return True

    def scan(self, task: Task, clock: Search, iterations: int | None) -> None:
        """Run the task for k = 1, 2, ..., sharing out the time that `clock` has."""
        # The length of a code without any pattern gives a first idea of how many k will follow.
        plain = uniform_bits(self.question.matrix)
        k, last = 1, self.largest(1, plain)
        while k <= last:
            self.run(task, k, clock.remaining / (last - k + 1), iterations)
            self.hurried |= self.late[k]
            best = self.ranking()[0]
            k, last = k + 1, self.largest(best, self.bits[best])
            if clock.stopped:
                self.hurried |= k <= last
                return

    def refine(self, task: Task, seconds: float, margin: float) -> None:
        """Run the task once on each k whose code is within `margin` of the shortest."""
        done: set[int] = set()
        while not self.root.stopped:
            longest = (1 + margin) * min(self.bits.values())
            waiting = [k for k in self.ranking() if self.bits[k] <= longest and k not in done]
            if not waiting:
                return
            share = self.root.remaining / len(waiting)
            # A budget of iterations is the user's own rule for stopping.
            budget = self.root.iterations
            self.run(task, waiting[0], share if budget else min(share, seconds), budget)
            done.add(waiting[0])

    def prove(self, task: Task, seconds: float) -> None:
        """Run an exact method on the best k, and say what kept it from a proof."""
        try:
            self.refine(task, seconds, 0)
        except TooLargeError as error:
            self.searches[self.ranking()[0]].note(f"the cost is not proved: {error}")
            return
        best = self.ranking()[0]
        if self.late[best] and not (self.searches[best].closed or self.root.stopped):
            self.searches[best].note(f"to spend the whole time limit on a proof, ask for k={best}")

    def run(self, task: Task, k: int, seconds: float, iterations: int | None) -> None:
        """Let the task work on this k, and bring the code lengths up to date."""
        if k not in self.searches:
            self.searches[k] = self.root.sub(replace(self.root.instance, k=k))
            self.searches[k].notes = []
        search = self.searches[k]
        if search.closed:
            return
        part = search.slice(_limit(seconds), iterations=iterations)
        task(part)
        self.late[k] = part.stopped and not part.closed
        if search.best is None:
            search.offer(search.instance.uniform())
        assert search.best is not None
        # A solution that leaves blocks unused is also one for a smaller k.
        used = self.searches.get(len(search.best.blocks), search)
        used.offer(search.best)
        for each in {search, used}:
            assert each.best is not None
            count = each.instance.k
            self.bits[count] = nested_bits(self.question.matrix, each.best, count)
        self.leader = self.searches[self.ranking()[0]]

    def report(self) -> Search:
        """The search of the chosen k, with the code lengths among its details."""
        search, number = self.leader, self.question.costs.number
        assert search is not None
        plain = uniform_bits(self.question.matrix)
        search.details["uniform_bits"] = plain
        search.details["code_lengths"] = [
            {
                "k": k,
                "bits": self.bits[k],
                "cost": number(each.cost),
                "lower_bound": number(each.bound),
            }
            for k, each in self.searches.items()
        ]
        if plain <= self.bits[search.instance.k]:
            search.note(
                f"a code that assumes no pattern is shorter ({plain:.1f} bits), so description "
                "length supports no number of nested blocks"
            )
        if self.hurried:
            search.note("the scan over k was cut short; with more time another k may be chosen")
        return search


def _limit(seconds: float) -> float | None:
    return None if math.isinf(seconds) else seconds
