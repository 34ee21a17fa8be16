"""Quick solutions in the identity orders, for the problems whose best fit is hard to find."""

from dataclasses import replace

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.problems import PROBLEMS
from ferrers.core.search import Search
from ferrers.core.solution import Part, Solution
from ferrers.patterns.fits import fit
from ferrers.patterns.fits._rows import best_runs

_SEEDS = 12
_PASSES = 8


def offer_rough_fit(search: Search) -> None:
    """Offer a locally best sc1p or OBMF solution, or what there is of it when time runs out."""
    if search.instance.problem.parts == "tiles":
        _Tiling(search).improve()
    else:
        _fit_runs(search)


def _best_run(gain: Ints, cyclic: bool = False) -> Ints:
    """The indices of the run with the largest sum."""
    size = len(gain)
    (start,), (end,) = best_runs(np.ascontiguousarray(gain[None]), np.arange(size), cyclic)
    indices: Ints = np.arange(start, end + size * (end < start)) % size
    return indices


def _fit_runs(search: Search) -> None:
    """Start from the best band on either diagonal, and redraw one line at a time."""
    gain = search.instance.gain
    rows, columns = map(np.arange, gain.shape)
    banded = replace(search.instance, problem=PROBLEMS["banded"])
    for order in (rows, rows[::-1]):
        fitted = fit(banded, order, columns, search).fitted.copy()
        for _ in range(_PASSES):
            changed = _redraw_rows(fitted, gain, search) | _redraw_rows(fitted.T, gain.T, search)
            if not changed:
                break
        search.offer(Solution.of(fitted, rows, columns))
        if search.stopped:
            return


def _redraw_rows(fitted: Mask, gain: Ints, search: Search) -> bool:
    """Give each row its best run that breaks no column, and say whether any gained."""
    if search.stopped:
        return False
    heights, nothing, changed = fitted.sum(0), np.zeros_like(fitted[0]), False
    for i, row in enumerate(fitted):
        if search.stopped:
            break
        above = fitted[i - 1] if i else nothing
        below = fitted[i + 1] if i + 1 < len(fitted) else nothing
        heights -= row
        run = _best_run_between(gain[i], above & below, above | below | (heights == 0))
        if gain[i, run].sum() > gain[i, row].sum():
            row[:] = False
            row[run] = changed = True
        heights += row
    return changed


def _best_run_between(gain: Ints, needed: Mask, allowed: Mask) -> Ints:
    """The best run that holds the needed cells and only allowed ones."""
    if not needed.any():
        return _best_run(np.where(allowed, gain, -1 - gain.clip(0).sum()))

    def reach(outward: slice) -> int:
        free = np.logical_and.accumulate(allowed[outward])
        return int(gain[outward][free].cumsum().argmax())

    first, last = np.flatnonzero(needed)[[0, -1]]
    return np.arange(first - reach(slice(first, None, -1)), last + reach(slice(last, None)) + 1)


class _Tiling:
    """Tiles that are placed, and then replaced, one at a time on the cells left uncovered."""

    def __init__(self, search: Search) -> None:
        self._search, self._instance = search, search.instance
        self._random = np.random.default_rng(search.seed)
        self._layers = np.zeros(self._instance.shape, np.int32)
        self._open_gain = self._instance.gain.copy()
        self._tiles: list[tuple[Ints, Ints]] = []

    def improve(self) -> None:
        for _ in range(_PASSES):
            for _ in range(len(self._tiles)):
                if not self._search.stopped:
                    tile = self._tiles.pop(0)
                    self._lay(tile, -1)
                    self._place_best([tile])
            while len(self._tiles) < self._instance.k and self._place_best([]):
                pass
            rows, columns = map(range, self._instance.shape)
            tiles = [Part.of(*tile) for tile in self._tiles]
            solution = Solution.of(self._layers > 0, rows, columns, tiles=tiles)
            if not self._search.offer(solution) or self._search.stopped:
                return

    def _place_best(self, candidates: list[tuple[Ints, Ints]]) -> bool:
        """Place the best of the candidates and of some newly grown tiles, if it gains."""
        if not self._search.stopped:
            hopeful = self._random.permutation(np.flatnonzero(self._open_gain.max(1) > 0))
            seeds = [*hopeful[:_SEEDS, None], np.sort(hopeful)]
            candidates += [self._grown(rows) for rows in seeds if not self._search.stopped]
        best = max(candidates, key=self._worth, default=None)
        if best is None or self._worth(best) <= 0:
            return False
        self._tiles.append(best)
        self._lay(best, 1)
        return True

    def _grown(self, rows: Ints) -> tuple[Ints, Ints]:
        """Take the best columns for the rows and the best rows for those, until they settle."""
        cyclic = self._instance.problem.cyclic
        for _ in range(_PASSES):
            columns = _best_run(self._open_gain[rows].sum(0), cyclic)
            previous, rows = rows, _best_run(self._open_gain.take(columns, 1).sum(1), cyclic)
            if np.array_equal(previous, rows) or self._search.stopped:
                break
        return rows, columns

    def _worth(self, tile: tuple[Ints, Ints]) -> int:
        worth = int(self._open_gain[np.ix_(*tile)].sum())
        if not self._instance.problem.symmetric:
            return worth
        both = np.intersect1d(*tile)
        return 2 * worth - int(self._open_gain[np.ix_(both, both)].sum())

    def _lay(self, tile: tuple[Ints, Ints], change: int) -> None:
        for sides in (tile, tile[::-1]) if self._instance.problem.symmetric else (tile,):
            cells = np.ix_(*sides)
            self._layers[cells] += change
            self._open_gain[cells] = self._instance.gain[cells] * (self._layers[cells] == 0)
