"""The best cost and the proved bound over the time of a solve."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from ferrers.core.result import Result
from ferrers.plots.style import BLUE, FAINT, RED, Page, headline, scale_costs

_EARLIEST = 1e-4


def draw(result: Result, page: Page) -> Figure:
    end = max([result.seconds, *(point[0] for point in result.history)])
    points = np.array([*result.history, (end, result.cost, result.lower_bound)], float)
    seconds, costs, bounds = np.maximum(points[:, 0], _EARLIEST), points[:, 1], points[:, 2]
    axes = page.chart()
    axes.fill_between(seconds, bounds, costs, step="post", color=FAINT, alpha=0.6, lw=0)
    lines = []
    series = ((costs, "best cost", BLUE, "-", "o"), (bounds, "lower bound", RED, "--", "^"))
    for values, name, colour, dashes, marker in series:
        changes = np.flatnonzero(np.diff(values, prepend=np.nan) != 0).tolist()
        (line,) = axes.step(seconds, values, where="post", color=colour, ls=dashes, label=name)
        line.set(marker=marker, markersize=4, markevery=changes, clip_on=False)
        lines.append(line)
    # Most improvements come in the first moments of a long run.
    if seconds[-1] > 30 * seconds[0]:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_xlim(0, 1.04 * seconds[-1])
        axes.xaxis.set_major_locator(MaxNLocator(6))
    axes.set_xlabel("Seconds")
    scale_costs(axes, costs)
    return page.finish(headline(result), lines)
