"""Optima by enumeration from the definitions, for matrices of about 16 cells.

A matrix is a bit mask over its cells. For each problem we list every matrix that shows the
pattern as it stands, and then try every order.
"""

from functools import cache, partial, reduce
from itertools import combinations_with_replacement, product

import numpy as np


def cells(codes, m, n):
    return (np.asarray(codes)[..., None] >> np.arange(m * n) & 1).reshape(-1, m, n)


def distinct(codes):
    codes = np.sort(codes, axis=None)
    return codes[np.r_[True, codes[1:] != codes[:-1]]]


def code(matrices):
    flat = np.asarray(matrices, np.int64).reshape(len(matrices), -1)
    return distinct(flat @ (1 << np.arange(flat.shape[1])))


def intervals(n, cyclic=False):
    spans = [(s, size) for s in range(n) for size in range(n + 1) if cyclic or s + size <= n]
    return np.unique([(np.arange(n) - s) % n < size for s, size in spans], axis=0)


def subsets(n):
    return np.array(list(product((False, True), repeat=n)))


def unions(first, second):
    return distinct(first[:, None] | second)


def by_rows(m, vectors):
    rows = code(vectors)
    return reduce(unions, [rows << i * len(vectors[0]) for i in range(m)])


def transposed(codes, m, n):
    return code(cells(codes, m, n).transpose(0, 2, 1))


@cache
def direct(problem, m, n, k=None):
    """The codes of the matrices that show the pattern in the identity orders."""
    prefixes = np.arange(n) < np.arange(n + 1)[:, None]
    rising = list(combinations_with_replacement(range(n + 1), m))
    if problem in ("c1p", "circular"):
        return by_rows(m, intervals(n, problem == "circular"))
    if problem == "sc1p":
        return np.intersect1d(direct("c1p", m, n), transposed(direct("c1p", n, m), n, m))
    if problem == "nested":
        return code([prefixes[list(reversed(lengths))] for lengths in rising])
    if problem in ("banded", "columns-banded"):
        pairs = [(s, e) for s in rising for e in rising if all(map(int.__le__, s, e))]
        return code([prefixes[list(e)] & ~prefixes[list(s)] for s, e in pairs])
    if problem == "k-nested":
        found = []
        for cuts in combinations_with_replacement(range(n + 1), k - 1):
            edges = list(zip((0, *cuts), (*cuts, n), strict=True))
            pieces = [[prefixes[t] & ~prefixes[a] for t in range(a, b + 1)] for a, b in edges]
            found.append(by_rows(m, [np.any(row, axis=0) for row in product(*pieces)]))
        return distinct(np.concatenate(found))
    if problem == "ordinal2":
        down = transposed(by_rows(n, np.arange(m) < np.arange(m + 1)[:, None]), n, m)
        return unions(by_rows(m, prefixes), down)
    cyclic = problem.startswith("c")
    sides = subsets if problem == "bmf" else partial(intervals, cyclic=cyclic)
    tiles = [np.outer(r, c) for r in sides(m) for c in sides(n)]
    tiles = code([tile | tile.T for tile in tiles] if problem.endswith("-sym") else tiles)
    return tiles if k == 1 else unions(direct(problem, m, n, k - 1), tiles)


def swapped(codes, mask, distance):
    """The codes with the bits of `mask` exchanged for those `distance` places higher."""
    differ = (codes ^ codes >> distance) & mask
    return codes ^ differ ^ differ << distance


@cache
def every(problem, m, n, k=None):
    """The codes of the matrices that show the pattern in some orders."""

    def swap_rows(codes, i):
        return swapped(codes, (1 << n) - 1 << i * n, n)

    def swap_columns(codes, j):
        return swapped(codes, sum(1 << i * n + j for i in range(m)), 1)

    if problem.endswith("-sym"):
        sides = [(n, lambda codes, i: swap_rows(swap_columns(codes, i), i))]
    else:
        sides = [(m, swap_rows), (1 if problem == "columns-banded" else n, swap_columns)]
    codes = direct(problem, m, n, k)
    for size, swap in sides:
        # Taking or leaving each step of an insertion sort reaches every order.
        for last in range(size - 1):
            for position in range(last, -1, -1):
                codes = distinct(np.r_[codes, swap(codes, position)])
    return codes


def has_pattern(problem, matrix, k=None):
    return bool(np.isin(code([matrix]), every(problem, *np.shape(matrix), k)).all())


def optimum(problem, matrix, k=None, weights=None, flips="both", orders=None):
    """The least cost. NaN cells are missing; `orders` fixes the row and column order."""
    a = np.asarray(matrix, float)
    known = ~np.isnan(a)
    w = known * (1 if weights is None else np.asarray(weights, np.int64))
    if orders is not None:
        a, known, w = (array[np.ix_(*orders)] for array in (a, known, w))
    codes = (every if orders is None else direct)(problem, *a.shape, k)
    flipped = codes ^ code([a == 1])
    if flips != "both" or problem == "ordinal2":
        flipped = flipped[flipped & code([a == int(flips == "add")]) == 0]
    return int(sum((flipped >> bit & 1) * weight for bit, weight in enumerate(w.flat)).min())
