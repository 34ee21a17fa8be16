"""Commands that take several inputs or a folder, and `--table`."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli.options import together
from ferrers.cli.output import INTERRUPTED, echo_json, note, table
from ferrers.cli.reading import Source
from ferrers.core.errors import CheckError, InputError
from ferrers.core.text import shortened

if TYPE_CHECKING:
    from ferrers.api.batch import Batch, Entry
    from ferrers.core.matrix import Matrix

_NAME_WIDTH = 28

# To stand right after `input_argument`. The command receives `more` and `table`.
many_inputs = together(
    click.argument("more", nargs=-1, metavar="[INPUT]..."),
    click.option("--table", metavar="FILE", help="Write a row for each input: .csv or .xlsx."),
)


def takes_many(
    source: Source, more: Sequence[str], path: str | None, alone: Mapping[str, object] | None = None
) -> bool:
    """Whether to go through `run_many`. The options in `alone` need a single input.

    If one of them is given with `--table`, the command writes its row by `write_row`.
    """
    several = bool(more)
    if os.path.isdir(source.path):  # noqa: PTH112
        from ferrers.api.batch import is_folder

        several |= is_folder(source.path)
    given = [name for name, value in (alone or {}).items() if value]
    if several and given:
        raise InputError(f"{given[0]} is for one input; with several, use --table FILE or --json")
    if path and given:
        from ferrers.files.sheets import require_table_path

        source.require_distinct(path)
        require_table_path(path)
    return several or bool(path and not given)


def write_row(source: Source, matrix: "Matrix", answer: object, path: str) -> None:
    """Write the table of one input's answer."""
    from ferrers.api.batch import Batch, Entry

    Batch((Entry(source.path, answer, notes=matrix.notes),)).save(path)


def run_many(
    source: Source,
    more: Sequence[str],
    work: Callable[["Matrix"], object],
    path: str | None,
    as_json: bool,
    shown: Sequence[str],
) -> int:
    """Answer for every input, write the table, print its columns `shown`, and give the status."""
    from ferrers.api.batch import for_each
    from ferrers.core.matrix import Matrix

    # A mistake in the options is refused once, on a trifle, rather than for every file.
    work(Matrix([[1, 1], [1, 0]]))
    inputs = [source.path, *more]
    batch = for_each(inputs, work, table=path, progress=_show_progress, **source.options)
    if as_json:
        echo_json([_as_json(entry) for entry in batch.entries])
    elif batch.entries:
        click.echo(_describe(batch, shown))
    errors = [entry.error for entry in batch.entries if entry.error]
    if errors:
        note(f"ferrers: error: {len(errors)} of {len(batch.entries)} inputs got no answer")
    if batch.interrupted:
        return INTERRUPTED
    return 1 if any(isinstance(error, CheckError) for error in errors) else 2 if errors else 0


def _show_progress(done: int, total: int, entry: "Entry") -> None:
    remarks = [*entry.notes, *getattr(entry.answer, "notes", ())]
    note(f"{done}/{total} {entry.file}: {entry.reason or '; '.join(remarks) or 'done'}")


def _as_json(entry: "Entry") -> dict[str, Any]:
    answer = {} if entry.error else entry.answer.to_dict()
    return {"file": entry.file, "error": entry.reason, **answer}


def _describe(batch: "Batch", shown: Sequence[str]) -> str:
    rows = batch.rows()
    names = [name for name in shown if name in rows[0]]
    paths = [Path(row["file"]) for row in rows]
    one_folder = len({path.parent for path in paths}) == 1
    files = [path.name if one_folder else str(path) for path in paths]
    lines = [["file", *(name.replace("_", " ") for name in names)]]
    for file, row in zip(shortened(files, _NAME_WIDTH, "~"), rows, strict=True):
        cells = [_cell(row[name]) for name in names]
        lines.append([file, *(["error"] * bool(cells) + cells[1:] if row["error"] else cells)])
    return table(lines)


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
