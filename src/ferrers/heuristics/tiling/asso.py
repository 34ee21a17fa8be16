"""Asso, the unordered Boolean factorisation that Tatti and Miettinen (2019) compare with.

Each column suggests the set of columns that it implies with enough confidence. The candidate that
gains most, on the rows where it gains at all, becomes the next tile.
"""

from collections.abc import Iterator

import numpy as np

from ferrers.core.arrays import Floats, Mask
from ferrers.core.errors import InputError, TooLargeError
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution, unordered_tiling
from ferrers.heuristics.tiling.tiling import Tile, Tiling

THRESHOLDS = (20, 40, 60, 80)  # In percent.
MAX_CELLS = 25_000_000  # Of the matrix, and of the table of pairs of columns.
_STEP = 500_000_000  # Multiplications between looks at the clock.


def solve(search: Search) -> None:
    """Offer Asso's tiles; for an ordered problem, a version of them that fits some orders."""
    instance = search.instance
    if max(instance.shape) * instance.shape[1] > MAX_CELLS:
        raise TooLargeError(
            "asso cannot hold a {:,} x {:,} matrix; use greedy or anneal".format(*instance.shape)
        )
    given = search.options.get("threshold")
    if given and given > 100:
        raise InputError(f"the option threshold is a percentage, so it cannot be {given}")
    # The rest of the time is for putting the tiles in order.
    unordered = search.slice((0.8 if instance.problem.ordered else 1) * search.remaining)
    threshold, tiles = _best_factorisation(unordered, (given,) if given else THRESHOLDS)
    if unordered.stopped and not search.closed:
        search.note("asso was stopped before it had finished")
    if not instance.problem.ordered:
        search.details["threshold"] = threshold
        search.offer(_as_they_are(instance, tiles))
        return
    tiling, refitted = _in_order(search, tiles)
    wrong = (_union(instance, tiles) != instance.values) & (instance.gain != 0)
    errors = int(np.count_nonzero(wrong))
    search.details |= {
        "threshold": threshold,
        "unordered_errors": errors,
        "unordered_tiles": [
            {"rows": np.flatnonzero(rows).tolist(), "columns": np.flatnonzero(columns).tolist()}
            for rows, columns in tiles
        ],
        "refitted_tiles": refitted,
    }
    if refitted:
        search.note(
            f"asso's own tiles get {errors} cells wrong, but {refitted} of them fit no common "
            "order; the cost is that of the refitted tiles"
        )
    search.offer(tiling.solution())


def _as_they_are(instance: Instance, tiles: list[Tile]) -> Solution:
    """If deletions are forbidden, the last tile grows to take in every one."""
    rows, columns = (np.zeros((instance.k, size), bool) for size in instance.shape)
    for index, tile in enumerate(tiles):
        rows[index], columns[index] = tile
    owed = (instance.gain >= instance.hard) & ~_union(instance, tiles)
    rows[-1] |= owed.any(1)
    columns[-1] |= owed.any(0)
    return unordered_tiling(rows, columns)


def _in_order(search: Search, tiles: list[Tile]) -> tuple[Tiling, int]:
    """Keep each tile that fits those before it; let greedy's alternation refit any other."""
    tiling, kept = Tiling(search), 0
    for tile in tiles:
        if search.stopped:
            break
        if tiling.admits(tile):
            tiling.add(tile)
            kept += 1
        elif near := tiling.tile_near(tile[1]):
            tiling.add(near)
    return tiling, len(tiles) - kept


def _best_factorisation(search: Search, thresholds: tuple[int, ...]) -> tuple[int, list[Tile]]:
    instance = search.instance
    ones = instance.values.astype(float)
    together = _product(search, ones.T, ones)
    del ones
    found = []
    for threshold in thresholds:
        implied = (100 * together >= threshold * together.diagonal()[:, None]) & (together > 0)
        tiles = list(_tiles(search, implied))
        if instance.problem.symmetric:  # Either side of the tiles, made into squares.
            found += [(threshold, [(t[side], t[side]) for t in tiles]) for side in (0, 1)]
        else:
            found.append((threshold, tiles))
        if search.stopped:
            break
    return min(found, key=lambda entry: instance.cost(_union(instance, entry[1])))


def _tiles(search: Search, candidates: Mask) -> Iterator[Tile]:
    uncovered = search.instance.gain.astype(float)
    members = candidates.T.astype(float)
    gains = _product(search, uncovered, members)  # Of each candidate on each row.
    for _ in range(search.instance.k):
        totals = gains.sum(0, where=gains > 0)
        best = totals.argmax()
        if search.stopped or totals[best] <= 0:
            return
        rows, columns = gains[:, best] > 0, candidates[best]
        yield rows, columns
        gains[rows] -= _product(search, uncovered[np.ix_(rows, columns)], members[columns])
        uncovered[np.ix_(rows, columns)] = 0


def _product(search: Search, left: Floats, right: Floats) -> Floats:
    """The matrix product, left unfinished if the search stops."""
    product = np.zeros((len(left), right.shape[1]))
    step = _STEP // right.size + 1
    for start in range(0, len(left), step):
        if search.stopped:
            break
        product[start : start + step] = left[start : start + step] @ right
    return product


def _union(instance: Instance, tiles: list[Tile]) -> Mask:
    covered = np.zeros(instance.shape, bool)
    for rows, columns in tiles:
        covered[rows] |= columns
    return covered
