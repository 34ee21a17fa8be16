"""Optima by enumeration from the definitions, for matrices with few columns and many rows.

Every way to arrange the columns leaves the rows a menu of fitted lines, from which each row takes
its best independently. A function here lists the menus, as an array [menu, line, column].
"""

from functools import cache
from itertools import combinations_with_replacement, permutations, product

import numpy as np

from support.enumeration import intervals, subsets


def walks(count):
    """For each sequence in which `count` things begin and end: what is present, by step."""

    def grow(walk, begun):
        if len(walk) == 2 * count + 1:
            yield walk
        for thing in range(count):
            if walk[-1] >> thing & 1 or not begun >> thing & 1:
                yield from grow([*walk, walk[-1] ^ 1 << thing], begun | 1 << thing)

    return np.array(list(grow([0], 0)))


def bits(masks, count):
    return (masks[..., None] >> np.arange(count) & 1).astype(bool)


def in_every_order(menus):
    count = menus.shape[-1]
    orders = np.array(list(permutations(range(count))))
    return menus[:, :, orders].transpose(0, 2, 1, 3).reshape(-1, menus.shape[1], count)


@cache
def bands(n):
    """Runs whose two ends move right one step at a time."""
    steps = [s for s in product((0, 1), repeat=2 * n) if sum(s) == n]
    ends = np.pad(np.cumsum(steps, 1), ((0, 0), (1, 0)))
    starts = np.arange(2 * n + 1) - ends
    valid = (starts <= ends).all(1)
    return (starts[valid, :, None] <= np.arange(n)) & (np.arange(n) < ends[valid, :, None])


@cache
def tile_orders(k, cyclic):
    """The largest sets of masks that the lines of one order can have."""
    found = {
        frozenset((walk ^ cut).tolist())
        for walk in walks(k)
        for cut in range(2**k if cyclic else 1)
    }
    return np.array([[*masks, *[min(masks)] * (2 * k - len(masks))] for masks in found])


def menus(problem, n, k=None):
    prefixes = np.arange(n) < np.arange(n + 1)[:, None]
    if problem in ("c1p", "circular"):
        return in_every_order(intervals(n, problem == "circular")[None])
    if problem == "nested":
        return in_every_order(prefixes[None])
    if problem == "columns-banded":
        return bands(n)
    if problem == "banded":
        return in_every_order(bands(n))
    if problem == "sc1p":
        shown = bits(walks(n), n)
        runs = (np.diff(shown.astype(np.int8), prepend=0) > 0).sum(2)
        return in_every_order(shown[(runs <= 1).all(1)])
    if problem == "k-nested":
        found = []
        for cuts in combinations_with_replacement(range(n + 1), k - 1):
            edges = list(zip((0, *cuts), (*cuts, n), strict=True))
            pieces = [[prefixes[t] & ~prefixes[a] for t in range(a, b + 1)] for a, b in edges]
            lines = [np.any(line, axis=0) for line in product(*pieces)]
            found.append(np.resize(lines, ((n // k + 2) ** k, n)))
        return in_every_order(np.array(found))
    tiles = np.array(list(combinations_with_replacement(subsets(n), k)))
    unions = (bits(np.arange(2**k), k)[:, :, None] & tiles[:, None]).any(2)
    if problem == "bmf":
        return unions
    cyclic = problem == "cobmf"
    shown = tiles[:, :, np.array(list(permutations(range(n))))]
    before = np.roll(shown, 1, -1) & (cyclic | (np.arange(n) > 0))
    contiguous = ((shown & ~before).sum(-1) <= 1).all(1).any(1)
    return unions[contiguous][:, tile_orders(k, cyclic)].reshape(-1, 2 * k, n)


def optimum(problem, matrix, k=None, weights=None, flips="both"):
    """The least cost. NaN cells are missing."""
    a = np.asarray(matrix, float)
    w = ~np.isnan(a) * (1 if weights is None else np.asarray(weights, np.int64))
    barred = a == {"both": 2, "add": 1, "delete": 0}[flips]
    lines = subsets(a.shape[1])
    flipped = lines[:, None] != (a == 1)
    costs = np.where((flipped & barred).any(2), w.sum() + 1, (flipped * w).sum(2))
    costs = costs.astype(np.min_scalar_type(-costs.max() - 1))
    least = None
    for line in codes(problem, a.shape[1], k).T:
        least = costs[line] if least is None else np.minimum(least, costs[line])
    return int(least.sum(1, dtype=np.int64).min())


@cache
def codes(problem, n, k):
    """The distinct menus, with each line as its place in `subsets`."""
    found = np.sort(menus(problem, n, k) @ (1 << np.arange(n)[::-1]).astype(np.uint8), 1)
    keys = np.ascontiguousarray(found).view(f"V{found.shape[1]}").ravel()
    return found[np.unique(keys, return_index=True)[1]]
