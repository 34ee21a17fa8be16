"""The solution that a complete structure stands for."""

import numpy as np

from ferrers.core.arrays import Ints, Mask, Order
from ferrers.core.errors import CheckError
from ferrers.core.instance import Instance
from ferrers.core.problems import PROBLEMS
from ferrers.core.solution import Part, Solution, union_of_tiles, unordered_tiling
from ferrers.exact.bnb.views import View
from ferrers.patterns.fits import c1p, knested, nested


def decode(
    view: View, instance: Instance, events: list[tuple[int, int]], lane_masks: list[int]
) -> Solution:
    """Each lane takes its best choice; among tiles, the best of `lane_masks`."""
    items, tags = np.array(events, np.int64).T.copy()
    if view.kind in ("line", "ring"):
        return c1p.fit_columns(instance, items)
    if view.kind == "chains":
        return knested.fit_blocks(instance, np.split(items, np.flatnonzero(np.diff(tags)) + 1))
    if view.kind == "mirrored":
        return _from_sides(instance, _members(tags[items.argsort()], view.tag_bits))
    own = instance.transposed() if view.by_rows else instance
    if view.kind == "stair":
        solution = nested.fit_columns(own, items)
    elif view.kind == "masks":
        solution = _from_masks(own, tags[items.argsort()], np.array(lane_masks))
    else:
        solution = _from_intervals(own, items, tags)
    if view.kind == "convex":
        solution = Solution.of(solution.fitted, solution.row_order, _order(solution.fitted))
    return solution.transposed() if view.by_rows else solution


def _from_intervals(instance: Instance, items: Ints, closing: Ints) -> Solution:
    steps = instance.gain[:, items] * (1 - 2 * closing)
    gaps = np.pad(steps.cumsum(1), ((0, 0), (1, 0))).argmax(1)[:, None]
    opens, closes = np.lexsort((items, closing)).reshape(2, -1)
    fitted = (opens < gaps) & (gaps <= closes)
    return Solution.of(fitted, gaps[:, 0].argsort(kind="stable"), items[closing == 0])


def _from_masks(instance: Instance, masks: Ints, choices: Ints) -> Solution:
    taken = choices[(instance.gain @ (masks[:, None] & choices > 0)).argmax(1)]
    rows, columns = _members(taken, instance.k), _members(masks, instance.k)
    if not instance.problem.ordered:
        return unordered_tiling(rows, columns)
    cyclic, tiles = instance.problem.cyclic, _tiles(rows, columns)
    fitted = union_of_tiles(tiles, instance.shape)
    return Solution.of(fitted, _order(rows, cyclic), _order(columns, cyclic), tiles=tiles)


def _from_sides(instance: Instance, sides: Mask) -> Solution:
    order, tiles = _order(sides, instance.problem.cyclic), _tiles(sides[::2], sides[1::2])
    return Solution.of(union_of_tiles(tiles, instance.shape, True), order, order, tiles=tiles)


def _members(masks: Ints, bits: int) -> Mask:
    members: Mask = masks >> np.arange(bits)[:, None] & 1 > 0
    return members


def _tiles(rows: Mask, columns: Mask) -> list[Part]:
    pairs = zip(rows, columns, strict=True)
    return [Part.of(np.flatnonzero(r), np.flatnonzero(c)) for r, c in pairs]


def _order(sets: Mask, cyclic: bool = False) -> Order:
    """An order in which each of the sets is contiguous."""
    from ferrers.patterns.recognition import witness

    found = witness(sets, PROBLEMS["circular" if cyclic else "c1p"])
    if found is None:
        raise CheckError("bnb reached a structure that fits no order; this is a fault in ferrers")
    return found.column_order
