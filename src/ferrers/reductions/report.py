"""What `verify` found."""

from dataclasses import asdict, dataclass, field
from typing import Any

from ferrers.reductions.outcomes import Finding, Outcome

FORMAT = 1


@dataclass(repr=False)
class Report:
    """Counts of instances by the source's answer, and the counterexamples, smallest first.

    `checked` is `yes + no + undecided`. It counts instances, of which one of the `structures` may
    give several; `refused` counts the others by the precondition that they break. Sizes up to
    `exhaustive_up_to` were covered in full, and each larger one by `samples` draws from `seed`.
    """

    name: str
    statement: str
    paper: str
    yes_means: str
    family: str
    unit: str
    max_size: int
    exhaustive_up_to: int
    samples: int
    seed: int
    structures: int = 0
    yes: int = 0
    no: int = 0
    refused: dict[str, int] = field(default_factory=dict)
    counterexamples: list[Finding] = field(default_factory=list)
    undecided_instances: list[Finding] = field(default_factory=list)
    interrupted: bool = False
    seconds: float = 0.0
    certified: bool = False  # Every no of the exact engines had its proof checked.

    @property
    def undecided(self) -> int:
        return len(self.undecided_instances)

    @property
    def checked(self) -> int:
        return self.yes + self.no + self.undecided

    @property
    def sampled(self) -> bool:
        return self.max_size > self.exhaustive_up_to

    @property
    def status(self) -> str:
        """'refuted', 'verified' if every instance was decided and there was one, or 'undecided'."""
        if self.counterexamples:
            return "refuted"
        complete = self.checked and not self.undecided and not self.interrupted
        return "verified" if complete else "undecided"

    @property
    def coverage(self) -> str:
        """The range in words."""
        full = f"all {self.family} up to size {self.exhaustive_up_to} ({self.unit})"
        if not self.sampled:
            return full
        first = self.exhaustive_up_to + 1
        sizes = f"size {first}"
        if first < self.max_size:
            sizes = f"each size from {first} to {self.max_size}"
        return f"{full}, and a sample of {self.samples} of {sizes} (seed {self.seed})"

    def add(self, outcome: Outcome) -> None:
        if outcome.refused is not None:
            self.refused[outcome.refused] = self.refused.get(outcome.refused, 0) + 1
        if outcome.undecided:
            self.undecided_instances.append(outcome.undecided)
        if outcome.counterexample:
            self.counterexamples.append(outcome.counterexample)
        self.yes += outcome.answer is True
        self.no += outcome.answer is False

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, which docs/reductions.md describes."""
        derived = ("status", "checked", "undecided", "sampled", "coverage")
        return {"format": FORMAT, **{key: getattr(self, key) for key in derived}, **asdict(self)}

    def __repr__(self) -> str:
        counts = f"{self.yes} yes, {self.no} no, {self.undecided} undecided"
        return f"<Report {self.name}: {self.status}; {counts}>"
