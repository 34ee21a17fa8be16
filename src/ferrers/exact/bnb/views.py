"""The ways to see an instance as items to insert and lanes that each take their best choice."""

import math
from dataclasses import dataclass

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance

MASK_BITS = 8
_MOST_CELLS = 4_000_000
_MOST_ITEMS = {"intervals": 40, "convex": 64, "band": 400, "fixed band": 400, "mirrored": 250}
_KINDS = {"circular": "ring", "columns-banded": "fixed band", "k-nested": "chains"}
_TWO_WAY_KINDS = {"nested": "stair", "banded": "band", "sc1p": "convex"}


@dataclass(frozen=True)
class View:
    """The columns are the items, or the rows if `by_rows`.

    | kind | a structure is | a lane takes |
    | line, ring | an order of the items | a run |
    | stair | an order of the items | a prefix |
    | chains | at most k blocks, each an order of its items | a prefix of each block |
    | intervals | a sequence in which each item opens and closes | a gap: the items open there |
    | convex | the same, where the items open in each gap are a run of one order | a gap |
    | band | the same, closing in the order of opening | a gap |
    | fixed band | the same, opening in the input's order | a gap |
    | masks | a set of the k tiles for each item | a set of tiles: the items that meet it |
    | mirrored | a set of the 2k sides of the tiles for each item | nothing: lanes are items |

    If `ordered`, each side's sets must fit one order, which is a ring if `cyclic`.
    """

    kind: str
    by_rows: bool
    k: int = 0
    ordered: bool = False
    cyclic: bool = False

    @property
    def tag_bits(self) -> int:
        return {"masks": self.k, "mirrored": 2 * self.k}.get(self.kind, 1)

    def gain(self, instance: Instance) -> Ints:
        """The gains as [lane, item]."""
        return instance.gain.T if self.by_rows else instance.gain

    def items(self, instance: Instance) -> int:
        return instance.shape[not self.by_rows]

    def fits(self, instance: Instance) -> bool:
        """Whether a node and its children are small enough to work with."""
        most = min(_MOST_ITEMS.get(self.kind, 1000), 2**16 >> self.tag_bits)
        return self.items(instance) <= most and instance.gain.size <= _MOST_CELLS


def views_of(instance: Instance) -> list[View]:
    """Every view that solves the instance; none if the search does not cover its problem."""
    problem, k = instance.problem, instance.k
    if instance.fixed:
        return []
    if problem.name == "c1p":
        return [View("line", False), View("intervals", True)]
    if problem.name in _KINDS:
        return [View(_KINDS[problem.name], False, k)]
    if problem.name in _TWO_WAY_KINDS:
        return [View(_TWO_WAY_KINDS[problem.name], side) for side in (False, True)]
    bits = k << problem.symmetric
    if problem.parts != "tiles" or bits > MASK_BITS:
        return []
    ordered = problem.ordered and bits > 2  # Any two sets can be made contiguous.
    if problem.symmetric:
        return [View("mirrored", False, k, ordered, problem.cyclic)]
    return [View("masks", side, k, ordered, problem.cyclic) for side in (False, True)]


def likely_views(instance: Instance) -> list[View]:
    """The views that are not far larger than another, smallest first."""

    def size(view: View) -> float:
        if view.kind != "intervals":
            return view.items(instance)
        # An interval has two ends to place, so it weighs nearly as much as two items in a line.
        return 1.8 * view.items(instance) if view.fits(instance) else math.inf

    views = sorted(views_of(instance), key=size)
    return [view for view in views if size(view) <= 1.4 * size(views[0])]
