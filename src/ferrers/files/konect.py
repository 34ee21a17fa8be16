"""KONECT edge lists, whose comments give the kind of network and its size."""

import re

from ferrers.core.errors import InputError
from ferrers.core.matrix import MAX_SIDE
from ferrers.files.options import Options
from ferrers.files.records import Entries, content_lines, index, require_words, value
from ferrers.files.source import Document

_KINDS = {"bip": "two-mode", "sym": "undirected", "asym": "directed"}


def read(document: Document, options: Options) -> Entries:
    lines = content_lines(document.lines, "")
    (_, first), (_, second) = next(lines, (1, "")), next(lines, (2, ""))
    if not (banner := re.match(r"%\s*(bip|sym|asym)\b", first.lower())):
        raise InputError("a KONECT file starts with '% bip', '% sym' or '% asym'")
    document.notes.append(_KINDS[banner[1]])
    edges = [(line, text.split()) for line, text in content_lines(document.lines, "%")]
    for line, words in edges:
        require_words(words, 2, line, "two node numbers")
    if size := re.fullmatch(r"%\s*\d+\s+(\d{1,99})\s+(\d{1,99})", second):
        rows, columns = int(size[1]), int(size[2])
    else:
        rows, columns = (
            max((index(words[end], MAX_SIDE, line) + 1 for line, words in edges), default=0)
            for end in (0, 1)
        )
    if banner[1] != "bip":
        rows = columns = max(rows, columns)
    entries = Entries(rows, columns)
    for line, words in edges:
        row, column = index(words[0], rows, line), index(words[1], columns, line)
        entries.add(row, column, value(words[2], line) if words[2:] else 1, banner[1] == "sym")
    entries.two_mode = banner[1] == "bip"
    numbers = [str(vertex + 1) for vertex in range(max(rows, columns))]
    entries.labels = numbers[:rows], numbers[:columns]
    return entries
