"""A matrix that shows a pattern, with the witness that it does."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ferrers.core.arrays import Indices, Ints, Mask, Order, as_order, frozen, permuted


@dataclass(frozen=True)
class Part:
    """A tile, or a nested block with its own orders."""

    rows: Order
    columns: Order

    @classmethod
    def of(cls, rows: Indices, columns: Indices) -> "Part":
        return cls(as_order(rows), as_order(columns))


@dataclass(frozen=True)
class Factor:
    """An ordinal factor: a chain of steps, each a set of columns, and each row's place on it.

    Row i has the columns of the first `places[i]` steps.
    """

    chain: tuple[Order, ...]
    places: Order

    @classmethod
    def of(cls, nested: Mask) -> "Factor":
        """The factor whose cells are this nested matrix."""
        sizes = nested.sum(0)
        chain = tuple(as_order(np.flatnonzero(sizes == s)) for s in np.unique(sizes)[::-1] if s)
        return cls(chain, as_order(nested[:, [step[0] for step in chain]].sum(1)))

    def cells(self, columns: int) -> Mask:
        level = np.full(columns, len(self.chain))
        for index, step in enumerate(self.chain):
            level[list(step)] = index
        return level < np.array(self.places)[:, None]


@dataclass(frozen=True, eq=False)
class Solution:
    """`fitted` is the flipped matrix in the input's order; the rest shows its pattern."""

    fitted: Mask
    row_order: Order
    column_order: Order
    tiles: tuple[Part, ...] = ()
    blocks: tuple[Part, ...] = ()
    factors: tuple[Factor, ...] = ()

    @classmethod
    def of(
        cls,
        fitted: Mask,
        row_order: Indices,
        column_order: Indices,
        *,
        tiles: Iterable[Part] = (),
        blocks: Iterable[Part] = (),
        factors: Iterable[Factor] = (),
    ) -> "Solution":
        """A solution from arrays or lists. Tiles that cover nothing are dropped."""
        return cls(
            frozen(np.ascontiguousarray(fitted, bool)),
            as_order(row_order),
            as_order(column_order),
            tuple(tile for tile in tiles if tile.rows and tile.columns),
            tuple(blocks),
            tuple(factors),
        )

    def take(self, rows: Ints, columns: Ints) -> "Solution":
        """The solution cut down to these lines, which is one since patterns are hereditary."""
        places = [np.full(size, -1) for size in self.fitted.shape]
        places[0][rows], places[1][columns] = np.arange(len(rows)), np.arange(len(columns))

        def kept(part: Part) -> Part:
            sides = places[0][list(part.rows)], places[1][list(part.columns)]
            return Part.of(*(side[side >= 0] for side in sides))

        orders, width = kept(Part(self.row_order, self.column_order)), self.fitted.shape[1]
        return Solution.of(
            permuted(self.fitted, rows, columns),
            orders.rows,
            orders.columns,
            tiles=map(kept, self.tiles),
            blocks=(block for block in map(kept, self.blocks) if block.columns),
            factors=(Factor.of(permuted(f.cells(width), rows, columns)) for f in self.factors),
        )

    def transposed(self) -> "Solution":
        """The same solution of the transposed matrix, where the witness is orders and tiles."""
        tiles = (Part(tile.columns, tile.rows) for tile in self.tiles)
        return Solution.of(self.fitted.T, self.column_order, self.row_order, tiles=tiles)


def union_of_tiles(tiles: Iterable[Part], shape: tuple[int, ...], mirrored: bool = False) -> Mask:
    """The cells that the tiles cover, with their mirror images if `mirrored`."""
    union = np.zeros(shape, bool)
    for tile in tiles:
        inside = np.zeros(shape[1], bool)
        inside[list(tile.columns)] = True
        union[list(tile.rows)] |= inside
    return union | union.T if mirrored else union


def unordered_tiling(rows: Mask, columns: Mask) -> Solution:
    """The solution whose tile t has the lines marked in rows[t] and columns[t], in no set order.

    For display the largest tile comes first, and the lines follow a Gray code of their tiles, which
    keeps the first two tiles whole and the others in few pieces.
    """
    largest = np.argsort(-rows.sum(1) * columns.sum(1), kind="stable")
    rows, columns = rows[largest], columns[largest]
    tiles = [
        Part.of(np.flatnonzero(r), np.flatnonzero(c)) for r, c in zip(rows, columns, strict=True)
    ]
    row_order, column_order = (
        np.lexsort([*~np.logical_xor.accumulate(side)[::-1], ~side.any(0)])
        for side in (rows, columns)
    )
    fitted = union_of_tiles(tiles, (rows.shape[1], columns.shape[1]))
    return Solution.of(fitted, row_order, column_order, tiles=tiles)


def lines_as_tiles(ones: Mask, k: int) -> Solution | None:
    """A tile for each row that has a one, or for each such column, if k allows that."""
    for lines, turned in ((ones, False), (ones.T, True)):
        if len(filled := np.flatnonzero(lines.any(1))) <= k:
            sides = np.arange(len(lines)) == filled[:, None], lines[filled]
            return unordered_tiling(*(sides[::-1] if turned else sides))
    return None
