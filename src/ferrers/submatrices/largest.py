"""The largest submatrix that has a pattern exactly (Junttila 2011, Problem 2.7)."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ferrers.core.arrays import Bits, Indices, Ints, Order, permuted
from ferrers.core.errors import TooLargeError
from ferrers.core.instance import Instance
from ferrers.core.matrix import Matrix
from ferrers.core.problems import Problem
from ferrers.core.running import in_parallel
from ferrers.core.search import Search
from ferrers.exact.sat import cpsat, maxsat
from ferrers.exact.sat.size import clause_count, fits_in_memory
from ferrers.patterns.recognition.shrinking import twin_classes
from ferrers.submatrices import encoding, local
from ferrers.submatrices.deletion import deletion_instance, deletion_of

METHODS = ("auto", "maxsat", "cpsat")
# Moves of the local search for each line, before the exact engine starts and beside it.
_FIRST_MOVES, _LATER_MOVES = 15, 200
_QUICK_SECONDS, _QUICK_CLAUSES = 0.5, 200_000


@dataclass(frozen=True)
class Merged:
    """The deletion instance of a matrix whose equal lines are merged into heavier ones.

    A copy of a kept line never spoils the pattern, so equal lines stay or go together.
    """

    instance: Instance
    row_class: Ints
    column_class: Ints

    @classmethod
    def of(cls, matrix: Matrix, pattern: Problem, delete: str) -> "Merged":
        ones, missing = matrix.values > 0, matrix.missing
        layers = [ones, missing] if missing.any() else [ones]
        rows, row_class = twin_classes(np.hstack(layers).T)
        columns, column_class = twin_classes(np.vstack(layers))
        signs: Bits = permuted(2 * matrix.values - 1 + missing, rows, columns)
        weights = np.concatenate([np.bincount(row_class), np.bincount(column_class)])
        instance = deletion_instance(pattern, signs, weights, delete, encoding)
        return cls(instance, row_class, column_class)

    def lines(self, search: Search) -> tuple[Ints, Ints]:
        """The matrix's own rows and columns in the search's best solution, in its orders."""
        assert search.best is not None
        rows, columns = search.best.row_order, search.best.column_order
        return _members(self.row_class, rows), _members(self.column_class, columns)


def _members(class_of: Ints, classes: Indices) -> Ints:
    place = np.full(class_of.max() + 1, -1)
    place[list(classes)] = np.arange(len(classes))
    order = place[class_of].argsort(kind="stable")
    return order[np.count_nonzero(place[class_of] < 0) :]


def solve(search: Search, method: str) -> None:
    """Offer submatrices and prove bounds on the weight of the deleted lines."""
    instance, problem = search.instance, deletion_of(search.instance)
    if (whole := problem.recognised(instance.gain[0] > 0)) is not None:
        search.offer(whole)
        return
    engine = "cpsat" if method == "cpsat" else "maxsat"
    fits = fits_in_memory(instance, engine)
    if method != "auto" and not fits:
        raise TooLargeError(f"the model is too large for {method}; use the method auto")
    prove = cpsat.prove if method == "cpsat" else maxsat.prove
    local.offer_starts(search.slice(search.remaining * 0.8))
    if method == "auto" and clause_count(instance) <= _QUICK_CLAUSES:
        prove(search.slice(min(_QUICK_SECONDS, search.remaining / 4)))
    forbidden: set[Order] = set()
    lines = instance.gain.size
    local.pack_obstructions(search.slice(search.remaining / 4), forbidden)
    local.improve(search.slice(search.remaining / 4), _FIRST_MOVES * lines, forbidden)
    if search.stopped:
        return
    guided = replace(instance, problem=replace(problem, forbidden=tuple(forbidden)))
    exact = search.sub(guided, on_offer=search.offer, on_bound=search.prove)
    if not fits:
        search.note("the exact model is too large, so the bound comes from obstructions alone")
        local.improve(search, _LATER_MOVES * lines, set())
    elif search.threads > 1:
        walk = partial(local.improve, search, _LATER_MOVES * lines, set())
        in_parallel(search, [partial(prove, exact), walk])
    else:
        prove(exact)
