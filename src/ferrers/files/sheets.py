"""Rows of cells as CSV, TSV or a workbook, in which text stays text."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from ferrers.core.atomic import replacing, require_writable
from ferrers.core.errors import InputError
from ferrers.core.extras import optional
from ferrers.core.text import printable
from ferrers.files.cells import guarded

Rows: TypeAlias = Iterable[Sequence[object]]

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def is_workbook(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".xlsx"


def require_table_path(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `write_table` could not write, before time is spent on the rows."""
    if is_workbook(path):
        _openpyxl()
    elif Path(path).suffix.lower() not in _SEPARATORS:
        raise InputError(f"cannot write a table to {path}: end the name in .csv, .tsv or .xlsx")
    require_writable(path)


def write_table(rows: Rows, path: str | os.PathLike[str], sheet: str) -> None:
    """Write a header and its rows in the format of the path's extension. None is a blank."""
    require_table_path(path)
    if is_workbook(path):
        write_workbook({sheet: rows}, path)
        return
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        separator = _SEPARATORS[Path(path).suffix.lower()]
        csv.writer(file, delimiter=separator, lineterminator="\n").writerows(
            [guarded(_plain(cell)) if cell and isinstance(cell, str) else cell for cell in row]
            for row in rows
        )


def write_workbook(sheets: Mapping[str, Rows], path: str | os.PathLike[str]) -> None:
    """Write a sheet for each name, with its first row and column kept in view."""
    from ferrers.files.xlsx import MAX_COLUMNS, MAX_ROWS, MAX_TEXT

    openpyxl = _openpyxl()
    workbook = openpyxl.Workbook(write_only=True)

    def typed(sheet: Any, value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = openpyxl.cell.WriteOnlyCell(sheet, _plain(value)[:MAX_TEXT])
        cell.data_type, cell.quotePrefix = "s", True
        return cell

    content, excess = io.BytesIO(), None
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.freeze_panes = "B2"
        for number, row in enumerate(rows, 1):
            if number > MAX_ROWS or len(row) > MAX_COLUMNS:
                excess = name
                break
            sheet.append([typed(sheet, value) for value in row])
    workbook.save(content)  # Only saving removes openpyxl's temporary files.
    if excess:
        raise InputError(
            f"cannot write {path}: the sheet {excess!r} is past Excel's limit of {MAX_ROWS:,} rows "
            f"and {MAX_COLUMNS:,} columns; write .csv or .json"
        )
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def _plain(text: str) -> str:
    return _CONTROL.sub(lambda found: printable(found[0]), text)


def _openpyxl() -> Any:
    return optional("openpyxl", "xlsx", "'ferrers[xlsx]'")
