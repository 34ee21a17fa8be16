"""AlternatingBand (Junttila 2011, Algorithm 18)."""

import numpy as np

from ferrers.core.arrays import Indices
from ferrers.core.search import Search
from ferrers.heuristics.thesis.columns_banded import ALGORITHMS, row_order
from ferrers.patterns.fits.banded import fit

_ITERATIONS = 100


def orders(search: Search) -> tuple[Indices, Indices]:
    """From a random row order, order each side for the other in turn, and keep the best pair."""
    instance = search.instance
    algorithm = ALGORITHMS[search.options["banding"]]
    gains = instance.gain, instance.gain.T
    current = [np.random.default_rng(search.seed).permutation(size) for size in instance.shape]
    seen = set()
    for iteration in range(1, (search.iterations or _ITERATIONS) + 1):
        side = iteration % 2
        given = current[1 - side]
        if (state := (side, given.tobytes())) in seen:
            break  # Each order follows from the last alone, so the rest would repeat.
        seen.add(state)
        current[side] = row_order(*algorithm(gains[side].take(given, 1), search))
        search.offer(fit(instance, current[0], current[1], search))
        search.details["iterations"] = iteration
        if search.stopped:
            break
    assert search.best is not None  # A fit is never dearer than a uniform matrix.
    return search.best.row_order, search.best.column_order
