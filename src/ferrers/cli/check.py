"""`ferrers check`."""

from typing import Any

import click

from ferrers.cli.options import json_option, threads_option
from ferrers.cli.output import echo_json, status_line
from ferrers.cli.reading import Source, input_argument
from ferrers.core.errors import CheckError
from ferrers.core.text import paragraph


@click.command("check")
@input_argument
@click.argument("saved", metavar="RESULT.json")
@click.option("--proof", metavar="FILE", help="Also check this proof of the lower bound.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="For the proof.  [default: none]")
@threads_option
@click.option("--unpack", metavar="FOLDER", help="Keep its clause proofs, as DIMACS and DRAT.")
@json_option
def command(source: Source, saved: str, as_json: bool, **proving: Any) -> None:
    """Recompute a saved result's witness and cost on INPUT. Exit 1 if it is wrong.

    No solver runs. The lower bound is certified if a proof from `ferrers solve --proof` is given
    and passes, and otherwise only checked for consistency. A check that is cut short accepts
    nothing.
    """
    from ferrers.api.check import check
    from ferrers.core.check import load

    try:
        result = load(matrix := source.read(), saved)
        with status_line() as progress:
            bound = check(matrix, result, progress=progress, **proving)
    except CheckError as error:
        if as_json:
            echo_json({"valid": False, "reason": str(error)})
        raise
    if as_json:
        keys = ("problem", "k", "cost", "lower_bound", "status")
        proved = {"certified_bound": bound, "certified_optimal": bound == result.cost}
        echo_json({"valid": True} | {key: getattr(result, key) for key in keys} | proved)
    elif bound is None:
        stated = f"the result states the lower bound {result.lower_bound}, {result.status}"
        click.echo(paragraph(f"valid: {result.problem} at cost {result.cost} ({stated})"))
    else:
        click.echo(f"valid: {result.problem} at cost {result.cost}\ncertified lower bound: {bound}")
        click.echo("certified optimal" if bound == result.cost else "a cheaper solution may exist")
