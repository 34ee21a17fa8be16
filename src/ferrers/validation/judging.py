"""Run every contestant on one case, and bound its optimum."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ferrers.api.check import UnfinishedError, certify, scratch_proof
from ferrers.core.errors import CheckError
from ferrers.core.instance import Question
from ferrers.validation.answers import Scored
from ferrers.validation.cases import Case
from ferrers.validation.contestants import Budget, Builtin, Contestant, Isolated, Outcome
from ferrers.validation.store import Store

_NOT_RUN = Outcome(0.0)


@dataclass(frozen=True)
class Trial:
    """The outcomes on one case, whose optimum lies from `lower` to `upper`, in its units.

    `solved` says that the optimum was proved here, without the store or a reduction's theorem.
    """

    case: Case
    outcomes: tuple[Outcome, ...]
    lower: int
    upper: int
    solved: bool

    @property
    def proved(self) -> bool:
        return self.lower == self.upper

    def gap(self, outcome: Outcome) -> tuple[int, int]:
        """The least and the most by which a valid outcome may exceed the optimum."""
        assert outcome.scored
        return max(0, outcome.scored.least - self.upper), outcome.scored.cost - self.lower

    def ratio(self, outcome: Outcome) -> float:
        """The least that cost over optimum may be; infinite for a miss where the optimum is 0."""
        excess = self.gap(outcome)[0]
        return 1 + (excess / self.upper if self.upper else math.inf if excess else 0)


@dataclass(frozen=True)
class Judge:
    """The task function of a campaign."""

    contestants: Sequence[Contestant]
    budget: Budget

    def __call__(self, case: Case) -> Trial:
        # The proof comes last, so that nothing stands between it and the store.
        outcomes = [
            _NOT_RUN if place in case.dropped else each.attempt(case.question, self.budget)
            for place, each in enumerate(self.contestants)
        ]
        upper = min((o.scored.cost for o in outcomes if o.scored), default=None)
        if self.budget.certify:  # Neither the store nor a reduction's theorem has a proof to show.
            case = replace(case, stored=None)
        if case.stored is not None:
            lower, reached = case.stored, case.stored
        elif upper == 0:
            lower, reached = 0, 0
        else:
            reference = self.reference(case.question)
            lower, reached = reference.claimed_bound, reference.cost
        upper = reached if upper is None else min(upper, reached)
        solved = case.stored is None and lower == upper
        if case.threshold is not None and case.answer:
            upper = min(upper, case.threshold)
        elif case.threshold is not None and not self.budget.certify:
            lower = max(lower, case.threshold + 1)
        if lower > upper:
            raise _contradiction(case, lower, upper)
        return Trial(case, tuple(_audited(o, upper) for o in outcomes), lower, upper, solved)

    def reference(self, question: Question) -> Scored:
        """Our best solution and bound within the limit for a proof."""
        auto, seconds = Builtin.of("auto", question.problem.name), self.budget.proof
        if not self.budget.certify:
            return auto.solve(question, seconds, 0)
        with scratch_proof() as proof:
            scored = auto.solve(question, seconds, 0, proof)
            try:
                return replace(scored, claimed_bound=certify(question, proof, seconds))
            except UnfinishedError:
                return replace(scored, claimed_bound=0)

    def before(self, deadline: float, case: Case) -> Trial | None:
        """The trial, or None if it reached the deadline, which may have cut a method short."""
        if (left := deadline - time.monotonic()) <= 0:
            return None
        trial = Judge(self.contestants, self.budget.within(left))(case)
        return trial if time.monotonic() < deadline else None

    def prepare(self) -> None:
        """Raise InputError if some of the user's code cannot be loaded on this machine."""
        for contestant in self.contestants:
            if isinstance(contestant, Isolated):
                contestant.require_loadable()

    def close(self) -> None:
        for contestant in self.contestants:
            contestant.close()


def recalled(case: Case, store: Store | None) -> Case:
    """The case with its stored optimum, if there is one."""
    return replace(case, stored=store.get(case.question)) if store else case


def remember(trial: Trial, store: Store | None) -> None:
    if store and trial.solved:
        store.add(trial.case.question, trial.lower)


def _audited(outcome: Outcome, upper: int) -> Outcome:
    if outcome.scored and outcome.scored.claimed_bound > upper:
        return Outcome.invalid(outcome.seconds, "wrong", "its lower bound exceeds a known cost")
    return outcome


def _contradiction(case: Case, lower: int, upper: int) -> CheckError:
    number = case.question.costs.number
    cause = "this is a fault in ferrers" if case.stored is None else "the store is damaged"
    if case.threshold is not None:
        cause = f"the case's own answer is wrong, or else {cause}"
    return CheckError(
        f"on {case.name}, the bound {number(lower)} exceeds the cost {number(upper)}; {cause}"
    )
