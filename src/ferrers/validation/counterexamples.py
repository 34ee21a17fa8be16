"""Shrink a failure until no row or column can go."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ferrers.core.arrays import as_strings
from ferrers.core.instance import Question
from ferrers.validation.cases import Case, restricted
from ferrers.validation.judging import Judge, Trial, recalled, remember
from ferrers.validation.store import Store
from ferrers.workers.runner import Progress

# Sides longer than this lose whole runs of lines first, which saves many slow proofs.
_SHORT_SIDE = 12


@dataclass(frozen=True, repr=False)
class Counterexample:
    """A matrix on which a heuristic misses the proved optimum, or is invalid for `reason`.

    `minimal` says that the failure goes away without any one row or column (without any one
    row and its column, in the symmetric problems). `instance` names the case that it came from.
    """

    question: Question
    instance: str
    heuristic_cost: int | float | None
    optimum: int | float | None
    ratio: float | None
    reason: str | None
    minimal: bool

    @classmethod
    def of(cls, trial: Trial, minimal: bool = False) -> "Counterexample":
        """The failure of a trial's only contestant."""
        question, outcome = trial.case.question, trial.outcomes[0]
        number = question.costs.number
        optimum = number(trial.lower) if trial.proved else None
        if outcome.scored is None:
            return cls(question, trial.case.name, None, optimum, None, outcome.reason, minimal)
        cost, ratio = number(outcome.scored.cost), trial.ratio(outcome)
        return cls(question, trial.case.name, cost, optimum, ratio, None, minimal)

    @property
    def matrix(self) -> list[str]:
        """One string of 0 and 1 a row, as `ferrers.solve` accepts. A missing cell is 0."""
        return as_strings(self.question.matrix.values)

    @property
    def weights(self) -> list[list[int | float]] | None:
        """The cost of flipping each cell, `one_weight` included; None if every flip costs 1."""
        costs = self.question.costs
        if costs.unit == 1 and (costs.weights == 1).all():
            return None
        return [[costs.number(weight) for weight in row] for row in costs.weights.tolist()]

    @property
    def gap(self) -> float:
        """The cost less the optimum; infinite for an invalid answer."""
        if self.heuristic_cost is None or self.optimum is None:
            return np.inf
        return self.heuristic_cost - self.optimum

    @property
    def headline(self) -> str:
        shape = "{} x {}".format(*self.question.matrix.shape)
        return f"{shape}, {self.reason or f'cost {self.heuristic_cost}, optimum {self.optimum}'}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "matrix": self.matrix,
            "heuristic_cost": self.heuristic_cost,
            "optimum": self.optimum,
            "ratio": json_ratio(self.ratio),
            "reason": self.reason,
            "minimal": self.minimal,
            "instance": self.instance,
            "k": self.question.k,
            "flips": self.question.costs.flips,
            "weights": self.weights,
            "missing": np.argwhere(self.question.matrix.missing).tolist(),
        }

    def __repr__(self) -> str:
        return f"<Counterexample {'/'.join(self.matrix)}: {self.headline}>"


def json_ratio(ratio: float | None) -> float | str | None:
    return "inf" if ratio == np.inf else ratio


def is_miss(trial: Trial) -> bool | None:
    """Whether a trial's only contestant is valid and above the optimum; None if unknown."""
    outcome = trial.outcomes[0]
    if outcome.scored is None:
        return None if outcome.kind in ("timeout", "unchecked") else False
    low, high = trial.gap(outcome)
    return True if low else None if high else False


def is_proved_miss(trial: Trial) -> bool:
    scored = trial.outcomes[0].scored
    return bool(scored and scored.least == scored.cost and trial.proved and is_miss(trial))


@dataclass
class Shrinker:
    """Shrinks the failures of a judge's only contestant, for at most `seconds` each."""

    judge: Judge
    store: Store | None
    seconds: float | None
    progress: Progress | None = None

    def miss(self, start: Trial, found: Callable[[Counterexample], object]) -> None:
        """Pass ever smaller misses to `found`. One whose optimum is unproved is only a step."""

        def step(trial: Trial, minimal: bool) -> None:
            if is_proved_miss(trial):
                found(Counterexample.of(trial, minimal))

        self._shrink(start, is_miss, step)

    def invalid(self, start: Trial, found: Callable[[Counterexample], object]) -> None:
        """Pass ever smaller matrices with the same kind of invalid answer to `found`."""

        def cause(trial: Trial) -> tuple[str, str]:
            outcome = trial.outcomes[0]
            return outcome.kind, outcome.reason.split(":")[0] if outcome.kind == "crashed" else ""

        if start.outcomes[0].kind in ("crashed", "wrong"):
            self._shrink(
                start,
                lambda trial: cause(trial) == cause(start),
                lambda trial, minimal: found(Counterexample.of(trial, minimal)),
            )
        else:  # Each step would cost a new process, or a whole time limit.
            found(Counterexample.of(start))

    def _shrink(
        self,
        current: Trial,
        fails: Callable[[Trial], bool | None],
        step: Callable[[Trial, bool], object],
    ) -> None:
        deadline = time.monotonic() + (np.inf if self.seconds is None else self.seconds)
        sides = (0,) if current.case.question.problem.symmetric else (0, 1)
        lines = sum(current.case.question.matrix.shape)
        longest = max(current.case.question.matrix.shape)
        width = longest // 2 if longest > _SHORT_SIDE else 1
        step(current, False)
        while True:
            before, decided = current, True
            for side in sides:
                start = 0
                while start < (size := current.case.question.matrix.shape[side]) and width < size:
                    trial = self._without(current.case, side, slice(start, start + width), deadline)
                    if trial is None:
                        return
                    if verdict := fails(trial):
                        step(current := trial, False)
                    else:
                        start += width
                        decided &= verdict is not None
                    if self.progress:
                        self.progress(lines - sum(current.case.question.matrix.shape), lines)
            if width == 1 and current is before:
                step(current, decided)
                return
            width = max(1, width // 2)

    def _without(self, case: Case, side: int, gone: slice, deadline: float) -> Trial | None:
        """The trial on the case less some lines, or None if the deadline came first."""
        if (left := deadline - time.monotonic()) <= 0:
            return None
        kept = [np.arange(size) for size in case.question.matrix.shape]
        for each in (0, 1) if case.question.problem.symmetric else (side,):
            kept[each] = np.delete(kept[each], gone)
        smaller = Case(case.name, restricted(case.question, *kept))
        judge = Judge(self.judge.contestants, self.judge.budget.within(left))
        trial = judge(recalled(smaller, self.store))
        remember(trial, self.store)
        # A method that the deadline cut short has not been given its chance.
        return trial if time.monotonic() < deadline else None
