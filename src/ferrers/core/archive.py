"""Zip archives of one JSON document and its larger parts: proofs and checkpoints.

Nothing in an archive is unpickled or run. docs/proof-format.md describes the layout.
"""

import json
import os
import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np

from ferrers.core.atomic import replacing
from ferrers.core.errors import CheckError, InputError

MAX_DOCUMENT, MAX_TOTAL = 2**26, 2**30  # Bytes, once unpacked.
_INLINE = 200  # Longer arrays go into a part.
_TYPES = {"int8.bin": "<i1", "int32.bin": "<i4", "int64.bin": "<i8"}


def write_archive(path: str | os.PathLike[str], name: str, document: Mapping[str, Any]) -> None:
    """Write a document in which arrays, bytes, and functions that give values may stand."""
    parts: dict[str, bytearray] = {}

    def encode(value: Any) -> Any:
        if callable(value):
            return value()
        if isinstance(value, bytes):
            parts[part := f"text-{len(parts)}.txt"] = bytearray(value)
            return {"part": part}
        if value.size <= _INLINE:
            return value.tolist()
        most = max(int(value.max()), -1 - int(value.min()))
        part = next(part for part, kind in _TYPES.items() if most <= np.iinfo(kind).max)
        data, numbers = parts.setdefault(part, bytearray()), value.astype(_TYPES[part])
        start = len(data) // numbers.itemsize
        data += numbers.tobytes()
        return {"part": part, "start": start, "count": value.size}

    text = json.dumps(document, default=encode, separators=(",", ":"))
    with replacing(path) as draft, draft.open("wb") as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for part, data in {name: text.encode(), **parts}.items():
                archive.writestr(part, bytes(data))
        file.flush()
        if draft.is_file():
            os.fsync(file.fileno())  # The old file must not go before the new one is safe.


def read_archive(path: str | os.PathLike[str], name: str, version: int) -> dict[str, Any]:
    """The document, with its parts as flat arrays and bytes. CheckError if it is damaged."""
    what = name.removesuffix(".json")
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            document = _document(file, name)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except CheckError as error:
        raise CheckError(f"{path} is not a whole {what} file: {error}") from None
    if not isinstance(document, dict) or document.get("format") != f"ferrers-{what}":
        raise CheckError(f"{path} is not a {what} file")
    if document.get("version") != version:
        found = str(document.get("version"))[:20]
        raise CheckError(f"{path} has {what} format {found}, but this ferrers reads {version}")
    return document


def _document(file: Any, name: str) -> Any:
    parts: dict[str, bytes] = {}

    def decode(value: dict[str, Any]) -> Any:
        if "part" not in value:
            return value
        if (part := value["part"]) not in parts:
            parts[part] = _read(archive, part)
        if part not in _TYPES:
            return parts[part]
        if min(value["start"], value["count"]) < 0:
            raise ValueError("an array has a negative place")
        size = np.dtype(_TYPES[part]).itemsize
        return np.frombuffer(parts[part], _TYPES[part], value["count"], value["start"] * size)

    try:
        with zipfile.ZipFile(file) as archive:
            total = sum(entry.file_size for entry in archive.infolist())
            if total > MAX_TOTAL or archive.getinfo(name).file_size > MAX_DOCUMENT:
                raise ValueError(f"it unpacks to {total:,} bytes, which is past the size limit")
            return json.loads(_read(archive, name), object_hook=decode)
    except RecursionError:
        raise CheckError("it is nested too deeply") from None
    except Exception as error:  # The zip and JSON readers have errors of many kinds.
        raise CheckError(str(error)[:200]) from None


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    """A part, read no further than the size that it states, and checked against its sum."""
    entry = archive.getinfo(name)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{name} is neither stored nor deflated")
    with archive.open(entry) as part:
        return part.read(entry.file_size + 1)
