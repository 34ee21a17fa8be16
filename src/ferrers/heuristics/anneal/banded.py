"""Annealing for banded and columns-banded."""

from collections.abc import Iterable

from ferrers.core.arrays import Ints, ranks
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.anneal._band import Band, ColumnsBand
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.heuristics.anneal.starts import seriations
from ferrers.patterns.fits.shapes import runs

TUNING = Tuning()


def chain(landscape: Landscape) -> Chain:
    return (ColumnsBand if landscape.instance.problem.keeps_columns else Band)(landscape)


def starts(landscape: Landscape, search: Search) -> Iterable[Ints]:
    return [] if landscape.instance.problem.keeps_columns else seriations(landscape, search)


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    columns, rows, low, high, _ = parts
    back = ranks(rows)
    return landscape.solution(runs(columns, low[back], high[back]), rows, columns)
