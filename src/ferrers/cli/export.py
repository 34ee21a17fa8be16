"""`ferrers export`."""

from typing import Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import echo_json
from ferrers.cli.reading import Source, input_argument
from ferrers.core.text import paragraph


@click.command("export")
@click.argument("problem")
@input_argument
@shared.k_option
@click.option("-o", "--output", metavar="FILE", required=True, help="The model: .wcnf or .pbtxt.")
@click.option(
    "--format", metavar="wcnf|old-wcnf|cpsat", help="The model's format.  [default: by suffix]"
)
@click.option("--textbook", is_flag=True, help="Write the thesis's encoding instead of ours.")
@click.option("--map", "map_path", metavar="FILE", help="The map.  [default: FILE.map.json]")
@shared.cost_options
@shared.diagonal_option
@shared.json_option
def command(
    problem: str,
    source: Source,
    output: str,
    textbook: bool,
    map_path: str | None,
    weights: str | None,
    as_json: bool,
    **arguments: Any,
) -> None:
    """Write the exact model of PROBLEM on INPUT for an outside solver, with its variable map.

    wcnf is the MaxSAT format in use since 2022, old-wcnf the one with a 'p wcnf' line, and cpsat
    is CP-SAT's text format. `ferrers decode` reads the solver's answer back.
    """
    from ferrers.api.export import export, map_path_of

    map_path = map_path or map_path_of(output)
    for path in (output, map_path):
        source.require_distinct(path, weights)
    matrix = source.read()
    described = export(
        matrix,
        problem,
        output,
        encoding="textbook" if textbook else "chain",
        map_path=map_path,
        weights=source.read_weights(weights, matrix),
        **arguments,
    )
    sizes = {key: described[key] for key in ("variables", "clauses", "unit")}
    if as_json:
        echo_json({"model": output, "map": map_path} | sizes)
        return
    click.echo(
        paragraph(f"wrote {output}: {sizes['variables']} variables, {sizes['clauses']} clauses")
    )
    click.echo(paragraph(f"wrote {map_path}: the variable map, for ferrers decode"))
    if sizes["unit"] != "1":
        click.echo(f"one unit of the model's objective is a cost of {sizes['unit']}")
