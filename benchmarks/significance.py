"""Significance tests: their speed against R's vegan, and their figures against the thesis."""

import subprocess

import numpy as np

import ferrers
from ferrers.statistics import null_matrices
from ferrers.statistics.scales import INDICES

from harness import hardware, isolated, parser, print_table, timed

NULLS = ("r0", "r1", "r2", "contin", "swaps", "fill", "bascompte")
# Intensity and p-value for each of NULLS: Junttila 2011, Table 5.2 without noise, and Table 5.1.
ROCKY = {
    "n0": ".23 .00  .27 .00  .40 .00  .27 .00  .78 .03  .17 .00  .20 .00",
    "n1": ".36 .00  .43 .00  .63 .00  .47 .00  .95 .40  .24 .00  .28 .00",
    "discrepancy": ".30 .00  .40 .00  .61 .00  .44 .00  .91 .15  .22 .00  .28 .00",
    "hamming": ".28 .00  .36 .00  .57 .00  .40 .00  .95 .27  .18 .00  .24 .00",
    "temperature": ".10 .00  .19 .00  .43 .00  .19 .00  1.12 .81  .05 .00  .09 .00",
    "nodf": ".25 .00  .34 .00  .56 .00  .32 .00  1.00 .94  .19 .00  .24 .00",
}
RASCH = {
    "n0": ".90 .00  1.00 .55  1.20 1.00  1.03 .85  1.04 .90  .74 .00  .78 .00",
    "n1": ".96 .00  .98 .03  1.04 .99  1.03 .88  .98 .05  .93 .00  .94 .01",
    "discrepancy": ".73 .00  .93 .00  1.21 1.00  1.03 .92  .99 .31  .65 .00  .73 .00",
    "hamming": ".78 .00  .94 .00  1.18 1.00  1.03 .92  .98 .04  .72 .00  .75 .00",
    "temperature": ".50 .00  .90 .00  1.29 1.00  1.01 .59  1.04 .97  .34 .00  .47 .00",
    "nodf": ".83 .00  .97 .11  1.18 1.00  1.02 .96  1.02 1.00  .74 .00  .81 .00",
}
# The first call is not timed, so that R has compiled its functions.
OECOSIMU = """
suppressMessages(library(vegan)); given <- commandArgs(TRUE); set.seed(1)
sites <- as.matrix(read.csv(given[1], row.names = 1)); trades <- as.integer(given[4])
test <- function(draws) oecosimu(sites, nestednodf, given[2], draws, burnin = trades, thin = trades)
invisible(test(2))
seconds <- system.time(result <- test(as.integer(given[3])))[["elapsed"]]
values <- result$oecosimu$simulated[3, ]
cat(seconds, mean(values), sd(values))
"""


def vegan(path, null, draws, trades):
    """The seconds, mean and standard deviation of one oecosimu call."""
    method = "curveball" if null == "swaps" else null
    arguments = ["Rscript", "-e", OECOSIMU, str(path), method, str(draws), str(trades)]
    return map(float, subprocess.run(arguments, capture_output=True, check=True).stdout.split())


def speed(path, vegan_draws):
    matrix, rows = ferrers.read(path), []
    ferrers.significance(matrix, draws=1)
    for null in ("swaps", "r1"):
        test, seconds = timed(ferrers.significance, matrix, "nodf", null, 999, threads=1)
        theirs, mean, sd = vegan(path, null, vegan_draws, test.details.get("trades", 1))
        theirs *= 1000 / (vegan_draws + 1)  # The data is scored too.
        ours = f"{test.null_mean:.2f} ({test.null_sd:.2f})"
        rows.append((null, seconds, theirs, theirs / seconds, ours, f"{mean:.2f} ({sd:.2f})"))
    header = ("null", "ferrers, s", "vegan, s", "ratio", "mean (sd)", "vegan's mean (sd)")
    print_table(header, rows)


def finished_draws(path, draws):
    return ferrers.significance(ferrers.read(path), "nodf", "r1", draws, threads=1).draws


def memory(path):
    runs = [isolated(finished_draws, path, draws) for draws in (999, 99_999)]
    print_table(("draws", "seconds", "peak MB"), runs)


def beside(thesis, matrices, draws, sweeps):
    """Mean intensity and mean p-value over the matrices, under the thesis's figures."""

    def cells(measure, **effort):
        for null in NULLS:
            tests = [
                ferrers.significance(matrix, measure, null, draws, seed=seed, **effort)
                for seed, matrix in enumerate(matrices)
            ]
            yield from np.mean([(test.intensity, test.p_value) for test in tests], axis=0)

    def row(measure, source, numbers):
        pairs = np.reshape(list(numbers), (-1, 2))
        return measure, source, *(f"{intensity:.2f} / {p:.2f}" for intensity, p in pairs)

    def rows():
        for measure, published in thesis.items():
            yield row(measure, "thesis", map(float, published.split()))
            effort = {"iterations": sweeps} if measure == "hamming" else {}
            yield row("", "ferrers", cells(measure, **effort))

    print_table(("measure", "source", *NULLS), rows())


def without_empty_lines(datasets, draws):
    """The mean intensities when every matrix loses its empty lines before it is measured."""

    def intensity(matrix, index, null):
        def distance(cells):
            kept = cells[cells.any(1)][:, cells.any(0)] > 0
            return abs(index.values(kept[None])[0] - index.scale.ideal)

        return distance(matrix) / np.mean([*map(distance, null_matrices(matrix, null, draws))])

    def mean(matrices, measure, null):
        return f"{np.mean([intensity(each, INDICES[measure], null) for each in matrices]):.2f}"

    rows = [
        (name, measure, *(mean(matrices, measure, null) for null in NULLS))
        for name, matrices in datasets.items()
        for measure in ("nodf", "temperature")
    ]
    print_table(("data", "measure", *NULLS), rows)


def rasch(seed):
    rng = np.random.default_rng(seed)
    return rng.random((100, 100)) < np.outer(rng.random(100), rng.random(100))


def main():
    options = parser(__doc__, data=True)
    options.add_argument("part", choices=("speed", "rocky", "rasch", "empty"))
    options.add_argument("--vegan-draws", type=int, default=49)
    options.add_argument("--rasch-matrices", type=int, default=10)
    arguments = options.parse_args()
    real = arguments.data / "data" / "real"
    rocky = [ferrers.read(real / "rocky_mountain.csv").values]
    random = [rasch(seed) for seed in range(arguments.rasch_matrices)]
    print(hardware(), end="\n\n")
    if arguments.part == "speed":
        speed(real / "bci.csv", arguments.vegan_draws)
        memory(real / "bci.csv")
    elif arguments.part == "rocky":
        beside(ROCKY, rocky, 999, 500)
    elif arguments.part == "rasch":
        beside(RASCH, random, 99, 200)
    else:
        without_empty_lines({"rocky": rocky, "rasch": random}, 49)


if __name__ == "__main__":
    main()
