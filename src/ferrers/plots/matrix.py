"""A matrix before and after reordering, with its flips marked and its pattern outlined."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ferrers.core.arrays import Floats, Mask, Order
from ferrers.core.changes import Changes
from ferrers.core.matrix import Matrix
from ferrers.core.result import Result
from ferrers.core.solution import Part
from ferrers.plots.outlines import arranged, draw_outlines
from ferrers.plots.style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    MIN_PITCH,
    RED,
    Page,
    headline,
    spaced,
    text_width,
    thinning_note,
)

_MAX_LABELLED = 150  # Lines of a side; with more, the cells are too small for marks and names.
_MAX_PIXELS = 1200
_MAX_BLOCK_PANELS = 8
_GAP = 0.3
_LEAST_PANEL = 2.4  # With less room a panel than this, in inches, they go in several rows.
_SKY = "#2a9fe0"  # Stands out from the ones and from the zeros.
_PALE, _GOLD, _OLIVE = "#fff3b8", "#b5a800", "#7f4f24"


class Layer(NamedTuple):
    """A kind of cell. The marker tells it from the others in grey print too."""

    name: str
    cells: Mask
    fill: str
    marker: str = ""
    ink: str = INK
    tone: str = INK  # The fill where cells are too small for markers.


class Panel(NamedTuple):
    title: str
    parts: list[Part]  # Side by side, each with its own order of the rows.
    layers: list[Layer]
    outlined: bool = False
    names_rows: bool = True

    @property
    def columns(self) -> Order:
        return tuple(column for part in self.parts for column in part.columns)


def draw_matrix(subject: tuple[Matrix, Part | None], page: Page) -> Figure:
    """A matrix as it is, and in a pair of orders if there is one."""
    matrix, orders = subject
    before = _input_panel(matrix, "Input" if orders else "", INK)
    if orders is None:
        return _drawn(matrix, [before], None, page)
    return _drawn(
        matrix, _beside(before, [Panel("Reordered", [orders], before.layers)], page), None, page
    )


def draw_result(result: Result, page: Page) -> Figure:
    matrix = result.matrix
    # The outlines of tiles run across the ones, and would be lost on a dark fill.
    large = max(matrix.shape) > _MAX_LABELLED
    fill = ("#5d6a75" if large else "#a5aeb6") if result.tiles else INK
    before = _input_panel(matrix, "Input", fill)
    blocks = [block for block in result.blocks if block.columns]
    parts = blocks or [Part(result.row_order, result.column_order)]
    flips = [layer for layer in _flip_layers(result.changes) if layer.cells.any()]
    if large and not page.look.reordered_only:
        # Marks would hide the cells, so each kind of flip gets a panel of its own.
        after = [Panel("Reordered", parts, before.layers, outlined=True)]
        for layer in flips:
            alone = [Layer("", layer.cells, layer.tone)]
            after.append(Panel(layer.name.capitalize(), parts, alone, names_rows=False))
        return _drawn(matrix, [before, *after], result, page)
    layers = [
        *before.layers,
        *(layer._replace(fill=layer.tone) if large else layer for layer in flips),
        Layer("ignored", result.changes.ignored, FAINT, "_", GREY),
    ]
    if 1 < len(parts) <= _MAX_BLOCK_PANELS and not large:
        after = [Panel(f"Block {n}", [part], layers, True) for n, part in enumerate(parts, 1)]
    else:
        after = [Panel("Reordered", parts, layers, outlined=True)]
    return _drawn(matrix, _beside(before, after, page), result, page)


def _beside(before: Panel, after: list[Panel], page: Page) -> list[Panel]:
    if not page.look.reordered_only:
        return [before, *after]
    return after if len(after) > 1 else [after[0]._replace(title="")]


def _flip_layers(changes: Changes) -> list[Layer]:
    """The kinds of flip. With ties they go by certainty, whatever this one optimum does."""
    matrix, ties = changes.question.matrix, changes.ties
    ones, added, deleted = matrix.values.view(bool), changes.added, changes.deleted
    plus = Layer("added", added, "#bcdcf0", "+", "#003f66", _SKY)
    cross = Layer("deleted", deleted, "#fbe3d3", "x", "#a33d00", RED)
    layers = [plus, cross]
    if ties:
        sometimes, undecided = ties.sometimes & ~matrix.missing, ties.undecided & ~matrix.missing
        layers = [
            plus._replace(name="always added", cells=added & ties.always),
            cross._replace(name="always deleted", cells=deleted & ties.always),
            Layer("sometimes added", sometimes & ~ones, "#f1f8fc", "^", BLUE, "#009e73"),
            Layer("sometimes deleted", sometimes & ones, "#6f7b85", "v", "#ffd9bd", "#e69f00"),
            plus._replace(
                name="added, undecided", cells=added & undecided, fill=_PALE, marker="1", tone=_GOLD
            ),
            cross._replace(
                name="deleted, undecided",
                cells=deleted & undecided,
                fill=_PALE,
                marker="2",
                tone=_OLIVE,
            ),
        ]
    return [layer._replace(name=f"{layer.name} ({layer.cells.sum():,})") for layer in layers]


def _input_panel(matrix: Matrix, title: str, fill: str) -> Panel:
    layers = [
        Layer("one", matrix.values.view(bool), fill),
        Layer("missing", matrix.missing, FAINT, "o"),
    ]
    return Panel(title, [Part.of(range(matrix.shape[0]), range(matrix.shape[1]))], layers)


def _cell_size(rows: int, columns: int) -> tuple[float, float]:
    """A cell's width and height in inches: square, unless a side has too many lines to label."""
    longest = max(rows, columns)
    if longest <= _MAX_LABELLED:
        return (min(0.22, max(MIN_PITCH, 4.2 / longest)),) * 2

    def side(lines: int) -> float:
        if lines <= 60:
            return min(0.22, max(MIN_PITCH, 2.4 / lines))
        return max(2.4, (7 if longest > 1.5 * min(rows, columns) else 4) * lines / longest) / lines

    return side(columns), side(rows)


def _drawn(matrix: Matrix, panels: list[Panel], result: Result | None, page: Page) -> Figure:
    natural = _cell_size(*matrix.shape)
    cell = natural[0] * page.zoom, natural[1] * page.zoom
    height = cell[1] * matrix.shape[0]
    stacked = natural[0] * matrix.shape[1] > 1.8 * natural[1] * matrix.shape[0] + 1
    abreast = 1 if stacked else max(int((page.look.width or 1e9) / _LEAST_PANEL), 2)
    row_labels, column_labels = page.labels(matrix.row_labels), page.labels(matrix.column_labels)
    heads = [_ticks(column_labels, panel.columns, cell[0], True) for panel in panels]
    upright = all(h.places.step == 1 and h.room < 0.8 * cell[0] for h in heads)
    headroom = max(h.size / 72 if upright else h.room for h in heads)
    left = top = 0.0
    legend: dict[str, Artist] = {}
    for place, (panel, columns) in enumerate(zip(panels, heads, strict=True)):
        width, first = cell[0] * len(panel.columns), place % abreast == 0
        named = len(panel.parts) == 1 and (panel.names_rows or first)
        rows = _ticks(row_labels, panel.parts[0].rows, cell[1], named)
        if first and place:
            left, top = 0.0, top - height - headroom - 2 * _GAP
        left += 0 if first else rows.room
        axes = page.axes(left, top - height, width, height)
        entries = _fill(axes, panel, cell, max(matrix.shape) <= _MAX_LABELLED)
        if result is not None and panel.outlined:
            entries += draw_outlines(axes, result, panel.parts, cell)
        legend |= {str(entry.get_label()): entry for entry in entries}
        _label(axes, rows, columns, upright)
        axes.set_title(panel.title, size=10, y=1, pad=12 + 72 * headroom)
        left += max(width, text_width([panel.title], 10)) + _GAP
    notes = thinning_note("rows", spaced(matrix.shape[0], cell[1])[0])
    notes += thinning_note("columns", spaced(matrix.shape[1], cell[0])[0])
    if len(panels[-1].parts) > 1:
        notes.append("each block has its own order of the rows")
    if result and result.changes.ties and (count := int(result.changes.ties.undecided.sum())):
        notes.append(f"ties are undecided for {count:,} cells; only the flipped ones are marked")
    return page.finish(headline(result) if result else "", list(legend.values()), notes)


class _Ticks(NamedTuple):
    places: range
    texts: list[str]
    size: float

    @property
    def room(self) -> float:
        return text_width(self.texts, self.size)


def _ticks(labels: list[str], order: Order, pitch: float, wanted: bool) -> _Ticks:
    places, size = spaced(len(order) if wanted else 0, pitch)
    return _Ticks(places, [labels[order[place]] for place in places], size)


def _label(axes: Axes, rows: _Ticks, columns: _Ticks, upright: bool) -> None:
    axes.xaxis.tick_top()
    axes.set_xticks(columns.places, columns.texts, size=columns.size, rotation=90 * (not upright))
    axes.set_yticks(rows.places, rows.texts, size=rows.size)
    for axis, ticks in ((axes.xaxis, columns), (axes.yaxis, rows)):
        axis.set_tick_params(length=2 * (ticks.places.step > 1), width=0.4, pad=3)
    axes.spines[:].set(color=GREY, linewidth=0.6)


def _fill(axes: Axes, panel: Panel, cell: tuple[float, float], marked: bool) -> list[Artist]:
    """Paint the layers, and return the legend's entries for those that occur."""
    rows, columns = len(panel.parts[0].rows), len(panel.columns)
    steps = math.ceil(rows / _MAX_PIXELS), math.ceil(columns / _MAX_PIXELS)
    image = np.ones((math.ceil(rows / steps[0]), math.ceil(columns / steps[1]), 3))
    entries: list[Artist] = []
    for layer in panel.layers:
        cells = arranged(layer.cells, panel.parts)
        if not cells.any():
            continue
        image += _coverage(cells, steps)[..., None] * (np.array(to_rgb(layer.fill)) - image)
        if marked and layer.marker:
            pen: Any = {"marker": layer.marker, "mec": layer.ink, "mfc": "none", "ls": ""}
            size = 72 * min(cell) * (0.62 if layer.marker in "+12" else 0.45)
            axes.plot(*np.nonzero(cells)[::-1], ms=size, mew=min(1.1, 7.5 * min(cell)), **pen)
            # A pale marker needs its dark cell behind it, in the legend too.
            key = {"mec": layer.fill, "mfc": layer.ink} if layer.marker == "v" else {}
            entries.append(Line2D([], [], label=layer.name, ms=6, mew=1.1, **pen | key))
        elif layer.name:
            entries.append(Patch(facecolor=layer.fill, label=layer.name))
    extent = -0.5, image.shape[1] * steps[1] - 0.5, image.shape[0] * steps[0] - 0.5, -0.5
    axes.imshow(
        image.clip(0, 1), extent=extent, aspect="auto", interpolation="none" if marked else None
    )
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    if marked:
        axes.hlines(np.arange(1, rows) - 0.5, -0.5, columns - 0.5, "#cfd4d8", linewidth=0.25)
        axes.vlines(np.arange(1, columns) - 0.5, -0.5, rows - 0.5, "#cfd4d8", linewidth=0.25)
    return entries


def _coverage(cells: Mask, steps: tuple[int, int]) -> Floats:
    """How strongly to paint each block of cells. A lone cell in its block stays visible."""
    counts = cells.view(np.uint8)
    for axis, step in enumerate(steps):
        starts = np.arange(0, cells.shape[axis], step)
        counts = np.add.reduceat(counts, starts, axis, np.uint32)
    return np.where(counts > 0, 0.4 + 0.6 * counts / (steps[0] * steps[1]), 0.0)
