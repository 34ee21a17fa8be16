"""`ferrers reduce`."""

import json
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import echo_json, note, printable, progress_bar, table
from ferrers.cli.reading import Source, reading_options
from ferrers.core.atomic import require_writable, write_text
from ferrers.core.errors import InputError

if TYPE_CHECKING:
    from ferrers.reductions import Case

_BESIDE = ""  # The value of --csv or --wcnf when no file is named.
_SUITE_SIZE = 20
_ANSWERS = {True: "yes", False: "no", None: "unknown"}


@click.command("reduce")
@reading_options("transpose")
@click.argument("name")
@click.argument("source", required=False)
@click.option(
    "-k",
    "--bound",
    type=int,
    help="The number that the source problem asks about, if any.  [default: its optimum]",
)
@click.option("--suite", "count", type=int, metavar="COUNT", help="Plant COUNT sources instead.")
@click.option("--size", type=int, help=f"The size of a suite's sources.  [default: {_SUITE_SIZE}]")
@click.option("--shuffle", is_flag=True, help="Permute the rows and columns at random.")
@shared.seed_option
@shared.time_limit_option(10, "solving the source")
@shared.json_option
@click.option("-o", "--output", metavar="PATH", help="Save as JSON; a folder for a suite.")
@click.option(
    "--csv",
    is_flag=False,
    flag_value=_BESIDE,
    metavar="[FILE]",
    help="Also write the matrix, by default beside the JSON.",
)
@click.option(
    "--wcnf",
    is_flag=False,
    flag_value=_BESIDE,
    metavar="[FILE]",
    help="Also write the MaxSAT model, by default beside the JSON.",
)
def command(
    name: str,
    source: str | None,
    count: int | None,
    size: int | None,
    as_json: bool,
    output: str | None,
    csv: str | None,
    wcnf: str | None,
    **arguments: Any,
) -> None:
    """Make a test case with a known answer by the reduction NAME.

    SOURCE is a graph in any format that ferrers reads, or DIMACS CNF; - is standard input. With
    --suite in its place, the sources are planted yes- and certain no-instances in turn.
    `ferrers verify` lists the reductions.
    """
    if (source is None) == (count is None):
        raise InputError("give either a SOURCE file or --suite COUNT")
    if source is not None and size is not None:
        raise InputError("--size goes with --suite, not with a SOURCE")
    if source is not None:
        _one(name, source, _Files.of(output, csv, wcnf), as_json, **arguments)
    elif count is not None:
        if csv or wcnf:
            raise InputError("a suite's files go to the folder of -o, so name no file for them")
        size = _SUITE_SIZE if size is None else size
        _many(name, count, size, output, (csv, wcnf), as_json, **arguments)


@dataclass(frozen=True)
class _Files:
    """Where the forms of one case go."""

    json: str | None
    csv: str | None
    wcnf: str | None

    @classmethod
    def of(cls, output: str | None, csv: str | None, wcnf: str | None) -> "_Files":
        """An output that ends in .csv or .wcnf asks for that form instead of JSON."""
        if _BESIDE in (csv, wcnf) and not output:
            raise InputError("--csv and --wcnf need a file name, or -o to stand beside")
        paths = {".json": None, ".csv": csv, ".wcnf": wcnf}
        if output:
            stem, suffix = str(output).removesuffix(Path(output).suffix), Path(output).suffix
            paths = {end: stem + end if path == _BESIDE else path for end, path in paths.items()}
            paths[suffix if suffix in paths and not paths[suffix] else ".json"] = output
        named = [path for path in paths.values() if path]
        if len({Path(path).resolve() for path in named}) < len(named):
            raise InputError("two of the outputs have the same name")
        return cls(*paths.values())

    def __iter__(self) -> Iterator[str]:
        return filter(None, (self.json, self.csv, self.wcnf))

    def write(self, case: "Case") -> None:
        if self.wcnf:  # First, since a model may be refused as too large.
            from ferrers.api.export import export

            costs = {"flips": case.flips, "weights": case.weights}
            export(case.matrix, case.problem, self.wcnf, case.k, format="wcnf", **costs)
        if self.csv:
            from ferrers.files import write

            write(case.matrix, self.csv, format="csv")
        if self.json:
            write_text(self.json, json.dumps(case.to_dict()) + "\n")


def _one(
    name: str, source: str, files: _Files, as_json: bool, reading: dict[str, Any], **arguments: Any
) -> None:
    from ferrers.reductions.cases import reduce, to_matrix
    from ferrers.reductions.reading import read_source

    for path in files:
        Source(source).require_distinct(path)
        require_writable(path)
    with redirect_stdout(sys.stderr):
        reduction = to_matrix(name)
        structure, notes = read_source(source, reduction.source, **reading)
        note(f"{source}: {'; '.join(notes)}")
        case = reduce(reduction, structure, **arguments)
    files.write(case)
    if as_json:
        echo_json(case.to_dict())
        return
    click.echo(printable(f"{case.reduction}: {_question(case)}"))
    click.echo(printable(f"answer: {_ANSWERS[case.answer]} ({case.reason})"))
    if not any(files):
        click.echo("\n".join(case.target.to_dict()["matrix"]))


def _many(
    name: str,
    count: int,
    size: int,
    folder: str | None,
    extras: tuple[str | None, str | None],
    as_json: bool,
    *,
    bound: int | None,
    reading: dict[str, Any],
    shuffle: bool,
    seed: int,
    time_limit: float,
) -> None:
    from ferrers.reductions.cases import FORMAT, suite

    if bound is not None or reading:
        raise InputError("--bound and the reading options go with a SOURCE, not with --suite")
    if not folder and extras != (None, None):
        raise InputError("--csv and --wcnf need -o FOLDER for a suite")
    rows, cases = [], []
    with redirect_stdout(sys.stderr), progress_bar(name) as advance:
        for index, case in enumerate(suite(name, count, size, seed, shuffle=shuffle)):
            safe = "".join(c if c.isalnum() or c in "+-" else "_" for c in case.reduction)
            stem = f"{safe}-{size}-{seed}-{index}"
            if folder:
                _make_folder(folder)
                _Files.of(str(Path(folder, f"{stem}.json")), *extras).write(case)
            if as_json:
                cases.append(case.to_dict())
            rows.append((stem, _question(case), _ANSWERS[case.answer]))
            advance(index + 1, count)
    if as_json:
        echo_json({"format": FORMAT, "cases": cases})
    else:
        click.echo(table(rows))
    if not (folder or as_json):
        note("nothing was saved: add -o FOLDER or --json")


def _make_folder(folder: str) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def _question(case: "Case") -> str:
    problem = case.problem if case.k is None else f"{case.problem} k={case.k}"
    shape = "{} x {}".format(*case.matrix.shape)
    return f"{problem}, {shape}, flips {case.flips}, threshold {case.threshold}"
