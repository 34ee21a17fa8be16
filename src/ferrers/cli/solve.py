"""`ferrers solve`."""

import time
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.many import many_inputs, run_many, takes_many, write_row
from ferrers.cli.output import INTERRUPTED, solve_status
from ferrers.cli.preparing import read_in_time
from ferrers.cli.reading import Source, input_argument
from ferrers.cli.reporting import Picture, report, require_outputs

if TYPE_CHECKING:
    from ferrers.core.matrix import Matrix
    from ferrers.core.result import Result

__all__ = ["command", "report"]

_SHOWN = ("k", "cost", "lower_bound", "status", "always", "sometimes", "undecided")


@click.command("solve")
@click.argument("problem")
@input_argument
@many_inputs
@shared.k_range_option
@shared.method_option
@shared.cost_options
@shared.diagonal_option
@shared.time_limit_option(what="the whole run on one input")
@shared.threads_option
@shared.seed_option
@shared.tuning_options
@click.option("--ties", is_flag=True, help="Find which cells flip in every optimum, and in some.")
@click.option("--cross-check", is_flag=True, help="Have a second engine confirm an optimum.")
@click.option("--proof", metavar="FILE", help="Write a proof of the lower bound, for `check`.")
@click.option("--checkpoint", metavar="FILE", help="Save the search here, and go on from it.")
@click.option("--scheduler", metavar="ADDRESS", help="Search on this Dask cluster.")
@shared.json_option
@shared.result_options
def command(
    problem: str,
    source: Source,
    more: tuple[str, ...],
    table: str | None,
    weights: str | None,
    time_limit: float,
    as_json: bool,
    output: str | None,
    **arguments: Any,
) -> int:
    """Find the cheapest flips after which INPUT, reordered, shows the pattern PROBLEM.

    INPUT is a file, - for standard input, or an example: southern-women, lesmis or karate. Several
    files, or a folder, give a row each. `ferrers methods` lists the problems. At the time limit,
    or on Ctrl-C, the best result so far is given with its proved lower bound.
    """
    started = time.monotonic()
    from ferrers.api.curve import range_of
    from ferrers.api.registry import method_named
    from ferrers.api.solve import solve

    def work(matrix: "Matrix", **given: Any) -> "Result":
        with solve_status() as progress:
            return solve(matrix, problem, progress=progress, **given, **arguments)

    method_named(arguments["method"], problem)
    picture = Picture.take(arguments)
    picture.require(problem, curve=range_of(arguments["k"]) is not None)
    files = {"--proof": arguments["proof"], "--checkpoint": arguments["checkpoint"]}
    if takes_many(
        source, more, table, {"-o": output, "--plot": picture.path, "--weights": weights, **files}
    ):
        return run_many(source, more, partial(work, time_limit=time_limit), table, as_json, _SHOWN)
    require_outputs(source, [weights], output, picture.path, table, *files.values())
    matrix, given = read_in_time(source, weights, time_limit, started)
    result = work(matrix, **given)
    row = partial(write_row, source, matrix, result, table) if table else None
    report(result, as_json, output, picture, row)
    return INTERRUPTED if result.interrupted else 0
