"""Keep each heuristic's worst cases during a campaign, and work on them afterwards."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from ferrers.validation.cases import Case, Model
from ferrers.validation.contestants import Builtin
from ferrers.validation.counterexamples import Counterexample, is_miss, is_proved_miss
from ferrers.validation.hunting import badness, hunt
from ferrers.validation.judging import Judge, Trial
from ferrers.validation.results import Results
from ferrers.validation.shrinking import Shrinker
from ferrers.validation.store import Store
from ferrers.validation.tallies import Standing
from ferrers.workers.runner import Progress

_SWEEP_SECONDS = 30.0  # For the smaller matrices, if shrinking has no limit.


@dataclass
class _Suspect:
    """One heuristic's worst miss, its first invalid answer, and its best start for a hunt."""

    judge: Judge
    standing: Standing
    worst: Trial | None = None
    invalid: Trial | None = None
    steepest: Trial | None = None

    def consider(self, trial: Trial, ground: tuple[int, int]) -> None:
        if trial.outcomes[0].scored is None:
            self.invalid = self.invalid or trial
        elif is_miss(trial):
            self.worst = max(self.worst or trial, trial, key=_severity)
            if is_proved_miss(trial) and trial.case.question.matrix.shape == ground:
                self.steepest = max(self.steepest or trial, trial, key=badness)

    def add_optima(self) -> None:
        """Give each miss an optimal solution, of which the store keeps only the cost."""
        for name in ("counterexample", "hunted"):
            if example := getattr(self.standing, name):
                best = self.judge.reference(example.question)
                if example.question.costs.number(best.cost) == example.optimum:
                    setattr(self.standing, name, replace(example, optimal=best.solution))

    @property
    def is_exact(self) -> bool:
        contestant = self.judge.contestants[0]
        return isinstance(contestant, Builtin) and contestant.method.exact


class Failures:
    """Fills in a report's counterexamples. `ground` is the shape on which to hunt."""

    def __init__(
        self,
        judge: Judge,
        report: Results,
        ground: tuple[int, int],
        stage: Callable[[str], object],
        progress: Progress | None,
    ) -> None:
        self._all = [
            _Suspect(Judge([contestant], judge.budget), standing)
            for contestant, standing in zip(judge.contestants, report.heuristics, strict=True)
        ]
        self._ground, self._stage, self._progress = ground, stage, progress

    @property
    def _suspects(self) -> list[_Suspect]:
        """A heuristic that fails everywhere has a fault, which no matrix would help to find."""
        return [suspect for suspect in self._all if not suspect.standing.always_invalid]

    def watch(self, trial: Trial) -> None:
        for suspect, outcome in zip(self._all, trial.outcomes, strict=True):
            suspect.consider(replace(trial, outcomes=(outcome,)), self._ground)

    def hunt(self, model: Model, starts: Iterator[Case], seconds: float) -> None:
        """Share the time among the heuristics; exact methods get some only if they are alone."""
        hunted = [suspect for suspect in self._suspects if not suspect.is_exact] or self._suspects
        for suspect in hunted:
            standing = suspect.standing
            self._stage(f"hunting {standing.name}")
            first = [suspect.steepest.case] if suspect.steepest else []
            share = seconds / len(hunted)
            standing.hunt_tries = 0
            for trial in hunt(suspect.judge, model, chain(first, starts), share, self._progress):
                standing.hunt_tries += 1
                suspect.consider(trial, self._ground)

    def shrink(self, store: Store | None, seconds: float | None, smallest: bool) -> None:
        """Shrink each failure for `seconds`. If `smallest`, share what is left of one such span."""
        self.keep_as_they_are()
        started = time.monotonic()
        shrinkers = [
            (each.standing.name, Shrinker(each.judge, start, keep, self._progress))
            for each in self._suspects
            for start, keep in (
                (each.worst, partial(setattr, each.standing, "counterexample")),
                (each.invalid, partial(setattr, each.standing, "invalid_example")),
            )
            if start
        ]
        shrinkers = [(name, shrinker) for name, shrinker in shrinkers if shrinker.can_shrink]
        for name, shrinker in shrinkers:
            self._stage(f"shrinking {name}")
            shrinker.shrink(store, seconds)
        deadline = time.monotonic() + _SWEEP_SECONDS if seconds is None else started + seconds
        for place, (name, shrinker) in enumerate(shrinkers if smallest else []):
            self._stage(f"smaller matrices for {name}")
            shrinker.sweep((deadline - time.monotonic()) / (len(shrinkers) - place))
        for suspect in self._suspects:
            suspect.add_optima()

    def keep_as_they_are(self) -> None:
        """Report the failures that have no example yet, unshrunk."""
        for suspect in self._suspects:
            standing = suspect.standing
            if suspect.worst and is_proved_miss(suspect.worst) and not standing.counterexample:
                standing.counterexample = Counterexample.of(suspect.worst)
            if suspect.invalid and not standing.invalid_example:
                standing.invalid_example = Counterexample.of(suspect.invalid)
            if suspect.steepest and standing.hunt_tries is not None:
                standing.hunted = Counterexample.of(suspect.steepest)


def _severity(trial: Trial) -> tuple[bool, float, float, int]:
    """Proved misses first, then the gap, then the ratio, then the smaller matrix."""
    outcome, question = trial.outcomes[0], trial.case.question
    gap = question.costs.number(trial.gap(outcome)[0])
    return is_proved_miss(trial), gap, trial.ratio(outcome), -question.matrix.values.size
