"""The dual of nestedness's linear relaxation.

A *cut* is a sum of cells, with signs, that is at most some limit in every nested matrix.

- A *fence* has posts (lane, item). It adds the posts, and subtracts the other cells in their lanes
  and items. A lane adds 1 only if it has its own post and no other of those items, and of two such
  lanes neither would contain the other. So the limit is 1. With two posts this is a switch box.
- A fence of zeros is the same in the complement, which is nested too.
- Where item a is known to contain item b, a *link* is a lane's b less its a, with the limit 0.

Take each cut's signs from the gains, times a weight. No solution then gains more than the positive
parts of what is left, plus the weights times the limits. That holds for any weights, and is added
up in integers. Ascent only makes it tight.
"""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.exact.flows._cuts import PADDING, Ascent, most_gained

MOST_LINES, MOST_CELLS = 2**15 - PADDING, 2_000_000
_TYPICAL, _LARGEST = 2**14, 2**30  # The gains are scaled to this, as far as that allows.
_WIDTH = 0.4  # A cell turns from zero to one over this share of a typical gain.

# Each cut's size (1 for a link, negative for a fence of zeros), all their cells, and their weights.
Cuts: TypeAlias = tuple[NDArray[np.int8], NDArray[np.int16], NDArray[np.int32]]
NO_CUTS: Cuts = np.empty(0, np.int8), np.empty((0, 2), np.int16), np.empty(0, np.int32)


class Rounds(NamedTuple):
    """How long to work on a node; see `Ascent.run`."""

    fewest: int
    most: int
    effort: float
    patience: float


@dataclass(frozen=True, eq=False)
class State:
    """Cuts with their bound, the cells' shares as [item, lane], and a pair to branch on."""

    cuts: Cuts
    shares: NDArray[np.float32]
    bound: Fraction = Fraction(0)
    pair: tuple[int, int] | None = None

    @property
    def bytes(self) -> int:
        return self.shares.nbytes + sum(array.nbytes for array in self.cuts)

    @property
    def order(self) -> Ints:
        """The items, fullest first."""
        return np.argsort(-self.shares.sum(1), kind="stable")


class Relaxation:
    """The relaxation of gains [lane, item], for solutions that cost less than `cap`."""

    def __init__(self, search: Search, gain: Ints, cap: int) -> None:
        self._search, self._random = search, random.Random(search.seed)
        lanes, items = gain.shape
        # Cuts are sought among neighbouring lanes, which had better not be alike.
        self.lanes = np.random.default_rng(0).permutation(lanes)
        # Lighter weights can only lower a bound, so cutting and rounding them down is safe.
        sizes = np.minimum(np.abs(gain), cap)
        soft, largest = sizes[(sizes > 0) & (sizes < cap)], max(int(sizes.max()), 1)
        typical = int(np.median(soft)) if soft.size else largest
        up = max(min(_TYPICAL // typical, _LARGEST // largest), 1)
        self.scale = Fraction(up, -(-largest // _LARGEST))
        scaled = sizes * self.scale.numerator // self.scale.denominator
        self._gain = np.zeros((items, -(-lanes // PADDING) * PADDING), np.int64)
        self._gain[:, :lanes] = (scaled * np.sign(gain))[self.lanes].T
        self._offset = int(np.maximum(self._gain, 0).sum())
        self._width = _WIDTH * max(float(typical * self.scale), 1.0)

    def start(self) -> State:
        return State(NO_CUTS, (self._gain > 0).astype(np.float32))

    def tighten(
        self, state: State, before: NDArray[np.int8], rounds: Rounds, branching: bool = True
    ) -> State:
        """Better cuts for the solutions in which a contains b wherever before[a, b] is set."""
        given = self._gain, len(self.lanes), self._width, state.shares, state.cuts, before
        ascent = Ascent(*given, self._random.getrandbits(63), self._search)
        # The margin allows for the rounding of the weights.
        goal = self._offset - float((self._search.cost - 1) * self.scale) - self._width / 20
        cuts = ascent.run(*rounds, goal)
        bound = (self._offset - most_gained(self._gain, cuts)) / self.scale
        is_open = branching and math.ceil(bound) < self._search.cost
        return State(cuts, ascent.centre, bound, ascent.doubtful_pair() if is_open else None)
