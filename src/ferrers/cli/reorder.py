"""`ferrers reorder`."""

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import INTERRUPTED, echo_json, note, table
from ferrers.cli.reading import Source, input_argument
from ferrers.cli.reporting import Picture, after_writing, require_outputs

if TYPE_CHECKING:
    from ferrers.api.reorder import Reordering


@click.command("reorder")
@input_argument
@click.option("--method", default="pqr-sort", show_default=True, help="See `ferrers methods`.")
@click.option("--problem", help="The pattern to aim at; a solver such as anneal needs one.")
@shared.k_option
@shared.cost_options
@shared.time_limit_option(what="finding the orders")
@shared.threads_option
@shared.seed_option
@shared.tuning_options
@click.option("--losses/--no-losses", default=True, help="Report the losses.  [default: yes]")
@shared.json_option
@click.option("-o", "--output", metavar="FILE", help="Save the reordered matrix, as .csv, say.")
@click.option("--plot", metavar="FILE", help="Draw the matrix: .png, .svg or .pdf.")
@shared.look_options
def command(
    source: Source,
    weights: str | None,
    losses: bool,
    as_json: bool,
    output: str | None,
    **arguments: Any,
) -> int:
    """Sort the rows and columns of INPUT so that similar ones stand together.

    The methods that only sort are pqr-sort, 2d-sort, barycentric, spectral and hamiltonian. Any
    other gives the orders of its solution. Lower losses are better.
    """
    from ferrers.api.registry import method_named
    from ferrers.api.reorder import reorder
    from ferrers.core.drawing import draw_ordered
    from ferrers.files.writing import output_format, write

    method_named(arguments["method"], arguments["problem"])
    picture = Picture.take(arguments)
    picture.require()
    require_outputs(source, [weights], output, picture.path)
    if output:
        output_format(output, None)
    matrix = source.read()
    found = reorder(matrix, weights=source.read_weights(weights, matrix), **arguments)
    losses = losses and not found.interrupted
    with after_writing(
        partial(write, found.reordered, output) if output else None,
        partial(_plot, found, picture) if picture.path else None,
    ):
        for text in found.notes:
            note(text)
        if as_json:
            echo_json(found.to_dict(losses=losses))
        else:
            click.echo(table([("method", f"{found.method}, {found.seconds:.2f} s")]) + "\n")
            click.echo(draw_ordered(matrix, found.row_order, found.column_order))
            if losses:
                click.echo(f"\n{_loss_table(found)}")
    return INTERRUPTED if found.interrupted else 0


def _plot(found: "Reordering", picture: Picture) -> None:
    from ferrers.plots import plot_matrix

    look: dict[str, Any] = {"title": f"Reordered by {found.method}", **picture.look}
    rows, columns = found.row_order, found.column_order
    plot_matrix(found.matrix, picture.path, row_order=rows, column_order=columns, **look)


def _loss_table(found: "Reordering") -> str:
    from ferrers.api.reorder import loss_table

    def text(loss: float | None) -> str:
        return "too large" if loss is None else str(round(loss, 3))

    before = loss_table(found.matrix)
    lines = [
        (name.replace("_", " "), side, similarity, text(before[side][similarity][name]), text(loss))
        for side, by_similarity in found.losses.items()
        for similarity, by_name in by_similarity.items()
        for name, loss in by_name.items()
    ]
    return table([("loss", "side", "similarity", "input", "reordered"), *sorted(lines)])
