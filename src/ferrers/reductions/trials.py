"""Check a reduction or a claim on one structure."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace
from typing import Any

from ferrers.core.errors import TooLargeError
from ferrers.reductions.claims.claim import Claim, RefutedError
from ferrers.reductions.effort import Effort, UndecidedError
from ferrers.reductions.outcomes import Finding, Outcome
from ferrers.reductions.problem import PreconditionError
from ferrers.reductions.reduction import Reduction
from ferrers.workers.loading import failure


class Examiner:
    """The function that workers apply to each (size, structure)."""

    def __init__(self, subject: Reduction | Claim, effort: Effort) -> None:
        self._subject, self._effort = subject, effort
        if isinstance(subject, Reduction):
            # The runner sends a function's module by value, and workers may need the user's.
            self.__module__ = getattr(subject.build, "__module__", __name__)

    def __call__(self, task: tuple[int, Any]) -> list[Outcome]:
        size, structure = task
        subject, effort = self._subject, self._effort.renewed()
        try:
            if isinstance(subject, Claim):
                return [Outcome(subject.examine(structure, effort))]
            instances = subject.source.instances(subject.source.admit(structure), effort)
            return [_Trial(subject, size, instance, effort).run() for instance in instances]
        except PreconditionError as error:
            return [Outcome(refused=error.name)]
        except RefutedError as error:
            return [Outcome(error.answer, self._finding(task, "refuted", error))]
        except UndecidedError as error:
            return [Outcome(undecided=self._finding(task, "undecided", error))]

    def _finding(self, task: tuple[int, Any], kind: str, error: Exception) -> Finding:
        subject = self._subject
        family = subject.family if isinstance(subject, Claim) else subject.source.family
        return Finding(task[0], kind, str(error), family.describe(task[1]))


class _BrokenError(Exception):
    """Its arguments are the kind of counterexample and the reason."""


class _Trial:
    """One instance: both sides are solved apart, and then both maps are tried."""

    def __init__(self, reduction: Reduction, size: int, instance: Any, effort: Effort) -> None:
        self._reduction, self._size = reduction, size
        self._instance, self._effort = instance, effort
        self._target: Any = None
        self._outcome = Outcome()

    def run(self) -> Outcome:
        try:
            self._compare()
        except PreconditionError as error:
            return Outcome(refused=error.name)
        except (MemoryError, TooLargeError) as error:
            self._give_up(failure(error))
        except _BrokenError as error:
            return replace(self._outcome, counterexample=self._finding(*error.args))
        return self._outcome

    def _compare(self) -> None:
        reduction, instance = self._reduction, self._instance
        self._require()
        try:
            solution = reduction.source.solve(instance, self._effort.renewed())
        except UndecidedError as error:
            return self._give_up(f"source: {error}")
        if solution is not None:
            reduction.source.check(instance, solution)
        self._outcome = Outcome(solution is not None)
        with _blaming("build", "no valid target was built"):
            target = reduction.build(self._copy())
            reduction.target.admit(reduction.target.structure_of(target))
        self._target = target
        try:
            witness = reduction.target.solve(target, self._effort.renewed())
        except UndecidedError as error:
            self._give_up(f"target: {error}")
        else:
            self._match(solution, witness)
        if solution is not None:
            with _blaming("forward", "the witness made from a source solution fails"):
                carried = reduction.forward(self._copy(), solution)
                reduction.target.check(target, carried)
            self._carry_back(carried)
        return None

    def _require(self) -> None:
        try:
            self._reduction.require(self._copy())
        except PreconditionError:
            raise
        except Exception as error:
            raise _BrokenError("build", f"a precondition failed: {failure(error)}") from error

    def _match(self, solution: Any, witness: Any) -> None:
        if witness is None:
            if solution is not None:
                raise _BrokenError("incomplete", "the source is a yes, but the target is a no")
            return
        self._reduction.target.check(self._target, witness)
        if solution is None:
            raise _BrokenError("unsound", "the source is a no, but the target is a yes")
        self._carry_back(witness)

    def _carry_back(self, witness: Any) -> None:
        with _blaming("backward", "the source solution made from a witness fails"):
            solution = self._reduction.backward(self._copy(), witness)
            self._reduction.source.check(self._instance, solution)

    def _copy(self) -> Any:
        """A map that changes its argument must not change what it is checked against."""
        return deepcopy(self._instance)

    def _give_up(self, reason: str) -> None:
        self._outcome = Outcome(undecided=self._finding("undecided", reason))

    def _finding(self, kind: str, reason: str) -> Finding:
        source = self._reduction.source.describe(self._instance)
        target = None if self._target is None else self._reduction.target.describe(self._target)
        return Finding(self._size, kind, reason, source, target)


@contextmanager
def _blaming(kind: str, what: str) -> Iterator[None]:
    """Count any error in the reduction's own code, or in what it returns, against it."""
    try:
        yield
    except (MemoryError, TooLargeError):
        raise
    except (Exception, SystemExit) as error:
        raise _BrokenError(kind, f"{what}: {failure(error)}") from error
