"""Build solutions from the runs and prefixes that the compiled loops find."""

import numpy as np

from ferrers.core.arrays import Indices, Ints, Mask, ranks


def runs(column_order: Indices, starts: Ints, ends: Ints) -> Mask:
    """The matrix whose row i has the columns at positions starts[i] .. ends[i] - 1.

    A run whose start is past its end wraps around.
    """
    position = ranks(column_order).astype(np.int32)
    after = position >= starts.astype(np.int32)[:, None]
    before = position < ends.astype(np.int32)[:, None]
    cells: Mask = after ^ before ^ (starts <= ends)[:, None]
    return cells


def prefixes(column_order: Indices, lengths: Ints) -> Mask:
    """The matrix whose row i has the first lengths[i] columns of the order."""
    return ranks(column_order).astype(np.int32) < lengths.astype(np.int32)[:, None]


def longest_first(lengths: Ints) -> Ints:
    return np.argsort(-lengths, kind="stable")
