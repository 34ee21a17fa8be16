"""Shrink a failure until no row or column can go, and then look for any smaller one."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ferrers.core.instance import Question
from ferrers.validation.cases import Case, restricted
from ferrers.validation.counterexamples import Counterexample, is_miss, is_proved_miss
from ferrers.validation.judging import Judge, Trial, recalled, remember
from ferrers.validation.smaller import Sweep, unweighted
from ferrers.validation.store import Store
from ferrers.workers.runner import Progress

# Sides longer than this lose whole runs of lines first, which saves many slow proofs.
_SHORT_SIDE = 12


@dataclass
class Shrinker:
    """Works on the failure `start` of a judge's only contestant, and passes on each `found`."""

    judge: Judge
    start: Trial
    found: Callable[[Counterexample], object]
    progress: Progress | None = None
    example: Counterexample | None = None

    @property
    def can_shrink(self) -> bool:
        """After a death or a timeout, each step would cost a new process or a whole time limit."""
        return self.start.outcomes[0].kind in ("", "crashed", "wrong")

    def sweep(self, seconds: float) -> None:
        """Go through the matrices with fewer cells than the example."""
        if self.example is None or self.example.smallest:
            return
        sweep = Sweep(self.judge, self._is_example, time.monotonic() + seconds, self.progress)
        if trial := sweep.first_failure(self.example.question):
            self._step(trial, sweep.complete)
        if sweep.complete and _is_unweighted(self.start.case.question):
            self._keep(replace(self.example, minimal=True, smallest=True))

    def _fails(self, trial: Trial) -> bool | None:
        """Whether the trial fails as the first did: by a miss, or by the same invalid answer."""
        if self.start.outcomes[0].scored:
            return is_miss(trial)
        return _cause(trial) == _cause(self.start)

    def _is_example(self, trial: Trial) -> bool | None:
        """A miss whose optimum is unproved may be a step, but is no example."""
        verdict = self._fails(trial)
        return None if verdict and is_miss(trial) and not is_proved_miss(trial) else verdict

    def _step(self, trial: Trial, minimal: bool) -> None:
        if self._is_example(trial):
            self._keep(Counterexample.of(trial, minimal))

    def _keep(self, example: Counterexample) -> None:
        self.example = example
        self.found(example)

    def shrink(self, store: Store | None, seconds: float | None) -> None:
        """Remove lines for as long as the failure stays."""
        current, deadline = (
            self.start,
            time.monotonic() + (math.inf if seconds is None else seconds),
        )
        sides = (0,) if current.case.question.problem.symmetric else (0, 1)
        lines = sum(current.case.question.matrix.shape)
        longest = max(current.case.question.matrix.shape)
        width = longest // 2 if longest > _SHORT_SIDE else 1
        self._step(current, False)
        while True:
            before, decided = current, True
            for side in sides:
                start = 0
                while start < (size := current.case.question.matrix.shape[side]) and width < size:
                    smaller = _without(current.case, side, slice(start, start + width))
                    if (trial := self.judge.before(deadline, recalled(smaller, store))) is None:
                        return
                    remember(trial, store)
                    if verdict := self._fails(trial):
                        self._step(current := trial, False)
                    else:
                        start += width
                        decided &= verdict is not None
                    if self.progress:
                        self.progress(lines - sum(current.case.question.matrix.shape), lines)
            if width == 1 and current is before:
                self._step(current, decided)
                return
            width = max(1, width // 2)


def _without(case: Case, side: int, gone: slice) -> Case:
    kept = [np.arange(size) for size in case.question.matrix.shape]
    for each in (0, 1) if case.question.problem.symmetric else (side,):
        kept[each] = np.delete(kept[each], gone)
    return Case(case.name, restricted(case.question, *kept))


def _cause(trial: Trial) -> tuple[str, str]:
    outcome = trial.outcomes[0]
    return outcome.kind, outcome.reason.split(":")[0] if outcome.kind == "crashed" else ""


def _is_unweighted(question: Question) -> bool:
    """Whether the sweep covers such questions; with weights, a smaller one might fail."""
    own, plain = question.costs, unweighted(question, question.matrix.values).costs
    return own.unit == plain.unit and np.array_equal(own.weights, plain.weights)
