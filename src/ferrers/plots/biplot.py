"""The biplot of two ordinal factors (Dürrschnabel and Stumme 2023, figure 2).

An object has the attributes of every step up to its place on each axis. The axes are ordinal, so
each step is given as much room as the names beside it need.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from ferrers.core.arrays import Floats
from ferrers.core.result import Result
from ferrers.plots.style import BLUE, FAINT, GREY, Page, headline, spaced, text_width

_SIZE = 7.0
_LINE = 1.35 * _SIZE / 72
_MAX_NAMES, _LINE_LETTERS = 12, 24
_MAX_INCHES = 18.0
_MAX_UNCOVERED = 4
_LEAST_ZOOM = 0.62


def draw(result: Result, page: Page) -> Figure:
    rows, columns = map(page.labels, (result.matrix.row_labels, result.matrix.column_labels))
    objects = defaultdict(list)
    places = zip(*(factor.places for factor in result.factors), strict=True)
    for label, place in zip(rows, places, strict=True):
        objects[place].append(label)
    steps = [
        [[], *([columns[j] for j in step] for step in factor.chain)] for factor in result.factors
    ]
    names = {place: _listed(labels) for place, labels in objects.items()}
    ticks = [[_listed(labels) for labels in axis] for axis in steps]
    widths, heights = _room(names, ticks)
    # The names fill their steps, so they shrink with them, until they are too small to keep.
    size = _SIZE * min(page.zoom, 1)
    crowded = max(widths.sum(), heights.sum()) > _MAX_INCHES or page.zoom < _LEAST_ZOOM
    if max(widths.sum(), heights.sum()) > _MAX_INCHES:
        widths, heights = (np.full(len(axis), min(0.4, 8 / len(axis))) for axis in steps)
    elif crowded:
        widths, heights = (np.full(len(room), room.mean()) for room in (widths, heights))
    widths, heights = widths * page.zoom, heights * page.zoom
    x, y = (np.cumsum(room) - room for room in (widths, heights))
    axes = page.axes(0, 0, widths.sum() + 0.2, heights.sum() + 0.2)
    axes.set(xlim=(-0.2, widths.sum()), ylim=(-0.2, heights.sum()))
    notes = ["an object has every attribute up to its place on each axis"]
    if crowded:
        _set_brief_ticks(axes.xaxis, x, steps[0], widths[0], 90)
        _set_brief_ticks(axes.yaxis, y, steps[1], heights[0], 0)
        counts = np.array([len(labels) for labels in objects.values()])
        largest = (0.9 * 72 * min(widths[0], heights[0], 0.2)) ** 2
        areas = largest * np.log1p(counts) / np.log1p(counts.max())
        if counts.max() > 1:
            notes.append(f"a dot grows with the logarithm of its objects, up to {counts.max():,}")
        if any(len(step) > 1 for axis in steps for step in axis):
            notes.append("(+n) stands for the other attributes of a step")
    else:
        axes.set_xticks(x, ticks[0], size=size, ha="left")
        axes.set_yticks(y, ticks[1], size=size, va="bottom")
        areas = np.full(len(objects), 22.0)
        for (i, j), text in names.items():
            axes.text(x[i] + 0.05, y[j] + 0.04, text, size=size, ha="left", va="bottom")
    across, up = np.array(list(objects)).T
    axes.scatter(x[across], y[up], areas, BLUE, alpha=0.7 if crowded else 1, lw=0, zorder=3)
    axes.grid(color=FAINT, linewidth=0.6)
    axes.set(xlabel="Factor 1", ylabel="Factor 2", axisbelow=True)
    axes.tick_params(color=GREY)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(GREY)
    return page.finish(headline(result), notes=[*notes, *_uncovered(result, rows, columns)])


def _listed(labels: Sequence[str]) -> str:
    """Names in lines of modest length, the list cut short if it is long."""
    words = list(labels[:_MAX_NAMES])
    if len(labels) > _MAX_NAMES:
        words[-1] = f"and {len(labels) - _MAX_NAMES + 1:,} more"
    lines: list[str] = []
    for word in words:
        if lines and len(lines[-1]) + len(word) < _LINE_LETTERS:
            lines[-1] += f", {word}"
        else:
            lines.append(word)
    return ",\n".join(lines)


def _room(names: dict[tuple[int, ...], str], ticks: list[list[str]]) -> tuple[Floats, Floats]:
    """The inches that each step needs on either axis, for its own name and its objects'."""
    widths = np.array([text_width([text], _SIZE) for text in ticks[0]])
    lines = np.array([text.count("\n") + 1 for text in ticks[1]])
    for (i, j), text in names.items():
        widths[i] = max(widths[i], text_width([text], _SIZE))
        lines[j] = max(lines[j], text.count("\n") + 1)
    return np.maximum(widths * 1.05 + 0.18, 0.6), np.maximum(lines * _LINE + 0.14, 0.55)


def _set_brief_ticks(
    axis: Axis, places: Floats, steps: list[list[str]], pitch: float, rotation: float
) -> None:
    shown, size = spaced(len(steps), pitch)
    texts = [
        "".join(steps[i][:1]) + (f" (+{len(steps[i]) - 1})" if steps[i][1:] else "") for i in shown
    ]
    axis.set_ticks(places[list(shown)], texts, size=size, rotation=rotation)


def _uncovered(result: Result, rows: list[str], columns: list[str]) -> list[str]:
    matrix = result.matrix
    cells = np.argwhere(matrix.values > result.fitted)
    if len(cells) > _MAX_UNCOVERED:
        return [f"{len(cells):,} of the {matrix.ones:,} incidences are not shown"]
    pairs = [f"({rows[i]}, {columns[j]})" for i, j in cells]
    return [f"not shown: {', '.join(pairs)}"] if pairs else []
