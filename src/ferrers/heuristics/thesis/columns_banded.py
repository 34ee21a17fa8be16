"""Bands for a given column order (Junttila 2011, section 7.5).

Each algorithm takes gains and gives every row a run, as starts and ends. Unless the search
stops first, no run then lies strictly inside another, so sorting the rows shows a band.
"""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.errors import TooLargeError
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.thesis._runs import flip_borders, resolve_conflicts
from ferrers.patterns.fits._rows import best_runs
from ferrers.patterns.fits.banded import fit, least_extensions
from ferrers.patterns.fits.shapes import runs


def by_augmentation(gain: Ints, search: Search) -> tuple[Ints, Ints]:
    """FindColBandedAug (Algorithm 14)."""
    return least_extensions(gain)


def by_conflicts(gain: Ints, search: Search) -> tuple[Ints, Ints]:
    """FindColBandedConf (Algorithm 15)."""
    starts, ends = best_runs(gain, np.arange(gain.shape[1]), False)
    resolve_conflicts(gain, starts, ends, search)
    return starts, ends


def by_forbidden(gain: Ints, search: Search) -> tuple[Ints, Ints]:
    """FindColBandedForb (Algorithm 16). Where one-way flips stall it, Algorithm 15 finishes."""
    rows, columns = gain.shape
    if rows * (columns // 3 + 1) ** 3 >= 2**62:
        raise TooLargeError(
            f"{columns} columns have too many forbidden submatrices to count; use col-banded-conf"
        )
    starts, ends = best_runs(gain, np.arange(columns), False)
    flip_borders(gain, starts, ends, search)
    resolve_conflicts(gain, starts, ends, search)
    return starts, ends


ALGORITHMS = {"aug": by_augmentation, "conf": by_conflicts, "forb": by_forbidden}


def row_order(starts: Ints, ends: Ints) -> Ints:
    return np.lexsort((ends, starts))


def augmentation(search: Search) -> tuple[Ints, Ints]:
    instance = search.instance
    starts, ends = by_augmentation(instance.gain, search)
    if not ((instance.gain > 0) & (instance.gain < instance.hard)).any():
        # No one may be deleted, so every band extends each row by at least this much.
        search.prove(instance.cost(runs(np.arange(instance.shape[1]), starts, ends)))
    return _offer(search, starts, ends)


def conflicts(search: Search) -> tuple[Ints, Ints]:
    return _offer(search, *by_conflicts(search.instance.gain, search))


def forbidden(search: Search) -> tuple[Ints, Ints]:
    return _offer(search, *by_forbidden(search.instance.gain, search))


def _offer(search: Search, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Offer the runs if they form a band, then the best band for their orders."""
    instance = search.instance
    rows, columns = row_order(starts, ends), np.arange(instance.shape[1])
    if (np.diff(ends[rows]) >= 0).all():
        fitted = runs(columns, starts, ends)
        search.details["own_flips"] = int(np.count_nonzero(fitted != instance.values))
        search.offer(Solution.of(fitted, rows, columns))
    if not search.closed:
        search.offer(fit(instance, rows, columns, search))
    return rows, columns
