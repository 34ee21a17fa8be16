"""Annealing for c1p and circular."""

from collections.abc import Iterable

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal._runs import Runs
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.heuristics.anneal.starts import seriations
from ferrers.patterns.fits.c1p import fit_columns

TUNING = Tuning()


def chain(landscape: Landscape) -> Chain:
    return Runs(landscape, landscape.instance.problem.cyclic)


def starts(landscape: Landscape, search: Search) -> Iterable[Ints]:
    return seriations(landscape, search)


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    return fit_columns(landscape.instance, parts[0])
