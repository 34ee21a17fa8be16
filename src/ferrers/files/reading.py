"""`read`: from a file, an example or a Python object to a Matrix."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from ferrers.core.convert import narrowed, own_labels
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix
from ferrers.files.cells import counted
from ferrers.files.detect import FORMATS, TABULAR, detect, format_named
from ferrers.files.foreign import refuse_text
from ferrers.files.options import Options
from ferrers.files.records import Entries, matrix_from
from ferrers.files.source import Document

_FOR_TABLES = ("header", "row_labels", "blanks")


def read(
    source: Any,
    *,
    format: str | None = None,
    header: bool | None = None,
    row_labels: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    threshold: float | None = None,
    transpose: bool = False,
    blanks: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    rows: str | Sequence[str | int] | None = None,
    object: str | None = None,
) -> Matrix:
    """Read a matrix, and say in its `notes` how the input was understood.

    The format is told from the content. Where two readings are plausible, InputError names the
    option that settles it. Totals and identifiers are left out, and other lines that may not be
    data are named in the notes. docs/formats.md has the rules.

    - `source`: a path, `-` for standard input, an open file, the name of an example, an array,
      nested lists, a DataFrame, a SciPy sparse matrix or a NetworkX graph.
    - `format`: the format's name, such as "table", "long", "graph" or "fimi".
    - `header`, `row_labels`: whether a table's first row and first column are labels.
    - `columns`, `rows`: those to read, by name or by number from 1, as in "3-9,notes". In a table,
      the numbers are those of the file's columns and lines.
    - `threshold`: a value above it is a 1. Without it, any value above 0 is.
    - `transpose`: swap the rows and columns, after all the other options.
    - `blanks`: whether an empty cell is "absent" or "missing".
    - `sheet`: a worksheet, by name or by number from 1.
    - `object`: one of several tables in R data, such as "dune" or "aravo$spe".
    - `encoding`: that of the text, such as "cp1250".

    >>> read("southern-women")
    <Matrix 18 x 14, 89 ones>
    """
    options = options_of(
        format=format,
        header=header,
        row_labels=row_labels,
        rows=rows,
        columns=columns,
        object=object,
        threshold=threshold,
        blanks=blanks,
        sheet=sheet,
        encoding=encoding,
    )
    if isinstance(source, str | os.PathLike):
        matrix, notes = _from_path(os.fsdecode(source), options)
    elif hasattr(source, "readlines"):
        content = source.read()
        if isinstance(content, str):
            content, encoding = content.encode(errors="replace"), "utf-8"
        name = str(getattr(source, "name", ""))
        matrix, notes = _from_document(Document(content, name, encoding), options)
    else:
        from ferrers.files.objects import from_object

        notes = []
        matrix = from_object(source, options, notes)
    if transpose:
        matrix = matrix.transposed()
        notes.append("transposed")
    down, across = own_labels(matrix)
    return Matrix(matrix.values.view(bool), down, across, matrix.missing, [*matrix.notes, *notes])


def summary(matrix: Matrix) -> str:
    """One line on how a matrix was understood."""
    sides = [side for side, has in zip(("row", "column"), matrix.labelled, strict=True) if has]
    facts = [
        "{} x {}".format(*matrix.shape),
        counted(matrix.ones, "one"),
        f"{' and '.join(sides) or 'no'} labels",
    ]
    if missing := int(matrix.missing.sum()):
        facts.append(counted(missing, "missing cell"))
    return "; ".join([", ".join(facts), *matrix.notes])


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Put the file's name before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None


def name_of(path: str) -> str:
    return "standard input" if path == "-" else path


def _from_path(path: str, options: Options) -> tuple[Matrix, list[str]]:
    if "\0" in path:
        raise InputError(f"{path!r} is not a file name")
    if path != "-" and (not os.path.exists(path) or os.path.isdir(path)):  # noqa: PTH110, PTH112
        from ferrers.files.examples import EXAMPLES, example_named

        if (example := example_named(path)) is not None:
            if options.threshold is not None:
                raise InputError("--threshold does not apply to an example, which is binary")
            options.refuse(_FOR_TABLES, "an example")
            return narrowed(example, options.choices), ["an example from NetworkX"]
        if not os.path.isdir(path):  # noqa: PTH112
            hint = "" if "." in path else f"; the named examples are {', '.join(EXAMPLES)}"
            raise InputError(f"{path}: no such file{hint}")
    with naming(path):
        return _from_document(Document.open(path, options.encoding), options)


def options_of(format: str | None = None, **others: Any) -> Options:
    """The keywords of `read`, checked."""
    options = Options(None if format is None else format_named(format), **others)
    options.validate()
    return options


def content_of(document: Document, name: str, options: Options) -> Matrix | Entries:
    """What the reader of the format `name` finds in a document."""
    module, title = FORMATS[name]
    if options.sheet is not None and name != "xlsx":
        raise InputError("--sheet applies to xlsx workbooks, and this is none")
    if options.object is not None and name != "rdata":
        raise InputError("--object applies to R data, and this is none")
    if module not in TABULAR:
        options.refuse(_FOR_TABLES, title)
    reader = import_module(f"ferrers.files.{module}").read
    try:
        found: Matrix | Entries = reader(
            document, options._replace(format=name) if name == "edges" else options
        )
    except InputError:
        if name == "table" and options.format is None:
            refuse_text(document, unreadable=True)
        raise
    return found


def _from_document(document: Document, options: Options) -> tuple[Matrix, list[str]]:
    name = detect(document, options.format)
    module, title = FORMATS[name]
    found = content_of(document, name, options)
    if module in TABULAR:
        return matrix_from(found, options, document.notes), document.notes
    matrix = found if isinstance(found, Matrix) else found.matrix(options.threshold, document.notes)
    if name != "npy":  # Its reader has applied the choices, as it judges only the chosen lines.
        matrix = narrowed(matrix, options.choices)
    return matrix, [title, *document.notes]
