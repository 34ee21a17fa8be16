"""The nestedness temperature of Rodríguez-Gironés and Santamaría, without their random search.

The steps are those of Junttila 2011, section 5.2.1. The isocline, the scale and the packing are
those of `nestedtemp` in R's vegan.
"""

import math
from functools import lru_cache

import numpy as np

from ferrers.core.arrays import Floats, Ints, Mask
from ferrers.statistics.canonical import canonical

# The mean unexpectedness that is defined to be 100 degrees.
_HOTTEST = 0.04145
_PACKING_ROUNDS = 8
# An odd number of packings, so that their median is one of them; fewer for a large matrix.
_MOST_PACKINGS, _CELLS_IN_ALL = 31, 2**24
_ISOCLINE_POINTS = 2049
_CELLS_AT_A_TIME = 2**20


def temperature(ones: Mask) -> float:
    """How far the surprising cells lie from the isocline, once the matrix is packed.

    The packing breaks ties at random, so this is the median over several. They have a fixed seed
    and start from the canonical order, so the value does not depend on the order of the input.
    """
    fill = np.count_nonzero(ones) / ones.size
    if fill in (0, 1):
        return 0.0
    tall = ones.shape[0] > ones.shape[1]
    ones = canonical(ones.T if tall else ones)
    count = min(_MOST_PACKINGS, _CELLS_IN_ALL // ones.size) | 1
    # For a tall matrix vegan ranks each side once more.
    rows, columns = _packings(ones, count, _PACKING_ROUNDS + tall)
    down, across = ((np.arange(size) + 0.5) / size for size in ones.shape)
    step, totals = max(1, _CELLS_AT_A_TIME // len(across)), np.zeros(count)
    for first in range(0, len(down), step):
        block = slice(first, first + step)
        offset = down[block, None] - across
        # The distance to the isocline along the cell's diagonal, as a part of that diagonal.
        beyond = (across - np.interp(offset, *_isocline(fill))) / (1 - np.abs(offset))
        outside, squares = beyond > 0, beyond**2
        for each in range(count):
            surprising = ones[rows[each, block]].take(columns[each], 1) == outside
            totals[each] += np.einsum("ij,ij->", squares, surprising)
    return 100 * float(np.median(totals)) / ones.size / _HOTTEST


def _packings(ones: Mask, count: int, rounds: int) -> tuple[Ints, Ints]:
    """Row and column orders. Each side in turn is sorted by the other's ranks over its ones."""
    rng = np.random.default_rng(0)
    cells = ones.astype(float) if count > 1 else ones

    def sort(ranks: Floats, lines: Mask | Floats) -> tuple[Ints, Floats]:
        # The scores are exact multiples of a half, so that the noise only breaks their ties.
        scores = ranks @ lines if count > 1 else np.einsum("ki,ij->kj", ranks, lines)
        orders = (rng.random(scores.shape) / 4 - scores).argsort()
        np.put_along_axis(scores, orders, np.arange(1.0, scores.shape[1] + 1), 1)
        return orders, scores

    row_ranks = np.tile(_mean_ranks(ones.sum(1)), (count, 1))
    for _ in range(rounds):
        columns, column_ranks = sort(row_ranks, cells)
        rows, row_ranks = sort(column_ranks, cells.T)
    return rows, columns


def _mean_ranks(sums: Ints) -> Floats:
    """Rank 1 is the highest sum, and ties share their mean rank."""
    rising = np.sort(sums)
    lower, not_higher = rising.searchsorted(sums), rising.searchsorted(sums, side="right")
    return len(sums) - (lower + not_higher - 1) / 2


@lru_cache(maxsize=8)
def _isocline(fill: float) -> tuple[Floats, Floats]:
    """Points of the curve that has the area `fill` on its full side, as (x - y, y).

    The curve is (1 - x)^p + (1 - y)^p = 1, with the full corner at the origin.
    """
    low, high = 1e-3, 1e6
    for _ in range(60):
        power = math.sqrt(low * high)
        empty = math.exp(2 * math.lgamma(1 + 1 / power) - math.lgamma(1 + 2 / power))
        low, high = (power, high) if 1 - empty > fill else (low, power)
    # Sampling the flat half and mirroring it keeps the points close together on the steep half.
    x = np.linspace(1 - 0.5 ** (1 / power), 1, _ISOCLINE_POINTS)
    y = 1 - (1 - (1 - x) ** power) ** (1 / power)
    return np.r_[(y - x)[:0:-1], x - y], np.r_[x[:0:-1], y]
