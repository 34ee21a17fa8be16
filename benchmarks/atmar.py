"""`auto` on the Atmar-Patterson matrices, beside `maxsat-textbook` with the same time limit.

`auto` runs alone on two threads. The textbook encoding uses one thread, so two run at a time.
"""

import statistics
from pathlib import Path

from harness import hardware, parser, print_table
from runs import Case, kept, matrices, read_tsv, tally

PROBLEMS = ("nested", "c1p", "banded")
BASELINE = "maxsat-textbook"


def cases_of(data, limit, every=1):
    names = matrices(data, "atmar")[::every]
    return [Case(problem, name, float(limit)) for problem in PROBLEMS for name in names]


def check_agreement(ours, theirs, listed):
    """Every cost and bound must be consistent with the other method's and the listed optimum."""
    for case, run in ours.items():
        runs, optimum = [run, theirs.get(case, run)], listed[case.problem, case.name]
        known = [int(optimum)] if optimum != "open" else []
        assert max([r.bound for r in runs] + known) <= min([r.cost for r in runs] + known), case


def summarise(problem, ours, theirs):
    cases = [case for case in ours if problem in (case.problem, "all")]
    both = [case for case in cases if case in theirs]
    slow = [case for case in both if theirs[case].seconds > 1]

    def seconds(runs, case):
        return min(runs[case].seconds, case.limit) if runs[case].proved else case.limit

    ratio = statistics.geometric_mean(seconds(theirs, c) / seconds(ours, c) for c in slow)
    return (
        problem,
        *tally([ours[case] for case in cases])[:2],
        *(sum(runs[case].proved for case in both) for runs in (ours, theirs)),
        f"{ratio:.0f} ({len(slow)} cases)",
    )


def draw_cactus(path, ours, theirs):
    from ferrers.plots.figures import new_figure, save_figure

    figure, count = new_figure(11, 3.6), len(theirs) // len(PROBLEMS)
    for axes, problem in zip(figure.subplots(1, 3, sharey=True), PROBLEMS, strict=True):
        for name, runs, style in (("auto", ours, "-"), (BASELINE, theirs, "--")):
            times = sorted(
                runs[c].seconds for c in theirs if c.problem == problem and runs[c].proved
            )
            label = f"{name.removeprefix('maxsat-')}: {len(times)}"
            axes.step(times, range(1, len(times) + 1), style, where="post", label=label)
        axes.set(xscale="log", title=problem, xlabel="seconds", ylim=(0, 1.04 * count))
        axes.set_xticks([0.001, 0.01, 0.1, 1, 10], ["0.001", "0.01", "0.1", "1", "10"])
        axes.legend(loc="lower right", frameon=False)
    figure.axes[0].set_ylabel(f"matrices proved optimal, of {count}")
    save_figure(figure, path)


def main():
    options = parser(__doc__, data=True)
    options.add_argument("runs", type=Path, help="the TSV file of finished solves")
    options.add_argument("--time-limit", type=float, default=10)
    options.add_argument("--every", type=int, default=1, help="run the baseline on every nth")
    options.add_argument("--cactus", type=Path, help="draw the cactus plots here")
    given = options.parse_args()
    ours = kept(given.runs, given.data, cases_of(given.data, given.time_limit))
    sample = cases_of(given.data, given.time_limit, given.every)
    baseline = [case._replace(method=BASELINE, threads=1) for case in sample]
    runs = kept(given.runs, given.data, baseline, workers=2)
    theirs = dict(zip(sample, runs.values(), strict=True))
    optima = read_tsv(given.data / "cases" / "atmar_optima.tsv")
    listed = {(row["problem"], row["matrix"]): row["optimum"] for row in optima}
    check_agreement(ours, theirs, listed)
    print(f"{hardware()}; {given.time_limit:g} s a solve\n")
    header = ("problem", "proved", "bound / cost if open", "auto, of the sample", BASELINE)
    print_table((*header, "speed-up"), [summarise(p, ours, theirs) for p in (*PROBLEMS, "all")])
    known = [run for case, run in ours.items() if listed[case.problem, case.name] != "open"]
    print(f"listed optima proved: {sum(run.proved for run in known)} of {len(known)}")
    print(f"longest solve by auto: {max(run.seconds for run in ours.values()):.2f} s")
    print(f"peak memory of auto: {max(run.peak for run in ours.values())} MB")
    if given.cactus:
        draw_cactus(given.cactus, ours, theirs)


if __name__ == "__main__":
    main()
