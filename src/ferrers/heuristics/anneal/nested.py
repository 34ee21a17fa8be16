"""Annealing for nested."""

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal._stairs import Blocks
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.heuristics.anneal.starts import fullest_first
from ferrers.patterns.fits.shapes import longest_first, prefixes

TUNING = Tuning(hot=0.7, kicks=0.6)


def chain(landscape: Landscape) -> Chain:
    return Blocks(landscape, 1)


def starts(landscape: Landscape, search: Search) -> list[Ints]:
    return fullest_first(landscape)


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    columns, _, lengths = parts
    return landscape.solution(prefixes(columns, lengths), longest_first(lengths), columns)
