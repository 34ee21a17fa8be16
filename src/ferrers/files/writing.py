"""`write`: from a Matrix to a file."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any

from ferrers.core.atomic import replacing
from ferrers.core.convert import as_matrix
from ferrers.core.errors import InputError, unknown_name
from ferrers.core.matrix import Matrix
from ferrers.files.detect import format_named

# Each format's module in this package, and the function there that gives the file's bytes.
WRITERS = {
    "csv": ("spreadsheet", "csv_bytes"),
    "tsv": ("spreadsheet", "tsv_bytes"),
    "xlsx": ("xlsx", "to_bytes"),
    "cxt": ("burmeister", "to_bytes"),
    "mtx": ("market", "to_bytes"),
    "fimi": ("fimi", "to_bytes"),
}
_SUFFIXES = {".ctx": "cxt", ".mm": "mtx", ".dat": "fimi", ".txt": "tsv"}


def write(matrix: Any, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Write a matrix to a file, which is replaced only once the new one is complete.

    - `matrix`: a Matrix, or anything else that `solve` takes.
    - `path`: the file.
    - `format`: csv, tsv, xlsx, cxt, mtx (Matrix Market) or fimi. The default is the extension's.

    `read` gives the same matrix back, with its labels and missing cells; only FIMI holds less
    (see docs/formats.md).
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError("write takes the matrix first and then the path")
    content = to_bytes(as_matrix(matrix), output_format(path, format))
    with replacing(path) as draft:
        draft.write_bytes(content)


def output_format(path: str | os.PathLike[str], stated: str | None) -> str:
    if stated is not None:
        if (name := format_named(stated)) not in WRITERS:
            raise unknown_name("output format", stated, WRITERS)
        return name
    suffix = Path(path).suffix.lower()
    if (name := _SUFFIXES.get(suffix, suffix[1:])) not in WRITERS:
        endings = ", ".join(f".{name}" for name in WRITERS)
        raise InputError(f"cannot tell a format from the name {path}; end it in one of {endings}")
    return name


def to_bytes(matrix: Matrix, name: str) -> bytes:
    module, function = WRITERS[name]
    try:
        content: bytes = getattr(import_module(f"ferrers.files.{module}"), function)(matrix)
    except UnicodeEncodeError as error:
        raise InputError(f"a label is not valid Unicode: {error.reason}") from None
    return content
