"""Every heuristic against proved optima, with its smallest counterexample."""

import ferrers
from ferrers.core.problems import PROBLEMS
from ferrers.validation.tables import percent, span

from experiments.common import SWEEPS, prose, table


def campaign(problem, names, **options):
    limits = {"time_limit": None, "proof_limit": None, "shrink_limit": None}
    report = ferrers.validate(
        problem, method=names, workers=1, store=False, smallest=False, **limits, **options
    )
    if report.interrupted:
        raise KeyboardInterrupt
    assert not any(standing.invalid for standing in report.heuristics), str(report)
    return report


def against_optima(scale):
    count, tiny, further = scale(100), scale(40), scale(300)
    yield "## Against true optima"
    yield prose(f"""
        Each problem has {count} planted instances, shared evenly among the sizes 8x8 and 10x10 (6x6
        and 8x8 for the OBMF problems) and the noise levels 0.1 and 0.2, with k = 3 where there is a
        k. Every optimum is proved. A method that only orders gets the best fit for its orders; for
        the OBMF problems such methods are left out. The counterexample is the smallest of the
        shrunk worst cases of this campaign and of three more, on {tiny} uniform random matrices
        each of size 4, 5 and 6. No row or column of it can go, but a smaller one may exist. `/`
        separates its rows, and the seed is 0.
        A paper's method that survives all these gets {further} more, of size 7 and 8.
    """)
    for problem, entry in PROBLEMS.items():
        tiled = entry.parts == "tiles"
        names = [
            f"anneal:iterations={SWEEPS}" if method.name == "anneal" else method.name
            for method in ferrers.methods(problem)
            if not method.exact and not (tiled and method.orderer)
        ]
        k = 3 if entry.takes_k else None
        report = campaign(problem, names, k=k, count=count, sizes=(6, 8) if tiled else (8, 10))
        assert report.proved == count
        small = [
            campaign(problem, names, k=k, count=tiny, sizes=n, family="uniform") for n in (4, 5, 6)
        ]
        rows = []
        for standing in sorted(report.heuristics, key=lambda each: (-each.hits, each.mean_gap)):
            found = filter(None, (each[standing.name].counterexample for each in (report, *small)))
            least = min(found, key=lambda each: len("".join(each.matrix)), default=None)
            if least is None and not standing.name.startswith("anneal"):
                more = {"k": k, "count": further, "sizes": (7, 8), "family": "uniform"}
                least = campaign(problem, standing.name, **more).counterexample
            rows.append(
                [
                    f"`{standing.name.partition(':')[0]}`",
                    f"{percent(standing.hit_rate)} ({span(standing.hit_rate_interval, percent)})",
                    f"{standing.mean_gap[0]:.2f}",
                    span(standing.worst_gap),
                    f"`{'/'.join(least.matrix)}`" if least else "none found",
                    f"{least.heuristic_cost}, {least.optimum}" if least else "",
                ]
            )
        header = ["method", "optimal (95% CI)", "mean gap", "worst gap", "counterexample"]
        yield f"### {problem}"
        yield table([*header, "cost, optimum"], rows)
