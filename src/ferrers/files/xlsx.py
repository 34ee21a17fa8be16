"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import numpy as np

from ferrers.core.errors import InputError, unknown_name
from ferrers.core.headings import shown
from ferrers.core.matrix import Matrix
from ferrers.files.cells import typed_text
from ferrers.files.grid import Grid, GridBuilder
from ferrers.files.options import Options
from ferrers.files.records import Entries
from ferrers.files.source import MAX_BYTES, Document, too_many_bytes
from ferrers.files.table import from_grid

MAX_ROWS, MAX_COLUMNS, MAX_TEXT = 1_048_576, 16_384, 32_767
_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument file; save the sheet as xlsx or CSV",
    "workbook.bin": "a binary Excel workbook (xlsb); save it as xlsx or CSV",
    "word/document.xml": "a Word document; copy the table into a spreadsheet",
    ".iwa": "a Numbers document; export it as xlsx or CSV",
    ".npy": "a NumPy or SciPy .npz archive; load it and pass the array, or use numpy.save",
}


def _openpyxl() -> Any:
    try:
        import openpyxl
    except ImportError:
        raise InputError("xlsx needs openpyxl: pip install 'ferrers[xlsx]'") from None
    return openpyxl


def read(document: Document, options: Options) -> Matrix | Entries:
    grid, others = read_sheet(document, options.sheet)
    which = document.notes[-1]
    elsewhere = f"the other sheets are {', '.join(map(shown, others[:20]))}"
    try:
        found = from_grid(grid, options, document.notes)
    except InputError as error:
        raise InputError(f"{which}: {error}" + f"; {elsewhere}" * bool(others)) from None
    if others and isinstance(found, Entries):  # Prose in two columns passes for pairs.
        document.notes.append(elsewhere)
    return found


def read_sheet(document: Document, sheet: str | int | None) -> tuple[Grid, list[str]]:
    """The cells of the named sheet; or of the first visible one with any, and the others' names."""
    try:
        with warnings.catch_warnings(action="ignore"):
            _require_workbook(document.data)
            with closing(_load(document.data, computed=True)) as workbook:
                worksheet = _chosen(workbook, sheet)
                builder = _collected(worksheet)
                titles = [each.title for each in workbook.worksheets]
            _require_computed(document.data, worksheet.title)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Zip, XML and openpyxl each fail in their own ways.
        raise InputError(f"the workbook is damaged: {str(error)[:200]}") from None
    others = [title for title in titles if title != worksheet.title and sheet is None]
    among = f" of {len(titles)} (--sheet picks another)" if others else ""
    document.notes.append(f"sheet {shown(worksheet.title)}{among}")
    return builder.finish(typed_text, None), others


def _require_workbook(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise too_many_bytes()
        names = archive.namelist()
    if not any(name.startswith("xl/") and name.endswith("workbook.xml") for name in names):
        known = (
            what for end, what in _OTHER_ARCHIVES.items() if any(n.endswith(end) for n in names)
        )
        raise InputError(f"this is {next(known, 'a zip archive, not a workbook; unpack it first')}")


def _load(data: bytes, *, computed: bool) -> Any:
    return _openpyxl().load_workbook(io.BytesIO(data), read_only=True, data_only=computed)


def _rows(worksheet: Any) -> Iterator[tuple[Any, ...]]:
    worksheet.reset_dimensions()  # The declared range is often wrong, in either direction.
    for number, row in enumerate(worksheet.iter_rows(values_only=True), 1):
        if number > MAX_ROWS:
            raise InputError(f"the sheet is past Excel's size limit of {MAX_ROWS:,} rows")
        yield row


def _chosen(workbook: Any, sheet: str | int | None) -> Any:
    sheets = workbook.worksheets
    if sheet is None:
        visible = [each for each in sheets if each.sheet_state == "visible"] or sheets
        filled = (s for s in visible if any(c is not None for row in _rows(s) for c in row))
        return next(filled, visible[0])
    titles = [each.title for each in sheets]
    simple, name = [title.strip().lower() for title in titles], str(sheet).strip().lower()
    if isinstance(sheet, str) and name in simple:
        return sheets[simple.index(name)]
    if name in map(str, range(1, len(sheets) + 1)):
        return sheets[int(name) - 1]
    raise unknown_name("sheet", sheet, titles)


def _collected(worksheet: Any) -> GridBuilder:
    builder, empty = GridBuilder(), 0
    for number, row in enumerate(_rows(worksheet), 1):
        cells = list(row)
        while cells and cells[-1] is None:
            cells.pop()
        if not cells:
            empty += bool(builder.lines)
            continue
        for line in range(number - empty, number):
            builder.add(line, [])
        builder.add(number, cells)
        empty = 0
    return builder


def _require_computed(data: bytes, title: str) -> None:
    """Refuse formulas that were saved without their values, which would pass as blanks."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        uncomputed = rb'<c (?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(<v ?/>|<v></v>)?</c>'
        contents = (archive.read(name) for name in sheets)
        if not any(b"</f>" in xml and re.search(uncomputed, xml) for xml in contents):
            return
    with (
        closing(_load(data, computed=False)) as source,
        closing(_load(data, computed=True)) as book,
    ):
        rows = zip(_rows(source[title]), _rows(book[title]), strict=True)
        for number, (formulas, values) in enumerate(rows, 1):
            for place, (formula, value) in enumerate(zip(formulas, values, strict=True), 1):
                if value is None and formula is not None:
                    raise InputError(
                        f"row {number}, column {place} holds a formula without its value; "
                        "open the workbook in a spreadsheet and save it again"
                    )


def to_bytes(matrix: Matrix) -> bytes:
    """One sheet with a header and row labels, all of them cells of the type text."""
    if matrix.shape[0] >= MAX_ROWS or matrix.shape[1] >= MAX_COLUMNS:
        raise InputError(f"a sheet holds at most {MAX_ROWS - 1:,} x {MAX_COLUMNS - 1:,} values")
    for label in (*matrix.row_labels, *matrix.column_labels):
        if len(label) > MAX_TEXT or re.search("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", label):
            raise InputError(f"a sheet cannot hold the label {shown(label)}; write csv or mtx")
    workbook = _openpyxl().Workbook(write_only=True)
    sheet = workbook.create_sheet("matrix")
    sheet.freeze_panes = "B2"

    def text(label: str) -> Any:
        cell = _openpyxl().cell.WriteOnlyCell(sheet, label)
        cell.data_type, cell.quotePrefix = "s", True
        return cell

    sheet.append([None, *map(text, matrix.column_labels)])
    spellings = np.array([0, 1, "NA"], object)
    for label, values, missing in zip(
        matrix.row_labels, matrix.values, matrix.missing, strict=True
    ):
        sheet.append([text(label), *spellings[values + 2 * missing]])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
