"""Of the orders that show a fit, one that keeps the input's ones close together.

The columns are ordered for a small total span of the input's rows, from first one to last. That
is NP-hard, so it is a local search with a fixed budget. The rows then follow the columns.
"""

import math
from dataclasses import replace

import numpy as np

from ferrers.core.arrays import Floats, Indices, Ints, Mask, as_order, ranks
from ferrers.core.pieces import components
from ferrers.core.problems import Problem
from ferrers.core.solution import Part, Solution
from ferrers.patterns.equivalent._spans import shorten_spans
from ferrers.patterns.equivalent.freedom import Freedom, Layout

_MAX_CELLS, _MAX_LINES = 20_000_000, 200_000
_SECONDS_A_CELL, _SECONDS_A_LINE = 4e-8, 1e-5  # Generous, since time is set aside by them.
_STEPS = 3_000_000  # Of one local search.
_MAX_ONES = 200_000  # With more, a sample of the rows speaks for all.
_FEW_COLUMNS = 10  # Up to here, the local search needs no better start.
_SMOOTHINGS = 3
_SPECTRAL_GROUPS, _SPECTRAL_ROWS = 300, 2000


def seconds_to_tidy(shape: tuple[int, int]) -> float:
    """The time to allow for `tidied`, beside a moment's search; infinite if it is not worth it."""
    cells, lines = math.prod(shape), sum(shape)
    if cells > _MAX_CELLS or lines > _MAX_LINES:
        return math.inf
    return cells * _SECONDS_A_CELL + lines * _SECONDS_A_LINE


def tidied(problem: Problem, solution: Solution, ones: Mask) -> Solution:
    """The same fit and parts, in orders chosen for the input `ones`."""
    fitted = solution.fitted
    if problem.parts == "factors":
        return solution  # Its orders are the factors' chains.
    if problem.parts == "blocks":
        blocks = tuple(_staircase(fitted, ones, sorted(block.columns)) for block in solution.blocks)
        across = tuple(column for block in blocks for column in block.columns)
        return replace(solution, column_order=across, blocks=blocks)
    if problem.family == "nested":
        whole = _staircase(fitted, ones, range(ones.shape[1]))
        return replace(solution, row_order=whole.rows, column_order=whole.columns)
    given = problem.keeps_columns
    columns = np.array(solution.column_order) if given else _columns(problem, solution, ones)
    rows = columns if problem.symmetric else _rows(problem, solution, ones, columns)
    return replace(solution, row_order=as_order(rows), column_order=as_order(columns))


def _staircase(fitted: Mask, ones: Mask, columns: Indices) -> Part:
    """Only equal lines of a staircase can change places. The fuller in the input go first."""
    chosen = np.asarray(columns, np.int64)
    fit, data = fitted.take(chosen, 1), ones.take(chosen, 1)
    down, across = (np.lexsort((-data.sum(axis), -fit.sum(axis))) for axis in (1, 0))
    return Part.of(down, chosen[across])


def _columns(problem: Problem, solution: Solution, ones: Mask) -> Ints:
    freedom = Freedom.of(problem, solution, 1)
    layout = freedom.following(ranks(solution.column_order))
    lines = ones | np.eye(len(ones), dtype=bool) if problem.symmetric else ones
    if problem.cyclic and problem.parts is None:
        # The span of a run that wraps around says nothing about its length.
        lines = ones[~(solution.fitted[:, layout.order[0]] & solution.fitted[:, layout.order[-1]])]
    order = _closest(freedom, layout, lines) if lines.any() else layout.order
    # Nothing tells the two directions apart, except that the input may already be in sequence.
    used = np.isin(order, np.flatnonzero(ones.any(0) | solution.fitted.any(0)))
    inner = order[used]
    backwards = (np.arange(len(inner)) - (len(inner) - 1) / 2) @ inner < 0
    return np.concatenate([inner[::-1] if backwards else inner, np.sort(order[~used])])


def _closest(freedom: Freedom, start: Layout, ones: Mask) -> Ints:
    """The best order that local search reaches from `start` and from a spectral order."""
    ones = ones[ones.any(1)][:: math.ceil(np.count_nonzero(ones) / _MAX_ONES)]
    count, size = ones.shape
    columns, rows = (np.ascontiguousarray(side, np.int64) for side in np.nonzero(ones.T))
    starts = np.searchsorted(columns, np.arange(size + 1)).astype(np.int64)

    def span(layout: Layout, steps: int = 0) -> int:
        return shorten_spans(*layout, starts, rows, count, steps)

    def smoothed(layout: Layout) -> Layout:
        """Move each column towards the centres of its rows, which sorts what is free to move."""
        tried = [layout]
        for _ in range(_SMOOTHINGS):
            centres = np.bincount(rows, ranks(tried[-1].order)[columns]) / np.bincount(rows)
            pull = np.bincount(columns, centres[rows], size) / np.maximum(np.diff(starts), 1)
            tried.append(freedom.following(pull))
        return min(tried, key=span)

    layouts = [start]
    if size > _FEW_COLUMNS:
        layouts = [smoothed(start)]
        if (target := _spectral(start, ones)) is not None:
            layouts.append(smoothed(freedom.following(target)))
    return min(layouts, key=lambda layout: span(layout, _STEPS)).order


def _spectral(layout: Layout, ones: Mask) -> Floats | None:
    """A target that puts the groups which the fit leaves free in their Fiedler order."""
    order, gaps = layout
    level = gaps[:-1].min()
    starts_group = np.r_[True, gaps[:-1] == level]
    if not (level & 1 and 3 <= starts_group.sum() <= _SPECTRAL_GROUPS):
        return None
    meets = np.logical_or.reduceat(ones.take(order, 1), np.flatnonzero(starts_group), axis=1)
    meets = meets[meets.sum(1) > 1]
    meets = meets[:: max(math.ceil(len(meets) / _SPECTRAL_ROWS), 1)]
    linked = components(meets)[1]
    fiedler = np.zeros(len(linked))
    for number in range(linked.max() + 1):
        cells = meets[:, linked == number].astype(float)
        similar = (cells / np.maximum(cells.sum(1, keepdims=True), 1)).T @ cells
        fiedler[linked == number] = np.linalg.eigh(np.diag(similar.sum(1)) - similar)[1][:, 1]
    places = ranks(np.lexsort((fiedler, linked)))
    # The fraction keeps each group as it is.
    target: Floats = places[starts_group.cumsum() - 1] + np.arange(len(order)) / len(order)
    return target[ranks(order)]


def _rows(problem: Problem, solution: Solution, ones: Mask, columns: Ints) -> Ints:
    """The rows by the centres of their fitted ones, and then by those of the input's."""
    size, fitted = len(columns), solution.fitted
    if problem.parts == "tiles" or problem.family == "sc1p":
        return facing(Freedom.of(problem, solution, 0), fitted, ones, columns)
    wanted, shown = _centres(ones, columns, empty=size), fitted.take(columns, 1)
    lengths = shown.sum(1)
    middles = ((shown > np.roll(shown, 1, axis=1)).argmax(1) + (lengths - 1) / 2) % size
    # A row without a run goes where no run crosses, so that a band stays whole.
    stops = np.flatnonzero(np.r_[True, ~(shown[:, 1:] & shown[:, :-1]).any(0), True]) - 0.5
    nearest = stops[np.searchsorted((stops[1:] + stops[:-1]) / 2, wanted)]
    return np.lexsort((wanted, np.where(lengths > 0, middles, nearest)))


def facing(rows: Freedom, fitted: Mask, ones: Mask, columns: Ints) -> Ints:
    """The order of the rows that best follows these columns, among those that show the fit."""
    wanted = _centres(ones, columns, empty=len(columns))
    target = _centres(fitted, columns, empty=wanted) + wanted / (8 * len(columns))
    return rows.following(target).order


def _centres(cells: Mask, columns: Indices, empty: float | Floats) -> Floats:
    """The mean position of each row's ones in this order of the columns."""
    counts = cells.sum(1)
    sums = np.einsum("ij,j->i", cells, ranks(columns))
    return np.where(counts > 0, sums / np.maximum(counts, 1), empty)
