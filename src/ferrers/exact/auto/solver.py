"""The method `auto`, and the quick steps with which it begins each part."""

import numpy as np

from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.exact.bnb.insertion import Insertion, usable_views
from ferrers.exact.conduct import conduct
from ferrers.exact.constants import FEW_LINES, RECOGNISED_LINES, SET_UP_SECONDS, SMALL_CELLS
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.rota import Team


def solve(search: Search) -> None:
    """Solve the search's instance by the engines that suit it."""
    uniform = search.instance.uniform()  # The answer if time runs out during presolve.
    search.offer(uniform)
    if not search.stopped:
        conduct(search, _team)
    if search.best is uniform and not (search.closed or search.bound):
        search.note("time ran out before any search, so the answer is a uniform matrix")


def _team(search: Search) -> Team:
    instance = search.instance
    offer_obvious(search)
    insertion = Insertion(search) if usable_views(search) else None
    if insertion and (instance.gain.size <= SMALL_CELLS or min(instance.shape) <= FEW_LINES):
        insertion.try_quickly()
    if not (search.stopped or instance.fixed) and search.aided:
        _polynomial_cases(search)
    if search.stopped or search.remaining < SET_UP_SECONDS * instance.gain.size:
        return Team(search)
    from ferrers.exact.auto.schedule import Schedule

    return Schedule(search, insertion)


def _polynomial_cases(search: Search) -> None:
    """Find a solution of cost 0 if the wanted ones are one, and use what fixed columns allow."""
    from ferrers.patterns import recognition

    instance = search.instance
    problem, gain = instance.problem, instance.gain
    if problem.keeps_columns:
        _in_given_columns(search)
    if search.stopped or search.bound or problem.name not in recognition.RECOGNISABLE:
        return
    if problem.parts and max(instance.shape) > RECOGNISED_LINES:
        return
    wanted = gain > 0
    if found := recognition.witness(wanted, problem, instance.k):
        search.offer(found)
    elif max(instance.shape) <= RECOGNISED_LINES and not (search.stopped or search.certifying):
        from ferrers.patterns.recognition.certificates import check_obstruction

        # A "no" counts only with its obstruction checked. One of that submatrix's cells must flip.
        forbidden = recognition.obstruction(wanted, problem, instance.k)
        check_obstruction(wanted, problem, instance.k, forbidden)
        search.prove(int(np.abs(gain[np.ix_(forbidden.rows, forbidden.columns)]).min()))


def _in_given_columns(search: Search) -> None:
    from ferrers.patterns.fits import banded, c1p, shapes

    instance = search.instance
    gain, columns = instance.gain, np.arange(instance.shape[1])
    # With the columns in place, a band has at least the cost of each row's best run.
    search.prove(instance.cost(c1p.fit_columns(instance, columns).fitted))
    if not ((gain > 0) & (gain < instance.hard)).any():
        # No one may be deleted, so every band extends each row by at least this much.
        starts, ends = banded.least_extensions(gain)
        fitted = shapes.runs(columns, starts, ends)
        search.offer(Solution.of(fitted, np.lexsort((ends, starts)), columns))
        search.prove(min(instance.cost(fitted), instance.hard))
