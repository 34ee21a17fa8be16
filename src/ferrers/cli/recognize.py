"""`ferrers recognize`."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import click

from ferrers.cli import options as shared
from ferrers.cli.many import many_inputs, run_many, takes_many
from ferrers.cli.output import echo_json, table
from ferrers.cli.reading import Source, input_argument
from ferrers.core.text import listing

if TYPE_CHECKING:
    from ferrers.api.recognize import Forbidden, Recognition


@click.command("recognize")
@click.argument("problem")
@input_argument
@many_inputs
@click.option("-k", type=int, help="Blocks allowed in k-nested.  [default: the least that works]")
@shared.json_option
def command(
    problem: str,
    source: Source,
    more: tuple[str, ...],
    table: str | None,
    k: int | None,
    as_json: bool,
) -> int:
    """Decide whether INPUT, reordered, shows the pattern PROBLEM with no flips.

    Yes comes with the orders, and no with a minimal submatrix that is to blame; the exit status
    is 0 for both. PROBLEM is c1p, circular, sc1p, nested, k-nested, banded, columns-banded or
    ordinal2. Several files, or a folder, give a row each.
    """
    from ferrers.api.recognize import recognize

    if takes_many(source, more, table):
        work = partial(recognize, problem=problem, k=k)
        return run_many(source, more, work, table, as_json, ("answer", "least_k"))
    answer = recognize(source.read(), problem, k)
    if as_json:
        echo_json(answer.to_dict())
    else:
        click.echo(_describe(answer))
    return 0


def _describe(answer: "Recognition") -> str:
    from ferrers.core.drawing import draw_ordered

    matrix, found = answer.matrix, answer.obstruction
    if found is None:
        rows, columns = answer.row_order or (), answer.column_order or ()
    else:
        rows, columns = found.rows, found.columns
    summary = {
        "problem": answer.problem if answer.k is None else f"{answer.problem}, k = {answer.k}",
        "answer": "yes" if answer else "no",
        "least k": answer.least_k,
        "obstruction": found and _reason(found, antichain=answer.least_k is not None),
    }
    sections = [
        table(entry for entry in summary.items() if entry[1]),
        draw_ordered(matrix, rows, columns, hint="--json has the positions"),
        table([("row", "column"), *found.cycle_labels]) if found and found.cycle else "",
        table(_parts(answer)),
    ]
    return "\n\n".join(filter(None, sections))


def _parts(answer: "Recognition") -> Iterator[tuple[str, str]]:
    labels = answer.matrix.column_labels
    for number, block in enumerate(answer.blocks, 1):
        yield f"block {number}", listing(labels, block.columns)
    for number, factor in enumerate(answer.factors, 1):
        yield f"factor {number}", " > ".join(listing(labels, step) for step in factor.chain)


def _reason(found: "Forbidden", antichain: bool) -> str:
    if found.cycle:
        return f"a cycle of {len(found.cycle)} ones, each incompatible with the next"
    if antichain:
        return f"{len(found.columns)} columns, of which none contains another"
    return "a minimal forbidden {} x {} submatrix".format(*found.matrix.shape)
