"""The cost and the proved bound for each k of a range."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ferrers.core.result import Result
from ferrers.core.summary import cost_words
from ferrers.plots.style import BLUE, FAINT, RED, Page, scale_costs


def draw(result: Result, page: Page) -> Figure:
    points = [(point.k, point.cost, point.lower_bound) for point in result.curve]
    ks, costs, bounds = np.array(points, float).T
    proved = costs == bounds
    axes = page.chart()
    axes.fill_between(ks, bounds, costs, color=FAINT, alpha=0.6, lw=0)
    axes.plot(ks, costs, color=BLUE, zorder=3)
    legend = []
    for which, name, face in ((proved, "optimum", BLUE), (~proved, "best cost found", "white")):
        if which.any():
            legend += axes.plot(ks[which], costs[which], "o", mec=BLUE, mfc=face, ms=5, label=name)
            legend[-1].set(clip_on=False, zorder=4)
    if not proved.all():
        legend += axes.plot(ks, bounds, "^--", color=RED, ms=4, label="lower bound", clip_on=False)
    ticks = MaxNLocator(10, integer=True).tick_values(ks[0] - 1, ks[-1] + 1)
    axes.set_xticks([tick for tick in ticks if ks[0] <= tick <= ks[-1]] or ks[:1])
    axes.set(xlabel=f"k, the number of {result.question.problem.parts}")
    axes.set_xlim(ks[0] - 0.4, ks[-1] + 0.4)
    scale_costs(axes, costs)
    return page.finish(f"{result.problem}: cost by k\n{cost_words(result.question)}", legend)
