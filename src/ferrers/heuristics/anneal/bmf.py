"""Annealing for bmf."""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.core.solution import Solution, lines_as_tiles, unordered_tiling
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal._factors import Factors
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning

TUNING = Tuning(hot=0.7, cold=0.2, kicks=0.5)


def chain(landscape: Landscape) -> Chain:
    return Factors(landscape, landscape.instance.k)


def starts(landscape: Landscape, search: Search) -> list[Ints]:
    if perfect := lines_as_tiles(landscape.instance.gain > 0, landscape.instance.k):
        search.offer(perfect)
    return []


def state_of(landscape: Landscape, solution: Solution) -> Ints:
    words = (landscape.instance.k + 31) // 32
    rows, columns = (
        np.zeros((words, table.shape[1]), np.int64)
        for table in (landscape.by_column, landscape.by_row)
    )
    for index, tile in enumerate(solution.tiles):
        rows[index // 32, list(tile.rows)] |= 1 << index % 32
        columns[index // 32, list(tile.columns)] |= 1 << index % 32
    return np.concatenate([solution.column_order, rows.ravel(), columns.ravel()])


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    tiles = np.arange(landscape.instance.k)
    sides = [
        words.reshape(tiles[-1] // 32 + 1, -1)[tiles // 32, :size] >> tiles[:, None] % 32 & 1 > 0
        for words, size in zip(parts[1:], landscape.shape, strict=True)
    ]
    return unordered_tiling(*(sides[::-1] if landscape.turned else sides))
