"""The best solution for fixed orders, whether or not the problem makes that easy."""

from dataclasses import replace

import numpy as np

from ferrers.core.arrays import Indices, Ints, as_order
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.patterns.fits import fit

# RC2 settles a small optimum at once; a large one suits CP-SAT, which also improves the solution.
_MAXSAT_SECONDS = 1.0


def fit_orders(search: Search, rows: Indices, columns: Indices) -> int:
    """Offer the best solution with these orders, and return a bound that holds for them alone."""
    instance = search.instance
    if not instance.problem.ordered:
        return _fit_unordered(search, rows, columns)
    if not instance.problem.easy_fit:
        return _fit_by_search(search, np.asarray(rows, np.int64), np.asarray(columns, np.int64))
    solution = fit(instance, rows, columns, search)
    bound = 0 if search.stopped else instance.cost(solution.fitted)
    search.offer(solution)
    return bound


def _fit_unordered(search: Search, rows: Indices, columns: Indices) -> int:
    """The orders bind nothing, so this is the whole problem."""
    from ferrers.exact.auto.solver import solve

    def show(solution: Solution) -> None:
        search.offer(replace(solution, row_order=as_order(rows), column_order=as_order(columns)))

    solve(search.sub(search.instance, on_offer=show, on_bound=search.prove))
    return search.bound


def _fit_by_search(search: Search, rows: Ints, columns: Ints) -> int:
    from ferrers.exact.fixed_orders import in_orders
    from ferrers.exact.obvious import offer_obvious
    from ferrers.exact.sat import cpsat, maxsat
    from ferrers.exact.sat.size import fits_in_memory
    from ferrers.heuristics.rough_fits import offer_rough_fit

    fixed = in_orders(search, rows, columns)
    offer_obvious(fixed)
    if not fixed.stopped:
        offer_rough_fit(fixed)
    if cpsat.installed() and fits_in_memory(fixed.instance, "cpsat"):
        maxsat.prove(fixed.slice(_MAXSAT_SECONDS))
        cpsat.prove(fixed)
    elif fits_in_memory(fixed.instance, "maxsat"):
        maxsat.prove(fixed)
    elif not fixed.closed:
        search.note("the exact model for these orders is too large, so their fit is a heuristic's")
    return fixed.bound
