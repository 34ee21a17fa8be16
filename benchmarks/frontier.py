"""How far `auto` proves on real data: networks, every problem, tiles, seriation, and bmf."""

from pathlib import Path

from harness import hardware, parser, print_table
from runs import Case, kept, matrices, outcome, read_tsv, solve, tally

TALLY = ("proved", "median bound / cost if open", "least")
SAMPLED = (
    *(("obmf", k) for k in (3, 4, 5)),
    *(("cobmf", 3), ("bmf", 3), ("sc1p", 0), ("k-nested", 2)),
    *(("circular", 0), ("columns-banded", 0), ("ordinal2", 0)),
)
TILES = (
    *(Case("obmf", "real/southern_women", 60, k) for k in (4, 5, 6)),
    *(Case("obmf", "real/bmf_zoo", 60, k) for k in (4, 5)),
    *(Case("obmf-sym", "karate", 60, k) for k in (2, 3)),
    Case("cobmf-sym", "karate", 60, 2),
    *(Case("obmf", f"real/{name}", 10, 10) for name in ("lesmis", "paleo")),
)
SERIATION = (
    *(
        Case("c1p", f"weighted/{name}", 60, flips="add")
        for name in ("P15", "P17", "H20", "Shaw2020", "MobStory")
    ),
    *(Case("c1p", "real/munsingen'", 60, flips=flips) for flips in ("both", "add")),
)
LEAST_SECONDS = 4


def networks(path, data):
    rows, known = [], read_tsv(data / "cases" / "network_optima.tsv")
    listed = {(row["problem"], row["matrix"]): row for row in known}
    runs = kept(
        path,
        data,
        [
            Case(p, name, 5)
            for p in ("nested", "c1p", "banded")
            for name in matrices(data, "networks")
        ],
    )
    for case, run in runs.items():
        row = listed[case.problem, case.name]
        assert max(run.bound, int(row["bound"])) <= min(run.cost, int(row["cost"])), case
    for problem in ("nested", "c1p", "banded", "all"):
        some = [run for case, run in runs.items() if problem in (case.problem, "all")]
        rows.append((problem, *tally(some), max(run.peak for run in some)))
    print_table(("problem", *TALLY, "peak MB"), rows)


def sample(path, data):
    names, rows = matrices(data, "atmar")[::5], []
    for problem, k in SAMPLED:
        runs = kept(path, data, [Case(problem, name, 3, k) for name in names]).values()
        rows.append((problem, k or "", *tally(runs), max(run.peak for run in runs)))
    print_table(("problem", "k", *TALLY, "peak MB"), rows)


def named(path, data, cases):
    rows = [
        (
            case.name,
            f"{run.rows} x {run.columns}",
            case.problem,
            case.k or case.flips,
            run.cost,
            outcome(run),
        )
        for case, run in kept(path, data, cases).items()
    ]
    print_table(("matrix", "shape", "problem", "k or flips", "cost", "outcome"), rows)


def records_of(data):
    rows = read_tsv(data / "cases" / "bmf_records.tsv")
    return {(r["matrix"], int(r["k"])): (int(r["best_known"]), int(r["best_bound"])) for r in rows}


def until_past_the_record(data, case):
    """An open case stops after a few seconds if it has met the record cost and beaten its bound."""
    best, highest = records_of(data)[case.matrix, case.k]

    def watch(seconds, cost, bound):
        if seconds > LEAST_SECONDS and cost <= best and bound > highest:
            raise KeyboardInterrupt

    return solve(data, case, progress=watch)


def records(path, data):
    rows, listed = [], records_of(data)
    cases = [Case("bmf", name, 60, k) for name, k in listed]
    for case, run in kept(path, data, cases, until_past_the_record).items():
        best, highest = listed[case.matrix, case.k]
        assert max(run.bound, highest) <= min(run.cost, best), case
        rows.append((case.name[4:], case.k, best, highest, run.cost, run.bound, run.seconds))
    print_table(("matrix", "k", "record", "its bound", "cost", "bound", "seconds"), rows)


PARTS = {
    "networks": networks,
    "sample": sample,
    "tiles": lambda path, data: named(path, data, TILES),
    "seriation": lambda path, data: named(path, data, SERIATION),
    "records": records,
}

if __name__ == "__main__":
    options = parser(__doc__, data=True)
    options.add_argument("runs", type=Path, help="the TSV file of finished solves")
    options.add_argument("parts", nargs="+", choices=PARTS)
    given = options.parse_args()
    print(hardware(), end="\n\n")
    for part in given.parts:
        PARTS[part](given.runs, given.data)
