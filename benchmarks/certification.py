"""Write and check a proof for each Atmar case that `auto` proves, and list the optima.

Takes the file of runs that atmar.py keeps. Slowdowns compare two solves made one after the other.
"""

import statistics
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import ferrers

from atmar import cases_of
from harness import hardware, parser, peak_megabytes, print_table, timed
from runs import kept


class Proof(NamedTuple):
    plain: float
    writing: float
    size: int
    checking: float
    certified: int  # The bound, or -1 if time ran out.
    peak: int


def certify(seconds, data, case):
    given = case.arguments(data)
    plain = timed(ferrers.solve, **given)[1]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.zip")
        result, writing = timed(ferrers.solve, **given, proof=path)
        check = partial(ferrers.check, given["matrix"], result, path, time_limit=seconds, threads=2)
        try:
            bound, checking = timed(check)
        except ferrers.CheckError as error:
            if "time ran out" not in str(error):
                raise
            bound, checking = -1, seconds
        return Proof(plain, writing, path.stat().st_size, checking, bound, round(peak_megabytes()))


def write_optima(path, runs, proofs):
    lines = ["problem\tmatrix\trows\tcolumns\tbest_cost\tlower_bound\tstatus\tcertified"]
    for case, run in runs.items():
        certified = case in proofs and proofs[case].certified == run.cost
        status = "optimal" if run.proved else "open", "yes" if certified else "no"
        lines.append("\t".join(map(str, (case.problem, case.name, *run[:4], *status))))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def main():
    options = parser(__doc__, data=True)
    options.add_argument("runs", type=Path, help="the TSV file of finished solves")
    options.add_argument("proofs", type=Path, help="the TSV file of finished checks")
    options.add_argument("--check-limit", type=float, default=120)
    options.add_argument("--optima", type=Path, help="write the table of optima and gaps here")
    given = options.parse_args()
    runs = kept(given.runs, given.data, cases_of(given.data, 10))
    proved = [case for case, run in runs.items() if run.proved]
    proofs = kept(given.proofs, given.data, proved, partial(certify, given.check_limit), Proof)
    assert all(proof.certified <= runs[case].cost for case, proof in proofs.items())
    rows = []
    for problem in ("nested", "c1p", "banded", "all"):
        some = {case: each for case, each in proofs.items() if problem in (case.problem, "all")}
        rows.append(
            (
                problem,
                len(some),
                sum(each.certified == runs[case].cost for case, each in some.items()),
                statistics.geometric_mean(each.writing / each.plain for each in some.values()),
                statistics.median(each.size for each in some.values()) / 1000,
                statistics.median(each.checking for each in some.values()),
            )
        )
    print(f"{hardware()}; {given.check_limit:g} s a check\n")
    print_table(
        ("problem", "proved", "certified", "slowdown", "median kB", "median check, s"), rows
    )
    print(f"largest proof: {max(each.size for each in proofs.values()) / 1e6:.1f} MB")
    print(f"peak memory: {max(each.peak for each in proofs.values())} MB")
    if given.optima:
        write_optima(given.optima, runs, proofs)


if __name__ == "__main__":
    main()
