"""The plots of a report: one by one for its page, or together as a figure."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import LogLocator

from ferrers.core.text import printable
from ferrers.plots.figures import figure_svg, new_figure, styled
from ferrers.validation.results import Results
from ferrers.validation.tables import ranked
from ferrers.validation.tallies import Interval, Standing, Tally

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_MARKERS = "os^Dv"
_DASHES = ("-", "--", "-.", ":")
_LONGEST_NAME = 32
_PAGE_INCHES, _PAPER_INCHES = 10, 7
_ROOM, _LETTER_INCHES = 16, 0.07  # A name with more letters widens the figure.

# A tally's estimate, which may be a range, and the confidence interval around it.
_Reading = Callable[[Tally], tuple[Interval | None, Interval | None]]


def _point(value: float | None, scale: float = 1) -> Interval | None:
    return None if value is None else (scale * value, scale * value)


def _hit_rate(tally: Tally) -> tuple[Interval | None, Interval | None]:
    ends = tally.hit_rate_interval
    return _point(tally.hit_rate, 100), ends and (100 * ends[0], 100 * ends[1])


_READINGS: dict[str, _Reading] = {
    "hit rate (%)": _hit_rate,
    "mean gap to optimum": lambda tally: (tally.mean_gap, tally.mean_gap_interval),
    "mean time (ms)": lambda tally: (_point(tally.mean_seconds or None, 1000), None),
}


@dataclass(frozen=True)
class _Chart:
    title: str
    inches: float
    draw: Callable[[Figure | SubFigure], None]


def charts(report: Results) -> Iterator[tuple[str, str]]:
    """The title and the SVG of each plot."""
    for chart in _charts(report):
        with styled():
            chart.draw(figure := new_figure(_PAGE_INCHES, chart.inches))
        yield chart.title, figure_svg(figure)


def all_charts(report: Results) -> Figure:
    """The plots below one another, as wide as a page of a paper."""
    parts = list(_charts(report))
    heights = [chart.inches + 0.25 for chart in parts] or [1]
    letters = max(len(_short(standing.name)) for standing in report.heuristics)
    with styled():
        figure = new_figure(_PAPER_INCHES + _LETTER_INCHES * max(0, letters - _ROOM), sum(heights))
        places = figure.subfigures(len(heights), 1, squeeze=False, height_ratios=heights)[:, 0]
        for letter, chart, place in zip("abcd", parts, places, strict=False):
            lettered = f"({letter}) {chart.title}" if len(parts) > 1 else chart.title
            place.suptitle(lettered, x=0.01, ha="left", fontweight="bold", fontsize=9)
            chart.draw(place)
    return figure


def _charts(report: Results) -> Iterator[_Chart]:
    """All instances; then by size, by noise and the profile, where there are several to compare."""
    standings = ranked(report)
    if not report.instances:
        return

    def grouped(title: str, legend: str, groups: Sequence[Mapping[Any, Tally]]) -> _Chart:
        keys = list({key: None for each in sorted(groups, key=len, reverse=True) for key in each})
        inches = max(0.6 + len(standings) * (0.16 + 0.09 * len(keys)), 0.55 + 0.2 * len(keys))
        inches += 0.3 * bool(legend)
        return _Chart(title, inches, partial(_dots, standings, groups, keys, legend))

    yield grouped("All instances", "", [{"": standing} for standing in standings])
    if len(report.longest.by_size) > 1:
        shapes = all("x" in size for size in report.longest.by_size)
        legend = "size\n(rows x columns)" if shapes else "size"
        yield grouped("By size", legend, [standing.by_size for standing in standings])
    if len(report.longest.by_noise) > 1:
        legend = "noise\n(chance of a flip)"
        yield grouped("By noise", legend, [standing.by_noise for standing in standings])
    if len(standings) > 1:
        inches = max(2.6, 0.8 + 0.2 * len(standings))
        best = "the optimum" if report.proved == report.instances else "the best known"
        yield _Chart("Performance profile", inches, partial(_profile, standings, best))


def _profile(standings: Sequence[Standing], best: str, figure: Figure | SubFigure) -> None:
    """Dolan and Moré's plot. An invalid answer, or a miss of an optimum of 0, never counts."""
    axes = figure.add_subplot()
    curves = [[(1.0, 0.0), *standing.profile] for standing in standings]
    widest = max(1.1, *(curve[-1][0] for curve in curves))
    end = widest**1.08
    for place, curve in enumerate(curves):
        ratios, shares = np.array([*curve, (end, curve[-1][1])]).T
        colour, dashes = _COLOURS[place % len(_COLOURS)], _DASHES[place % len(_DASHES)]
        start = int(ratios[1] == 1)
        axes.step(ratios[start:], 100 * shares[start:], where="post", color=colour, ls=dashes)
    if widest > 4:
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(1, end), ylim=(-3, 103), xlabel=f"factor: cost over {best}")
    axes.set_ylabel("instances within the factor (%)")
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    _legend(axes, "heuristic", [_short(standing.name) for standing in standings])


def _legend(axes: Axes, title: str, labels: Sequence[str]) -> None:
    """To the right of the axes. The labels are set afterwards, or one like "_f" would be hidden."""
    place: Any = {"loc": "upper left", "bbox_to_anchor": (1.02, 1), "borderaxespad": 0}
    legend = axes.legend(
        list(axes.lines), ["?"] * len(labels), title=title, frameon=False, alignment="left", **place
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def _dots(
    standings: Sequence[Standing],
    groups: Sequence[Mapping[Any, Tally]],
    keys: Sequence[object],
    legend: str,
    figure: Figure | SubFigure,
) -> None:
    """One row a heuristic and one mark a group, which stays legible for any number of either."""
    panels = figure.subplots(
        1, len(_READINGS), sharey=True, squeeze=False, gridspec_kw={"wspace": 0.06}
    )[0]
    for axes, (label, reading) in zip(panels, _READINGS.items(), strict=True):
        for place, key in enumerate(keys):
            heights = np.arange(len(standings)) + 0.8 * ((place + 0.5) / len(keys) - 0.5)
            _marks(axes, heights, [reading(each.get(key) or Tally()) for each in groups], place)
        axes.set_xlabel(label)
        axes.grid(axis="x", color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
        for row in range(1, len(standings), 2):
            axes.axhspan(row - 0.5, row + 0.5, color="#f5f5f5", zorder=0)
    panels[0].set_xlim(-4, 104)
    highest = max(panels[1].get_xlim()[1], 0.1)
    panels[1].set_xlim(-0.04 * highest, highest)
    _log_scale(panels[2], [t.mean_seconds or 0.0 for each in groups for t in each.values()])
    panels[0].set_yticks(range(len(standings)), [_short(s.name) for s in standings])
    panels[0].set_ylim(len(standings) - 0.5, -0.5)
    if legend:
        _legend(panels[2], legend, [str(key) for key in keys])


def _marks(
    axes: Axes,
    heights: Any,
    readings: Sequence[tuple[Interval | None, Interval | None]],
    place: int,
) -> None:
    """Thin lines for the intervals; a range is a thick line between two marks."""
    colour, marker = _COLOURS[place % len(_COLOURS)], _MARKERS[place % len(_MARKERS)]
    estimates, intervals = (
        np.array([pair or (np.nan, np.nan) for pair in pairs], float).T
        for pairs in zip(*readings, strict=True)
    )
    axes.hlines(heights, intervals[0], intervals[1], color=colour, linewidth=1)
    axes.hlines(heights, estimates[0], estimates[1], color=colour, linewidth=4, alpha=0.5)
    axes.plot(estimates.ravel(), np.tile(heights, 2), marker, color=colour, ms=4.5)


def _log_scale(axes: Axes, seconds: Sequence[float]) -> None:
    """Whole decades around the times, labelled as plain numbers."""
    powers = np.log10([1000 * each for each in seconds if each] or [1.0])
    axes.set_xlim(10 ** np.floor(powers.min() - 0.05), 10 ** np.ceil(powers.max() + 0.05))
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(numticks=5))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def _short(name: str) -> str:
    text = printable(name)
    return text if len(text) <= _LONGEST_NAME else f"...{text[3 - _LONGEST_NAME :]}"
