"""The running totals of a campaign. Nothing here grows with the number of instances."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from ferrers.validation.contestants import Outcome
from ferrers.validation.counterexamples import Counterexample, json_ratio
from ferrers.validation.estimates import Mean, recovery, sign_test, wilson
from ferrers.validation.judging import Trial

Interval = tuple[float, float]


@dataclass(frozen=True)
class Mark:
    """One outcome in the user's numbers. `gap` and `ratio` are None if it is invalid."""

    proved: bool
    seconds: float
    gap: Interval | None = None
    ratio: float | None = None
    recovered: tuple[float | None, ...] = (None, None)
    found_yes: bool | None = None

    @classmethod
    def of(cls, trial: Trial, outcome: Outcome) -> "Mark":
        case, scored = trial.case, outcome.scored
        found_yes = None
        if case.answer and case.threshold is not None:
            found_yes = scored is not None and scored.cost <= case.threshold
        if scored is None:
            return cls(trial.proved, outcome.seconds, found_yes=found_yes)
        problem, (low, high) = case.question.problem, trial.gap(outcome)
        orders = scored.solution.row_order, scored.solution.column_order
        recovered = tuple(
            recovery(planted, found, problem.name != "nested", problem.cyclic) if planted else None
            for planted, found in zip(case.planted, orders, strict=True)
        )
        gap = case.question.costs.number(low), case.question.costs.number(high)
        return cls(trial.proved, outcome.seconds, gap, trial.ratio(outcome), recovered, found_yes)

    @property
    def hit(self) -> bool:
        return self.proved and self.gap is not None and self.gap[1] == 0


@dataclass
class Tally:
    """One heuristic's numbers on a group of instances.

    A hit needs a proved optimum, and the hit rate is hits over `proved`. Gaps are (least, most)
    pairs over the valid answers, equal where every optimum is proved.
    """

    instances: int = 0
    proved: int = 0
    hits: int = 0
    invalid: int = 0
    yes_cases: int = 0
    yes_found: int = 0
    worst_gap: Interval | None = None
    worst_ratio: float | None = None
    max_seconds: float = 0.0
    _gaps: tuple[Mean, Mean] = field(default_factory=lambda: (Mean(), Mean()), repr=False)
    _recovered: tuple[Mean, Mean] = field(default_factory=lambda: (Mean(), Mean()), repr=False)
    _seconds: Mean = field(default_factory=Mean, repr=False)

    def add(self, mark: Mark) -> None:
        self.instances += 1
        self.proved += mark.proved
        self.hits += mark.hit
        self.yes_cases += mark.found_yes is not None
        self.yes_found += bool(mark.found_yes)
        self._seconds.add(mark.seconds)
        self.max_seconds = max(self.max_seconds, mark.seconds)
        if mark.gap is None or mark.ratio is None:
            self.invalid += 1
            return
        low, high = self.worst_gap or mark.gap
        self.worst_gap = max(low, mark.gap[0]), max(high, mark.gap[1])
        self.worst_ratio = max(self.worst_ratio or 1.0, mark.ratio)
        for mean, number in zip(
            self._gaps + self._recovered, mark.gap + mark.recovered, strict=True
        ):
            if number is not None:
                mean.add(number)

    @property
    def hit_rate(self) -> float | None:
        return self.hits / self.proved if self.proved else None

    @property
    def hit_rate_interval(self) -> Interval | None:
        return wilson(self.hits, self.proved)

    @property
    def mean_gap(self) -> Interval | None:
        low, high = (mean.value for mean in self._gaps)
        return None if low is None or high is None else (low, high)

    @property
    def mean_gap_interval(self) -> Interval | None:
        low, high = (mean.interval for mean in self._gaps)
        return (max(0.0, low[0]), high[1]) if low and high else None

    @property
    def mean_seconds(self) -> float | None:
        return self._seconds.value

    @property
    def row_recovery(self) -> float | None:
        return self._recovered[0].value

    @property
    def column_recovery(self) -> float | None:
        return self._recovered[1].value

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, in which an infinite ratio is the text "inf"."""
        data = {key: getattr(self, key) for key in FIELDS}
        data["worst_ratio"] = json_ratio(self.worst_ratio)
        return {key: list(v) if isinstance(v, tuple) else v for key, v in data.items()}


FIELDS = (
    *("instances", "proved", "hits", "invalid", "hit_rate", "hit_rate_interval"),
    *("mean_gap", "mean_gap_interval", "worst_gap", "worst_ratio", "mean_seconds", "max_seconds"),
    *("row_recovery", "column_recovery", "yes_cases", "yes_found"),
)


@dataclass
class Standing(Tally):
    """One heuristic's numbers on all instances, with their breakdown and its failures.

    `reasons` maps each kind of invalid answer to its count and its first reason. `dropped` says
    that the heuristic was given up after its first answers, all of which were invalid.
    """

    name: str = ""
    by_size: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally), repr=False)
    by_noise: dict[float, Tally] = field(default_factory=lambda: defaultdict(Tally), repr=False)
    groups: dict[tuple[str, float | None], Tally] = field(
        default_factory=lambda: defaultdict(Tally), repr=False
    )
    reasons: dict[str, tuple[int, str]] = field(default_factory=dict)
    counterexample: Counterexample | None = None
    invalid_example: Counterexample | None = None
    hunted: Counterexample | None = None
    hunt_tries: int | None = None
    dropped: bool = False
    _thousandths: Counter[int] = field(default_factory=Counter, repr=False)

    @property
    def always_invalid(self) -> bool:
        return 0 < self.invalid == self.instances

    @property
    def profile(self) -> list[tuple[float, float]]:
        """(Factor, the share of instances that cost at most that factor times the best known).

        Factors are rounded up, to three decimals below 10 and to whole numbers from there.
        """
        steps = sorted(self._thousandths)
        counts = accumulate(self._thousandths[step] for step in steps)
        return [(step / 1000, n / self.instances) for step, n in zip(steps, counts, strict=True)]

    def record(self, trial: Trial, outcome: Outcome, mark: Mark) -> None:
        size, noise = trial.case.size, trial.case.noise
        for tally in (self, self.by_size[size], self.groups[size, noise]):
            tally.add(mark)
        if noise is not None:
            self.by_noise[noise].add(mark)
        if outcome.scored and (trial.upper > 0 or not outcome.scored.cost):
            step = -(-1000 * outcome.scored.cost // trial.upper) if trial.upper > 0 else 1000
            self._thousandths[step if step < 10_000 else step + -step % 1000] += 1
        if outcome.kind:
            count, reason = self.reasons.get(outcome.kind, (0, outcome.reason))
            self.reasons[outcome.kind] = count + 1, reason

    def to_dict(self) -> dict[str, Any]:
        def form(example: Counterexample | None) -> dict[str, Any] | None:
            return example.to_dict() if example else None

        hunt = {"tries": self.hunt_tries, "worst": form(self.hunted)}
        return {
            "name": self.name,
            **super().to_dict(),
            "reasons": [{"kind": k, "count": n, "reason": r} for k, (n, r) in self.reasons.items()],
            "always_invalid": self.always_invalid,
            "profile": [list(step) for step in self.profile],
            "counterexample": form(self.counterexample),
            "invalid_example": form(self.invalid_example),
            "hunt": None if self.hunt_tries is None else hunt,
            "by_size": [{"size": size, **t.to_dict()} for size, t in self.by_size.items()],
            "by_noise": [{"noise": noise, **t.to_dict()} for noise, t in self.by_noise.items()],
            "groups": [{"size": s, "noise": n, **t.to_dict()} for (s, n), t in self.groups.items()],
        }


@dataclass
class Comparison:
    """Two heuristics on the instances where both answers have a known cost.

    A win is a lower cost for `first`, and `difference` is its cost less the other's. `p_holm` is
    the sign test's p-value adjusted for all the comparisons of the report.
    """

    first: str
    second: str
    wins: int = 0
    ties: int = 0
    losses: int = 0
    difference: Mean = field(default_factory=Mean)
    p_holm: float = 1.0

    def add(self, difference: float) -> None:
        self.wins += difference < 0
        self.ties += difference == 0
        self.losses += difference > 0
        self.difference.add(difference)

    @property
    def p_value(self) -> float:
        return sign_test(self.wins, self.losses)

    def to_dict(self) -> dict[str, Any]:
        interval = self.difference.interval
        return {
            **{key: getattr(self, key) for key in ("first", "second", "wins", "ties", "losses")},
            "mean_difference": self.difference.value,
            "mean_difference_interval": interval and list(interval),
            "p_value": self.p_value,
            "p_holm": self.p_holm,
        }
