"""Pack sets of isolated ones into a matrix of gains."""

import random
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ferrers.core.arrays import Bits, Ints
from ferrers.exact.isolated._cliques import give_back, take_set

# A set uses zeros by the square of its size, so where they are scarce, 2k ones give the most.
SIZES = (3.0, 2.0, 5.0, 100.0)
MOST_ONES = 250
_STEPS_A_ONE = 6

Set = tuple[int, Ints, Ints, Bits]  # Its weight, rows, columns, and each pair's zero.


def claim_of(sets: Iterable[Set]) -> dict[str, Any]:
    names = ("weight", "rows", "columns", "sides")
    return {"rule": "isolated", "sets": [dict(zip(names, each, strict=True)) for each in sets]}


class Packing:
    """The `best` worth and sets so far, for k tiles, or if `nested` for k nested parts.

    The methods yield between small steps, so that their caller can pause.
    """

    def __init__(self, gain: Ints, k: int, nested: bool, seed: int) -> None:
        self.best: tuple[int, list[Set]] = (0, [])
        self._gain, self._k, self._nested = gain, k, nested
        self._size = SIZES[0]
        self._random = random.Random(seed)
        sizes = np.abs(gain[gain != 0])
        self._least = (
            int(np.partition(sizes, len(sizes) // 4)[len(sizes) // 4]) if sizes.size else 1
        )

    def pack(self, size: float) -> Iterator[None]:
        """Pack afresh with sets of at most `size` times k ones."""
        sets: list[Set] = []
        for _ in self._fill(self._left([]), sets, size):
            if self._keep(sets, 1):
                self._size = size
            yield

    def improve(self, tries: int) -> Iterator[None]:
        """Replace a few sets at a time by others that are worth as much."""
        draw, left = self._random, self._left(self.best[1])
        for _ in range(tries):
            sets, trial = list(self.best[1]), left.copy()
            for _ in range(min(len(sets), draw.randint(1, 3))):
                give_back(trial, *sets.pop(draw.randrange(len(sets))))
            yield from self._fill(trial, sets, self._size * 1.5 ** draw.uniform(-1, 1))
            if self._keep(sets, 0):
                left = trial
            yield

    def _keep(self, sets: list[Set], margin: int) -> bool:
        worth = sum(weight * (len(rows) - self._k) for weight, rows, _, _ in sets)
        if better := worth >= self.best[0] + margin:
            self.best = worth, list(sets)
        return better

    def _left(self, sets: list[Set]) -> Ints:
        left = np.array(self._gain, np.int64, order="C")
        for weight, rows, columns, sides in sets:
            give_back(left, -weight, rows, columns, sides)
        return left

    def _fill(self, left: Ints, sets: list[Set], size: float) -> Iterator[None]:
        """Add sets while there are any, those of heavy cells first."""
        k, least = self._k, self._least
        most = min(max(round(size * k), k + 1), *left.shape, MOST_ONES)
        steps = _STEPS_A_ONE * min(most, 5 * k + 10)
        while least and least >= self._least // 16:
            seed = self._random.getrandbits(63)
            if found := take_set(left, least, k, most, self._nested, steps, seed):
                sets.append(found)
            else:
                least //= 2
            yield
