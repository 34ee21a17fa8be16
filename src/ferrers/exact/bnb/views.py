"""The ways to see an instance as items to insert and lanes that each take their best choice."""

import math
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations, product

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.solution import Part, Solution, union_of_tiles
from ferrers.patterns.fits import c1p, nested

MAX_TILES = 3
_MOST_CELLS = 4_000_000
_MOST_ITEMS = {"intervals": 40, "band": 400, "fixed band": 400}


@dataclass(frozen=True)
class Family:
    """Masks of tiles that one order of a side can serve, in that order."""

    masks: tuple[int, ...] = ()

    @property
    def bits(self) -> int:
        return sum(1 << mask for mask in set(self.masks))


@dataclass(frozen=True)
class View:
    """The columns are the items, or the rows if `by_rows`.

    | kind | a structure is | a lane takes |
    | line, ring | an order of the items | a run |
    | stair | an order of the items | a prefix |
    | intervals | a sequence in which each item opens and closes | a gap: the items open there |
    | band | the same, closing in the order of opening | a gap |
    | fixed band | the same, opening in the input's order | a gap |
    | masks | a set of tiles for each item | a set of tiles: the items that meet it |

    The instance's optimum is the least over the view's `cases`: pairs of a family for the lanes
    and one for the items. Only masks have more than one.
    """

    kind: str
    by_rows: bool
    cases: tuple[tuple[Family, Family], ...] = field(default=((Family(), Family()),), repr=False)

    def gain(self, instance: Instance) -> Ints:
        """The gains as [lane, item]."""
        return instance.gain.T if self.by_rows else instance.gain

    def items(self, instance: Instance) -> int:
        return instance.shape[not self.by_rows]

    def fits(self, instance: Instance) -> bool:
        """Whether a node and its children are small enough to work with."""
        few = self.items(instance) <= _MOST_ITEMS.get(self.kind, 1000)
        return few and instance.gain.size <= _MOST_CELLS

    def decode(self, instance: Instance, events: list[tuple[int, int]], case: int) -> Solution:
        """The solution that a complete structure stands for."""
        items, tags = np.array(events, np.int64).T.copy()
        if self.kind in ("line", "ring"):
            return c1p.fit_columns(instance, items)
        own = instance.transposed() if self.by_rows else instance
        if self.kind == "stair":
            solution = nested.fit_columns(own, items)
        elif self.kind == "masks":
            solution = _from_masks(own, tags[items.argsort()], *self.cases[case])
        else:
            solution = _from_intervals(own, items, tags)
        if self.kind == "intervals":
            return c1p.fit_columns(instance, np.array(solution.row_order))
        return solution.transposed() if self.by_rows else solution


def views_of(instance: Instance) -> list[View]:
    """Every view that solves the instance; none if the search does not cover its problem."""
    name = instance.problem.name
    if instance.fixed:
        return []
    if name == "c1p":
        return [View("line", False), View("intervals", True)]
    if name in ("circular", "columns-banded"):
        return [View("ring" if name == "circular" else "fixed band", False)]
    if name in ("nested", "banded"):
        return [View("stair" if name == "nested" else "band", side) for side in (False, True)]
    # Any two sets can be made contiguous on a line, so wrapping adds nothing up to k = 2.
    if instance.k <= {"obmf": MAX_TILES, "cobmf": 2}.get(name, -1):
        return [View("masks", side, _tile_cases(instance.k)) for side in (False, True)]
    return []


def likely_views(instance: Instance) -> list[View]:
    """The views that are not far larger than another, smallest first."""

    def size(view: View) -> float:
        if view.kind != "intervals":
            return view.items(instance)
        # An interval has two ends to place, so it weighs nearly as much as two items in a line.
        return 1.8 * view.items(instance) if view.fits(instance) else math.inf

    views = sorted(views_of(instance), key=size)
    return [view for view in views if size(view) <= 1.4 * size(views[0])]


def _from_intervals(instance: Instance, items: Ints, closing: Ints) -> Solution:
    steps = instance.gain[:, items] * (1 - 2 * closing)
    gaps = np.pad(steps.cumsum(1), ((0, 0), (1, 0))).argmax(1)[:, None]
    opens, closes = np.lexsort((items, closing)).reshape(2, -1)
    fitted = (opens < gaps) & (gaps <= closes)
    return Solution.of(fitted, gaps[:, 0].argsort(kind="stable"), items[closing == 0])


def _from_masks(instance: Instance, masks: Ints, lanes: Family, items: Family) -> Solution:
    choices = np.array(lanes.masks)
    places = (instance.gain @ (masks[:, None] & choices > 0)).argmax(1)
    tiles = [
        Part.of(np.flatnonzero(choices[places] >> tile & 1), np.flatnonzero(masks >> tile & 1))
        for tile in range(instance.k)
    ]
    columns = np.argsort([items.masks.index(mask) for mask in masks], kind="stable")
    fitted = union_of_tiles(tiles, instance.shape)
    return Solution.of(fitted, places.argsort(kind="stable"), columns, tiles=tiles)


@cache
def _tile_cases(k: int) -> tuple[tuple[Family, Family], ...]:
    """The pairs of largest families, one of each set that differ only by renaming the tiles.

    A side's order is a sequence in which each tile opens and closes, and a line may stand in any
    gap. A family inside another can do nothing that the larger one cannot.
    """
    walks = {}
    for events in sorted(set(permutations([*range(k), *range(k)]))):
        masks = tuple(np.bitwise_xor.accumulate([0, *(1 << tile for tile in events)]).tolist())
        walks[frozenset(masks)] = Family(masks)
    largest = [masks for masks in walks if not any(masks < other for other in walks)]
    renamings = [
        [sum((mask >> tile & 1) << to for tile, to in enumerate(names)) for mask in range(1 << k)]
        for names in permutations(range(k))
    ]
    cases, seen = [], set()
    for pair in product(largest, repeat=2):
        if pair not in seen:
            cases.append((walks[pair[0]], walks[pair[1]]))
            for renamed in renamings:
                seen.add(tuple(frozenset(renamed[mask] for mask in side) for side in pair))
    return tuple(cases)
