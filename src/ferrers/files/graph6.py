"""graph6 and sparse6, one graph a file."""

import re
from typing import Any

import networkx

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.matrix import require_size
from ferrers.files.detect import GRAPH6
from ferrers.files.networks import parsed
from ferrers.files.options import Options
from ferrers.files.records import Entries, content_lines
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    (line, text), *others = list(content_lines(document.lines, "")) or [(1, "")]
    if not (match := re.fullmatch(GRAPH6, text)):
        raise InputError(f"line {line}: {shown(text)} is not graph6")
    if others:
        raise InputError(f"line {others[0][0]}: a file holds one graph, not {len(others) + 1:,}")
    sparse, code = match.groups()
    # The size is one digit to the base 64, or three after a tilde, or six after two.
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code[0] == "~" else (0, 1)
    size = sum((ord(digit) - 63) << 6 * i for i, digit in enumerate(code[start:stop][::-1]))
    if size:
        require_size(size, size)
    if len(code) < stop or not (sparse or len(code) == stop + (size * (size - 1) // 2 + 5) // 6):
        raise InputError(f"{shown(text)} has the wrong length for graph6 with {size:,} vertices")
    decode: Any = networkx.from_sparse6_bytes if sparse else networkx.from_graph6_bytes
    return parsed(lambda: decode((sparse + code).encode()), options.threshold, document.notes)
