"""The look that the pictures share: colours, label text, and a page measured in inches."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox

from ferrers.core.arrays import Floats
from ferrers.core.errors import InputError
from ferrers.core.result import Result
from ferrers.core.summary import cost_words, problem_words
from ferrers.core.text import shortened, wrapped
from ferrers.plots.figures import new_figure
from ferrers.plots.look import Look

INK, GREY, FAINT = "#22303c", "#8a949c", "#e4e7ea"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, RED = "#0072b2", "#d55e00"
# The first seven are theirs too. Past those, a tile's number is what tells it from all others.
_COLOURS = (
    *("#e69f00", "#56b4e9", "#009e73", "#cc79a7", RED, BLUE, "#b5a800", "#7a5195"),
    *("#882255", "#44c7b4", "#7f4f24", "#8fd130", "#332288", "#f7819b", "#1d5c2e", "#e0119d"),
    *("#404040", "#a99cf0", "#c9a27e", "#b00000"),
)
_DASHES = ("-", "--", "-.", ":")

FONT = 8.0
MIN_PITCH = 0.085  # The least distance between two labels that a picture chooses, in inches,
_LEAST_PITCH = 0.062  # and the least at which a given size still shows them all.
_GAP = "\N{HORIZONTAL ELLIPSIS}"
# A picture is redrawn at most this often to fit a size, and may leave this part of it unused.
_ATTEMPTS, _SLACK = 7, 0.04
_LEAST_ZOOM = 0.03
_MAX_LABEL = 40
_MARGIN = 0.12
BADGE = 0.14  # The room that a part's number takes, in inches.


def colour(part: int) -> str:
    return _COLOURS[part % len(_COLOURS)]


def dashes(part: int) -> str:
    """A line style that, with the colour, differs among the first 80 parts."""
    return _DASHES[(part + part // len(_COLOURS)) % len(_DASHES)]


def short(label: object) -> str:
    """A label on one line, with the middle of a long one left out."""
    return shortened([_printable(label)], _MAX_LABEL, _GAP)[0]


def _printable(label: object) -> str:
    text = str(label)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def text_width(texts: Iterable[str], size: float) -> float:
    """The width in inches of the widest line among these texts."""
    font = FontProperties(size=size)
    lines = {line for text in texts for line in text.split("\n") if line}
    widths = (text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return max(widths, default=0.0) / 72


def spaced(count: int, pitch: float) -> tuple[range, float]:
    """Which of `count` labels, `pitch` inches apart, have room; and their font size."""
    if pitch >= _LEAST_PITCH:
        return range(count), min(FONT, pitch * 72 * 0.8)
    step = math.ceil(1.5 * MIN_PITCH / pitch)
    return range(min(step, count) // 2, count, step), 6.5


def thinning_note(what: str, shown: range) -> list[str]:
    return [f"one in {shown.step} {what} is labelled"] if shown.step > 1 else []


def headline(result: Result) -> str:
    problem = problem_words(result.problem, result.k)
    proof = "optimal" if result.status == "optimal" else f"lower bound {result.lower_bound:,}"
    return f"{problem}: cost {result.cost:,}, {proof}\n{cost_words(result.question)}"


def scale_costs(axes: Axes, costs: Floats) -> None:
    """Make the vertical axis of a chart one for these costs."""
    top = 1.05 * costs.max() or 1
    ticks = MaxNLocator(6, integer=bool((costs % 1 == 0).all())).tick_values(0, top)
    axes.set(ylabel="Cost", yticks=[tick for tick in ticks if 0 <= tick <= top], ylim=(0, top))


class Badges:
    """Numbers for parts, each at the first of its places that is clear of the earlier ones."""

    def __init__(self, axes: Axes, inches: tuple[float, float] = (1, 1)) -> None:
        """`inches` is the length of one unit on either axis."""
        self.axes, self.inches = axes, inches
        self.taken: list[tuple[float, float]] = []

    def add(self, part: int, places: Iterable[tuple[float, float]]) -> None:
        for x, y in places:
            at = x * self.inches[0], y * self.inches[1]
            if all(abs(at[0] - u) > BADGE or abs(at[1] - v) > BADGE for u, v in self.taken):
                self.taken.append(at)
                box = {"boxstyle": "round,pad=0.12", "fc": "white", "ec": colour(part), "lw": 0.8}
                look: Any = {"ha": "center", "va": "center_baseline", "bbox": box, "zorder": 6}
                self.axes.text(x, y, str(part + 1), size=6, color=INK, **look)
                return


class Page:
    """A figure whose axes are placed in inches, and which then takes the size of its content.

    Fixed distances are what keep labels apart; a layout engine would squeeze them to fit. To
    meet the size in `look`, a drawing multiplies its lengths by `zoom`, but not its text.
    """

    def __init__(self, look: Look | None = None, zoom: float = 1.0) -> None:
        self.figure = new_figure(1, 1, constrained=False)
        self.look, self.zoom = look or Look(), zoom
        self.filled = 0.0  # Of the size asked for, once finished; more than 1 if it does not fit.

    def labels(self, labels: Sequence[str]) -> list[str]:
        """One side's labels, each on a line that is short enough, and still distinct."""
        inches = min(self.look.width or math.inf, self.look.height or math.inf)
        limit = int(min(_MAX_LABEL, max(4.5 * inches, 10)))
        return shortened([_printable(label) for label in labels], limit, _GAP)

    def chart(self) -> Axes:
        """Axes for a line chart, in the shape of the size asked for."""
        width = (self.look.width or 6) - 0.85
        height = max(self.look.height - 1.4, 0.3) if self.look.height else 0.58 * width
        # The title and the legend make the height the harder one to meet, so it gives most.
        stretch = min(self.zoom, 1) ** 0.2 if self.look.height else self.zoom
        axes = self.axes(0, 0, width * stretch, height * self.zoom)
        axes.spines[["top", "right"]].set_visible(False)
        return axes

    def _wrapped(self, text: str, size: float) -> str:
        """The text in lines that are no wider than the page."""
        room, lines = (self.look.width or 12) - 3 * _MARGIN, []
        for line in map(_printable, text.split("\n")):
            letters = len(line)
            while letters > 8 and text_width(wrapped(line, letters), size) > room:
                letters = int(0.9 * letters)
            lines += wrapped(line, letters) if letters < len(line) else [line]
        return "\n".join(lines)

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        return self.figure.add_axes((left, bottom, width, height))

    def canvas(self, left: float, bottom: float, right: float, top: float) -> Axes:
        """Invisible axes whose data coordinates are the page's inches."""
        axes = self.axes(left, bottom, right - left, top - bottom)
        axes.set(xlim=(left, right), ylim=(bottom, top))
        axes.set_axis_off()
        return axes

    def finish(
        self, title: str, legend: Sequence[Artist] = (), notes: Sequence[str] = ()
    ) -> Figure:
        """Add the title above and the legend and notes below, and fit the figure around it all."""
        figure, box = self.figure, self.figure.get_tightbbox()
        origin = Affine2D()
        inches = origin + figure.dpi_scale_trans
        middle = (box.x0 + box.x1) / 2

        def around(artist: Artist) -> Bbox:
            return Bbox.union([box, artist.get_window_extent().transformed(inches.inverted())])

        centred: Any = {"transform": inches, "ha": "center"}
        title = title if self.look.title is None else self.look.title
        if title:
            size = 11 if (self.look.width or 5) >= 5 else 9
            text = self._wrapped(title, size)
            box = around(
                figure.text(middle, box.y1 + 0.12, text, va="bottom", size=size, **centred)
            )
        if legend:
            widest = text_width([str(entry.get_label()) for entry in legend], FONT) + 0.48
            room = self.look.width - 2 * _MARGIN if self.look.width else max(box.width, 3)
            rows = math.ceil(len(legend) / max(int((room + 0.15) / widest), 1))
            key = figure.legend(
                handles=list(legend),
                loc="upper center",
                bbox_to_anchor=(middle, box.y0 - 0.1),
                bbox_transform=inches,
                ncols=math.ceil(len(legend) / rows),
                frameon=False,
                fontsize=FONT,
                columnspacing=1.4,
                borderaxespad=0,
            )
            box = around(key)
        if notes:
            text = self._wrapped("\n".join(f"{n[0].upper()}{n[1:]}." for n in notes), 7)
            box = around(figure.text(middle, box.y0 - 0.08, text, va="top", size=7, **centred))
        box = box.padded(_MARGIN)
        width, height = self.look.width, self.look.height
        self.filled = max(box.width / (width or math.inf), box.height / (height or math.inf))
        if width and self.filled <= 1:
            box = box.expanded(width / box.width, (height or box.height) / box.height)
        origin.translate(-box.x0, -box.y0)
        for axes in figure.axes:
            place = axes.get_position(original=True).translated(-box.x0, -box.y0)
            axes.set_position(place.transformed(Affine2D().scale(1 / box.width, 1 / box.height)))
        figure.set_size_inches(round(box.width, 9), round(box.height, 9))
        return figure


def fitted_to(look: Look, draw: Callable[[Page], Figure]) -> Figure:
    """What `draw` makes of a page, at the greatest zoom found that fits the size in `look`."""
    zoom, best = 1.0, None
    tried: list[tuple[float, float]] = []
    for _ in range(_ATTEMPTS):
        page = Page(look, zoom)
        draw(page)
        if page.filled <= 1 and (best is None or zoom > best.zoom):
            best = page
        if look.width is None or 1 - _SLACK <= page.filled <= 1:
            break
        tried.append((zoom, page.filled))
        zoom = _next_zoom(tried)
    if best is None:
        raise InputError(
            "the picture's labels and legend need more room than its size gives; allow a larger "
            "one, or draw the reordered matrix alone"
        )
    return best.figure


def _next_zoom(tried: list[tuple[float, float]]) -> float:
    """A secant step, since text does not grow with the zoom; or halving, where labels jump."""
    (before, was), (zoom, filled) = [(0.0, 0.0), *tried][-2:]
    slope = (filled - was) / (zoom - before) if zoom != before else 0
    guess = zoom + (1 - _SLACK / 2 - filled) / slope if slope > 0 else math.nan
    high = min((at for at, part in tried if part > 1), default=8 * zoom)
    low = max((at for at, part in tried if part <= 1 and at < high), default=_LEAST_ZOOM)
    return guess if low < guess < high else math.sqrt(low * high)
