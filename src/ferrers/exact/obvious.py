"""The solutions that need no search, with which every exact engine starts."""

import numpy as np

from ferrers.core.arrays import Mask
from ferrers.core.search import Search
from ferrers.core.solution import Part, Solution, lines_as_tiles
from ferrers.patterns.fits.knested import fit_blocks


def offer_obvious(search: Search) -> None:
    """Offer a uniform matrix, and a perfect fit if k allows a tile or block a line or run."""
    instance = search.instance
    rows, columns = instance.shape
    search.offer(instance.uniform())
    if instance.problem.parts == "blocks" and instance.k >= columns:
        search.offer(fit_blocks(instance, np.arange(columns)[:, None], np.arange(rows)))
    elif not instance.problem.ordered:
        if perfect := lines_as_tiles(instance.gain > 0, instance.k):
            search.offer(perfect)
    elif instance.problem.parts == "tiles":
        ones = instance.gain > 0
        drawn = np.triu(ones) if instance.problem.symmetric else ones
        tiles = _runs_as_tiles(drawn, instance.k)
        tiles = tiles or [Part(t.columns, t.rows) for t in _runs_as_tiles(drawn.T, instance.k)]
        if tiles:
            search.offer(Solution.of(ones, range(rows), range(columns), tiles=tiles))


def _runs_as_tiles(ones: Mask, most: int) -> list[Part]:
    """A tile for each run of each row, or none if there are too many."""
    edges = np.diff(ones, axis=1, prepend=False, append=False)
    if np.count_nonzero(edges) > 2 * most:
        return []
    rows, places = np.nonzero(edges)
    spans = zip(rows[::2].tolist(), places[::2].tolist(), places[1::2].tolist(), strict=True)
    return [Part((row,), tuple(range(start, end))) for row, start, end in spans]
