"""`ferrers submatrix`."""

import time
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import INTERRUPTED, echo_answer, progress_bar, table
from ferrers.cli.preparing import read_in_time
from ferrers.cli.reading import Source, input_argument
from ferrers.cli.reporting import Picture, after_writing, require_outputs
from ferrers.core.text import listing

if TYPE_CHECKING:
    from ferrers.submatrices import Submatrix


@click.command("submatrix")
@click.argument("problem")
@input_argument
@click.option(
    "--delete", default="both", metavar="rows|columns|both", help="The lines that may be deleted."
)
@click.option("--distance", metavar="D", help="Run FindSubmatrix, allowing flips that cost D.")
@click.option(
    "--utility",
    metavar="accuracy|precision|recall",
    help="What makes a line the worst in FindSubmatrix.  [default: accuracy]",
)
@click.option(
    "--method", help="auto, maxsat or cpsat; in FindSubmatrix, any method of solve (anneal)."
)
@shared.cost_options
@click.option("--iterations", type=int, help="In FindSubmatrix, the method's budget for each fit.")
@shared.time_limit_option()
@shared.threads_option
@shared.seed_option
@shared.json_option
@click.option("-o", "--output", metavar="FILE", help="Write the submatrix as a matrix file.")
@click.option("--plot", metavar="FILE", help="Draw the submatrix: .png, .svg or .pdf.")
def command(
    problem: str,
    source: Source,
    weights: str | None,
    time_limit: float,
    as_json: bool,
    output: str | None,
    plot: str | None,
    **arguments: Any,
) -> int:
    """Delete lines of INPUT so that the rest is PROBLEM: c1p, nested or banded.

    Without --distance the pattern must hold exactly and the most rows plus columns are kept. At
    the time limit, or on Ctrl-C, the best submatrix so far is given with a proved bound.
    """
    started = time.monotonic()
    from ferrers.files.writing import output_format, write
    from ferrers.submatrices import submatrix

    Picture(plot).require()
    require_outputs(source, [weights], output, plot)
    if output:
        output_format(output, None)
    matrix, given = read_in_time(source, weights, time_limit, started)
    exact = arguments["distance"] is None and arguments["utility"] is None
    with progress_bar("deletions proved necessary" if exact else "distance removed") as progress:
        found = submatrix(matrix, problem, progress=progress, **given, **arguments)
    with after_writing(
        partial(write, found.matrix, output) if output else None,
        partial(found.plot, plot) if plot else None,
    ):
        echo_answer(found, as_json, _describe)
    return INTERRUPTED if found.interrupted else 0


def _describe(found: "Submatrix") -> str:
    from ferrers.core.drawing import draw_matrix

    whole, shape = found.question.matrix, (len(found.rows), len(found.columns))
    proved = found.status == "optimal"
    rows: list[tuple[str, object]] = [
        ("problem", found.problem),
        ("submatrix", "{} x {} of {} x {}".format(*shape, *whole.shape)),
        ("rows + columns", found.size),
        ("upper bound", found.upper_bound),
        ("status", "optimal (proved)" if proved else "feasible (a larger one may exist)"),
        ("method", f"{found.method}, {found.seconds:.2f} s"),
        ("deleted rows", listing(whole.row_labels, found.deleted_rows) or "none"),
        ("deleted columns", listing(whole.column_labels, found.deleted_columns) or "none"),
    ]
    if found.utility:
        rows.insert(2, ("cost", f"{found.cost} of {found.distance} allowed, by {found.utility}"))
    picture = draw_matrix(found.matrix, range(shape[0]), range(shape[1]), found.fitted)
    return f"{table(rows)}\n\n{picture}"
