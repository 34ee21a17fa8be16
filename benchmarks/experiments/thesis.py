"""The experiments of Junttila 2011 on bands and on k-nestedness under noise."""

from collections import defaultdict

import numpy as np

import ferrers
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.heuristics.knested.blocks import nest_blocks
from ferrers.patterns.fits.knested import fit_blocks
from ferrers.validation.estimates import recovery

from experiments.common import listing, prose, solve, table, verdicts

BANDERS = ("alternating", "simulated-annealing", "spectral", "hamiltonian", "barycentric", "anneal")
SPLITTERS = ("svd-k-sim", "svd-k-baseline", "agglo-max", "mannila-terzi", "k-cut", "anneal")
# The thesis's annealing takes seconds a matrix, so it runs at these noise levels only.
ANNEALED = ("0.1", "0.3")


def noise_settings(symmetric, deleting):
    """The thesis's two noise models by name; the second adds ones with chance 0.1."""
    settings = {str(noise): {"noise": noise} for noise in symmetric}
    return settings | {f"0.1 / {p}": {"add_noise": 0.1, "delete_noise": p} for p in deleting}


def by_noise(values, names, settings, form):
    def cell(name, noise):
        return format(values[name, noise], form) if (name, noise) in values else ""

    labels = {name: name if " " in name else f"`{name}`" for name in names}
    rows = [[label, *(cell(name, noise) for noise in settings)] for name, label in labels.items()]
    return table(["noise", *settings], rows)


def banded_under_noise(scale):
    samples, annealed = scale(30), scale(3)
    settings = noise_settings((0, 0.1, 0.2, 0.3, 0.4), (0.3, 0.5))
    truth = "planted orders"
    cost, rho, excess = defaultdict(float), defaultdict(float), defaultdict(float)
    for noise, setting in settings.items():
        for seed in range(samples):
            made = ferrers.generate("walk-band", seed=seed, **setting)
            orders = {"row_order": made.row_order, "column_order": made.column_order}
            planted = ferrers.score(made.matrix, "banded", **orders).cost
            cost[truth, noise] += planted / samples
            for method in BANDERS:
                slow = method == "simulated-annealing"
                if slow and (noise not in ANNEALED or seed >= annealed):
                    continue
                options = {"distance": "jaccard"} if method == "hamiltonian" else None
                found = solve(made.matrix, "banded", None, method, seed, options)
                orders = {"row_order": found.row_order, "column_order": found.column_order}
                fit = ferrers.score(made.matrix, "banded", **orders).cost
                if slow:
                    excess[noise] += (fit / planted - 1) / annealed
                    continue
                cost[method, noise] += fit / samples
                rho[method, noise] += (
                    recovery(made.row_order, found.row_order, True, False) / samples
                )
    quick = [method for method in BANDERS if method != "simulated-annealing"]
    theirs = quick[:-1]
    yield "## Bands under noise"
    yield prose(f"""
        Junttila 2011, section 7.10: a random-walk band in a 50x55 matrix, as the mean of {samples}
        matrices. A noise of `0.1 / p` adds ones with chance 0.1 and deletes them with chance p. As
        in the thesis, a method's cost is that of the best band in its orders, `spectral` uses the
        dot product, and `hamiltonian` the Jaccard distance. The tolerances in the verdicts, here
        and below, are our reading of the thesis's words.
    """)
    yield by_noise(cost, [truth, *quick], settings, ".0f")
    yield "Spearman's correlation with the planted row order, up to reversal:"
    yield by_noise(rho, quick, [noise for noise in settings if "/" not in noise], ".2f")

    def over(method, noise):
        return cost[method, noise] / cost[truth, noise] - 1

    def best_recovery(noise):
        return max(theirs, key=lambda method: rho[method, noise])

    levels, heavy = ("0.1", "0.2", "0.3", "0.4"), ("0.1 / 0.3", "0.1 / 0.5")
    leaders = [best_recovery(noise) for noise in ("0.1", "0.2", "0.4")]
    yield verdicts(
        (
            "`alternating` is within 2% of the planted orders, and better at high noise",
            max(over("alternating", n) for n in levels) <= 0.02 and over("alternating", "0.4") < 0,
            listing(f"{over('alternating', n):+.0%} at {n}" for n in levels),
        ),
        (
            f"so is `simulated-annealing` (100,000 steps; {annealed} matrices here)",
            max(excess.values()) <= 0.02 and excess[ANNEALED[-1]] < 0,
            listing(f"{value:+.0%} at {noise}" for noise, value in excess.items()),
        ),
        (
            "`alternating` beats the planted orders once more than 0.25 of the ones are deleted",
            all(over("alternating", noise) < 0 for noise in heavy),
            listing(f"{over('alternating', noise):+.0%} at {noise}" for noise in heavy),
        ),
        (
            "`barycentric` costs most at high asymmetric noise",
            max(theirs, key=lambda method: cost[method, heavy[-1]]) == "barycentric",
            listing(f"`{method}` {cost[method, heavy[-1]]:.0f}" for method in theirs),
        ),
        (
            "best recovery: `spectral` at 0.1, `alternating` at 0.2, `barycentric` at 0.4",
            leaders == ["spectral", "alternating", "barycentric"],
            listing(f"`{method}`" for method in leaders),
        ),
    )


def partition_cost(matrix, blocks):
    """The cost of a given partition when GreedyNested orders each block, as for the methods."""
    instance = Question.of(matrix, "k-nested", len(blocks)).instance()
    return instance.cost(fit_blocks(instance, nest_blocks(blocks, Search(instance))[0]).fitted)


def k_nested_under_noise(scale):
    samples, sizes = scale(10), (25, 50, 75)
    settings = noise_settings((0, 0.1, 0.2, 0.3), (0.3, 0.5))
    truth, chance = "planted partition", "random partition"
    cost = defaultdict(float)
    for noise, setting in settings.items():
        for seed in range(samples):
            made = ferrers.generate("k-nested", rows=150, block_sizes=sizes, seed=seed, **setting)
            planted = [np.array(block.columns) for block in made.blocks]
            cost[truth, noise] += partition_cost(made.matrix, planted) / samples
            shuffled = np.split(np.arange(150), np.cumsum(sizes)[:-1])  # The input is shuffled.
            cost[chance, noise] += partition_cost(made.matrix, shuffled) / samples
            for method in SPLITTERS:
                cost[method, noise] += (
                    solve(made.matrix, "k-nested", 3, method, seed).cost / samples
                )
    theirs, noisy = SPLITTERS[:-1], list(settings)[1:]
    yield "## k-nestedness under noise"
    yield prose(f"""
        Junttila 2011, section 6.6.2: three nested blocks of 25, 50 and 75 columns on 150 rows. The
        table holds the mean cost of {samples} matrices; the thesis has 30.
    """)
    yield by_noise(cost, [truth, *SPLITTERS, chance], settings, ".0f")

    def where(holds):
        failing = [noise for noise in noisy if not holds(noise)]
        return not failing, f"not at {listing(failing)}" if failing else "at every level of noise"

    def over(method, other, noise):
        return cost[method, noise] / cost[other, noise] - 1

    low, high = (over("svd-k-sim", truth, noise) for noise in ("0.1", "0.3"))
    to_chance = [over("k-cut", chance, noise) for noise in noisy]
    yield verdicts(
        (
            "`svd-k-sim` has the lowest cost of the thesis's methods",
            *where(lambda n: cost["svd-k-sim", n] == min(cost[method, n] for method in theirs)),
        ),
        (
            "it is within 2% of the planted partition at low noise, and better at high noise",
            abs(low) <= 0.02 and high < 0,
            f"{low:+.1%} at 0.1, {high:+.1%} at 0.3",
        ),
        (
            "both SVD methods and `agglo-max` beat `mannila-terzi`",
            *where(lambda n: max(cost[method, n] for method in theirs[:3]) < cost[theirs[3], n]),
        ),
        (
            "`k-cut` is the worst",
            *where(lambda n: cost["k-cut", n] == max(cost[method, n] for method in theirs)),
        ),
        (
            "`k-cut` is within 5% of a random partition",
            max(map(abs, to_chance)) <= 0.05,
            f"from {min(to_chance):+.0%} to {max(to_chance):+.0%}",
        ),
    )
