"""The statistic of a test: a nestedness measure, or the distance to a pattern."""

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from ferrers.api.registry import method_named
from ferrers.api.run import Limits, conclude
from ferrers.api.solve import apply_method
from ferrers.core.arrays import Mask
from ferrers.core.errors import InputError, unknown_name
from ferrers.core.instance import Question
from ferrers.core.matrix import Matrix
from ferrers.core.method import Method
from ferrers.core.problems import PROBLEMS
from ferrers.core.search import Search
from ferrers.statistics.scales import INDICES, Index, Scale
from ferrers.statistics.tally import Scores

MEASURES = (*INDICES, "hamming", *PROBLEMS)
# The default effort for each matrix. A budget of work, unlike one of time, can be repeated.
SWEEPS = 2000
SECONDS = 10.0
_CELLS_A_BATCH, _LARGEST_BATCH = 2**20, 64


@dataclass(frozen=True)
class Direct:
    """A measure that needs no search."""

    index: Index
    symmetric = keeps_columns = False

    @property
    def scale(self) -> Scale:
        return self.index.scale

    def batch_size(self, cells: int) -> int:
        return min(max(1, _CELLS_A_BATCH // cells), _LARGEST_BATCH)

    def score(self, stack: Mask, search: Search) -> Scores:
        return Scores(self.index.values(stack))

    def settings(self) -> dict[str, Any]:
        return {}


@dataclass(frozen=True)
class Distance:
    """The cost that one method reaches on one thread, with the same limits for every matrix."""

    question: Question
    method: Method
    limits: Limits

    @property
    def symmetric(self) -> bool:
        return self.question.problem.symmetric

    @property
    def keeps_columns(self) -> bool:
        return self.question.problem.keeps_columns

    @property
    def scale(self) -> Scale:
        text = f"cost of the flips to {self.question.problem.name}; 0 is the perfect pattern"
        return Scale(text, whole=self.question.costs.one_weight.denominator == 1)

    def batch_size(self, cells: int) -> int:
        return 1

    def score(self, stack: Mask, search: Search) -> Scores:
        (ones,), costs, limits = stack, self.question.costs, self.limits
        question = Question.of(
            ones, self.question.problem.name, self.question.k, None, costs.one_weight, costs.flips
        )
        own = search.sub(question.instance(), limits.seconds, threads=1, seed=limits.seed % 2**63)
        own.iterations, own.options = limits.iterations, self.method.settings(None)
        apply_method(self.method, own)
        timed_out = own.stopped and not own.closed
        result = conclude(question, own, self.method.name, limits)
        return Scores(np.array([result.cost], float), result.status == "optimal", timed_out)

    def settings(self) -> dict[str, Any]:
        return {
            "k": self.question.k,
            "method": self.method.name,
            "iterations": self.limits.iterations,
            "time_limit": self.limits.seconds,
            "cost_model": self.question.costs.to_dict(),
        }


Scorer: TypeAlias = Direct | Distance


def scorer_named(name: object, matrix: Matrix, seed: int, **effort: Any) -> Scorer:
    """Check a measure and the settings of its search, of which None means the default."""
    if not isinstance(name, str) or name not in MEASURES:
        raise unknown_name("measure", name, MEASURES)
    given = {key: value for key, value in effort.items() if value is not None}
    if name in INDICES:
        if given:
            raise InputError(f"{next(iter(given))} applies to distances, but {name} is not one")
        return Direct(INDICES[name])
    problem = "nested" if name == "hamming" else name
    question = Question.of(
        matrix, problem, given.get("k"), None, given.get("one_weight"), given.get("flips", "both")
    )
    method = method_named(given.get("method", "anneal"), problem)
    limits = Limits.of(given.get("time_limit", SECONDS), 1, seed, given.get("iterations"))
    if method.name == "anneal":
        limits = replace(limits, iterations=limits.iterations or SWEEPS)
    return Distance(question, method, limits)
