"""`auto`: presolve, whatever is quick, and then a schedule of the engines that suit the rest."""

import numpy as np

from ferrers.core.search import Search
from ferrers.exact.compiled import Compiled
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.presolve import presolved

_SMALL_CELLS = 2500
_FEW_LINES = 12
_RECOGNISED_PAIRS_A_SECOND = 1_000_000


def solve(search: Search) -> None:
    """Solve the search's instance by the engines that suit it."""
    search.offer(search.instance.uniform())
    if not search.stopped:
        presolved(search, _solve_part)


def _solve_part(search: Search) -> None:
    instance = search.instance
    offer_obvious(search)
    compiled = Compiled(search)
    if instance.gain.size <= _SMALL_CELLS or min(instance.shape) <= _FEW_LINES:
        compiled.insertion.try_quickly()
    if not (search.stopped or instance.fixed):
        _polynomial_cases(search)
    if not search.stopped:
        from ferrers.exact.schedule import Schedule

        Schedule(search, compiled).run()


def _polynomial_cases(search: Search) -> None:
    """Find a solution of cost 0 if the wanted ones are one, and solve add-only columns-banded."""
    from ferrers.patterns.recognition import RECOGNISABLE, witness

    instance = search.instance
    problem, gain = instance.problem, instance.gain
    if problem.keeps_columns and not ((gain > 0) & (gain < instance.hard)).any():
        from ferrers.heuristics.thesis.columns_banded import augmentation

        augmentation(search)
    elif problem.name in RECOGNISABLE and _can_recognise(search):
        if found := witness(gain > 0, problem, instance.k):
            search.offer(found)
        elif gain.all():
            search.prove(int(np.abs(gain).min()))


def _can_recognise(search: Search) -> bool:
    """Recognition cannot be interrupted, so the kinds that compare lines get smaller matrices."""
    if search.instance.problem.parts is None:
        return True
    seconds = min(max(search.remaining, 1), 4)
    return max(search.instance.shape) ** 2 <= _RECOGNISED_PAIRS_A_SECOND * seconds
