"""An ordered factorisation that grows by one tile at a time."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from ferrers.core.arrays import Ints, Mask, ranks
from ferrers.core.running import in_parallel
from ferrers.core.search import Search
from ferrers.core.solution import Part, Solution, union_of_tiles
from ferrers.heuristics.tiling._greedy import Seeds, Seeker, Side, stacked
from ferrers.heuristics.tiling.planes import split
from ferrers.patterns.pqr._tree import Tree
from ferrers.patterns.pqr.packing import Words, pack, pack_columns, pack_rows, unpack

Tile: TypeAlias = tuple[Mask, Mask]  # A flag for each row, and one for each column.

_CELLS_FOR_THREADS = 40_000  # On fewer, starting a thread costs more than it saves.


@dataclass
class Lines:
    """The rows or the columns: their valid orders, and each one's cells as packed sets."""

    tree: Tree
    cyclic: bool
    uncovered: Words
    planes: Words  # Of the gains, with covered cells taken out.

    @classmethod
    def of(cls, count: int, across: int, cyclic: bool, planes: list[Words]) -> "Lines":
        tree = Tree(count)
        if cyclic:
            # The circle is cut at line 0, which therefore stays at an end.
            tree.add(np.arange(1, count, dtype=np.int32))
        line = pack(np.ones(across, bool))
        return cls(tree, cyclic, np.tile(line, (count, 1)), stacked(planes, count, len(line)))

    def constraint(self, members: Mask) -> Words:
        """The set to keep consecutive in the tree so that `members` are contiguous."""
        return pack(members ^ (self.cyclic and members[0]))[None]

    def admits(self, sets: Iterable[Mask]) -> bool:
        tree = self.tree.copy()
        tree.add_all(np.vstack([self.constraint(members) for members in sets]))
        return not tree.conflict

    def cover(self, members: Mask, across: Mask) -> None:
        self.tree.add_all(self.constraint(members))
        lines, outside = np.flatnonzero(members), ~pack(across)
        self.uncovered[lines] &= outside
        self.planes[:, lines, : len(outside)] &= outside


class Tiling:
    """Tiles that are contiguous in some orders, and what is left to cover."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.tiles: list[Tile] = []
        problem, (rows, columns) = search.instance.problem, search.instance.shape
        self.base, planes = split(search.instance.gain)
        factors, by_row, by_column = [], [], []
        for factor, plane in planes:
            factors.append(factor)
            by_row.append(pack_rows(plane))
            if not problem.symmetric:
                by_column.append(pack_columns(plane))
            if search.stopped:
                break
        self.factors = np.array(factors, np.int64)
        self.rows = self.columns = Lines.of(rows, columns, problem.cyclic, by_row)
        if not problem.symmetric:
            self.columns = Lines.of(columns, rows, problem.cyclic, by_column)

    def admits(self, tile: Tile) -> bool:
        """Whether some orders keep this tile contiguous together with those so far."""
        if self.rows is self.columns:
            return self.rows.admits(tile)
        return self.rows.admits(tile[:1]) and self.columns.admits(tile[1:])

    def add(self, tile: Tile) -> None:
        rows, columns = tile
        self.rows.cover(rows, columns)
        self.columns.cover(columns, rows)
        self.tiles.append(tile)

    def best_tile(self, seeds: Ints) -> Tile | None:
        """The best tile that is reached from any of these columns, which must ascend."""
        worthwhile = self.search.instance.gain.size >= _CELLS_FOR_THREADS
        seekers = self._seekers(min(self.search.threads, len(seeds)) if worthwhile else 1)
        queue = Seeds(seeds)
        in_parallel(self.search, [partial(seeker.try_columns, queue) for seeker in seekers])
        return self._found(min(seekers, key=lambda seeker: (-seeker.gain, seeker.seed)))

    def tile_near(self, columns: Mask) -> Tile | None:
        """The tile that is reached from any set of columns."""
        (seeker,) = self._seekers(1)
        seeker.try_set(pack(columns))
        return self._found(seeker)

    def solution(self) -> Solution:
        """The tiles so far. If deletions are forbidden, the last grows to take in every one."""
        instance = self.search.instance
        orders = self.rows.tree.frontier(), self.columns.tree.frontier()
        fitted = ~unpack(self.rows.uncovered, instance.shape[1])
        tiles = list(self.tiles)
        if (owed := (instance.gain >= instance.hard) & ~fitted).any():
            rows, columns = np.asarray(owed.any(1)), np.asarray(owed.any(0))
            if len(tiles) == instance.k:
                last = tiles.pop()
                rows, columns = rows | last[0], columns | last[1]
            tiles.append((_hull(rows, orders[0]), _hull(columns, orders[1])))
            fitted |= union_of_tiles([_part(tiles[-1])], instance.shape, self.rows is self.columns)
        return Solution.of(fitted, *orders, tiles=map(_part, tiles))

    def side(self, lines: Lines, across: Lines) -> Side:
        return Side(lines.tree, self.base, self.factors, across.planes, lines.uncovered)

    def _seekers(self, count: int) -> list[Seeker]:
        rows = self.side(self.rows, self.columns)
        columns = rows if self.rows is self.columns else self.side(self.columns, self.rows)
        return [Seeker(rows, columns, self.search) for _ in range(count)]

    def _found(self, seeker: Seeker) -> Tile | None:
        if seeker.gain <= 0:
            return None
        rows, columns = self.search.instance.shape
        return unpack(seeker.rows, rows), unpack(seeker.columns, columns)


def _part(tile: Tile) -> Part:
    return Part.of(np.flatnonzero(tile[0]), np.flatnonzero(tile[1]))


def _hull(members: Mask, order: Ints) -> Mask:
    """The lines from the first member to the last."""
    places = ranks(order)
    inside: Mask = (places[members].min() <= places) & (places <= places[members].max())
    return inside
