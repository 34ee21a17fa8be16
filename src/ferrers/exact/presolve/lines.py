"""Drop the lines that never cost anything, and merge twins."""

from dataclasses import dataclass

import numpy as np

from ferrers.core.arrays import Ints, Mask, Order, permuted, ranks
from ferrers.core.instance import Instance
from ferrers.core.search import Claim, Search
from ferrers.core.solution import Factor, Part, Solution
from ferrers.patterns.fits import c1p


@dataclass(frozen=True, eq=False)
class Shrunk:
    """A smaller instance, and for each original line its line there, or -1 if it was dropped."""

    original: Instance
    smaller: Instance
    rows: Ints
    columns: Ints

    def lift(self, solution: Solution) -> Solution:
        """A solution of the original that costs no more: twins together, dropped lines last."""
        columns = _spread_order(solution.column_order, self.columns)
        if self.original.problem.family == "c1p":
            return c1p.fit_columns(self.original, columns)
        blocks = [
            Part.of(_spread_order(block.rows, self.rows), _spread(block.columns, self.columns))
            for block in solution.blocks
        ]
        if blocks:
            dropped = np.flatnonzero(self.columns < 0).tolist()
            blocks[-1] = Part.of(blocks[-1].rows, [*blocks[-1].columns, *dropped])
        width = self.smaller.shape[1]
        return Solution.of(
            self._cells(solution.fitted),
            _spread_order(solution.row_order, self.rows),
            columns,
            tiles=[
                Part.of(_spread(tile.rows, self.rows), _spread(tile.columns, self.columns))
                for tile in solution.tiles
            ],
            blocks=blocks,
            factors=[Factor.of(self._cells(factor.cells(width))) for factor in solution.factors],
        )

    @property
    def representatives(self) -> tuple[Ints, Ints]:
        """For each line of the smaller instance, the first original line that it stands for."""
        rows, columns = (
            np.unique(side, return_index=True)[1][int(side.min() < 0) :]
            for side in (self.rows, self.columns)
        )
        return rows, columns

    def claim(self, inner: Claim) -> Claim:
        """The claim for the original that a claim for the smaller instance gives."""
        groups = {"rows": self.rows, "columns": self.columns}
        return {"rule": "twins", **groups, "cap": self.original.hard, "step": inner}

    def _cells(self, fitted: Mask) -> Mask:
        # The index -1 of a dropped line picks the added line of zeros.
        return permuted(np.pad(fitted, (0, 1)), self.rows, self.columns)


def shrink(instance: Instance, search: Search | None = None) -> Shrunk | None:
    """The instance after one pass over its rows and one over its columns, if that changes it.

    Further passes need steps of their own: a row may be free only while the columns that an
    earlier pass merged stay together, and those that it dropped stay outermost. Nothing is changed
    once `search` has stopped.
    """
    gain, rows = _merge_twins(instance.gain, _free_lines(instance, instance.gain, 0), instance.hard)
    columns = np.arange(gain.shape[1])
    if search and search.stopped:
        return None
    if not instance.problem.keeps_columns:
        by_column, columns = _merge_twins(gain.T, _free_lines(instance, gain.T, 1), instance.hard)
        gain = by_column.T
    if gain.shape == instance.shape:
        return None
    return Shrunk(instance, instance.with_gain(gain), rows, columns)


def _free_lines(instance: Instance, lines: Ints, axis: int) -> Mask:
    """The lines that every solution of the others can take in at no cost; never all of them.

    Patterns are hereditary, so dropping a line cannot raise the optimum either.
    """
    wanted = np.count_nonzero(lines > 0, axis=1)
    if instance.problem.family == "c1p" and axis == 0:
        # A single one and a full row are runs in every order. On a ring, so is all but one.
        unwanted = np.count_nonzero(lines < 0, axis=1)
        free: Mask = (wanted <= 1) | (unwanted <= instance.problem.cyclic)
    else:
        # An empty line goes last, outside every run and tile. A ring has no such place.
        free = (wanted == 0) & (not instance.problem.cyclic)
    if free.all():
        free[0] = False
    return free


def _merge_twins(lines: Ints, free: Mask, hard: int) -> tuple[Ints, Ints]:
    """The sums of the groups of twins among the lines that stay, and each line's group.

    Twins have gains in positive proportion and the same hard cells, so they rank all fitted
    lines alike. Every pattern survives doubling a line in place. Hence some optimum gives all
    twins the best of their fitted lines, and they act as one line with the sum of their gains.
    """
    kept = np.flatnonzero(~free)
    rows = lines[kept]
    sizes = np.abs(rows)
    if sizes.max() <= 1:
        shapes = rows.astype(np.int8)
    else:
        soft = np.where(sizes < hard, rows, 0)
        common = np.maximum(np.gcd.reduce(soft, axis=1, keepdims=True), 1)
        shapes = np.where(sizes < hard, soft // common, rows)
    groups: dict[bytes, int] = {}
    group = np.array([groups.setdefault(shape.tobytes(), len(groups)) for shape in shapes])
    place = np.full(len(lines), -1)
    place[kept] = group
    if len(groups) == len(rows):
        return rows, place
    order = group.argsort(kind="stable")
    sums = np.add.reduceat(rows[order], np.searchsorted(group[order], np.arange(len(groups))))
    return np.clip(sums, -hard, hard), place


def _spread_order(order: Order, place: Ints) -> Ints:
    return np.append(ranks(order), len(order))[place].argsort(kind="stable")


def _spread(members: Order, place: Ints) -> Ints:
    """The original lines that these lines stand for, in their order."""
    position = np.full(place.max() + 2, -1)
    position[list(members)] = np.arange(len(members))
    lines = np.flatnonzero(position[place] >= 0)
    return lines[position[place[lines]].argsort(kind="stable")]
