"""`ferrers.reorder`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from ferrers.api.registry import method_named
from ferrers.api.run import Limits
from ferrers.api.solve import solve
from ferrers.core.arrays import Indices, Order, as_order
from ferrers.core.errors import InputError, unknown_name
from ferrers.core.instance import Question
from ferrers.core.matrix import Matrix
from ferrers.core.method import Method, resolve
from ferrers.core.problems import PROBLEMS
from ferrers.core.running import supervise
from ferrers.core.witnesses import need
from ferrers.heuristics.reordering.losses import SIMILARITIES, anti_robinson, minimal_span

FORMAT = 1
# The anti-Robinson loss takes quadratic time, so tables leave it out past these sizes.
_MAX_LINES, _MAX_CELLS = 2000, 20_000_000
_SIDES = ("rows", "columns")

# By side, then similarity, then loss.
Losses: TypeAlias = dict[str, dict[str, dict[str, float | None]]]


@dataclass(frozen=True, eq=False, repr=False)
class Reordering:
    """Orders for the rows and the columns of `matrix`. Their losses are computed on demand."""

    matrix: Matrix
    row_order: Order
    column_order: Order
    method: str
    seed: int = 0
    seconds: float = 0.0
    interrupted: bool = False
    notes: tuple[str, ...] = ()

    @cached_property
    def reordered(self) -> Matrix:
        """The matrix in these orders, with its labels."""
        return self.matrix.take(self.row_order, self.column_order)

    def minimal_span(self, side: str = "rows", similarity: str = "jaccard") -> float:
        """The sum of the distances between neighbouring rows, or columns."""
        return minimal_span(_facing(self.reordered, side), similarity)

    def anti_robinson(self, side: str = "rows", similarity: str = "jaccard") -> int:
        """How often a row, or column, is nearer to another than to one between them."""
        return anti_robinson(_facing(self.reordered, side), similarity)

    @cached_property
    def losses(self) -> Losses:
        """Every loss; anti_robinson is None past 2,000 lines a side or 20 million cells."""
        return loss_table(self.reordered)

    def to_dict(self, *, losses: bool = True) -> dict[str, Any]:
        """The JSON form, which docs/reordering.md describes."""
        return {
            "format": FORMAT,
            "method": self.method,
            "seed": self.seed,
            "seconds": self.seconds,
            "interrupted": self.interrupted,
            "row_order": list(self.row_order),
            "column_order": list(self.column_order),
            "row_labels": list(self.matrix.row_labels),
            "column_labels": list(self.matrix.column_labels),
            "losses": self.losses if losses else None,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return "<Reordering of {} x {} by {}>".format(*self.matrix.shape, self.method)


def reorder(
    matrix: Any,
    method: str = "pqr-sort",
    *,
    problem: str | None = None,
    k: int | str | None = None,
    weights: Any = None,
    one_weight: Any = 1,
    flips: str = "both",
    time_limit: float | None = 60,
    threads: int | None = None,
    seed: int = 0,
    iterations: int | None = None,
    options: Mapping[str, object] | None = None,
) -> Reordering:
    """Order the rows and the columns of `matrix` by any method of `ferrers.methods`.

    A method that sorts, such as pqr-sort or spectral, needs no `problem`. One that solves, such
    as anneal, gives the orders of its solution to `problem`.

    Args:
        matrix: The input, in any form that `solve` takes.
        method: The method's name.
        problem: The pattern that the orders should show.
        k: The number of tiles or blocks, if the problem has them.
        weights, one_weight, flips: The cost model, as in `solve`.
        time_limit: Seconds for finding the orders, or None for no limit.
        threads, seed, iterations, options: As in `solve`.

    >>> found = reorder(["101", "010", "001"], "pqr-sort")
    >>> found.row_order, found.column_order, found.minimal_span()
    ((0, 2, 1), (0, 2, 1), 1.5)
    """
    limits = Limits.of(time_limit, threads, seed, iterations)
    entry = method_named(method, problem)
    settings = entry.settings(options)
    problem = problem or _usual_problem(entry, k)
    if entry.orderer:
        question = Question.of(matrix, problem, k, weights, one_weight, flips)
        return _sorted(question, entry.name, entry.orderer, limits, settings)
    result = solve(
        matrix,
        problem,
        k,
        method=method,
        weights=weights,
        one_weight=one_weight,
        flips=flips,
        time_limit=time_limit,
        threads=threads,
        seed=seed,
        iterations=iterations,
        options=options,
    )
    run = result.method, result.seed, result.seconds, result.interrupted, result.notes
    return Reordering(result.matrix, result.row_order, result.column_order, *run)


def loss_table(matrix: Matrix) -> Losses:
    """The losses of a matrix as it stands."""
    table: Losses = {}
    for side in _SIDES:
        lines = _facing(matrix, side)
        quick = lines.shape[0] <= _MAX_LINES and lines.values.size <= _MAX_CELLS
        table[side] = {
            similarity: {
                "minimal_span": minimal_span(lines, similarity),
                "anti_robinson": anti_robinson(lines, similarity) if quick else None,
            }
            for similarity in SIMILARITIES
        }
    return table


def _facing(matrix: Matrix, side: str) -> Matrix:
    if side not in _SIDES:
        raise unknown_name("side", side, _SIDES)
    return matrix if side == "rows" else matrix.transposed()


def _usual_problem(method: Method, k: object) -> str:
    """The first problem that a method lists, unless it solves several unlike ones."""
    families = {PROBLEMS[name].family for name in method.problems}
    if not method.orderer and len(families) > 1:
        raise InputError(
            f"{method.name} orders a matrix by solving a problem, so it needs one of: "
            f"{', '.join(method.problems)}"
        )
    if k is not None and not PROBLEMS[method.problems[0]].takes_k:
        raise InputError(f"k={k!r} was given, but no problem that takes it")
    return method.problems[0]


def _sorted(
    question: Question, name: str, orderer: str, limits: Limits, settings: Mapping[str, Any]
) -> Reordering:
    search = limits.search(question, settings)
    found: list[Indices] = []
    interrupted = supervise(search, lambda: found.extend(resolve(orderer)(search)))
    rows, columns = map(as_order, found)
    for order, size in zip((rows, columns), question.matrix.shape, strict=True):
        need(sorted(order) == list(range(size)), f"an order from {name} is not a permutation")
    if search.stopped and not search.closed:
        search.note(f"{name} was stopped early, so these are its orders so far")
    seconds, notes = round(limits.elapsed, 6), tuple(search.notes)
    return Reordering(
        question.matrix, rows, columns, name, limits.seed, seconds, interrupted, notes
    )
