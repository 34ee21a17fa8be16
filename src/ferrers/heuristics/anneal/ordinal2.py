"""Annealing for ordinal2."""

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal._stairs import TwoFactors
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.heuristics.anneal.starts import fullest_first
from ferrers.patterns.fits.ordinal2 import from_factors
from ferrers.patterns.fits.shapes import prefixes

TUNING = Tuning(hot=1.4)


def chain(landscape: Landscape) -> Chain:
    return TwoFactors(landscape)


def starts(landscape: Landscape, search: Search) -> list[Ints]:
    return fullest_first(landscape)


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    levels = parts[1::2]  # The parts between them are padding.
    factors = [prefixes((-levels[f + 1]).argsort(), levels[f]) for f in (0, 2)]
    return from_factors(*(factor.T if landscape.turned else factor for factor in factors))
