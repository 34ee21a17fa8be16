"""Keep each heuristic's worst cases during a campaign, and work on them afterwards."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from ferrers.validation.cases import Case, Model
from ferrers.validation.contestants import Builtin
from ferrers.validation.counterexamples import Counterexample, Shrinker, is_miss, is_proved_miss
from ferrers.validation.hunting import badness, hunt
from ferrers.validation.judging import Judge, Trial
from ferrers.validation.results import Results
from ferrers.validation.store import Store
from ferrers.validation.tallies import Standing
from ferrers.workers.runner import Progress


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
        self._suspects = [
            _Suspect(Judge([contestant], judge.budget), standing)
            for contestant, standing in zip(judge.contestants, report.heuristics, strict=True)
        ]
        self._ground, self._stage, self._progress = ground, stage, progress

    def watch(self, trial: Trial) -> None:
        for suspect, outcome in zip(self._suspects, trial.outcomes, strict=True):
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

    def shrink(self, store: Store | None, seconds: float | None) -> None:
        self.keep_as_they_are()
        for suspect in self._suspects:
            standing = suspect.standing
            shrinker = Shrinker(suspect.judge, store, seconds, self._progress)
            if suspect.worst or suspect.invalid:
                self._stage(f"shrinking {standing.name}")
            if suspect.worst:
                shrinker.miss(suspect.worst, partial(setattr, standing, "counterexample"))
            if suspect.invalid:
                shrinker.invalid(suspect.invalid, partial(setattr, standing, "invalid_example"))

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
