"""How well an order puts similar rows together (Silva et al. 2014). Lower is better.

The distance between two rows is 1 less their similarity: for "jaccard" the shared ones as a part
of the ones in either, and for "simple-matching" the part of the cells that agree.
"""

import math
from typing import Any

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.convert import as_matrix
from ferrers.core.errors import unknown_name
from ferrers.heuristics.reordering._inversions import anti_robinson_events
from ferrers.patterns.pqr.packing import pack_rows

SIMILARITIES = ("jaccard", "simple-matching")
_BLOCK = 1_000_000  # Distances held at once.


def minimal_span(matrix: Any, similarity: str = "jaccard") -> float:
    """The sum of the distances between neighbouring rows, in time O(mn).

    >>> minimal_span(["110", "011", "011"], "simple-matching")
    0.6666666666666666
    """
    values = as_matrix(matrix).values
    sets = pack_rows(values)
    sizes = np.bitwise_count(sets).sum(1, np.int64)
    shared = np.bitwise_count(sets[1:] & sets[:-1]).sum(1, np.int64)
    return math.fsum(_distances(sizes[1:] + sizes[:-1], shared, values.shape[1], similarity))


def anti_robinson(matrix: Any, similarity: str = "jaccard") -> int:
    """How often a row is nearer to another than to one between them, in time O(m²(n + log m)).

    >>> anti_robinson(["110", "001", "110"])
    2
    """
    # Single precision is exact here, as no side of a matrix reaches 2**24.
    rows = as_matrix(matrix).values.astype(np.float32)
    sizes = rows.sum(1).astype(np.int64)
    step, events = _BLOCK // len(rows) + 1, 0
    for first in range(0, len(rows), step):
        block = slice(first, first + step)
        shared = (rows[block] @ rows.T).astype(np.int64)
        distances = _distances(sizes[block, None] + sizes, shared, rows.shape[1], similarity)
        events += anti_robinson_events(_levels(distances), first)
    return events


def _distances(sizes: Ints, shared: Ints, width: int, similarity: str) -> Floats:
    """From each pair's summed sizes and shared ones. Two empty rows are at distance 0."""
    if similarity not in SIMILARITIES:
        raise unknown_name("similarity", similarity, SIMILARITIES)
    differing = sizes - 2 * shared
    return differing / (np.maximum(sizes - shared, 1) if similarity == "jaccard" else width)


def _levels(distances: Floats) -> Ints:
    """Each row's values replaced by their ranks among its distinct values."""
    order = distances.argsort(1)
    ascending = np.take_along_axis(distances, order, 1)
    levels = np.zeros(distances.shape, np.int64)
    np.put_along_axis(levels, order[:, 1:], (np.diff(ascending) > 0).cumsum(1), 1)
    return levels
