"""The totals of a whole campaign."""

import re
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Self

from ferrers.core.errors import unknown_name
from ferrers.validation.cases import Model
from ferrers.validation.counterexamples import Counterexample
from ferrers.validation.estimates import holm
from ferrers.validation.judging import Trial
from ferrers.validation.tallies import Comparison, Mark, Standing

FORMAT = 1


@dataclass(repr=False, slots=True)
class Results:
    """The numbers of a Report, from which each of its forms is made."""

    model: Model
    source: str
    seed: int
    heuristics: list[Standing]
    comparisons: list[Comparison]
    instances: int = 0
    proved: int = 0
    reused: int = 0
    seconds: float = 0.0
    interrupted: bool = False
    notes: list[str] = field(default_factory=list)

    @classmethod
    def empty(cls, model: Model, source: str, seed: int, names: list[str]) -> Self:
        pairs = [Comparison(*pair) for pair in combinations(names, 2)]
        return cls(model, source, seed, [Standing(name=name) for name in names], pairs)

    def record(self, trial: Trial) -> list[Mark]:
        """Count one trial, and return its outcomes in the user's numbers."""
        self.instances += 1
        self.proved += trial.proved
        self.reused += trial.case.stored is not None
        marks = [Mark.of(trial, outcome) for outcome in trial.outcomes]
        for standing, outcome, mark in zip(self.heuristics, trial.outcomes, marks, strict=True):
            if not standing.dropped:
                standing.record(trial, outcome, mark)
        number = trial.case.question.costs.number
        scores = [
            None if standing.dropped else outcome.scored
            for standing, outcome in zip(self.heuristics, trial.outcomes, strict=True)
        ]
        costs = [number(s.cost) if s and s.least == s.cost else None for s in scores]
        for pair, (first, second) in zip(self.comparisons, combinations(costs, 2), strict=True):
            if first is not None and second is not None:
                pair.add(first - second)
        return marks

    def finish(self, seconds: float) -> None:
        self.seconds = round(seconds, 3)
        adjusted = holm([pair.p_value for pair in self.comparisons])
        for pair, p_value in zip(self.comparisons, adjusted, strict=True):
            pair.p_holm = p_value
        for standing in self.heuristics:
            standing.by_size = {s: standing.by_size[s] for s in sorted(standing.by_size, key=_bulk)}
            standing.by_noise = dict(sorted(standing.by_noise.items()))
            order = sorted(standing.groups, key=lambda group: (_bulk(group[0]), group[1]))
            standing.groups = {group: standing.groups[group] for group in order}
            if standing.always_invalid:
                which = "its first" if standing.dropped else "all"
                then = ", so it was given up" if standing.dropped else ""
                _, reason = max(standing.reasons.values(), key=lambda entry: entry[0])
                self.notes.append(
                    f"{standing.name} is invalid on {which} {standing.instances} "
                    f"instances{then}: {reason}"
                )
        if self.interrupted:
            self.notes.append(f"interrupted: the report covers {self.instances} instances")
        if unproved := self.instances - self.proved:
            self.notes.append(
                f"{unproved} of {self.instances} optima are not proved: their gaps are ranges, "
                "and they count as neither hit nor miss"
            )

    def __getitem__(self, name: str) -> Standing:
        standings = {standing.name: standing for standing in self.heuristics}
        if name not in standings:
            raise unknown_name("heuristic", name, standings)
        return standings[name]

    @property
    def failed(self) -> bool:
        """Whether a heuristic gave no valid answer. Beside others, one of ours may decline."""
        broken = [each for each in self.heuristics if each.always_invalid]
        return broken == self.heuristics or any(set(each.reasons) != {"refused"} for each in broken)

    @property
    def longest(self) -> Standing:
        """A heuristic that met every instance, and so has every group."""
        return max(self.heuristics, key=lambda standing: standing.instances)

    @property
    def hits(self) -> int:
        return self._only.hits

    @property
    def invalid(self) -> int:
        return self._only.invalid

    @property
    def counterexample(self) -> Counterexample | None:
        return self._only.counterexample

    @property
    def _only(self) -> Standing:
        if len(self.heuristics) > 1:
            raise AttributeError("this report has several heuristics; use report[name]")
        return self.heuristics[0]

    def to_dict(self) -> dict[str, Any]:
        """The JSON form. With one heuristic, its keys are also at the top level."""
        heuristics = [standing.to_dict() for standing in self.heuristics]
        return {
            "format": FORMAT,
            "problem": self.model.problem,
            "k": self.model.k,
            "source": self.source,
            "seed": self.seed,
            "seconds": self.seconds,
            "interrupted": self.interrupted,
            "failed": self.failed,
            "notes": list(self.notes),
            "instances": self.instances,
            "proved": self.proved,
            "reused": self.reused,
            **(heuristics[0] if len(heuristics) == 1 else {}),
            "heuristics": heuristics,
            "comparisons": [pair.to_dict() for pair in self.comparisons],
        }


def _bulk(size: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", size)]
