"""A random matrix with each of the patterns, shown in the identity orders."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ferrers.core.arrays import Ints, Mask, Order
from ferrers.core.errors import InputError
from ferrers.core.solution import Factor, Part, Solution, union_of_tiles
from ferrers.patterns.fits.shapes import longest_first, prefixes, runs


@dataclass(frozen=True)
class Recipe:
    """What a family needs to draw one matrix. `k` is 0 for a family without one."""

    rng: np.random.Generator
    rows: int
    columns: int
    k: int
    symmetric: bool
    density: float
    width: int | None
    block_sizes: Sequence[int] | None


def in_place(fitted: Mask, **parts: Any) -> Solution:
    """A solution whose orders are the identity."""
    return Solution.of(fitted, range(fitted.shape[0]), range(fitted.shape[1]), **parts)


def tiled(recipe: Recipe, tiles: Iterable[Part]) -> Solution:
    listed = list(tiles)
    shape = recipe.rows, recipe.columns
    return in_place(union_of_tiles(listed, shape, recipe.symmetric), tiles=listed)


def c1p(recipe: Recipe) -> Solution:
    """Each row is the run between two different random cuts."""
    starts, ends = _cuts(recipe)
    order = np.lexsort((starts, starts + ends))
    return in_place(runs(range(recipe.columns), starts[order], ends[order]))


def circular(recipe: Recipe) -> Solution:
    """Runs as long as those of c1p, starting anywhere on the circle."""
    first, last = _cuts(recipe)
    starts = np.sort(recipe.rng.integers(recipe.columns, size=recipe.rows))
    ends = starts + last - first
    ends = np.where(ends > recipe.columns, ends - recipe.columns, ends)
    starts[ends == starts], ends[last - first == recipe.columns] = 0, recipe.columns
    return in_place(runs(range(recipe.columns), starts, ends))


def banded(recipe: Recipe) -> Solution:
    """The runs of c1p with their starts and their ends sorted apart."""
    starts, ends = _cuts(recipe)
    return in_place(runs(range(recipe.columns), np.sort(starts), np.sort(ends)))


def sc1p(recipe: Recipe) -> Solution:
    """Starts that fall and then rise, and ends that rise and then fall.

    The rows that start at or before a column are then an interval, as are those that end after
    it. Unlike a band, the shape may bulge.
    """
    starts, ends = _cuts(recipe)
    share = recipe.rng.uniform(0.1, 0.5)
    starts, ends = _valley(recipe, starts, share), -_valley(recipe, -ends, 1 - share)
    return in_place(runs(range(recipe.columns), starts, np.maximum(starts, ends)))


def nested(recipe: Recipe) -> Solution:
    """Each row is a prefix of uniformly random length (Junttila 2011, section 5.2)."""
    lengths = recipe.rng.integers(recipe.columns + 1, size=recipe.rows)
    return in_place(prefixes(range(recipe.columns), np.sort(lengths)[::-1]))


def k_nested(recipe: Recipe) -> Solution:
    """Independent nested blocks side by side (Junttila 2011, section 6.6.1)."""
    if recipe.block_sizes is None:
        count = min(recipe.k, recipe.columns)
        edges = [recipe.columns * block // count for block in range(count + 1)]
    else:
        edges = np.cumsum([0, *recipe.block_sizes]).tolist()
        if (len(edges) - 1, edges[-1]) != (recipe.k, recipe.columns):
            raise InputError(
                f"block_sizes must be k = {recipe.k} numbers that add up to the "
                f"{recipe.columns} columns, not {list(recipe.block_sizes)}"
            )
    pieces, blocks = [], []
    for start, end in pairwise(edges):
        lengths = recipe.rng.integers(end - start + 1, size=recipe.rows)
        pieces.append(prefixes(range(end - start), lengths))
        blocks.append(Part.of(longest_first(lengths), range(start, end)))
    return in_place(np.hstack(pieces), blocks=blocks)


def obmf(recipe: Recipe, cyclic: bool = False) -> Solution:
    """k random tiles, sized so that together they cover about a third of the cells."""
    count = min(recipe.k, recipe.rows * recipe.columns)
    share = 1 / (1 + (count * (1 + recipe.symmetric)) ** 0.5)

    def side(size: int) -> Ints:
        length = min(size, max(1, round(size * share * recipe.rng.uniform(0.7, 1.6))))
        start = int(recipe.rng.integers(size if cyclic else size - length + 1))
        return np.arange(start, start + length) % size

    return tiled(recipe, (Part.of(side(recipe.rows), side(recipe.columns)) for _ in range(count)))


def bmf(recipe: Recipe) -> Solution:
    """Tiles as large as those of obmf, each on lines of its own choice."""

    def scattered(members: Order, size: int) -> Ints:
        return np.sort(recipe.rng.permutation(size)[: len(members)])

    sides = ((tile.rows, tile.columns) for tile in obmf(recipe).tiles)
    return tiled(
        recipe, (Part.of(scattered(r, recipe.rows), scattered(c, recipe.columns)) for r, c in sides)
    )


def ordinal2(recipe: Recipe) -> Solution:
    """Two nested matrices: one in the identity orders, the other in unrelated ones."""
    lengths = recipe.rng.integers(2 * recipe.columns // 3 + 2, size=(2, recipe.rows))
    first = prefixes(range(recipe.columns), np.sort(lengths[0])[::-1])
    second = prefixes(recipe.rng.permutation(recipe.columns), lengths[1])
    return in_place(first | second, factors=[Factor.of(first), Factor.of(second)])


def _cuts(recipe: Recipe) -> tuple[Ints, Ints]:
    """For each row, two different gaps between columns, the smaller first."""
    first = recipe.rng.integers(recipe.columns + 1, size=recipe.rows)
    second = recipe.rng.integers(recipe.columns, size=recipe.rows)
    second += second >= first
    return np.minimum(first, second), np.maximum(first, second)


def _valley(recipe: Recipe, numbers: Ints, share: float) -> Ints:
    """The numbers arranged to fall and then rise, about `share` of them on the way down."""
    rising = np.sort(numbers)
    down = recipe.rng.random(len(numbers)) < share
    return np.concatenate([rising[down][::-1], rising[~down]])
