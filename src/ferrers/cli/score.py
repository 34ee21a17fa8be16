"""`ferrers score`."""

import time
from typing import Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import INTERRUPTED, solve_status
from ferrers.cli.preparing import read_in_time
from ferrers.cli.reading import Source, input_argument
from ferrers.cli.reporting import Picture, report, require_outputs


@click.command("score")
@click.argument("problem")
@input_argument
@shared.k_option
@click.option("--row-order", metavar="ORDER", help="The rows' order.  [default: INPUT's]")
@click.option("--column-order", metavar="ORDER", help="The columns' order.  [default: INPUT's]")
@shared.fitting_options
def command(
    problem: str,
    source: Source,
    row_order: str | None,
    column_order: str | None,
    weights: str | None,
    time_limit: float,
    as_json: bool,
    output: str | None,
    **arguments: Any,
) -> int:
    """Find the cheapest flips that give INPUT the pattern PROBLEM in orders of your own.

    An ORDER is a list of labels with commas between, a file with one label a line, or a JSON file
    from solve, reorder or recognize. Positions from 0 may stand for the labels.
    """
    started = time.monotonic()
    from ferrers.api.score import score
    from ferrers.files.orders import read_order

    picture = Picture.take(arguments)
    picture.require(problem)
    require_outputs(source, [weights, row_order, column_order], output, picture.path)
    matrix, given = read_in_time(source, weights, time_limit, started)
    given["row_order"] = row_order and read_order(row_order, "row", matrix.row_labels)
    given["column_order"] = column_order and read_order(
        column_order, "column", matrix.column_labels
    )
    with solve_status() as progress:
        result = score(matrix, problem, progress=progress, **given, **arguments)
    report(result, as_json, output, picture)
    return INTERRUPTED if result.interrupted else 0
