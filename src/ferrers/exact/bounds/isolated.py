"""A bound at any k from isolated ones.

Two ones in different rows and columns span two more cells. They can share a tile only if both of
those are ones, and a nested block or factor only if one of them is. Take f ones in which every pair
is kept apart by such zeros. If t of them end up together, t (t - 1) / 2 zeros flip, which is at
least t - 1; so with k tiles, blocks or factors, at least f - k of the set's cells flip. Sets add up
as long as no cell gives more than its weight in all.
"""

import random
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from ferrers.core.arrays import Bits, Ints
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.exact.bounds._cliques import give_back, take_set
from ferrers.exact.engine import Staged, Task, Turn

# A large matrix is cut into blocks of about this many ones and cells, each packed on its own.
_BLOCK_ONES, _BLOCK_CELLS = 3000, 250_000
# A set uses zeros by the square of its size, so where they are scarce, 2k ones give the most.
_SIZES = (3.0, 2.0, 5.0, 100.0)
_MOST_ONES = 250
_STEPS_A_ONE = 6

_Set = tuple[int, Ints, Ints, Bits]


def parts_of(instance: Instance) -> int:
    """How many tiles, blocks or factors the ones must share; 0 if the bound does not apply."""
    problem = instance.problem
    k = {"nested": 1, "ordinal2": 2}.get(problem.name, instance.k << problem.symmetric)
    return k if k < min(*instance.shape, _MOST_ONES) else 0


class Isolated(Staged):
    """It packs each block greedily, and then keeps replacing a few sets by others as good."""

    name = "isolated"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._blocks: list[_Block] = []
        self.finished = not parts_of(search.instance)
        self.step = search.instance.gain.size * 1e-8

    def stages(self) -> Iterator[Sequence[Task]]:
        instance, draw = self.search.instance, np.random.default_rng(self.search.seed)
        count = max(
            np.count_nonzero(instance.gain > 0) / _BLOCK_ONES, instance.gain.size / _BLOCK_CELLS
        )
        cuts, fewest = [1, 1], 3 * parts_of(instance)
        while cuts[0] * cuts[1] < count:
            sizes = [size / cut for size, cut in zip(instance.shape, cuts, strict=True)]
            if max(sizes) < 2 * fewest:
                break
            cuts[sizes[1] > sizes[0]] += 1
        rows, columns = (
            [np.sort(lines) for lines in np.array_split(draw.permutation(size), cut)]
            for size, cut in zip(instance.shape, cuts, strict=True)
        )
        self._blocks = [
            _Block(self.search, r, c, int(draw.integers(2**62))) for r in rows for c in columns
        ]
        for size in _SIZES:
            yield [partial(self._run, block, block.pack(size)) for block in self._blocks]
        tries = 8
        while True:
            yield [partial(self._run, block, block.improve(tries)) for block in self._blocks]
            tries *= 2

    def _run(self, block: "_Block", steps: Iterator[None], turn: Turn) -> bool:
        before = block.worth
        done = not any(turn.over for _ in steps)
        if block.worth > before:
            packings = [(block, block.best) for block in self._blocks]
            total = sum(worth for _, (worth, _) in packings)
            self.prove(min(total, self.search.cost), partial(_claim, packings))
        return done


def _claim(packings: list[tuple["_Block", tuple[int, list[_Set]]]]) -> dict[str, Any]:
    sets = [
        {"weight": weight, "rows": block.rows[r], "columns": block.columns[c], "sides": sides}
        for block, (_, found) in packings
        for weight, r, c, sides in found
    ]
    return {"rule": "isolated", "sets": sets}


class _Block:
    """A submatrix, with the best packing found in it and that packing's worth."""

    def __init__(self, search: Search, rows: Ints, columns: Ints, seed: int) -> None:
        self.rows, self.columns = rows, columns
        self.best: tuple[int, list[_Set]] = (0, [])
        self._search, self._k = search, parts_of(search.instance)
        self._size = _SIZES[0]
        self._random = random.Random(seed)

    @property
    def worth(self) -> int:
        return self.best[0]

    def pack(self, size: float) -> Iterator[None]:
        """Pack afresh with sets of at most `size` times k ones."""
        sets: list[_Set] = []
        for _ in self._fill(self._left([]), sets, size):
            if self._keep(sets, 1):
                self._size = size
            yield

    def improve(self, tries: int) -> Iterator[None]:
        draw, left = self._random, self._left(self.best[1])
        for _ in range(tries):
            sets, trial = list(self.best[1]), left.copy()
            for _ in range(min(len(sets), draw.randint(1, 3))):
                give_back(trial, *sets.pop(draw.randrange(len(sets))))
            yield from self._fill(trial, sets, self._size * 1.5 ** draw.uniform(-1, 1))
            if self._keep(sets, 0):
                left = trial
            yield

    def _keep(self, sets: list[_Set], margin: int) -> bool:
        worth = sum(weight * (len(rows) - self._k) for weight, rows, _, _ in sets)
        if better := worth >= self.worth + margin:
            self.best = worth, list(sets)
        return better

    def _left(self, sets: list[_Set]) -> Ints:
        left = self._search.instance.take(self.rows, self.columns).gain.copy()
        sizes = np.abs(left[left != 0])
        self._least = int(np.quantile(sizes, 0.25, method="lower")) if sizes.size else 1
        for weight, *cells in sets:
            give_back(left, -weight, *cells)
        return left

    def _fill(self, left: Ints, sets: list[_Set], size: float) -> Iterator[None]:
        """Add sets while there are any, those of heavy cells first."""
        k, both = self._k, self._search.instance.problem.parts != "tiles"
        most, least = min(max(round(size * k), k + 1), *left.shape, _MOST_ONES), self._least
        steps = _STEPS_A_ONE * min(most, 5 * k + 10)
        while least and least >= self._least // 16:
            if found := take_set(left, least, k, most, both, steps, self._random.getrandbits(63)):
                sets.append(found)
            else:
                least //= 2
            yield
