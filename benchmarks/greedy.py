"""The OBMF greedy: its errors against the paper's, its speed, and its memory."""

import shutil
import statistics
import sys
import tempfile
import time
from functools import partial
from importlib import import_module
from pathlib import Path

import numpy as np

import ferrers
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.heuristics.tiling import _greedy
from ferrers.heuristics.tiling.greedy import grow
from ferrers.heuristics.tiling.tiling import Tiling
from ferrers.patterns.pqr.packing import unpack

import harness

# Relative errors at k = 10 in Table 2 of Tatti and Miettinen (2019): greedy, then asso.
PUBLISHED = {
    ("lesmis", "obmf"): (0.36, 0.33),
    ("lesmis", "cobmf"): (0.36, 0.33),
    ("lesmis", "obmf-sym"): (0.40, 0.66),
    ("lesmis", "cobmf-sym"): (0.41, 0.66),
    ("paleo", "obmf"): (0.71, 0.71),
    ("paleo", "cobmf"): (0.72, 0.71),
}


def errors(real):
    rows = []
    for (name, problem), (paper, asso_paper) in PUBLISHED.items():
        matrix = ferrers.read(real / f"{name}.csv")
        greedy, asso = (ferrers.solve(matrix, problem, 10, method=m) for m in ("greedy", "asso"))
        unordered = asso.details["unordered_errors"] / matrix.ones
        rows.append((name, problem, greedy.cost / matrix.ones, paper, unordered, asso_paper))
    harness.print_table(("data", "problem", "greedy", "paper", "asso, unordered", "paper"), rows)


def compile_baseline(folder):
    """Build sparse_counting.pyx as scalar code, and return its class."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension

    source = shutil.copy(Path(__file__).with_name("sparse_counting.pyx"), folder)
    include = [str(Path(ferrers.__file__).parents[1])]
    flags = ["-O3", "-g0", "-w", "-fno-tree-vectorize"]
    extension = Extension("sparse_counting", [source], include, extra_compile_args=flags)
    if ".abi3." in _greedy.__file__:  # A subclass that is built for another ABI crashes.
        extension.define_macros.append(("Py_LIMITED_API", "0x030B0000"))
    modules = cythonize(extension, include_path=include, quiet=True)
    build = Distribution({"ext_modules": modules}).get_command_obj("build_ext")
    build.build_lib = build.build_temp = folder
    build.ensure_finalized()
    build.run()
    sys.path.insert(0, folder)
    return import_module("sparse_counting").SparseSide


class SparseTiling(Tiling):
    """Counts over sparse lists. Making the lists is timed apart, so as not to charge for it."""

    side_type = None
    unpaid = 0.0

    def side(self, lines, across):
        side = self.side_type(lines.tree, self.base, self.factors, across.planes, lines.uncovered)
        started = time.perf_counter()
        ones = unpack(across.planes[0], lines.tree.size).take(side.order, 1)
        side.starts = np.r_[0, ones.sum(1).cumsum()]
        side.entries = np.r_[np.nonzero(ones)[1], 0].astype(np.int32)
        self.unpaid += time.perf_counter() - started
        return side


def matrices(size):
    """With 24% ones: six overlapping blocks, as in the paper, under 2% noise; and pure noise."""
    rng = np.random.default_rng(0)
    blocks = np.zeros((size, size), bool)
    side = size // 5
    for start in np.linspace(0, size - side, 6).astype(int):
        blocks[start : start + side, start : start + side] = True
    blocks ^= rng.random(blocks.shape) < 0.02
    yield "blocks", rng.permutation(blocks).take(rng.permutation(size), 1)
    yield "noise", rng.random(blocks.shape) < 0.24


def searched(kind, instance, threads):
    """The tiles, and the seconds that it took to find them."""
    search = Search(instance, threads=threads)
    tiling, seconds = harness.timed(lambda: grow(kind(search)))
    return tiling.solution().tiles, seconds - getattr(tiling, "unpaid", 0)


def solve_seconds(values, threads, repeats):
    """With reading the input and checking the result, which take one thread."""
    call = partial(ferrers.solve, values, "obmf", 10, method="greedy", threads=threads)
    return statistics.median(harness.timed(call)[1] for _ in range(repeats))


def speed(size, repeats):
    rows, calls = [], []
    for name, values in matrices(size):
        instance = Question.of(values, "obmf", 10).instance()
        runs = [(SparseTiling, 1), (Tiling, 1), (Tiling, 2)]
        rounds = [[searched(kind, instance, n) for kind, n in runs] for _ in range(repeats)]
        if len({tiles for one_round in rounds for tiles, _ in one_round}) != 1:
            raise SystemExit("the runs found different tiles")
        sparse, one, two = (
            statistics.median(seconds for _, seconds in run) for run in zip(*rounds, strict=True)
        )
        whole = [solve_seconds(values, threads, repeats) for threads in (1, 2)]
        calls.append((name, *whole, whole[0] / whole[1]))
        rows.append((name, f"{values.mean():.0%}", sparse, one, two, sparse / one, one / two))
    header = "matrix", "ones", "sparse lists, s", "1 thread, s", "2 threads, s"
    harness.print_table((*header, "sparse / 1 thread", "1 / 2 threads"), rows)
    harness.print_table(("whole call", "1 thread, s", "2 threads, s", "1 / 2 threads"), calls)


def relative_error(path, k):
    matrix = ferrers.read(path)
    return ferrers.solve(matrix, "obmf", k, method="greedy", time_limit=5).cost / matrix.ones


def main():
    parser = harness.parser(__doc__, data=True)
    parser.add_argument("--size", type=int, default=2048)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    real = arguments.data / "data" / "real"
    print(harness.hardware(), end="\n\n")
    path = real / "dna_amplification.csv"
    harness.print_table(
        ("dna_amplification, k", "relative error", "seconds", "peak MB"),
        [(k, *harness.isolated(relative_error, path, k)) for k in (10, 100)],
    )
    errors(real)
    with tempfile.TemporaryDirectory() as folder:
        SparseTiling.side_type = compile_baseline(folder)
        speed(arguments.size, arguments.repeats)


if __name__ == "__main__":
    main()
