"""A PQR tree, with P-nodes as circles and Q- and R-nodes as bars over their children."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Rectangle

from ferrers.core.arrays import Floats
from ferrers.core.convert import as_matrix
from ferrers.core.result import Result
from ferrers.patterns.pqr import Node, PQRTree
from ferrers.plots.style import (
    GREY,
    INK,
    Page,
    headline,
    spaced,
    text_width,
    thinning_note,
)

_FILLS = {"P": "white", "Q": "#bcdcf0", "R": "#fbd0b3"}
_MEANINGS = {
    "P": "P: children in any order",
    "Q": "Q: in this order or its reverse",
    "R": "R: no order keeps every set together",
}
_MAX_WIDTH, _MAX_HEIGHT = 14.0, 9.0


def draw(subject: Any, page: Page) -> Figure:
    if isinstance(subject, PQRTree):
        return _drawn(subject, None, "PQR tree", page)
    matrix = as_matrix(subject)
    return _drawn(
        PQRTree.from_matrix(matrix), matrix.column_labels, "PQR tree of the columns", page
    )


def draw_result(result: Result, page: Page) -> Figure:
    title = f"PQR tree of the fitted columns\n{headline(result)}"
    return _drawn(PQRTree.from_matrix(result.fitted), result.matrix.column_labels, title, page)


def _drawn(tree: PQRTree, labels: Sequence[str] | None, title: str, page: Page) -> Figure:
    nodes = tree.nodes()
    leaves = [place for place, node in enumerate(nodes) if node.kind == "leaf"]
    pitch = page.zoom * min(0.4, max(0.13, 6 / len(leaves)), _MAX_WIDTH / len(leaves))
    x, levels = _placed(nodes, leaves)
    rise = page.zoom * min(0.55, _MAX_HEIGHT / max(levels[0], 1))
    x, y, half = x * pitch, levels * rise, min(0.085, 0.3 * rise, 0.9 * pitch)
    axes = page.canvas(-0.15, -0.02, x.max() + 0.15, y[0] + 0.15)
    edges = []
    for place, (kind, children, _) in enumerate(nodes):
        if kind == "leaf":
            continue
        look: Any = {"fc": _FILLS[kind], "ec": INK, "lw": min(0.8, 12 * half), "zorder": 2}
        if kind == "P":
            axes.add_artist(Circle((x[place], y[place]), half, **look))
        else:
            left, right = x[children[0]] - 0.35 * pitch, x[children[-1]] + 0.35 * pitch
            look["ls"] = "--" if kind == "R" else "-"
            axes.add_artist(Rectangle((left, y[place] - half), right - left, 2 * half, **look))
        if half > 0.05:
            axes.text(x[place], y[place], kind, size=85 * half, ha="center", va="center_baseline")
        for child in children:
            # A slanted edge turns down above the next level, so that it crosses no other node.
            start = x[place if kind == "P" else child], y[place]
            edges.append([start, (x[child], y[place] - 0.65 * rise), (x[child], y[child])])
    axes.add_collection(LineCollection(edges, color=GREY, lw=min(0.7, 10 * pitch), zorder=1))
    shown, size = spaced(len(leaves), pitch)
    elements: list[Any] = [nodes[leaves[position]].element for position in shown]
    texts = page.labels(
        [str(element) if labels is None else labels[element] for element in elements]
    )
    rotation = 0 if text_width(texts, size) < 0.8 * pitch * shown.step else 90
    for position, text in zip(shown, texts, strict=True):
        axes.text(
            position * pitch, -0.05, text, size=size, rotation=rotation, ha="center", va="top"
        )
    kinds = sorted({node.kind for node in nodes} - {"leaf"})
    return page.finish(title, [_key(kind) for kind in kinds], thinning_note("leaves", shown))


def _placed(nodes: list[Node], leaves: list[int]) -> tuple[Floats, Floats]:
    """Each node's place along the leaves, and its height above them."""
    x, levels = np.zeros(len(nodes)), np.zeros(len(nodes))
    x[leaves] = np.arange(len(leaves))
    for place in reversed(range(len(nodes))):
        if children := list(nodes[place].children):
            x[place] = (x[children[0]] + x[children[-1]]) / 2
            levels[place] = levels[children].max() + 1
    return x, levels


def _key(kind: str) -> Artist:
    if kind == "P":
        return Line2D([], [], ls="", marker="o", mfc="white", mec=INK, label=_MEANINGS[kind])
    return Patch(fc=_FILLS[kind], ec=INK, ls="--" if kind == "R" else "-", label=_MEANINGS[kind])
