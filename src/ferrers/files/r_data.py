"""R's .rda, .RData and .rds files: matrices, tables, sparse matrices and data frames.

The rdata package parses them. Its converter is not used, since it drops the shape of a matrix of
text and all but one of the columns that share a name, and fails on objects that we only skip.
"""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from ferrers.core.errors import InputError, unknown_name
from ferrers.core.headings import announces_labels, shown
from ferrers.core.matrix import Matrix, require_size
from ferrers.files.options import Options
from ferrers.files.records import Entries
from ferrers.files.source import Document
from ferrers.files.table import from_columns

_LATIN1 = 4  # The flag of a string in that encoding.
_MAX_LISTED = 20


class _Object:
    """A parsed R object, with its attributes by name."""

    def __init__(self, parsed: Any, encoding: str | None) -> None:
        self.parsed, self.encoding = parsed.referenced_object or parsed, encoding
        self.type: str = self.parsed.info.type.name
        pairs = self.parsed.attributes
        self.attributes = {} if pairs is None else dict(_Object(pairs, encoding).members())

    def members(self) -> Iterator[tuple[str, "_Object"]]:
        """The elements of a list, with their names, or else their numbers."""
        link = self.parsed
        while link.info.type.name == "LIST":
            yield (
                self._text((link.tag.referenced_object or link.tag).value),
                self._of(link.value[0]),
            )
            link = link.value[1]
        if self.type == "VEC":
            names = self.cells_of("names") or [""] * len(link.value)
            for number, (name, each) in enumerate(zip(names, link.value, strict=True), 1):
                yield name or str(number), self._of(each)

    def _of(self, parsed: Any) -> "_Object":
        return _Object(parsed, self.encoding)

    def _text(self, string: Any) -> str:
        content: bytes = b"NA" if string.value is None else string.value
        try:
            return content.decode(
                "cp1252" if string.info.gp & _LATIN1 else self.encoding or "utf-8"
            )
        except UnicodeError:
            return content.decode("cp1252", "replace")

    def cells(self) -> list[Any]:
        """The elements of a vector as numbers and text, where a missing one is NA."""
        if self.type == "STR":
            return [self._text(string) for string in self.parsed.value]
        if self.type not in ("LGL", "INT", "REAL"):
            return []
        numbers = np.ma.filled(self.parsed.value.astype(float), np.nan).tolist()
        if levels := self.cells_of("levels"):
            return ["NA" if code != code else levels[int(code) - 1] for code in numbers]
        if "Date" in self.cells_of("class"):
            return ["NA" if n != n else str(np.datetime64(int(n), "D")) for n in numbers]
        return ["NA" if number != number else number for number in numbers]

    def cells_of(self, attribute: str) -> list[Any]:
        return self.attributes[attribute].cells() if attribute in self.attributes else []

    def shape(self) -> list[int]:
        """The dimensions, if this is a table of some kind."""
        if "data.frame" in self.cells_of("class") and self.parsed.value:
            names = self.cells_of("row.names")
            counted = len(names) == 2 and names[0] == "NA" and isinstance(names[1], float)
            return [abs(int(names[1])) if counted else len(names), len(self.parsed.value)]
        general = any(name[1:] == "gCMatrix" for name in self.cells_of("class"))
        dimensions = self.cells_of("Dim" if general else "dim")
        return list(map(int, dimensions)) if len(dimensions) == 2 and self.type != "VEC" else []


def read(document: Document, options: Options) -> Matrix | Entries:
    try:
        from rdata.parser import parse_data
    except ImportError:
        raise InputError("R data needs the package rdata: pip install 'ferrers[r]'") from None
    try:
        with warnings.catch_warnings(action="ignore"):
            top = _Object(parse_data(document.data).object, options.encoding)
        name, table = _chosen(dict(_tables(top, "")), options.object)
        require_size(*table.shape())
        cells, rows, columns = (_frame if table.type == "VEC" else _matrix)(table)
    except InputError:
        raise
    except Exception as error:  # The parser asserts, and indexes by what it finds.
        raise InputError(f"the R data is damaged: {error!r}"[:200]) from None
    document.notes.append(f"R object {shown(name)}" if name else "R data")
    if table.type != "VEC" and rows is None and options.row_labels is None:
        options = options._replace(row_labels=False)
    return from_columns(cells, rows, columns, options, document.notes)


def _tables(within: _Object, name: str) -> Iterator[tuple[str, _Object]]:
    if within.shape():
        yield name, within
    else:
        for key, member in within.members():
            yield from _tables(member, f"{name}${key}" if name else key)


def _chosen(tables: dict[str, _Object], wanted: str | None) -> tuple[str, _Object]:
    if not tables:
        raise InputError("the R data holds no matrix of two dimensions and no data frame")
    names = list(tables)
    if wanted is not None:
        # The last part of a name will do, and spares the user a $ in the shell.
        names = [wanted] if wanted in tables else [n for n in names if n.endswith(f"${wanted}")]
        if not names:
            raise unknown_name("object", wanted, tables)
    if len(names) > 1:
        listed = ["{} ({} x {})".format(shown(n), *tables[n].shape()) for n in names[:_MAX_LISTED]]
        raise InputError(
            f"the R data holds {len(names)} tables; pick one with --object NAME: "
            + ", ".join(listed + ["..."] * (len(names) > _MAX_LISTED))
        )
    return names[0], tables[names[0]]


def _matrix(table: _Object) -> tuple[list[list[Any]], list[Any] | None, list[Any] | None]:
    height, width = table.shape()
    if table.type == "S4":  # Compressed by columns.
        cells = np.zeros((height, width), object)
        columns = np.repeat(np.arange(width), np.diff(table.cells_of("p")).astype(int))
        values = np.array(table.cells_of("x") or [1], object)
        cells[np.array(table.cells_of("i"), int), columns] = values
    else:
        cells = np.array(table.cells(), object).reshape((height, width), order="F")
    names = table.attributes.get("dimnames") or table.attributes.get("Dimnames")
    rows, across = [side.cells() or None for _, side in names.members()] if names else (None, None)
    return cells.tolist(), rows, across


def _frame(table: _Object) -> tuple[list[list[Any]], list[Any] | None, list[Any] | None]:
    height = table.shape()[0]
    names, columns = zip(*((name, each.cells()) for name, each in table.members()), strict=True)
    for name, column in zip(names, columns, strict=True):
        if len(column) != height:
            raise InputError(f"column {shown(name)} holds neither plain numbers nor text")
    rows: list[Any] | None = table.cells_of("row.names")
    if rows and rows[0] == "NA" and isinstance(rows[-1], float):  # R only counts these rows.
        named = announces_labels(names[0]) or any(
            isinstance(c, str) and c != "NA" for c in columns[0]
        )
        rows = None if named else list(range(1, height + 1))
    return [list(row) for row in zip(*columns, strict=True)], rows, list(names)
