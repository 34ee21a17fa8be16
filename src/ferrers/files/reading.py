"""`read`: from a file, an example or a Python object to a Matrix."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix
from ferrers.files.cells import counted
from ferrers.files.detect import FORMATS, detect, format_named
from ferrers.files.options import Options, chosen_columns
from ferrers.files.records import Entries
from ferrers.files.source import Document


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
) -> Matrix:
    """Read a matrix from a path, `-` for standard input, an open file or a named example.

    Arrays, DataFrames, sparse matrices and graphs are converted. The format is told from the
    content; where two readings are plausible, InputError names the option that settles it. The
    matrix's `notes` say how the input was understood. docs/formats.md has the rules.

    `header` and `row_labels` say whether a table's first row and first column are labels.
    `columns` picks columns by name or by number from 1, as in "3-9,notes". A value above
    `threshold` is a 1. `blanks` is "absent" or "missing". `sheet` is a name or a number from 1.

    >>> read("southern-women")
    <Matrix 18 x 14, 89 ones>
    """
    options = options_of(
        format=format,
        header=header,
        row_labels=row_labels,
        columns=columns,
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
        matrix = _narrowed(from_object(source, threshold, notes), options, "a Python object")
    if transpose:
        matrix = matrix.transposed()
        notes.append("transposed")
    labels = own_labels(matrix)
    return Matrix(matrix.values.view(bool), *labels, matrix.missing, [*matrix.notes, *notes])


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
            return _narrowed(example, options, "an example"), ["an example from NetworkX"]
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
    if options.sheet is not None and name != "xlsx":
        raise InputError("--sheet applies to xlsx workbooks, and this is none")
    if name == "edges":
        options = options._replace(format=name)
    found: Matrix | Entries = import_module(f"ferrers.files.{FORMATS[name][0]}").read(
        document, options
    )
    return found


def _from_document(document: Document, options: Options) -> tuple[Matrix, list[str]]:
    name = detect(document, options.format)
    module, title = FORMATS[name]
    found = content_of(document, name, options)
    matrix = found if isinstance(found, Matrix) else found.matrix(options.threshold, document.notes)
    if module in ("table", "xlsx"):
        return matrix, document.notes
    return _narrowed(matrix, options, title), [title, *document.notes]


def _narrowed(matrix: Matrix, options: Options, what: str) -> Matrix:
    """Apply `columns` to what is no table, and refuse the options that only tables have."""
    for name in ("header", "row_labels", "blanks"):
        if getattr(options, name) is not None:
            raise InputError(f"--{name.replace('_', '-')} applies to tables, not to {what}")
    if options.columns is None:
        return matrix
    rows, names = own_labels(matrix)
    chosen = chosen_columns(options.columns, names or [None] * matrix.shape[1])
    kept = names and [names[j] for j in chosen]
    return Matrix(matrix.values[:, chosen], rows, kept, matrix.missing[:, chosen], matrix.notes)


def own_labels(matrix: Matrix) -> tuple[Sequence[str] | None, Sequence[str] | None]:
    return (
        matrix.row_labels if matrix.labelled[0] else None,
        matrix.column_labels if matrix.labelled[1] else None,
    )
