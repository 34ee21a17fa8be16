"""`ferrers significance`."""

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.many import many_inputs, run_many, takes_many, write_row
from ferrers.cli.output import INTERRUPTED, echo_answer, progress_bar, table
from ferrers.cli.reading import Source, input_argument
from ferrers.cli.reporting import Picture, after_writing

if TYPE_CHECKING:
    from ferrers.core.matrix import Matrix
    from ferrers.statistics import Significance, Significances

_LONGEST_BAR = 40


def _models(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> str | list[str]:
    names = [word.strip() for text in given for word in text.split(",")]
    return names[0] if len(names) == 1 else names


@click.command("significance")
@input_argument
@many_inputs
@click.option(
    "--measure",
    default="nodf",
    show_default=True,
    metavar="M",
    help="nodf, nodf_rows, nodf_columns, n0, n1, discrepancy, temperature, hamming, or a "
    "problem's name for the distance to its pattern.",
)
@click.option(
    "--null",
    multiple=True,
    default=["swaps"],
    show_default=True,
    callback=_models,
    metavar="N,...",
    help="fill (r00), r0, r1, r2, c0, contin, bascompte or swaps (curveball). Name several to "
    "compare them; the output says what each holds fixed.",
)
@click.option("--draws", type=int, default=999, show_default=True, help="Random matrices.")
@click.option("--trades", type=int, help="Trades in a draw of swaps.  [default: from the data]")
@shared.k_option
@click.option("--method", help="How a distance is found.  [default: anneal]")
@click.option("--iterations", type=int, help="The method's budget of work for each matrix.")
@click.option(
    "--time-limit", type=float, metavar="S", help="Seconds for each distance.  [default: 10]"
)
@click.option("--one-weight", metavar="W", help="In a distance, the cost of deleting a one.")
@click.option("--flips", metavar="both|add|delete", help="In a distance, the flips allowed.")
@shared.threads_option
@click.option("--workers", type=int, help="Run as a campaign on this many processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Run as a campaign on a Dask cluster.")
@shared.seed_option
@shared.json_option
@click.option("--plot", metavar="FILE", help="Draw the histogram: .png, .svg or .pdf.")
def command(
    source: Source,
    more: tuple[str, ...],
    table: str | None,
    as_json: bool,
    plot: str | None,
    **arguments: Any,
) -> int:
    """Test whether INPUT shows a pattern more strongly than random matrices do.

    The data and the draws are measured in the same way. The p-value counts the data among the
    draws, so it is never 0. On Ctrl-C the draws so far are reported. Several files, or a folder,
    give a row each.
    """
    from ferrers.statistics import significance

    def work(matrix: "Matrix") -> "Significance | Significances":
        with progress_bar("draws") as progress:
            test: Significance | Significances = significance(
                matrix, progress=progress, **arguments
            )
        return test

    Picture(plot).require()
    if takes_many(source, more, table, {"--plot": plot}):
        return run_many(source, more, work, table, as_json, ("null", "observed", "z", "p_value"))
    matrix = source.read()
    test = work(matrix)
    with after_writing(
        partial(write_row, source, matrix, test, table) if table else None,
        partial(test.plot, plot) if plot else None,
    ):
        echo_answer(test, as_json, _describe)
    return INTERRUPTED if test.interrupted else 0


def _describe(test: "Significance | Significances") -> str:
    from ferrers.statistics import Significances

    if isinstance(test, Significances):
        return _comparison(test)
    return f"{_summary(test)}\n\n{_histogram(test)}"


def _figure(test: "Significance", name: str, digits: int = 4) -> str:
    value = getattr(test, name)
    return "undefined" if value is None else f"{value:.{digits}g}"


def _comparison(tests: "Significances") -> str:
    first, names = tests[0], ("null_mean", "null_sd", "z", "intensity", "p_value", "p_reverse")
    heading = f"{first.measure} {_figure(first, 'observed', 7)} ({first.scale}), seed {first.seed}"
    rows = [(test.null, test.draws, *(_figure(test, name) for name in names)) for test in tests]
    key = table((test.null, test.null_summary) for test in tests)
    return f"{heading}\n\n{table([('null', 'draws', *names), *rows])}\n\n{key}"


def _summary(test: "Significance") -> str:
    def figure(name: str, remark: str = "", digits: int = 4) -> tuple[str, str, str]:
        return name, _figure(test, name, digits), remark

    details = test.details
    rows = [
        ("measure", test.measure, test.scale),
        ("null", test.null, test.null_summary),
        figure("draws", f"seed {test.seed}", 13),
        figure("observed", digits=7),
        figure("null_mean", digits=7),
        figure("null_sd"),
        figure("z"),
        figure("intensity", "0 is a perfect pattern, 1 is as in the draws"),
        figure(
            "p_value", "vacuous: every draw is the data" if test.vacuous else "at least as strong"
        ),
        figure("p_reverse", "at least as weak"),
    ]
    if "method" in details:
        proved = details["observed_proved"] + details["draws_proved"]
        remark = f"{proved} of {test.draws + 1} distances proved; the rest are upper bounds"
        rows.insert(1, ("method", details["method"], remark))
    return table(rows)


def _histogram(test: "Significance") -> str:
    edges, counts = test.histogram.edges, test.histogram.counts
    rows: list[tuple[float, str, object, str]] = []
    for (low, high), count in zip(pairwise(edges), counts, strict=True):
        bar = "#" * -(-_LONGEST_BAR * count // max(counts))
        mark = " <- observed" if low <= test.observed < high else ""
        rows.append((low, f"{low:.7g}", count, bar + mark))
    if not edges or not edges[0] <= test.observed < edges[-1]:
        rows.append((test.observed, f"{test.observed:.7g}", "", "<- observed"))
    return table([("from", "draws", ""), *(row[1:] for row in sorted(rows))])
