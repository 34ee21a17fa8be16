"""The heaviest chain of lines under inclusion (Junttila 2011, Problem 4.11)."""

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.search import Search
from ferrers.patterns.pqr.packing import pack_rows


def heaviest_chain(lines: Mask, weights: Ints, search: Search) -> Ints:
    """Rows of `lines` that form a chain, as a longest path in the inclusion graph.

    The time is O(m^2 n) bit operations. If `search` stops first, the chain may not be heaviest.
    """
    order = lines.sum(1).argsort(kind="stable")
    by_word = np.ascontiguousarray(pack_rows(lines)[order].T)
    heaviest, previous = weights[order], np.full(len(order), -1)
    for top in range(1, len(order)):
        if search.stopped:
            break
        inside = ~(by_word[:, :top] & ~by_word[:, top, None]).any(0)
        below = int((heaviest[:top] * inside).argmax())
        if inside[below]:
            previous[top] = below
            heaviest[top] += heaviest[below]
    path = [int(heaviest.argmax())]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    chain: Ints = order[path]
    return chain
