"""`ferrers plot`."""

from pathlib import Path
from typing import Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import note
from ferrers.cli.reading import Source, input_argument
from ferrers.core.errors import InputError, unknown_name
from ferrers.plots import KINDS, plot_matrix, plot_result, plot_tree, require_picture_path


@click.command("plot")
@input_argument
@click.argument("saved", metavar="[RESULT.json]", required=False)
@click.option("--kind", help="One of those above.  [default: matrix, or curve for a range of k]")
@click.option(
    "-o",
    "--output",
    "--plot",
    metavar="FILE",
    help="The picture: .png, .svg or .pdf.  [default: RESULT.png]",
)
@shared.look_options
def command(
    source: Source, saved: str | None, kind: str | None, output: str | None, **look: Any
) -> None:
    """Draw a result that `ferrers solve -o` saved, after checking it against INPUT.

    \b
    matrix            INPUT before and after reordering, with flips and outlines
    circular, linear  the tiles as ribbons
    biplot            the two factors of ordinal2
    tree              the PQR tree of the fitted matrix's columns
    history           the cost and the bound over time
    curve             the cost and the bound for each k of a range

    Without a result, `matrix` and `tree` show INPUT itself.
    """
    from ferrers.core.check import load

    if output is None:
        name = Path(saved or source.path)
        if name.stem in ("", "-", ".."):
            raise InputError("name the picture with -o")
        output = str(
            name.with_name(f"{name.stem}{'' if kind in (None, 'matrix') else f'-{kind}'}.png")
        )
    require_picture_path(output)
    source.require_distinct(output, saved)
    if saved is not None:
        plot_result(load(source.read(), saved), output, kind, **look)
    elif look["reordered_only"]:
        raise InputError("--reordered-only needs a result: ferrers plot INPUT RESULT.json")
    elif kind in (None, "matrix", "tree"):
        draw = plot_tree if kind == "tree" else plot_matrix
        draw(source.read(), output, size=look["size"], title=look["title"])
    elif kind in KINDS:
        raise InputError(f"the {kind} picture needs a result: ferrers plot INPUT RESULT.json")
    else:
        raise unknown_name("kind of picture", kind, KINDS)
    note(f"wrote {output}")
