"""The lines that trace a pattern on a reordered matrix. Cell (i, j) is the square at (j, i)."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from ferrers.core.arrays import Floats, Indices, Mask, permuted, ranks
from ferrers.core.pieces import piece_breaks
from ferrers.core.result import Result
from ferrers.core.solution import Part
from ferrers.plots.style import BADGE, BLUE, Badges, colour, dashes

MAX_LISTED, MAX_NUMBERED = 20, 99
_MAX_BREAKS, _MAX_BOXES, _NUMBERED_BOXES = 200, 400, 4
_MAX_SEGMENTS = 100_000
_NAMES = {"nested": "staircase", "knested": "staircase", "banded": "band"}


def runs(positions: Indices) -> list[tuple[int, int]]:
    """The first position and the one after the last, for each run of consecutive positions."""
    ordered = np.unique(positions)
    pieces = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return [(int(piece[0]), int(piece[-1]) + 1) for piece in pieces if len(piece)]


def boundary(cells: Mask) -> Floats:
    """The straight segments between these cells and the others, as pairs of (x, y) points."""

    def across(mask: Mask) -> Floats:
        edges = np.diff(np.pad(mask, 1), axis=0)
        y, x = np.nonzero(np.diff(edges, axis=1))
        return np.asarray(np.stack([x, y], 1).reshape(-1, 2, 2) - 0.5, np.float64)

    return np.concatenate([across(cells), across(cells.T)[:, :, ::-1]])


def arranged(cells: Mask, parts: Sequence[Part]) -> Mask:
    """The cells of these parts side by side, each in its own orders."""
    return np.hstack([permuted(cells, part.rows, part.columns) for part in parts])


def draw_outlines(
    axes: Axes, result: Result, parts: Sequence[Part], cell: tuple[float, float]
) -> list[Artist]:
    """Outline the result's pattern, and return the legend's entries. `cell` is in inches."""
    for edge in np.cumsum([len(part.columns) for part in parts[:-1]]):
        axes.axvline(edge - 0.5, color=BLUE, linewidth=1, zorder=4)
    width = 1.5 if min(cell) > 0.05 else 0.7
    if result.tiles:
        return _draw_tiles(axes, result, cell, max(width, 1.2)) + _draw_breaks(axes, result)
    if result.factors:
        size = result.matrix.shape[1]
        shapes = {f"factor {n}": f.cells(size) for n, f in enumerate(result.factors, 1)}
    else:
        name = _NAMES.get(result.question.problem.family, "consecutive ones")
        shapes = {name: result.solution.fitted}
    legend: list[Artist] = []
    for part, (name, cells) in enumerate(shapes.items()):
        segments = boundary(arranged(cells, parts))
        # Runs that are scattered over rows thinner than a line would be painted over.
        scattered = min(cell) < 0.03 and name not in _NAMES.values()
        if 0 < len(segments) <= _MAX_SEGMENTS and not scattered:
            pen: Any = {"color": colour(part), "linestyle": dashes(part), "linewidth": width}
            lines = LineCollection(list(segments), zorder=3, clip_on=False, **pen)
            lines.set_capstyle("butt" if part else "projecting")
            axes.add_collection(lines, autolim=False)
            legend.append(Line2D([], [], label=name, **pen))
    return legend + _draw_breaks(axes, result)


def _draw_breaks(axes: Axes, result: Result) -> list[Artist]:
    """Rule the matrix off between the pieces of its fit, on each side where they stand apart."""
    (height, width), pieces = result.matrix.shape, result.pieces
    across = piece_breaks([piece.columns for piece in pieces], result.column_order)
    down = piece_breaks([piece.rows for piece in pieces], result.row_order)
    if not 0 < len(across) <= _MAX_BREAKS:
        return []
    pen: Any = {"color": "#7b3294", "linestyle": (0, (4, 2)), "linewidth": 0.8}
    axes.vlines(np.array(across) - 0.5, -0.5, height - 0.5, zorder=2.5, **pen)
    axes.hlines(np.array(down) - 0.5, -0.5, width - 0.5, zorder=2.5, **pen)
    return [Line2D([], [], label=f"{len(pieces)} pieces, in any order", **pen)]


def _draw_tiles(
    axes: Axes, result: Result, cell: tuple[float, float], width: float
) -> list[Artist]:
    row_at, column_at = ranks(result.row_order), ranks(result.column_order)
    legend: list[Artist] = []
    badges = Badges(axes, cell)
    for part, tile in enumerate(result.tiles):
        pen: Any = {"color": colour(part), "linestyle": dashes(part), "linewidth": width}
        # Tiles often share an edge; each keeps its own distance from it.
        dx, dy = (min(0.3, part % 3 * width / 72 / side) for side in cell)
        sides = {(tile.rows, tile.columns)}
        if result.question.problem.symmetric and set(tile.rows) != set(tile.columns):
            sides.add((tile.columns, tile.rows))
        # A tile that wraps around, or that respects no order, is drawn as several boxes.
        boxes = [
            (*across, *down)
            for rows, columns in sorted(sides)
            for down in runs(row_at[list(rows)])
            for across in runs(column_at[list(columns)])
        ]
        boxes.sort(key=lambda box: (box[0] - box[1]) * (box[3] - box[2]))
        for left, right, top, bottom in boxes[:_MAX_BOXES]:
            corner = left - 0.5 + dx, top - 0.5 + dy
            size = right - left - 2 * dx, bottom - top - 2 * dy
            axes.add_artist(Rectangle(corner, *size, fill=False, zorder=3, clip_on=False, **pen))
        for box in boxes[: _NUMBERED_BOXES * (part < MAX_NUMBERED)]:
            badges.add(part, _corners(box, cell, result.matrix.shape))
        legend.append(Line2D([], [], label=f"tile {part + 1}", **pen))
    return legend if len(legend) <= MAX_LISTED else []


def _corners(
    box: tuple[int, int, int, int], cell: tuple[float, float], shape: tuple[int, int]
) -> Iterator[tuple[float, float]]:
    """Places for a box's number on its outline, where it hides least, and within the panel."""
    left, right, top, bottom = box
    dx, dy = (BADGE / 2 / side for side in cell)
    middle = (left + right) / 2
    for y, x in product((top, bottom, (top + bottom) / 2), (right, left, middle)):
        yield max(min(x, shape[1] - dx), dx) - 0.5, max(min(y, shape[0] - dy), dy) - 0.5
