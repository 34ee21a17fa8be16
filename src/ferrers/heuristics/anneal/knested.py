"""Annealing for k-nested."""

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal._stairs import Blocks
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.heuristics.anneal.starts import fullest_first
from ferrers.patterns.fits.knested import fit_blocks

TUNING = Tuning()


def chain(landscape: Landscape) -> Chain:
    return Blocks(landscape, min(landscape.instance.k, landscape.shape[1]))


def starts(landscape: Landscape, search: Search) -> list[Ints]:
    return fullest_first(landscape)


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    columns, block, _ = parts
    block = block[columns]
    return fit_blocks(landscape.instance, [columns[block == b] for b in range(block.max() + 1)])
