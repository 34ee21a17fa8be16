"""What a campaign costs beyond its calls, how it scales to two workers, and its memory."""

import tempfile
from pathlib import Path

import numpy as np

import ferrers

from harness import hardware, isolated, parser, print_table, timed

SIZE, LARGER, NOISE = 10, 14, 0.1


def by_sums(matrix):
    rows, columns = (np.argsort(-matrix.sum(axis), kind="stable") for axis in (1, 0))
    return {"row_order": rows, "column_order": columns}


def campaign(problem, count, store, workers, size=SIZE):
    drawn = {"count": count, "sizes": size, "noise": NOISE}
    report = ferrers.validate(
        problem, by_sums, **drawn, store=store, workers=workers, smallest=False
    )
    assert (report.proved, report.invalid) == (count, 0)
    return report.reused


def bare(matrices):
    for matrix in matrices:
        ferrers.score(matrix, "nested", **by_sums(matrix))


def best_of(repeats, *runs):
    """The least time of each run, taken in turns."""
    return np.min([[timed(run)[1] for run in runs] for _ in range(repeats)], axis=0).tolist()


def overhead(count, store):
    made = (ferrers.generate("nested", rows=SIZE, noise=NOISE, seed=seed) for seed in range(count))
    matrices = [each.matrix.values.astype(np.int64) for each in made]
    campaign("nested", count, store, 2)
    assert campaign("nested", count, store, 1) == count
    baseline, *times = best_of(
        3,
        lambda: bare(matrices),
        *(lambda n=n, w=w: campaign("nested", n, store, w) for w in (1, 2) for n in (count, 2)),
    )
    rows = [["bare calls and `ferrers.score`", baseline, "", 1.0]]
    for workers, whole, start in ((1, *times[:2]), (2, *times[2:])):
        name = f"`validate`, optima stored, `workers={workers}`"
        rows.append([name, whole, start, (whole - start) / baseline])
    print_table([f"{count:,} instances", "seconds", "of which start-up", "ratio without"], rows)


def scaling(count, folder):
    """Whole calls, with their start-up and shrinking, on quick proofs and on slower ones."""
    rows = []
    for size, many in ((SIZE, count), (LARGER, count // 2)):
        one, two = (
            timed(campaign, "banded", many, folder / f"{size}-{workers}.sqlite", workers, size)[1]
            for workers in (1, 2)
        )
        rows.append([f"{many:,} banded {size}x{size}", one, two, one / two])
    print_table(["empty store", "one worker, s", "two workers, s", "speed-up"], rows)


def memory(count, folder):
    counts = (count, 10 * count)
    peaks = [isolated(campaign, "nested", n, folder / f"memory{n}.sqlite", 2)[2] for n in counts]
    rows = [[f"{n:,}", peak, peak / peaks[0]] for n, peak in zip(counts, peaks, strict=True)]
    print_table(["instances, empty store", "peak MB", "ratio"], rows)


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--count", type=int, default=1000)
    arguments.add_argument("--only", choices=("memory", "overhead", "scaling"))
    chosen = arguments.parse_args()
    print(hardware(), end="\n\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Memory comes first: a new process inherits the peak of the one that starts it.
        if chosen.only in (None, "memory"):
            memory(chosen.count, folder)
        if chosen.only in (None, "overhead"):
            overhead(chosen.count, folder / "overhead.sqlite")
        if chosen.only in (None, "scaling"):
            scaling(chosen.count, folder)


if __name__ == "__main__":
    main()
