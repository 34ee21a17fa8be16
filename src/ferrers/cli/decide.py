"""`ferrers decide`."""

import time
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import INTERRUPTED, echo_answer, note, solve_status, table
from ferrers.cli.preparing import read_in_time
from ferrers.cli.reading import Source, input_argument
from ferrers.cli.reporting import Picture, after_writing, require_outputs, result_writers

if TYPE_CHECKING:
    from ferrers.api.decide import Decision


@click.command("decide")
@click.argument("problem")
@input_argument
@click.argument("cost")
@shared.k_option
@shared.method_option
@shared.fitting_options
def command(
    problem: str,
    source: Source,
    cost: str,
    weights: str | None,
    time_limit: float,
    as_json: bool,
    output: str | None,
    **arguments: Any,
) -> int:
    """Decide whether flips that cost at most COST can give INPUT the pattern PROBLEM.

    Yes comes with its flips, which -o and --plot save, and no with a proved lower bound. At the
    time limit the answer is undecided. The exit status is 0 for all three.
    """
    started = time.monotonic()
    from ferrers.api.decide import decide
    from ferrers.api.registry import method_named

    method_named(arguments["method"], problem)
    picture = Picture.take(arguments)
    picture.require(problem)
    require_outputs(source, [weights], output, picture.path)
    matrix, given = read_in_time(source, weights, time_limit, started)
    with solve_status() as progress:
        found = decide(matrix, problem, cost, progress=progress, **given, **arguments)
    with after_writing(*(result_writers(found.result, output, picture) if found.result else ())):
        echo_answer(found, as_json, lambda found: _describe(found, cost))
    if found.result is None and (output or picture.path):
        note("no file was written, since only a yes has flips to show")
    return INTERRUPTED if found.interrupted else 0


def _describe(found: "Decision", cost: str) -> str:
    if found.result:
        return f"{table([('answer', f'yes, it costs at most {cost}')])}\n\n{found.result}"
    if found.answer is None:
        verdict = f"undecided; no flips that cost at most {cost} were found, or ruled out"
    else:
        verdict = f"no, it costs more than {cost} (proved)"
    return table([("answer", verdict), ("lower bound", found.lower_bound)])
