"""The synthetic data of the papers' experiments, and uniform random matrices."""

import numpy as np

from ferrers.core.arrays import Floats, Mask
from ferrers.core.errors import InputError
from ferrers.core.solution import Part, Solution
from ferrers.generators.patterns import Recipe, in_place, tiled
from ferrers.patterns.fits.shapes import runs

_CELLS_AT_ONCE = 2**22


def coins(recipe: Recipe, row_chances: Floats, column_chances: Floats) -> Mask:
    """Independent cells, each true with its row's chance times its column's."""
    cells = np.empty((recipe.rows, recipe.columns), bool)
    step = max(1, _CELLS_AT_ONCE // recipe.columns)
    for top in range(0, recipe.rows, step):
        chances = row_chances[top : top + step, None] * column_chances
        cells[top : top + step] = recipe.rng.random(chances.shape) < chances
    return np.triu(cells) | np.triu(cells).T if recipe.symmetric else cells


def scattered(recipe: Recipe, chance: float) -> Mask:
    return coins(recipe, np.full(recipe.rows, chance), np.ones(recipe.columns))


def uniform(recipe: Recipe) -> Solution:
    return in_place(scattered(recipe, recipe.density))


def rasch(recipe: Recipe) -> Solution:
    """Cell (i, j) is one with chance r[i] * c[j], both uniform (Junttila 2011, section 5.2)."""
    rows = np.sort(recipe.rng.random(recipe.rows))[::-1]
    columns = rows if recipe.symmetric else np.sort(recipe.rng.random(recipe.columns))[::-1]
    return in_place(coins(recipe, rows, columns))


def walk_band(recipe: Recipe) -> Solution:
    """A band of thickness `width` around a fair random walk (Junttila 2011, section 7.10.1).

    The walk goes down or right; each step right fills the cells above and below it.
    """
    width = min(recipe.width or max(1, round(0.6 * recipe.rows)), 2 * recipe.rows)
    descents = recipe.rng.geometric(0.5, recipe.columns) - 1
    tops = np.minimum(np.cumsum(descents), recipe.rows) - (width + 1) // 2
    return in_place(runs(range(recipe.rows), tops, tops + width).T)


def block(recipe: Recipe) -> Solution:
    """All patterns of k bits as bands of rows, one band of columns a bit (Silva et al. 2014)."""
    if recipe.k > min(recipe.columns, recipe.rows.bit_length() - 1):
        raise InputError(
            f"block needs at least 2**k rows and k columns, but k is {recipe.k} and the size "
            f"{recipe.rows} x {recipe.columns}"
        )
    patterns = np.arange(recipe.rows) * 2**recipe.k // recipe.rows
    bits = np.arange(recipe.columns) * recipe.k // recipe.columns
    return in_place((patterns[:, None] >> np.arange(recipe.k) & 1).astype(bool)[:, bits])


def rectnoise(recipe: Recipe) -> Solution:
    """k random rectangles, each side at most a quarter of the matrix's (Silva et al. 2014)."""

    def side(size: int) -> range:
        length = int(recipe.rng.integers(1, max(1, size // 4) + 1))
        start = int(recipe.rng.integers(max(1, size - length)))
        return range(start, start + length)

    count = min(recipe.k, recipe.rows * recipe.columns)
    return tiled(recipe, (Part.of(side(recipe.rows), side(recipe.columns)) for _ in range(count)))


def overlapping_blocks(recipe: Recipe) -> Solution:
    """k diagonal blocks, each sharing a quarter of its lines with the next.

    At 95 x 95 and k = 6 these are the 20 x 20 blocks of Tatti and Miettinen 2019, section 5.1.
    """
    count = min(recipe.k, max(recipe.rows, recipe.columns))
    quarters = 3 * count + 1

    def side(size: int, index: int) -> range:
        start = size * 3 * index // quarters
        return range(start, max(start + 1, size * (3 * index + 4) // quarters))

    tiles = (Part.of(side(recipe.rows, t), side(recipe.columns, t)) for t in range(count))
    return tiled(recipe, tiles)
