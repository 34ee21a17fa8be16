"""`ferrers check`."""

import click

from ferrers.cli.options import json_option
from ferrers.cli.output import echo_json
from ferrers.cli.reading import Source, input_argument
from ferrers.core.errors import CheckError
from ferrers.core.text import paragraph


@click.command("check")
@input_argument
@click.argument("saved", metavar="RESULT.json")
@json_option
def command(source: Source, saved: str, as_json: bool) -> None:
    """Recompute a saved result's witness and cost on INPUT. Exit 1 if it is wrong.

    No solver runs, so the lower bound is only checked for consistency; to confirm an optimum
    with a second engine, use `ferrers solve --cross-check`.
    """
    from ferrers.core.check import load

    try:
        result = load(source.read(), saved)
    except CheckError as error:
        if as_json:
            echo_json({"valid": False, "reason": str(error)})
        raise
    if as_json:
        keys = ("problem", "k", "cost", "lower_bound", "status")
        echo_json({"valid": True} | {key: getattr(result, key) for key in keys})
    else:
        stated = f"the result states the lower bound {result.lower_bound}, {result.status}"
        click.echo(paragraph(f"valid: {result.problem} at cost {result.cost} ({stated})"))
