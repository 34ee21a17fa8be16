"""Isolated ones as an engine."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from ferrers.core.arrays import Ints, permuted
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.exact.engine import Staged, Task, Turn
from ferrers.exact.isolated.packing import MOST_ONES, SIZES, Packing, Set, claim_of

# A large matrix is cut into blocks of about this many ones and cells, each packed on its own.
_BLOCK_ONES, _BLOCK_CELLS = 3000, 250_000


def parts_of(instance: Instance) -> int:
    """How many tiles, blocks or factors the ones must share; 0 if the bound does not apply."""
    problem = instance.problem
    k = {"nested": 1, "ordinal2": 2}.get(problem.name, instance.k << problem.symmetric)
    return k if k < min(*instance.shape, MOST_ONES) else 0


class Isolated(Staged):
    """It packs each block greedily, and then keeps replacing a few sets by others as good."""

    name = "isolated"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._packings: dict[tuple[int, int], Packing] = {}
        self.finished = not parts_of(search.instance)
        self.step = search.instance.gain.size * 1e-8

    def stages(self) -> Iterator[Sequence[Task]]:
        self._rows, self._columns = self._cut()
        blocks = [(i, j) for i in range(len(self._rows)) for j in range(len(self._columns))]
        for size in SIZES:
            yield [partial(self._run, self._steps(block, size, 0)) for block in blocks]
        tries = 8
        while True:
            yield [partial(self._run, self._steps(block, 0, tries)) for block in blocks]
            tries *= 2

    def _cut(self) -> list[list[Ints]]:
        instance, draw = self.search.instance, np.random.default_rng(self.search.seed)
        ones = np.count_nonzero(instance.gain > 0)
        cuts, count = [1, 1], max(ones / _BLOCK_ONES, instance.gain.size / _BLOCK_CELLS)
        while cuts[0] * cuts[1] < count:
            sizes = [size / cut for size, cut in zip(instance.shape, cuts, strict=True)]
            if max(sizes) < 6 * parts_of(instance):
                break
            cuts[sizes[1] > sizes[0]] += 1
        sides = zip(instance.shape, cuts, strict=True)
        return [np.array_split(draw.permutation(size), cut) for size, cut in sides]

    def _steps(self, block: tuple[int, int], size: float, tries: int) -> Iterator[None]:
        if block not in self._packings:
            instance = self.search.instance
            gain = permuted(instance.gain, self._rows[block[0]], self._columns[block[1]])
            nested, seed = instance.problem.parts != "tiles", self.search.seed + len(self._packings)
            self._packings[block] = Packing(gain, parts_of(instance), nested, seed)
        yield from (
            self._packings[block].improve(tries) if tries else self._packings[block].pack(size)
        )

    def _run(self, steps: Iterator[None], turn: Turn) -> bool:
        done = not any(turn.over for _ in steps)
        found = {block: packing.best for block, packing in self._packings.copy().items()}
        total = sum(worth for worth, _ in found.values())
        self.prove(min(total, self.search.cost), partial(self._claim, found))
        return done

    def _claim(self, found: dict[tuple[int, int], tuple[int, list[Set]]]) -> dict[str, Any]:
        return claim_of(
            (weight, self._rows[i][rows], self._columns[j][columns], sides)
            for (i, j), (_, sets) in found.items()
            for weight, rows, columns, sides in sets
        )
