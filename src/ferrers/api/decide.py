"""`ferrers.decide`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

from ferrers.api.orders import time_to_tidy, with_tidy_orders
from ferrers.api.registry import method_named
from ferrers.api.run import Limits, Watcher, conclude, report_progress
from ferrers.api.services import FilePath, Services
from ferrers.api.solve import apply_method
from ferrers.core.diagonal import without_diagonal
from ferrers.core.errors import InputError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.running import supervise
from ferrers.core.weights import exact
from ferrers.exact.sat import decision

FORMAT = 1


@dataclass(frozen=True)
class Decision:
    """Whether some solution costs at most the threshold: True, False, or None for undecided.

    `result` is the checked witness of a yes, and otherwise None. `lower_bound` is proved; for a
    no it exceeds the threshold. `interrupted` is true if Ctrl-C ended the search.
    """

    answer: bool | None
    result: Result | None
    lower_bound: int | float
    seconds: float
    interrupted: bool = False
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        if self.answer is None:
            raise ValueError("the question is undecided, so neither true nor false; see .answer")
        return self.answer

    def to_dict(self) -> dict[str, Any]:
        """The JSON form: the same fields, with the witness as in `Result.to_dict`."""
        witness = {"result": self.result and self.result.to_dict(), "notes": list(self.notes)}
        return {"format": FORMAT, **vars(self), **witness}


def decide(
    matrix: Any,
    problem: str,
    threshold: float | str,
    k: int | None = None,
    *,
    method: str = "auto",
    weights: Any = None,
    one_weight: Any = 1,
    flips: str = "both",
    ignore_diagonal: bool = False,
    time_limit: float | None = 60,
    threads: int | None = None,
    seed: int = 0,
    options: Mapping[str, object] | None = None,
    proof: FilePath | None = None,
    progress: Watcher | None = None,
) -> Decision:
    """Decide whether flips that cost at most `threshold` can give `matrix` the pattern.

    This stops at the first solution within the threshold or the first bound beyond it, so it is
    often much quicker than `solve`. At the time limit, or on Ctrl-C, the answer is None.

    Args:
        matrix: The input, in any form that `solve` takes.
        problem: The pattern, such as "nested", "c1p", "banded" or "obmf".
        threshold: The greatest cost that counts as a yes; text such as "1/3" is exact.
        k: The number of tiles or blocks, for the problems that have them.
        method: One of `ferrers.methods(problem)`. It takes an exact one to answer no.
        weights, one_weight, flips, ignore_diagonal: The cost model, as in `solve`.
        time_limit: Seconds for the whole call, or None for no limit.
        threads, seed, options, progress: As in `solve`.
        proof: A file to write the proof of the lower bound to, which for a no is the proof of that.

    >>> triangle = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    >>> decide(triangle, "c1p", 0).answer, decide(triangle, "c1p", 1).result.cost
    (False, 1)
    """
    limits = Limits.of(time_limit, threads, seed)
    entry = method_named(method, problem)
    question = Question.of(matrix, problem, k, weights, one_weight, flips)
    if ignore_diagonal:
        question = without_diagonal(question)
    limit = _in_units(threshold, question)
    (services := Services(proof)).require(entry, problem)
    tidying = time_to_tidy(entry, question.matrix.shape, limits)
    search = limits.sooner(tidying or 0).search(question, entry.settings(options))
    task = partial(decision.decide, search, limit, entry.name, partial(apply_method, entry))
    with services.serving(question, search):
        interrupted = supervise(
            search, task, partial(report_progress, progress, question, search, limits)
        )
    if search.best is None:
        search.offer(search.instance.uniform())
    result = conclude(question, search, entry.name, limits, interrupted)
    answer = True if search.cost <= limit else False if search.bound > limit else None
    witness = None if not answer else result if tidying is None else with_tidy_orders(result)
    return Decision(answer, witness, result.lower_bound, result.seconds, interrupted, result.notes)


def _in_units(threshold: object, question: Question) -> int:
    """The largest cost within the threshold, counted in the cost model's units."""
    if isinstance(threshold, Real) and threshold < 0:
        return -1
    try:
        limit = math.floor(exact(threshold) / question.costs.unit)
    except InputError:
        raise InputError(f"the threshold must be a finite number, not {threshold!r}") from None
    # A cost such as 1/3 is reported as the nearest float, which may lie just below it.
    return limit + (isinstance(threshold, float) and question.costs.number(limit + 1) == threshold)
