"""The best band for fixed orders (Junttila 2011, Algorithm 13)."""

import numpy as np

from ferrers.core.arrays import Ints, permuted, ranks
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.patterns.fits._band import best_band, extend_runs
from ferrers.patterns.fits.shapes import runs

# Steps of the dynamic programme that are quick enough to take even after the time limit.
_QUICK_STEPS = 50_000_000


def fit(instance: Instance, rows: Ints, columns: Ints, search: Search) -> Solution:
    # A band's transpose is a band, and the time is quadratic in the number of columns.
    wide = len(columns) > len(rows)
    gain, lines, across = (
        (instance.gain.T, columns, rows) if wide else (instance.gain, rows, columns)
    )
    starts, ends = _band(permuted(gain, lines, across), search)
    back = ranks(lines)
    fitted = runs(across, starts[back], ends[back])
    return Solution.of(fitted.T if wide else fitted, rows, columns)


def _band(gain: Ints, search: Search) -> tuple[Ints, Ints]:
    rows, columns = gain.shape
    width = int((_QUICK_STEPS / rows) ** 0.5) + 1
    if columns > width and (band := best_band(gain, search)) is not None:
        return band
    # With the time gone, neighbouring columns move together; on a small matrix none need to.
    edges = np.linspace(0, columns, min(width, columns) + 1).round().astype(np.int64)
    band = best_band(np.add.reduceat(gain, edges[:-1], axis=1), None)
    assert band is not None
    return edges[band[0]], edges[band[1]]


def least_extensions(gain: Ints) -> tuple[Ints, Ints]:
    """The starts and ends of the cheapest band that keeps every one and the order of the columns.

    This is Algorithm 14 of Junttila (2011).
    """
    ones = gain > 0
    starts = ones.argmax(1)
    ends = np.where(ones.any(1), gain.shape[1] - ones[:, ::-1].argmax(1), 0)
    extend_runs(gain, starts, ends)
    return starts, ends
