"""Solves of the public matrices, kept in a TSV file so that a later call goes on from there.

Run on such a file, this script drops the solves that a busy host slowed down, whatever their
outcome, so that the next call repeats them.
"""

import csv
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import ferrers
from ferrers.core.atomic import write_text

from harness import parser, peak_megabytes, stolen_seconds, timed

MOST_STOLEN = 0.1  # Of two processors' time.


class Case(NamedTuple):
    """`matrix` is a file under data/, without its suffix, or an example. A final ' turns it."""

    problem: str
    matrix: str
    limit: float
    k: int = 0
    flips: str = "both"
    method: str = "auto"
    threads: int = 2

    @property
    def name(self):
        return self.matrix.rpartition("/")[2]

    def arguments(self, data):
        """The arguments of `ferrers.solve`."""
        path = data / "data" / f"{self.matrix.rstrip(chr(39))}.csv"
        matrix = ferrers.read(path if "/" in self.matrix else self.matrix)
        weights = path.with_suffix(".weights.csv")
        given = {"problem": self.problem, "k": self.k or None, "flips": self.flips}
        given |= {"method": self.method, "time_limit": self.limit, "threads": self.threads}
        if weights.exists():
            with weights.open(encoding="utf-8", newline="") as file:
                given["weights"] = [list(map(int, row[1:])) for row in [*csv.reader(file)][1:]]
        return given | {"matrix": matrix.values.T if self.matrix.endswith("'") else matrix}


class Run(NamedTuple):
    rows: int
    columns: int
    cost: int
    bound: int
    seconds: float
    peak: int

    @property
    def proved(self):
        return self.cost == self.bound


def read_tsv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def matrices(data, folder):
    return [f"{folder}/{path.stem}" for path in sorted((data / "data" / folder).glob("*.csv"))]


def solve(data, case, **more):
    given = case.arguments(data)
    try:
        result, seconds = timed(ferrers.solve, **given | more)
        outcome = result.cost, result.lower_bound, round(seconds, 4)
    except ferrers.InputError:  # The model does not fit in memory, which counts as a time-out.
        outcome = given["matrix"].ones, 0, case.limit
    return Run(*given["matrix"].shape, *outcome, round(peak_megabytes()))


def _watched(function, data, case):
    """The function's values, and the share of its time that was stolen."""
    before = stolen_seconds()
    values, seconds = timed(function, data, case)
    # The clock for stolen time is too coarse for short solves, which are far from their limits.
    return values, (stolen_seconds() - before) / 2 / max(seconds, 0.5)


def _is_calm(line):
    """A line may lack the share that was stolen, and then it stays."""
    _, _, *stolen = line.split("\t\t")
    return not stolen or float(stolen[0]) <= MOST_STOLEN


def kept(path, data, cases, function=solve, kind=Run, workers=1):
    """`function(data, case)` for each case, from the file if it is there, and else added to it."""
    done = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
        key, values, *_ = line.split("\t\t")
        done[key] = values.split("\t")
    keys = {case: "\t".join(map(str, case)) for case in cases}
    left = [case for case, key in keys.items() if key not in done]
    with ProcessPoolExecutor(workers, mp_context=get_context("spawn")) as pool:
        outcomes = pool.map(partial(_watched, function, data), left)
        for case, (values, stolen) in zip(left, outcomes, strict=True):
            done[keys[case]] = values
            with path.open("a", encoding="utf-8") as file:
                print(keys[case], "", *values, "", f"{stolen:.2f}", sep="\t", file=file)
    types = kind.__annotations__.values()
    return {
        case: kind(*(of(value) for of, value in zip(types, done[key], strict=True)))
        for case, key in keys.items()
    }


def tally(runs):
    """How many are proved, and the median and the least bound / cost of the others."""
    ratios = [run.bound / run.cost for run in runs if not run.proved]
    gaps = (f"{statistics.median(ratios):.2f}", f"{min(ratios):.2f}") if ratios else ("", "")
    return len(runs) - len(ratios), *gaps


def outcome(run):
    return f"proved in {run.seconds:.1f} s" if run.proved else f"bound {run.bound}"


if __name__ == "__main__":
    options = parser(__doc__)
    options.add_argument("runs", type=Path, help="the TSV file of finished solves")
    target = options.parse_args().runs
    lines = target.read_text(encoding="utf-8").splitlines(keepends=True)
    calm = [line for line in lines if _is_calm(line)]
    write_text(target, "".join(calm))
    print(f"dropped {len(lines) - len(calm)} of {len(lines)}")
