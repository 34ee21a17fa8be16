"""Annealing for obmf, cobmf, obmf-sym and cobmf-sym."""

from collections.abc import Iterator

import numpy as np

from ferrers.core.arrays import Ints, permuted, ranks
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Part, Solution, union_of_tiles
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal._mirrored import MOST_TILES, MirroredTiles
from ferrers.heuristics.anneal._rectangles import greedy_tiles
from ferrers.heuristics.anneal._tiles import Tiles
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.heuristics.anneal.starts import by_median, seriations

TUNING = Tuning(cold=0.22)

# Moving a tile takes time quadratic in their number. Tiles beyond these are placed greedily.
_MOST_PLAIN_TILES = 128
_GREEDY_WORK = 100_000_000


def chain(landscape: Landscape) -> Chain:
    problem = landscape.instance.problem
    kind = MirroredTiles if problem.symmetric else Tiles
    return kind(landscape, _moving_tiles(landscape.instance), problem.cyclic)


def starts(landscape: Landscape, search: Search) -> Iterator[Ints]:
    """Whole states: greedy tiles on each sensible order."""
    k, symmetric = _moving_tiles(landscape.instance), landscape.instance.problem.symmetric
    for columns in seriations(landscape, search):
        table = landscape.by_row.take(columns, 1)
        rows = columns if symmetric else by_median(table > 0)
        gain = table[rows].astype(np.int64, copy=False)
        if landscape.must_cover:
            # Otherwise the first tile would take every one.
            np.minimum(gain, int(landscape.heavy), out=gain)
        found = greedy_tiles(gain, k, symmetric, _GREEDY_WORK)
        yield _state(landscape, rows, columns, found)


def state_of(landscape: Landscape, solution: Solution) -> Ints:
    """A tile that wraps around is left out."""
    rows, columns = np.array(solution.row_order), np.array(solution.column_order)
    found = []
    for tile in solution.tiles:
        down, across = ranks(rows)[list(tile.rows)], ranks(columns)[list(tile.columns)]
        if np.ptp(down) < len(down) and np.ptp(across) < len(across):
            found.append((down.min(), down.max() + 1, across.min(), across.max() + 1))
    return _state(landscape, rows, columns, found)


def _state(
    landscape: Landscape, rows: Ints, columns: Ints, tiles: list[tuple[int, int, int, int]]
) -> Ints:
    """The state with these orders, and tiles given by the ends of their two intervals."""
    k = _moving_tiles(landscape.instance)
    bounds = np.array((tiles + [(0, 0, 0, 0)] * k)[:k])
    if landscape.instance.problem.symmetric:
        firsts, ends = bounds.ravel()[::2], bounds.ravel()[1::2]
        return np.concatenate([columns, firsts, ends - firsts])
    return np.concatenate([columns, _events(rows, bounds[:, :2]), _events(columns, bounds[:, 2:])])


def solution(landscape: Landscape, parts: list[Ints]) -> Solution:
    if landscape.instance.problem.symmetric:
        order, firsts, lengths = parts
        twice = np.concatenate([order, order])
        spans = [twice[first:end] for first, end in zip(firsts, firsts + lengths, strict=True)]
        sides = [(order, spans[::2]), (order, spans[1::2])]
    else:
        sides = [_side(*parts[1:4]), _side(*parts[4:])]
    (rows, tile_rows), (columns, tile_columns) = sides[::-1] if landscape.turned else sides
    tiles = [Part.of(r, c) for r, c in zip(tile_rows, tile_columns, strict=True) if len(r) * len(c)]
    return _completed(landscape.instance, rows, columns, tiles)


def in_given_orders(instance: Instance, search: Search) -> Solution:
    """Greedy tiles in the identity orders."""
    return _completed(instance, np.arange(instance.shape[0]), np.arange(instance.shape[1]), [])


def _moving_tiles(instance: Instance) -> int:
    return min(instance.k, MOST_TILES if instance.problem.symmetric else _MOST_PLAIN_TILES)


def _events(order: Ints, bounds: Ints) -> Ints:
    """One side of a state whose tiles have these first and last positions in `order`."""
    sequence = bounds.ravel().argsort(kind="stable")
    gap = bounds.ravel()[sequence].searchsorted(ranks(order), side="right")
    return np.concatenate([sequence // 2, np.zeros(len(bounds), np.int64), gap])


def _side(sequence: Ints, wraps: Ints, gap: Ints) -> tuple[Ints, list[Ints]]:
    """A side's order, and each tile's lines."""
    order = gap.argsort(kind="stable")
    events = sequence.argsort(kind="stable").reshape(-1, 2)
    bounds = gap[order].searchsorted(events, side="right").tolist()
    return order, [
        np.concatenate([order[end:], order[:start]]) if wrapped else order[start:end]
        for (start, end), wrapped in zip(bounds, wraps, strict=True)
    ]


def _completed(instance: Instance, rows: Ints, columns: Ints, tiles: list[Part]) -> Solution:
    """The solution with these tiles, and with any that are left spent greedily."""
    symmetric = instance.problem.symmetric
    fitted = union_of_tiles(tiles, instance.shape, symmetric)
    if len(tiles) < instance.k:
        gain = permuted(instance.gain, rows, columns)
        if (runs := _runs_of_ones(gain, instance.k, symmetric)) is not None:
            tiles = [Part.of(rows[i : i + 1], columns[left:right]) for i, left, right in runs]
            return Solution.of(instance.gain > 0, rows, columns, tiles=tiles)
        gain[permuted(fitted, rows, columns)] = 0
        found = greedy_tiles(gain, instance.k - len(tiles), symmetric, _GREEDY_WORK)
        spare = [Part.of(rows[top:bottom], columns[a:b]) for top, bottom, a, b in found]
        fitted |= union_of_tiles(spare, instance.shape, symmetric)
        tiles = tiles + spare
    return Solution.of(fitted, rows, columns, tiles=tiles)


def _runs_of_ones(gain: Ints, most: int, symmetric: bool) -> list[list[int]] | None:
    """The row, start and end of every run of ones, unless there are more than `most`."""
    edges = np.diff(np.triu(gain > 0) if symmetric else gain > 0, prepend=False, append=False)
    if np.count_nonzero(edges) > 2 * most:
        return None
    rows, places = np.nonzero(edges)
    runs: list[list[int]] = np.stack([rows[::2], places[::2], places[1::2]], 1).tolist()
    return runs
