"""The dual of nestedness's linear relaxation, in integers.

Moving gain d from cell (i, b) to cell (i, a) takes d from a fitted matrix's total only if it has
a one at (i, b) and a zero at (i, a). In a nested matrix that means that column b contains column
a, and then no flow from a to b takes anything. So no solution gains more than the positive parts of
the shifted gains plus, for each pair of columns, the larger of the two directions' total flow;
and where a is known to contain b, flow into a is free. That holds for any flows. Ascent only
makes it tight, at best as tight as the inequalities of all switch boxes.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.exact.flows._ascent import ascend

_VECTOR = 16  # Lanes are padded to whole vectors.


def state_bytes(lanes: int, items: int) -> int:
    return 2 * items * items * (lanes + _VECTOR)


# A whole bound, and the flows that show it: the steps between those that are not 0, and their
# sizes.
Evidence: TypeAlias = tuple[int, NDArray[np.int32], NDArray[np.int32]]


@dataclass(eq=False)
class State:
    """Shifted gains [item, lane], and each pair's flows, share and term in the bound."""

    gain: NDArray[np.int32]
    flows: NDArray[np.int32]
    shares: NDArray[np.int32]
    terms: NDArray[np.int32]
    evidence: Evidence | None = None  # While certifying: of the last rise of the whole bound.

    def copy(self) -> "State":
        return State(self.gain.copy(), self.flows.copy(), self.shares.copy(), self.terms.copy())


class Relaxation:
    """The relaxation of gains [lane, item], for solutions that cost less than `cap`."""

    def __init__(self, search: Search, gain: Ints, cap: int) -> None:
        self._search = search
        lanes, items = gain.shape
        self._lanes = lanes
        self.pairs = np.triu_indices(items, 1)
        # With gains and flows up to this size, no cell and no pair's sum leaves 32 bits.
        self._most = min(2**22, 2**29 // (items + 8), 2**30 // (lanes + _VECTOR))
        # Lighter weights can only lower a bound, so cutting and rounding them down is safe.
        sizes = np.minimum(np.abs(gain), cap)
        largest = max(int(sizes.max()), 1)
        self.scale = Fraction(max(self._most // largest, 1), -(-largest // self._most))
        scaled = sizes * self.scale.numerator // self.scale.denominator
        self._gain = np.zeros((items, -(-lanes // _VECTOR) * _VECTOR), np.int32)
        self._gain[:, :lanes] = (scaled * np.sign(gain)).T
        self._offset = int(np.maximum(self._gain, 0).sum(dtype=np.int64))
        soft = scaled[(scaled > 0) & (sizes < cap)]
        self._typical = float(np.median(soft)) if soft.size else self._most

    def start(self) -> State:
        count = len(self.pairs[0])
        flows = np.zeros((count, self._gain.shape[1]), np.int32)
        return State(self._gain.copy(), flows, *np.full((2, count), 2**15, np.int32))

    def tighten(
        self,
        state: State,
        before: NDArray[np.int8],
        schedule: Iterable[tuple[float, int]],
        bound: Fraction,
    ) -> Fraction:
        """Raise a bound for the solutions in which a contains b wherever before[a, b] is set.

        `schedule` holds (softness, sweeps): ascent is quick when soft and exact when hard.
        """
        for softness, sweeps in schedule:
            width = min(max(int(softness * self._typical), 4), self._most)
            arrays = state.gain, state.flows, state.shares, state.terms
            most_gained = ascend(*arrays, before, width, self._most, sweeps, self._search)
            if most_gained is None:
                break
            found = (self._offset - most_gained) / self.scale
            if self._search.certifying and math.ceil(found) > math.ceil(bound):
                flows = state.flows[:, : self._lanes].ravel()
                places = np.flatnonzero(flows != 0)
                steps = np.diff(places, prepend=0).astype(np.int32)
                state.evidence = math.ceil(found), steps, flows[places]
            bound = max(bound, found)
            if math.ceil(bound) >= self._search.cost:
                break
        return bound

    def order(self, state: State) -> Ints:
        """The items, by how much of the others they contain."""
        first, second = self.pairs
        count, shares = len(self._gain), state.shares / 2**16
        contained = np.bincount(first, shares, count) + np.bincount(second, 1 - shares, count)
        return np.argsort(-contained, kind="stable")
