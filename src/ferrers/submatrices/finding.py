"""`ferrers.submatrix`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ferrers.api.registry import method_named
from ferrers.api.run import Limits
from ferrers.api.solve import apply_method
from ferrers.core.arrays import Indices, Mask, as_order, frozen, permuted
from ferrers.core.errors import InputError, unknown_name
from ferrers.core.instance import Question
from ferrers.core.method import Method
from ferrers.core.running import supervise
from ferrers.core.search import Search
from ferrers.core.weights import exact
from ferrers.patterns.fits import fit
from ferrers.submatrices import largest
from ferrers.submatrices.almost import UTILITIES, Peeling
from ferrers.submatrices.result import Submatrix

Progress: TypeAlias = Callable[[int, int], object]

PATTERNS = ("c1p", "nested", "banded")
SIDES = ("rows", "columns", "both")
# Annealing's default effort for each closest matrix: cells swept, and the range of the sweeps.
_CELLS_SWEPT, _FEWEST_SWEEPS, _MOST_SWEEPS = 20_000_000, 16, 500


@dataclass(frozen=True)
class _Found:
    rows: Indices
    columns: Indices
    fitted: Mask
    deleted_at_least: int
    interrupted: bool
    notes: list[str]


def submatrix(
    matrix: Any,
    problem: str,
    *,
    delete: str = "both",
    distance: Any = None,
    utility: str | None = None,
    method: str | None = None,
    weights: Any = None,
    one_weight: Any = 1,
    flips: str = "both",
    time_limit: float | None = 60,
    threads: int | None = None,
    seed: int = 0,
    iterations: int | None = None,
    progress: Progress | None = None,
) -> Submatrix:
    """Delete lines of `matrix` so that the rest has the pattern `problem`: c1p, nested or banded.

    `delete` says what may go: "rows", "columns" or "both". By default the pattern must hold
    exactly, and the submatrix has the most rows plus columns. `method` is auto, maxsat or cpsat,
    run on `threads` from `seed`. After `time_limit` seconds, or on Ctrl-C, the best submatrix so
    far is returned with a proved bound.

    With a `distance` or a `utility`, the heuristic FindSubmatrix deletes the line of least
    accuracy, precision or recall until flips that cost at most `distance` give the pattern.
    `method` (anneal), `iterations`, `weights`, `one_weight` and `flips` are then those of `solve`,
    which finds the flips. `progress(done, total)` is called while the search runs.

    >>> submatrix([[1, 1, 0], [0, 1, 1], [1, 0, 1]], "c1p", delete="rows")
    <Submatrix c1p: 2 x 3, cost 0, optimal>
    """
    limits = Limits.of(time_limit, threads, seed, iterations)
    _require_among("pattern for a submatrix", problem, PATTERNS)
    _require_among("side to delete", delete, SIDES)
    question = Question.of(matrix, problem, None, weights, one_weight, flips)
    costs, allowed = question.costs, _distance(distance)
    if distance is None and utility is None:
        if costs.per_cell or costs.one_weight != 1 or flips != "both" or iterations is not None:
            raise InputError("weights, flips and iterations apply only with a distance")
        method = "auto" if method is None else method
        _require_among("method for the largest submatrix", method, largest.METHODS)
        found = _largest(question, delete, method, limits, progress)
    else:
        utility = "accuracy" if utility is None else utility
        _require_among("utility", utility, tuple(UTILITIES))
        entry = method_named("anneal" if method is None else method, problem)
        method, limit = entry.name, allowed // costs.unit
        found = _within(question, delete, utility, limit, entry, limits, progress)
    result = Submatrix(
        question=question,
        delete=delete,
        rows=as_order(found.rows),
        columns=as_order(found.columns),
        fitted=frozen(found.fitted.view(np.int8)),
        upper_bound=sum(question.matrix.shape) - found.deleted_at_least,
        distance=int(allowed) if allowed.denominator == 1 else float(allowed),
        utility=utility,
        method=method,
        seed=limits.seed,
        seconds=round(limits.elapsed, 6),
        interrupted=found.interrupted,
        notes=tuple(found.notes),
    )
    result.check()
    return result


def _require_among(kind: str, name: object, valid: tuple[str, ...]) -> None:
    if not isinstance(name, str) or name not in valid:
        raise unknown_name(kind, name, valid)


def _distance(distance: object) -> Fraction:
    try:
        return exact(0 if distance is None else distance)
    except InputError as error:
        raise InputError(f"the distance {error}") from None


def _largest(
    question: Question, delete: str, method: str, limits: Limits, progress: Progress | None
) -> _Found:
    matrix = question.matrix
    merged = largest.Merged.of(matrix, question.problem, delete)
    seconds = None if limits.seconds is None else max(0.0, limits.seconds - limits.elapsed)
    search = Search(
        merged.instance, seconds=seconds, threads=limits.threads, seed=limits.seed % 2**63
    )

    def tick() -> None:
        if progress and search.best is not None:
            progress(search.bound, search.cost)

    interrupted = supervise(search, partial(largest.solve, search, method), tick)
    rows, columns = merged.lines(search)
    fitted = permuted(matrix.values, rows, columns) > 0
    if permuted(matrix.missing, rows, columns).any():
        part = question.instance().take(rows, columns)
        fitted = fit(part, range(len(rows)), range(len(columns))).fitted
    return _Found(rows, columns, fitted, search.bound, interrupted, search.notes)


def _within(
    question: Question,
    delete: str,
    utility: str,
    limit: int,
    method: Method,
    limits: Limits,
    progress: Progress | None,
) -> _Found:
    if method.name == "anneal" and limits.iterations is None:
        sweeps = _CELLS_SWEPT // question.matrix.values.size
        limits = replace(limits, iterations=min(max(sweeps, _FEWEST_SWEEPS), _MOST_SWEEPS))
    search = limits.search(question, method.settings(None))
    peeling = Peeling(search, question.matrix.missing, utility, delete)

    def tick() -> None:
        if progress and (first := peeling.first_cost) > limit:
            progress(first - max(peeling.cost, limit), first - limit)

    interrupted = supervise(
        search, partial(peeling.run, limit, partial(apply_method, method)), tick
    )
    tick()
    solution = peeling.solution
    rows, columns = (
        peeling.rows.take(solution.row_order),
        peeling.columns.take(solution.column_order),
    )
    fitted = permuted(solution.fitted, solution.row_order, solution.column_order)
    return _Found(rows, columns, fitted, 0, interrupted, search.notes)
