"""`ferrers measure`."""

from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.many import many_inputs, run_many, takes_many
from ferrers.cli.output import INTERRUPTED, echo_answer, solve_status, table
from ferrers.cli.reading import Source, input_argument

if TYPE_CHECKING:
    from ferrers.core.matrix import Matrix
    from ferrers.statistics import Measures

_SHOWN = ("nodf", "discrepancy", "temperature", "hamming", "hamming_lower_bound")


@click.command("measure")
@input_argument
@many_inputs
@shared.time_limit_option(2, "the Hamming distance")
@shared.threads_option
@shared.seed_option
@shared.json_option
def command(
    source: Source, more: tuple[str, ...], table: str | None, as_json: bool, **arguments: Any
) -> int:
    """Compute the nestedness measures of INPUT, whose rows are sites and columns species.

    They are NODF, N0, N1, discrepancy, temperature and the Hamming distance to nestedness, which
    comes with a proved lower bound. Several files, or a folder, give a row each.
    """
    from ferrers.statistics import measure

    def work(matrix: "Matrix") -> "Measures":
        with solve_status() as progress:
            return measure(matrix, progress=progress, **arguments)

    if takes_many(source, more, table):
        return run_many(source, more, work, table, as_json, _SHOWN)
    found = work(source.read())
    echo_answer(found, as_json, _describe)
    return INTERRUPTED if found.interrupted else 0


def _describe(found: "Measures") -> str:
    rows = [(name, _number(getattr(found, name)), scale) for name, scale in found.scales.items()]
    proved = found.hamming == found.hamming_lower_bound
    verdict = "hamming is exact (proved)" if proved else "the exact distance lies between the two"
    bound = ("hamming_lower_bound", found.hamming_lower_bound, verdict)
    return table([("measure", "value", "scale"), *rows, bound])


def _number(value: float | None) -> str:
    if value is None:
        return "undefined"
    return str(value) if isinstance(value, int) else f"{value:.2f}"
