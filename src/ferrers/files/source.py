"""From a path to bytes, and from bytes to lines of text."""

import codecs
import io
import sys
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import IO

from ferrers.core.errors import InputError
from ferrers.core.matrix import MAX_CELLS, MAX_SIDE

MAX_BYTES = 2**31
_CHUNK = 2**22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])


class Document:
    """A file's content, with the notes that readers add on how they understood it."""

    def __init__(self, data: bytes, name: str = "", encoding: str | None = None) -> None:
        self.data = _unpacked(data)
        path = Path(name.lower())
        self.suffix = (Path(path.stem) if path.suffix in (".gz", ".bz2", ".xz") else path).suffix
        self.encoding = encoding
        self.notes: list[str] = []

    @classmethod
    def open(cls, path: str, encoding: str | None = None) -> "Document":
        """The file at `path`, or standard input for `-`."""
        try:
            if path == "-":
                return cls(_standard_input(), "", encoding)
            with Path(path).open("rb") as file:
                if file.seekable():
                    _require_readable_size(file)
                return cls(_drained(file), path, encoding)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}") from None

    @cached_property
    def lines(self) -> list[str]:
        """The decoded lines, without their ends. Only CR, LF and CR LF end a line."""
        text = self._decoded().removeprefix("\ufeff").removesuffix("\x1a")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if text.count("\n") > 5 * MAX_SIDE:
            raise InputError(f"the file is past the size limit of {5 * MAX_SIDE:,} lines")
        if text.startswith("```"):  # Copied from a Markdown page with its fence.
            text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
        return text.removesuffix("\n").split("\n")

    def _decoded(self) -> str:
        encoding = self.encoding or _wide_encoding(self.data)
        if encoding:
            try:
                return self.data.decode(encoding)
            except LookupError:
                raise InputError(f"--encoding: {encoding!r} is not a text encoding") from None
            except UnicodeError as error:
                raise InputError(f"the text is not {encoding}: {error}") from None
        head = self.data[:4096]
        if len(head.translate(None, _CONTROLS)) < 0.9 * len(head) - 2:
            raise InputError("this is a binary file in no format that ferrers reads")
        try:
            return self.data.decode()
        except UnicodeDecodeError:
            self.notes.append("not UTF-8, so read as Windows-1252 (--encoding names another)")
        text = self.data.decode(errors="surrogateescape")
        legacy = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return text.translate(legacy)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 4 and 8 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def too_many_bytes() -> InputError:
    return InputError(f"the content is past the size limit of {MAX_BYTES >> 30} GiB")


def _require_readable_size(file: IO[bytes]) -> None:
    """Refuse a file of too many bytes, or a table of too many cells, without loading it."""
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    if size > MAX_BYTES:
        raise too_many_bytes()
    if size > MAX_CELLS:
        cells = 0
        file.readline(_CHUNK)  # Perhaps a header.
        while chunk := file.read(_CHUNK):
            cells += max(map(chunk.count, b",;\t "))
            if cells > MAX_CELLS:
                raise InputError(f"the file is past the size limit of {MAX_CELLS:,} cells")
        file.seek(0)


def _drained(file: IO[bytes] | io.BufferedIOBase) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(_CHUNK):
        if content.tell() == 0 and not any(chunk[:4096]):
            raise InputError("this is a binary file in no format that ferrers reads")
        if content.tell() + len(chunk) > MAX_BYTES:
            raise too_many_bytes()
        content.write(chunk)
    return content.getvalue()


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("standard input is closed")
    if hasattr(sys.stdin, "buffer"):
        return _drained(sys.stdin.buffer)
    return sys.stdin.read().encode()


def _unpacked(data: bytes) -> bytes:
    """The content of gzip, bzip2 or xz data; other data as it is."""
    if data.startswith(b"\x1f\x8b"):
        name = "gzip"
    elif data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        name = "bz2"
    elif data.startswith(b"\xfd7zXZ\0"):
        name = "lzma"
    else:
        return data
    try:
        return _drained(import_module(name).open(io.BytesIO(data)))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each of the three has errors of its own.
        raise InputError(f"the compressed data is damaged: {error}") from None
