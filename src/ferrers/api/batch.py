"""One question put to many files, with a table of the answers."""

import os
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from ferrers.core.errors import FerrersError, InputError
from ferrers.core.extras import optional
from ferrers.core.matrix import Matrix
from ferrers.core.result import Result
from ferrers.files.examples import example_named
from ferrers.files.reading import read
from ferrers.files.sheets import is_workbook, require_table_path, write_table

FileName: TypeAlias = str | os.PathLike[str]

_SHEET = "one row a file"
_LAST_COLUMNS = ("notes", "error")
# The table is rewritten this often, so that even a killed run leaves most of its rows.
_SAVE_SECONDS = 10.0


@dataclass(frozen=True)
class Entry:
    """What came of one file: an `answer`, or else the `error` that prevented one.

    `notes` say how the file was understood.
    """

    file: str
    answer: Any = None
    error: Exception | None = None
    notes: tuple[str, ...] = ()

    @property
    def reason(self) -> str | None:
        """The error in words, without the file's name."""
        if isinstance(self.error, FerrersError):
            return str(self.error).removeprefix(f"{self.file}: ")
        if isinstance(self.error, MemoryError):
            return "out of memory"
        return None if self.error is None else f"{type(self.error).__name__}: {self.error}"

    def rows(self) -> Iterator[dict[str, Any]]:
        """The file's row of the table; several values of k or null models have one each."""
        several = isinstance(self.answer, Iterable) and not isinstance(self.answer, Mapping)
        for answer in (
            self.answer if several else getattr(self.answer, "curve", ()) or [self.answer]
        ):
            notes = "; ".join([*self.notes, *getattr(answer, "notes", ())])
            yield {"file": self.file, **_figures(answer), "notes": notes, "error": self.reason}


@dataclass(frozen=True)
class Batch:
    """An entry for each file that was reached. `interrupted` is true if Ctrl-C ended the run."""

    entries: tuple[Entry, ...]
    interrupted: bool = False

    def rows(self) -> list[dict[str, Any]]:
        """The table. Every row has the same keys, with None where it has no value."""
        rows = [row for entry in self.entries for row in entry.rows()]
        names = self._header(rows)
        return [{name: row.get(name) for name in names} for row in rows]

    @staticmethod
    def _header(rows: list[dict[str, Any]]) -> list[str]:
        names = dict.fromkeys(name for row in rows for name in row)
        used = [name for name in names if any(row.get(name) is not None for row in rows)]
        return ["file", *(n for n in used if n not in ("file", *_LAST_COLUMNS)), *_LAST_COLUMNS]

    def to_frame(self) -> Any:
        """The table as a pandas DataFrame."""
        return optional("pandas", "to_frame").DataFrame(self.rows())

    def save(self, path: FileName) -> None:
        """Write the table to `path`, as .csv, .tsv or .xlsx."""
        rows = self.rows()
        header = list(rows[0]) if rows else self._header([])
        write_table([header, *(list(row.values()) for row in rows)], path, _SHEET)


def for_each(
    inputs: FileName | Iterable[FileName],
    work: Callable[[Matrix], object],
    *,
    table: FileName | None = None,
    progress: Callable[[int, int, Entry], object] | None = None,
    **reading: Any,
) -> Batch:
    """Read many files, one after another, and ask the same of each.

    A file that cannot be read or answered gets an entry with its error, and the rest go on.
    Ctrl-C ends the run, and keeps the entries so far.

    Args:
        inputs: A file, a folder or a named example, or several. A folder stands for the files in
            it, by name, without hidden files and subfolders.
        work: Takes a Matrix, and returns what `solve`, `measure`, `significance` or `recognize`
            does, or a dict of your own figures.
        table: A .csv, .tsv or .xlsx file to keep up to date with one row for each input.
        progress: Called as `progress(done, total, entry)` after each file.
        **reading: Options of `ferrers.read`, for every file.

    >>> for_each(["karate", "lesmis"], lambda matrix: {"ones": matrix.ones}).rows()[1]["ones"]
    508
    """
    if table is not None:
        require_table_path(table)
    files = input_files(inputs, table)
    entries: list[Entry] = []
    interrupted, saved = False, time.monotonic()
    try:
        for file in files:
            entries.append(entry := _entry(file, work, reading))
            if progress:
                progress(len(entries), len(files), entry)
            if interrupted := bool(getattr(entry.answer, "interrupted", False)):
                break
            if table is not None and time.monotonic() - saved > _SAVE_SECONDS:
                # A table that is open in a spreadsheet may be locked for now.
                with suppress(InputError):
                    Batch(tuple(entries)).save(table)
                saved = time.monotonic()
    except KeyboardInterrupt:
        interrupted = True
    finally:
        if table is not None and entries:
            Batch(tuple(entries)).save(table)
    return Batch(tuple(entries), interrupted)


def is_folder(path: FileName) -> bool:
    """Whether an input stands for many files. An example's name wins over a folder's."""
    return os.path.isdir(path) and example_named(os.fspath(path)) is None  # noqa: PTH112


def input_files(inputs: FileName | Iterable[FileName], table: FileName | None = None) -> list[str]:
    """The files that `inputs` stand for, without the table of an earlier run."""
    files: list[str] = []
    for path in [inputs] if isinstance(inputs, str | os.PathLike) else inputs:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"an input must be a file or a folder, not {type(path).__name__}")
        files += _files_in(Path(path)) if is_folder(path) else [os.fspath(path)]
    if table is not None and (same := [file for file in files if _same_file(file, table)]):
        if not _is_table_of_answers(Path(table)):
            raise InputError(f"the table {table} is also an input; choose another name")
        files = [file for file in files if file not in same]
    if not files:
        raise InputError("there is no file to read among the inputs")
    return files


def _files_in(folder: Path) -> list[str]:
    try:
        # Excel marks a workbook that is open with a file whose name starts with ~$.
        shown = (path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
        return sorted(str(path) for path in shown if path.is_file() or not path.exists())
    except OSError as error:
        raise InputError(f"cannot read the folder {folder}: {error.strerror}") from None


def _same_file(first: FileName, second: FileName) -> bool:
    with suppress(OSError, ValueError):
        return Path(first).samefile(second)
    return False


def _is_table_of_answers(path: Path) -> bool:
    with suppress(OSError, KeyError, zipfile.BadZipFile):
        if is_workbook(path):
            with zipfile.ZipFile(path) as archive:
                return f'name="{_SHEET}"'.encode() in archive.read("xl/workbook.xml")
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            header = file.readline().replace("\t", ",").strip().split(",")
        return (header[0], *header[-2:]) == ("file", *_LAST_COLUMNS)
    return False


def _entry(file: str, work: Callable[[Matrix], object], reading: dict[str, Any]) -> Entry:
    try:
        matrix = read(file, **reading)
        return Entry(file, work(matrix), notes=matrix.notes)
    except Exception as error:  # Even a fault in the code must not cost the other files.
        return Entry(file, error=error)


def _figures(answer: Any) -> dict[str, Any]:
    """What a row holds of an answer: its own choice, or else the single values of its JSON."""
    if isinstance(answer, Result):
        return answer.summary._asdict()
    if hasattr(answer, "to_row"):
        return dict(answer.to_row())
    if not hasattr(answer, "to_dict"):
        return dict(answer or {})
    single = str | int | float | None
    return {k: v for k, v in answer.to_dict().items() if isinstance(v, single) and k != "format"}
