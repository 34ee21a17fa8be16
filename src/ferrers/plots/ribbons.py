"""Tiles as ribbons between nodes on a circle or on lines (Tatti and Miettinen 2019, 5.4).

A ribbon joins every node under one end to every node under the other. In the symmetric
problems each node is drawn once; in the others, the rows and the columns face each other.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from ferrers.core.arrays import Floats, Order, ranks
from ferrers.core.errors import InputError
from ferrers.core.result import Result
from ferrers.core.solution import Part
from ferrers.patterns.equivalent.tidy import seconds_to_tidy, tidied
from ferrers.patterns.equivalent.untangle import untangled
from ferrers.plots.outlines import MAX_LISTED, MAX_NUMBERED, runs
from ferrers.plots.style import (
    GREY,
    INK,
    MIN_PITCH,
    Badges,
    Page,
    colour,
    dashes,
    headline,
    spaced,
    thinning_note,
)
from ferrers.plots.tracks import Circle, Line, Rails, Track

Span: TypeAlias = tuple[float, float]

_MAX_LOOSE_EDGES = 600
_MAX_STRANDS = 200  # A tile that respects no order takes a ribbon for each pair of its stretches.
_REACH = 0.36  # How far a ribbon's end reaches past its outer nodes, in node distances.


class Side(NamedTuple):
    """A line of nodes: node `order[p]` stands at `start + p * step` along its track."""

    name: str
    labels: tuple[str, ...]
    order: Order
    start: float
    step: float

    def at(self, position: float) -> float:
        return self.start + position * self.step


def draw_circular(result: Result, page: Page) -> Figure:
    result = _untangled(result)
    rows, columns = result.matrix.shape
    one_mode = result.question.problem.symmetric
    nodes = rows if one_mode else rows + columns
    length = min(max(9.0, nodes * 0.125), max(17.0, min(nodes, 260) * MIN_PITCH * 1.1))
    length *= page.zoom
    if one_mode:
        sides = [_side(result, 0, 0, length, "nodes")] * 2
    else:
        gap = 0.03 * length
        share = (length - 2 * gap) * min(0.85, max(0.15, rows / nodes))
        sides = [
            _side(result, 0, -gap / 2, -share, "rows"),
            _side(result, 1, gap / 2, length - 2 * gap - share, "columns"),
        ]
    return _drawn(result, Circle(length / math.tau), sides, one_mode, page)


def draw_linear(result: Result, page: Page) -> Figure:
    result = _untangled(result)
    longest = max(result.matrix.shape)
    length = max(3.0, longest * 0.125) if longest <= 100 else 13.0
    length, gap = page.zoom * length, page.zoom * max(2.6, 0.4 * length)
    if result.question.problem.symmetric:
        return _drawn(result, Line(), [_side(result, 0, 0, length, "nodes")] * 2, False, page)
    sides = [_side(result, 0, 0, length, "rows"), _side(result, 1, 2 * length, -length, "columns")]
    return _drawn(result, Rails(length, gap), sides, False, page)


def _untangled(result: Result) -> Result:
    """The result in the equivalent orders whose ribbons cross least, unless a user gave them."""
    problem, ones = result.question.problem, result.matrix.values.view(bool)
    if result.method == "score" or math.isinf(seconds_to_tidy(result.matrix.shape)):
        return result
    choose = tidied if problem.symmetric else untangled
    return replace(result, solution=choose(problem, result.solution, ones))


def _side(result: Result, axis: int, start: float, length: float, name: str) -> Side:
    order = result.column_order if axis else result.row_order
    labels = result.matrix.column_labels if axis else result.matrix.row_labels
    step = length / len(order)
    return Side(name, labels, order, start + step / 2, step)


def _drawn(result: Result, track: Track, sides: list[Side], closed: bool, page: Page) -> Figure:
    shapes = [
        list(islice(_ribbons(track, tile, sides, closed), _MAX_STRANDS + 1))
        for tile in result.tiles
    ]
    if any(len(shape) > _MAX_STRANDS for shape in shapes):
        raise InputError(
            "these tiles are too scattered to draw as ribbons; draw the matrix instead"
        )
    loose = _loose_edges(result, track, sides)
    drawn = sides[: 1 if sides[0] is sides[1] else 2]
    rims = [track.along(side.start, side.at(len(side.order) - 1)) for side in drawn]
    points = np.concatenate([*rims, *loose, *(ribbon for shape in shapes for ribbon in shape)])
    axes = page.canvas(*(points.min(0) - 0.05), *(points.max(0) + 0.05))
    legend: list[Artist] = []
    for part, shape in enumerate(shapes):
        fill, edge = to_rgba(colour(part), 0.45), colour(part)
        outline = Path.make_compound_path(*(Path([*xy, xy[0]], closed=True) for xy in shape))
        axes.add_artist(PathPatch(outline, fc=fill, ec=edge, lw=0.7, ls=dashes(part), zorder=2))
        legend.append(Patch(fc=fill, ec=edge, ls=dashes(part), label=f"tile {part + 1}"))
    badges = Badges(axes)
    for part, tile in enumerate(result.tiles[:MAX_NUMBERED]):
        badges.add(part, _along_the_middle(track, tile, sides, closed))
    legend = legend if len(legend) <= MAX_LISTED else []
    notes = [note for side in drawn for note in _draw_nodes(axes, track, side, page)]
    if loose:
        axes.add_collection(LineCollection(loose, color=GREY, lw=0.35, alpha=0.7, zorder=1))
        legend.append(Line2D([], [], color=GREY, lw=0.6, label="in no tile"))
    elif uncovered := int((result.matrix.values > result.fitted).sum()):
        notes.append(f"{uncovered:,} ones in no tile are not drawn")
    return page.finish(headline(result), legend, notes)


def _spans(side: Side, nodes: set[int], closed: bool) -> list[Span]:
    """The stretches of track under these nodes. On a closed track, one may pass the start."""
    found = runs(ranks(side.order)[list(nodes)])
    size = len(side.order)
    if closed and len(found) > 1 and found[0][0] == 0 and found[-1][1] == size:
        found = [*found[1:-1], (found[-1][0], size + found[0][1])]
    ends = ((side.at(first - _REACH), side.at(stop - 1 + _REACH)) for first, stop in found)
    return [(min(pair), max(pair)) for pair in ends]


def _ribbons(track: Track, tile: Part, sides: list[Side], closed: bool) -> Iterator[Floats]:
    """A tile's outlines. Nodes on both of its sides are a clique, drawn as a cap over them."""
    rows, columns = set(tile.rows), set(tile.columns)
    both = rows & columns if sides[0] is sides[1] else set()
    for first, second in ((rows - both, columns), (both, columns - both)):
        for ends in product(_spans(sides[0], first, closed), _spans(sides[1], second, closed)):
            (a, b), (c, d) = sorted(ends)
            pieces = track.along(a, b), track.link(b, c), track.along(c, d), track.link(d, a)
            yield np.concatenate(pieces)
    caps = _spans(sides[0], both, closed)
    for a, b in caps:
        yield np.concatenate([track.along(a, b), track.link(b, a)])
    if len(caps) == 2:  # A clique that wraps around the ends of a line.
        (a, b), (c, d) = caps
        yield np.concatenate([track.link(b, c), track.link(d, a)])


def _along_the_middle(
    track: Track, tile: Part, sides: list[Side], closed: bool
) -> list[tuple[float, float]]:
    """Points inside a tile's widest ribbon, from its centre outwards."""
    (a, b), (c, d) = (
        max(_spans(side, set(nodes), closed), key=lambda span: span[1] - span[0])
        for side, nodes in zip(sides, (tile.rows, tile.columns), strict=True)
    )
    # The ends of a clique coincide, and its cap lies over them.
    overlap = max(a, c) < min(b, d)
    inset = (max(b, d) - min(a, c)) / 4
    ends = (min(a, c) + inset, max(b, d) - inset) if overlap else ((a + b) / 2, (c + d) / 2)
    curve = track.link(*ends)
    outwards = np.abs(np.arange(len(curve)) - len(curve) / 2).argsort(kind="stable")
    return [(x, y) for x, y in curve[outwards[: -len(curve) // 5]].tolist()]


def _loose_edges(result: Result, track: Track, sides: list[Side]) -> list[Floats]:
    """The curves of the ones that no tile covers, unless they would hide the ribbons."""
    loose = result.matrix.values > result.fitted
    if sides[0] is sides[1]:
        loose = np.triu(loose | loose.T, 1)
    if loose.sum() > _MAX_LOOSE_EDGES:
        return []
    ends = [
        map(side.at, ranks(side.order)[nodes].tolist())
        for side, nodes in zip(sides, np.nonzero(loose), strict=True)
    ]
    return [track.link(start, stop) for start, stop in zip(*ends, strict=True)]


def _draw_nodes(axes: Axes, track: Track, side: Side, page: Page) -> list[str]:
    shown, size = spaced(len(side.order), abs(side.step))
    if shown.step > 1:
        rim = track.along(side.start, side.at(len(side.order) - 1))
        axes.plot(*rim.T, color=INK, lw=0.6, clip_on=False)
    points = np.array([track.point(side.at(position)) for position in shown])
    axes.plot(*points.T, "o", color=INK, ms=size / 2.6, mew=0, clip_on=False, zorder=3)
    texts = page.labels([side.labels[side.order[position]] for position in shown])
    for position, point, text in zip(shown, points, texts, strict=True):
        angle = track.outwards(side.at(position))
        direction = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
        backwards = direction[0] < 1e-9
        x, y = point + 0.07 * direction
        axes.text(
            x,
            y,
            text,
            size=size,
            rotation=angle + 180 * backwards,
            rotation_mode="anchor",
            ha="right" if backwards else "left",
            va="center",
        )
    return thinning_note(side.name, shown)
