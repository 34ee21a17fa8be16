"""`ferrers.score`."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from ferrers.api.run import Limits, Watcher, run
from ferrers.core.arguments import permutation
from ferrers.core.arrays import Indices, Order
from ferrers.core.diagonal import without_diagonal
from ferrers.core.errors import InputError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.search import Search
from ferrers.exact.fixed import fit_orders


def score(
    matrix: Any,
    problem: str,
    k: int | None = None,
    *,
    row_order: Indices | Sequence[str] | None = None,
    column_order: Indices | Sequence[str] | None = None,
    weights: Any = None,
    one_weight: Any = 1,
    flips: str = "both",
    ignore_diagonal: bool = False,
    time_limit: float | None = 60,
    threads: int | None = None,
    seed: int = 0,
    progress: Watcher | None = None,
) -> Result:
    """The best result that keeps the given orders; an order left out is the input's.

    As in every result, `lower_bound` and `status` speak of all orders, so only a cost of 0 is
    "optimal" here. `details["order_bound"]` is the proved bound for these orders. It equals the
    cost unless time ran out, which is likely only for sc1p and the OBMF problems.

    Args:
        matrix: The input, in any form that `solve` takes.
        problem: The pattern, such as "nested", "c1p", "banded" or "obmf".
        k: The number of tiles or blocks, for the problems that have them.
        row_order, column_order: Every line once, first position first: by index from 0, or by
            label as text.
        weights, one_weight, flips, ignore_diagonal: The cost model, as in `solve`.
        time_limit: Seconds for the whole call, or None for no limit.
        threads, seed, progress: As in `solve`.

    >>> score([[1, 0, 1], [1, 1, 0]], "c1p", column_order=[0, 1, 2]).cost
    1
    """
    limits = Limits.of(time_limit, threads, seed)
    question = Question.of(matrix, problem, k, weights, one_weight, flips)
    if ignore_diagonal:
        question = without_diagonal(question)
    if question.problem.symmetric:
        row_order = column_order if row_order is None else row_order
        column_order = row_order if column_order is None else column_order
    rows = _order("row", row_order, question.matrix.row_labels)
    columns = _order("column", column_order, question.matrix.column_labels)
    if question.problem.symmetric and rows != columns:
        raise InputError(f"{problem} has one order, but row_order and column_order differ")
    if question.problem.keeps_columns and columns != tuple(sorted(columns)):
        raise InputError(f"{problem} keeps the columns as given, but column_order moves them")

    def task(search: Search) -> None:
        search.details["order_bound"] = question.costs.number(fit_orders(search, rows, columns))

    return run(question, "score", task, limits, progress=progress)


def _order(side: str, given: Any, labels: tuple[str, ...]) -> Order:
    """A permutation from indices or from labels."""
    name = f"{side}_order"
    names = [] if isinstance(given, str) or not isinstance(given, Collection) else list(given)
    if not (names and all(isinstance(entry, str) for entry in names)):
        return permutation(name, given, len(labels))
    known, used = Counter(labels), Counter(names)
    for label in (*used, *known):
        if not known[label]:
            raise InputError(
                f"{name} must be a list of the indices or the labels, and no {side} is {label!r}"
            )
        if known[label] > 1:
            raise InputError(f"{name} cannot go by label, since two {side}s are {label!r}")
        if used[label] != 1:
            fault = "repeats" if used[label] else "leaves out"
            raise InputError(f"{name} must list every {side} once, but it {fault} {label!r}")
    position = {label: index for index, label in enumerate(labels)}
    return tuple(position[label] for label in names)
