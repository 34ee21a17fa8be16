"""The thesis's two ways to a nested matrix (Junttila 2011, Algorithms 9 to 11)."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ferrers.core.arrays import Bits, Ints
from ferrers.core.errors import StoppedError
from ferrers.core.search import Search
from ferrers.heuristics.thesis._greedy import flip_greedily
from ferrers.heuristics.thesis.switch_boxes import (
    clear_boxes,
    count_boxes,
    lower_bound,
    require_countable,
    signs_of,
)
from ferrers.patterns.fits._rows import best_prefixes
from ferrers.patterns.fits.nested import fit
from ferrers.patterns.fits.shapes import longest_first


def switch_box(search: Search) -> tuple[Ints, Ints]:
    """Algorithm 10. It adds ones, unless flips may only delete them."""
    instance = search.instance
    sign = -1 if (instance.gain == -instance.hard).any() else 1
    return _solve(search, lambda signs, counts: clear_boxes(signs, counts, sign, search))


def greedy_nested(search: Search) -> tuple[Ints, Ints]:
    """Algorithm 11."""
    return _solve(search, lambda signs, counts: nest(signs, counts, search.instance.gain, search))


def nest(signs: Bits, counts: Ints, gain: Ints, search: Search) -> None:
    """GreedyNested, in place. No cell flips twice; if that leaves boxes, Algorithm 10 ends it."""
    weights = np.abs(gain)
    worth = np.where(weights < search.instance.hard, 1 / np.maximum(weights, 1), 0)
    flip_greedily(signs, counts, worth, search)
    if not search.stopped:
        clear_boxes(signs, counts, 1, search)


def fullest_first(signs: Bits) -> Ints:
    """The columns by their share of ones, which orders a nested matrix."""
    return np.argsort(-signs.sum(0) / np.maximum(np.count_nonzero(signs, 0), 1), kind="stable")


def _solve(search: Search, flip: Callable[[Bits, Ints], None]) -> tuple[Ints, Ints]:
    """Prove the bound of Algorithm 9, let `flip` nest the matrix, and fit the orders it shows."""
    instance = search.instance
    require_countable(instance)
    signs = signs_of(instance.gain)
    with suppress(StoppedError):
        counts = count_boxes(signs, search)
        search.details["switch_boxes"] = int(counts.sum()) // 4
        search.prove(lower_bound(instance, counts))
        flip(signs, counts)
        if not search.stopped:
            search.details["own_flips"] = int(np.count_nonzero(signs * instance.gain < 0))
    columns = fullest_first(signs)
    rows = longest_first(best_prefixes(signs.astype(np.int64), columns))
    search.offer(fit(instance, rows, columns, search))
    return rows, columns
