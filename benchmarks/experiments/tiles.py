"""The experiment of Tatti and Miettinen 2019 on noise."""

from collections import defaultdict

import numpy as np

import ferrers
from ferrers.core.problems import PROBLEMS

from experiments.common import listing, prose, solve, table, verdicts


def obmf_under_noise(scale):
    samples, noises = scale(20), [step / 20 for step in range(11)]
    runs = [(problem, "greedy") for problem in PROBLEMS if "obmf" in problem] + [("obmf", "anneal")]
    errors = defaultdict(lambda: np.zeros(2))
    for noise in noises:
        for problem, method in runs:
            for seed in range(samples):
                symmetric = PROBLEMS[problem].symmetric
                made = ferrers.generate(
                    "overlapping-blocks", noise=noise, symmetric=symmetric, seed=seed
                )
                fitted = solve(made.matrix, problem, 6, method, seed).fitted
                shares = [(fitted != cells).mean() for cells in (made.planted, made.matrix.values)]
                errors[problem, method, noise] += 100 * np.array(shares) / samples
    yield "## OBMF under noise"
    yield prose(f"""
        Tatti and Miettinen 2019, section 5.1: six overlapping 20x20 blocks in a 95x95 matrix, k =
        6. Each cell of the table is the percentage of cells in which the answer differs from the
        clean matrix, then from the noisy one, as the mean of {samples} matrices. The symmetric
        problems get symmetric noise.
    """)
    yield table(
        ["noise", *(f"`{method}` {problem}" for problem, method in runs)],
        [
            [noise, *("{:.1f} / {:.1f}".format(*errors[*run, noise]) for run in runs)]
            for noise in noises
        ],
    )
    clean = {problem: errors[problem, "greedy", 0][0] for problem, _ in runs}
    reach = {
        problem: max(noise for noise in noises if np.less_equal(*errors[problem, "greedy", noise]))
        for problem in clean
    }
    others = [problem for problem in clean if problem != "obmf"]
    claims = [
        ("obmf is exact without noise", clean["obmf"] == 0, f"{clean['obmf']:.1f}% wrong"),
        (
            "the other three err slightly without noise",
            all(clean[problem] > 0 for problem in others),
            listing(f"{problem} {clean[problem]:.1f}%" for problem in others),
        ),
    ]
    for pair, level in ((("obmf", "cobmf"), 0.35), (("obmf-sym", "cobmf-sym"), 0.25)):
        claim = f"{' and '.join(pair)} are nearer the clean matrix than the noisy one up to {level}"
        found = listing(f"{problem} up to {reach[problem]}" for problem in pair)
        claims.append((claim, all(reach[problem] == level for problem in pair), found))
    yield verdicts(*claims)
