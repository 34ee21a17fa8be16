"""The plots of a report's page."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ferrers.plots.figures import figure_svg, new_figure
from ferrers.validation.results import Results
from ferrers.validation.tables import ranked
from ferrers.validation.tallies import Interval, Standing, Tally

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_MARKERS = "os^Dv"
_LONGEST_NAME = 32

# A tally's estimate, which may be a range, and the confidence interval around it.
_Reading = Callable[[Tally], tuple[Interval | None, Interval | None]]


def _point(value: float | None, scale: float = 1) -> Interval | None:
    return None if value is None else (scale * value, scale * value)


def _hit_rate(tally: Tally) -> tuple[Interval | None, Interval | None]:
    ends = tally.hit_rate_interval
    return _point(tally.hit_rate, 100), ends and (100 * ends[0], 100 * ends[1])


_READINGS: dict[str, _Reading] = {
    "hit rate (%)": _hit_rate,
    "mean gap": lambda tally: (tally.mean_gap, tally.mean_gap_interval),
    "mean time (ms)": lambda tally: (_point(tally.mean_seconds or None, 1000), None),
}


def charts(report: Results) -> Iterator[tuple[str, str]]:
    """(Title, SVG) for all instances, and by size and by noise where there are several."""
    standings = ranked(report)
    if not report.instances:
        return
    yield "All instances", _chart(standings, [{"": standing} for standing in standings])
    if len(standings[0].by_size) > 1:
        yield "By size", _chart(standings, [standing.by_size for standing in standings])
    if len(standings[0].by_noise) > 1:
        yield "By noise", _chart(standings, [standing.by_noise for standing in standings])


def _chart(standings: Sequence[Standing], groups: Sequence[Mapping[Any, Tally]]) -> str:
    """One row a heuristic and one mark a group, which stays legible for any number of either."""
    keys = list(groups[0])
    figure = new_figure(
        10, 0.9 + len(standings) * (0.16 + 0.09 * len(keys)) + 0.3 * (len(keys) > 1)
    )
    panels = figure.subplots(
        1, len(_READINGS), sharey=True, squeeze=False, gridspec_kw={"wspace": 0.06}
    )[0]
    for axes, (label, reading) in zip(panels, _READINGS.items(), strict=True):
        for place, key in enumerate(keys):
            heights = np.arange(len(standings)) + 0.8 * ((place + 0.5) / len(keys) - 0.5)
            _marks(axes, heights, [reading(tallies[key]) for tallies in groups], place, str(key))
        axes.set_xlabel(label)
        axes.grid(axis="x", color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
        for row in range(1, len(standings), 2):
            axes.axhspan(row - 0.5, row + 0.5, color="#f5f5f5", zorder=0)
    panels[0].set_xlim(-4, 104)
    highest = max(panels[1].get_xlim()[1], 0.1)
    panels[1].set_xlim(-0.04 * highest, highest)
    _log_scale(panels[2], [t.mean_seconds or 0.0 for each in groups for t in each.values()])
    panels[0].set_yticks(
        range(len(standings)), [_short(s.name) for s in standings], parse_math=False
    )
    panels[0].set_ylim(len(standings) - 0.5, -0.5)
    if len(keys) > 1:
        handles = panels[2].get_legend_handles_labels()
        figure.legend(*handles, loc="outside upper center", ncols=min(len(keys), 8), frameon=False)
    return figure_svg(figure)


def _marks(
    axes: "Axes",
    heights: Any,
    readings: Sequence[tuple[Interval | None, Interval | None]],
    place: int,
    label: str,
) -> None:
    """Thin lines for the intervals; a range is a thick line between two marks."""
    colour, marker = _COLOURS[place % len(_COLOURS)], _MARKERS[place % len(_MARKERS)]
    estimates, intervals = (
        np.array([pair or (np.nan, np.nan) for pair in pairs], float).T
        for pairs in zip(*readings, strict=True)
    )
    axes.hlines(heights, intervals[0], intervals[1], color=colour, linewidth=1)
    axes.hlines(heights, estimates[0], estimates[1], color=colour, linewidth=4, alpha=0.5)
    axes.plot(estimates.ravel(), np.tile(heights, 2), marker, color=colour, ms=4.5, label=label)


def _log_scale(axes: "Axes", seconds: Sequence[float]) -> None:
    """Whole decades around the times, labelled as plain numbers."""
    powers = np.log10([1000 * each for each in seconds if each] or [1.0])
    axes.set_xlim(10 ** np.floor(powers.min() - 0.05), 10 ** np.ceil(powers.max() + 0.05))
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def _short(name: str) -> str:
    text = name if name.isprintable() else ascii(name)[1:-1]
    return text if len(text) <= _LONGEST_NAME else f"...{text[3 - _LONGEST_NAME :]}"
