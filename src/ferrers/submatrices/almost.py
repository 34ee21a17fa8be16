"""FindSubmatrix (Junttila 2011, Algorithm 1): delete the worst line until the rest is close."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ferrers.core.arrays import Indices, Ints, Mask, permuted
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.patterns.fits import fit
from ferrers.patterns.fits.shapes import longest_first
from ferrers.submatrices.deletion import deletable

# A utility is the share of unflipped cells among those that it counts in the data and the fit.
UTILITIES: dict[str, Callable[[Mask, Mask], Mask]] = {
    "accuracy": lambda data, fitted: np.ones_like(data),
    "precision": lambda data, fitted: data,
    "recall": lambda data, fitted: fitted,
}
Fitter: TypeAlias = Callable[[Search], object]

# The closest matrix is sought anew whenever this share of the remaining lines has gone.
_SHARE_A_FIT = 0.04
# No search for it takes more than this share of the remaining time.
_TIME_A_FIT = 0.1
_LONG_SIDE, _HURRIED_STEPS = 5000, 20
_CUT_SHORT = "the search for the closest matrix was cut short; more time may keep more lines"


class Peeling:
    """The lines that are left, and a matrix with the pattern on them.

    Deleting a line leaves the pattern intact, so between searches for a closer matrix only the
    counts of each line need updating. Lines are numbered as rows, then columns, of the current fit.
    """

    def __init__(self, search: Search, missing: Mask, utility: str, delete: str) -> None:
        self.search, self.missing, self.utility, self.delete = search, missing, utility, delete
        self.rows, self.columns = (np.arange(size) for size in search.instance.shape)
        self.solution = search.instance.uniform()
        self.cost = self.first_cost = 0

    def run(self, limit: int, fitter: Fitter) -> None:
        """Delete lines until the flips cost at most `limit`, searching only while there is time."""
        self._refit(fitter)
        self.first_cost = self.cost
        while self.cost > limit:
            lines = len(self.rows) + len(self.columns)
            self._peel(limit, lines if self.search.stopped else int(lines * _SHARE_A_FIT) or 1)
            if self._is_printable() or not self.search.stopped:
                self._refit(fitter)
            else:
                self.search.note(_CUT_SHORT)

    def _is_printable(self) -> bool:
        return 1 in (len(self.rows), len(self.columns))

    def _refit(self, fitter: Fitter) -> None:
        instance = self.search.instance.take(self.rows, self.columns)
        part = self.search.sub(instance, self.search.remaining * _TIME_A_FIT)
        part.iterations = self.search.iterations
        if self._is_printable():
            rows, columns = longest_first(instance.gain.sum(1)), longest_first(instance.gain.sum(0))
            part.offer(fit(instance, rows, columns, part))
        else:
            fitter(part)
            if part.stopped and not part.closed:
                self.search.note(_CUT_SHORT)
        part.offer(self.solution)
        assert part.best is not None
        self.solution, self.cost = part.best, part.cost

    def _peel(self, limit: int, most: int) -> None:
        """Delete about `most` lines, each the worst of those that hold a flip."""
        instance, fitted = self.search.instance.take(self.rows, self.columns), self.solution.fitted
        data, known = instance.values > 0, ~permuted(self.missing, self.rows, self.columns)
        counted = UTILITIES[self.utility](data, fitted) & known
        tables = (counted & (data == fitted), counted, np.abs(instance.gain) * (data != fitted))
        right, total, cost = sums = [np.r_[table.sum(1), table.sum(0)] for table in tables]
        m = len(data)
        allowed, kept = deletable(data.shape, self.delete), np.ones(len(cost), bool)
        while most > 0 and self.cost > limit:
            sizes = int(kept[:m].sum()), int(kept[m:].sum())
            if 1 in sizes:
                break
            lines = _worst_first(np.flatnonzero(kept & allowed & (cost > 0)), right, total, cost)
            in_columns = bool(lines[0] >= m)
            lines = lines[(lines >= m) == in_columns][: self._at_once(sizes[in_columns])]
            lines = lines[cost[lines].cumsum() - cost[lines] < self.cost - limit]
            kept[lines] = False
            most -= len(lines)
            self.cost -= int(cost[lines].sum())
            for table, counts in zip(tables, sums, strict=True):
                if in_columns:
                    counts[:m] -= table[:, lines - m].sum(1)
                else:
                    counts[m:] -= table[lines].sum(0)
        self._keep(kept[:m], kept[m:])

    def _at_once(self, size: int) -> int:
        """How many lines of a side to delete between two counts: one, unless that is too slow."""
        hurried = size // _HURRIED_STEPS
        return 1 + (hurried if self.search.stopped else min(hurried, (size // _LONG_SIDE) ** 2))

    def _keep(self, rows: Mask, columns: Mask) -> None:
        self.rows, self.columns = self.rows[rows], self.columns[columns]
        self.solution = Solution.of(
            self.solution.fitted[rows][:, columns],
            _renumbered(self.solution.row_order, rows),
            _renumbered(self.solution.column_order, columns),
        )


def _worst_first(lines: Ints, right: Ints, total: Ints, cost: Ints) -> Ints:
    """Lines by rising utility, and then by falling cost. Nothing to count is no fault."""
    utility = np.where(total[lines], right[lines] / np.maximum(total[lines], 1), 1)
    return lines.take(np.lexsort((-cost[lines], utility)))


def _renumbered(order: Indices, kept: Mask) -> Ints:
    lines = np.asarray(order, np.int64)
    numbers: Ints = kept.cumsum() - 1
    return numbers[lines[kept[lines]]]
