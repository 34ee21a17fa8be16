"""The schedule's independence of the limit, checkpoints, a cluster, and the estimate of time."""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

import ferrers

from atmar import cases_of
from harness import hardware, isolated, parser, print_table, timed
from runs import Case, kept, solve

ENGINES = {"nested": ("bnb", "subsets", "flows", "maxsat")}


def between(given, least, most, count):
    """Up to `count` Atmar cases that `auto` proved in this range of seconds, evenly spread."""
    runs = kept(given.runs, given.data, cases_of(given.data, 10))
    cases = [case for case, run in runs.items() if run.proved and least <= run.seconds <= most]
    return cases[:: -(-len(cases) // count)]


def median_seconds(runs):
    return statistics.median(run.seconds for run in runs)


def limits(given):
    """Three cases on which shares of the time limit would go wrong."""
    small = np.random.default_rng(0).random((24, 16)) < 0.4
    audio = ferrers.read(given.data / "data" / "missing" / "bmf_audio.csv")
    rows = []
    for name, matrix, problem, k, threads, tried in (
        ("24 x 16 noise", small, "c1p", None, 1, (10, 600)),
        ("the same twice, on the diagonal", np.kron(np.eye(2), small), "c1p", None, 1, (10, None)),
        ("bmf_audio with missing cells", audio, "obmf", 2, 2, (5, 20)),
    ):
        for limit in tried:
            result, took = timed(
                ferrers.solve, matrix, problem, k, time_limit=limit, threads=threads
            )
            rows.append((name, problem, threads, limit, result.cost, result.lower_bound, took))
    print_table(("matrix", "problem", "threads", "limit", "cost", "bound", "seconds"), rows)


def schedule(given):
    rows = []
    for threads in (1, 2):
        free, single = [], []
        for case in between(given, 0.15, 1, 10):
            each = case._replace(threads=threads)
            runs = [[solve(given.data, each, time_limit=t) for t in (10, None)] for _ in range(3)]
            limited, unlimited = (median_seconds(some) for some in zip(*runs, strict=True))
            best = unlimited  # Only a quicker engine matters.
            for method in ENGINES.get(case.problem, ("bnb", "maxsat")):
                run = solve(given.data, each._replace(method=method, limit=best))
                best = min(best, run.seconds) if run.proved else best
            free.append(unlimited / limited)
            single.append(unlimited / (4 * best + 0.3))
        rows.append((threads, len(free), statistics.median(free), max(free), max(single)))
    header = ("no limit / 10 s, median", "largest", "largest no limit / (4 best engine + 0.3 s)")
    print_table(("threads", "cases", *header), rows)
    runs = kept(given.runs, given.data, cases_of(given.data, 10))
    hard = [case for case, run in runs.items() if not run.proved]
    ratios = []
    for case in hard[:: -(-len(hard) // 8)]:
        short, long = (solve(given.data, case._replace(limit=t)).bound for t in (0.5, 2))
        ratios.append(long / short)
    print(f"bound at 2 s / at 0.5 s, {len(ratios)} open cases: at least {min(ratios):.3f}\n")


def estimates(given):
    """The estimates that a run shows before half its time is gone, beside what it then takes."""
    ratios, silent = [], 0
    for case in between(given, 1, 5, 16):
        seen = []

        def watch(seconds, cost, bound, needed, seen=seen):
            seen.append((seconds, needed))

        run = solve(given.data, case._replace(limit=60), progress=watch)
        early = [
            needed / (run.seconds - at) for at, needed in seen if needed and at < run.seconds / 2
        ]
        ratios += early[-1:]
        silent += not early
    within = sum(0.1 <= ratio <= 10 for ratio in ratios)
    print(f"within a factor of ten: {within} of {len(ratios)}; no estimate: {silent}\n")


def slices(given):
    """Three pairs of runs in turn, since the order of insertion differs from run to run."""
    case, rows = Case("banded", "atmar/chiweedo", 3600), []
    for _ in range(3):
        whole, runs = solve(given.data, case), []
        with tempfile.TemporaryDirectory() as folder:
            while not (runs and runs[-1].proved):
                more = {"time_limit": whole.seconds / 10, "checkpoint": Path(folder, "run.ckpt")}
                runs.append(solve(given.data, case, **more))
        assert runs[-1].cost == whole.cost
        total = sum(run.seconds for run in runs)
        rows.append((whole.seconds, len(runs), total, total / whole.seconds))
    print_table(("one run, s", "slices of a tenth", "their sum, s", "ratio"), rows)


def cluster(given):
    """Both clusters go on from one checkpoint, so that they search the same tree."""
    from distributed import Client, LocalCluster

    rows, case = [], Case("banded", "atmar/alandbrd", 3600, threads=1)
    settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with tempfile.TemporaryDirectory() as folder:
        solve(given.data, case, time_limit=8, threads=2, checkpoint=Path(folder, "start"))
        for workers in (1, 2):
            saved = shutil.copy(Path(folder, "start"), Path(folder, "run"))
            with LocalCluster(n_workers=workers, **settings) as local, Client(local) as client:
                before = time.process_time()
                run = solve(given.data, case, scheduler=local.scheduler_address, checkpoint=saved)
                own = time.process_time() - before
                tasks = timed(lambda: client.gather([client.submit(abs, i) for i in range(1000)]))
            speed_up = rows[0][2] / run.seconds if rows else 1
            rows.append((workers, run.cost, run.seconds, speed_up, own, tasks[1]))
    header = ("workers", "optimum", "seconds", "speed-up", "scheduler and client, processor s")
    print_table((*header, "ms for an empty task"), rows)


def _huge(problem, limit):
    random = np.random.default_rng(0)
    values = np.vstack([random.random((100, 10_000)) < 0.3 for _ in range(100)])
    result, seconds = timed(ferrers.solve, values, problem, time_limit=limit, threads=2)
    return seconds, result.lower_bound


def huge(_):
    rows = []
    for limit in (5, 15):
        (seconds, bound), _, peak = isolated(_huge, "c1p", limit)
        rows.append((limit, seconds, bound, peak * 2**20 / 1e8))
    print_table(("limit, s", "seconds", "bound", "peak bytes a cell"), rows)


PARTS = {each.__name__: each for each in (limits, schedule, estimates, slices, cluster, huge)}

if __name__ == "__main__":
    options = parser(__doc__, data=True)
    options.add_argument("runs", type=Path, help="the TSV file of solves that atmar.py keeps")
    options.add_argument("parts", nargs="+", choices=PARTS)
    arguments = options.parse_args()
    print(hardware(), end="\n\n")
    for part in arguments.parts:
        PARTS[part](arguments)
