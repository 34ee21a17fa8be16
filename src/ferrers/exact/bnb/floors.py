"""Bounds for dolls from isolated ones.

Items with few ones clash too late for the tree search, whose work then doubles with each of them.
Those are just the items for which isolated ones come close to the optimum.
"""

from collections import deque
from functools import partial

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Claim
from ferrers.exact.bnb.packing import Packed
from ferrers.exact.isolated.packing import SIZES, Packing, claim_of

MOST_CELLS = 30_000


def has_floors(packed: Packed) -> bool:
    return packed.view.kind in ("masks", "mirrored") and packed.gain.size <= MOST_CELLS


def floor_of(packed: Packed, items: Ints, tries: int) -> tuple[int, Claim]:
    """A bound for these items alone, with its claim about their gains as [lane, item]."""
    gain = packed.gain[items] if packed.view.kind == "mirrored" else packed.gain
    packing = Packing(gain[:, items], packed.view.tag_bits, False, len(items))
    deque(packing.pack(SIZES[-1]), 0)
    deque(packing.improve(tries), 0)
    worth, sets = packing.best
    return worth, partial(claim_of, sets)


def cover_first(gain: Ints) -> Ints:
    """The vertices of a graph, each next one having the most edges among those left."""
    edges, order = np.maximum(gain, 0).astype(float), []
    scores = edges.sum(0)
    for _ in gain:
        order.append(int(scores.argmax()))
        scores -= 0.7 * edges[order[-1]]
        scores[order[-1]] = -np.inf
    return np.array(order, np.int64)
