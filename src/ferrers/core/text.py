"""Plain text that fits a terminal, and labels that are safe and short enough to show."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest

_USUAL_WIDTH, _LEAST_WIDTH, _LEAST_COLUMN = 80, 40, 10
_MAX_LISTED = 30


def screen_width() -> int:
    """The terminal's columns, or 80 if the output goes elsewhere."""
    from shutil import get_terminal_size

    return max(get_terminal_size((_USUAL_WIDTH, 24)).columns, _LEAST_WIDTH)


def printable(label: object) -> str:
    """Text with its control characters spelled out, so that a label cannot drive the terminal."""
    text = str(label)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def span(text: str) -> int:
    """The columns that text takes on a terminal: two for a wide letter, none for an accent."""
    if text.isascii():
        return len(text)
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)


def padding(text: str, width: int) -> str:
    """The blanks that fill `text` up to `width` columns."""
    return " " * (width - span(text))


def wrapped(text: str, width: int) -> list[str]:
    """Lines of at most `width` columns. A list is broken after its commas where it can be."""
    if span(text) <= width:
        return [text]
    lines = [""]
    for piece in _pieces(text, width):
        if lines[-1] and span(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]


def _pieces(text: str, width: int) -> Iterable[str]:
    for item in re.split(r"(?<=, )", text):
        words = [item] if 2 * span(item) <= width else re.split(r"(?<= )", item)
        for word in words:
            yield from [word] if span(word.rstrip()) <= width else word


def paragraph(text: str, indent: str = "") -> str:
    """Text wrapped to the screen, with `indent` before every line but the first."""
    text, width = printable(text), screen_width()
    return text if span(text) <= width else f"\n{indent}".join(wrapped(text, width - len(indent)))


def table(rows: Iterable[Sequence[object]]) -> str:
    """Rows as aligned columns. If they are wider than the screen, the widest columns wrap."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(span, column)) for column in zip(*cells, strict=True)]
    room, cap = screen_width() - 2 * (len(widths) - 1), screen_width()
    while cap > _LEAST_COLUMN and sum(min(width, cap) for width in widths) > room:
        cap -= 1
    widths = [min(width, cap) for width in widths]
    lines = (
        "  ".join(text + padding(text, width) for text, width in zip(line, widths, strict=True))
        for row in cells
        for line in zip_longest(*map(_wrapped_cell, row, widths), fillvalue="")
    )
    return "\n".join(line.rstrip() for line in lines)


def _wrapped_cell(text: str, width: int) -> list[str]:
    indent = text[: min(len(text) - len(text.lstrip()), width // 2)]
    return [indent + line for line in wrapped(text[len(indent) :], width - len(indent))]


def listing(labels: Sequence[str], indices: Iterable[int], most: int = _MAX_LISTED) -> str:
    """Some lines by label, the list cut short if it has more than `most`."""
    chosen = list(indices)
    shown = ", ".join(printable(labels[i]) for i in chosen[:most])
    return shown + (f" and {len(chosen) - most:,} more" if len(chosen) > most else "")


def shortened(labels: Sequence[str], limit: int, gap: str) -> list[str]:
    """The labels in at most `limit` characters, with `gap` for what is left out.

    Labels that differ stay distinct: they keep the place where they begin to differ, or else
    they are numbered.
    """
    tail = limit // 4
    alike = defaultdict(list)
    for label in dict.fromkeys(labels):
        brief = f"{label[: limit - tail - 1]}{gap}{label[len(label) - tail :]}"
        alike[label if len(label) <= limit else brief].append(label)
    texts = {}
    for brief, group in alike.items():
        shared = _common_start(min(group), max(group))
        for label in group:
            plain = len(group) == 1 or len(label) <= limit
            texts[label] = brief if plain else _around(label, shared, limit, gap)
    uses, taken, number = Counter(texts.values()), set(texts.values()), 0
    for label, text in texts.items():
        while uses[text] > 1 and len(label) > limit and texts[label] in taken:
            number += 1
            texts[label] = f"{text[: max(limit - len(str(number)) - 2, 0)]}{gap}#{number}"
    return [texts[label] for label in labels]


def _common_start(first: str, second: str) -> int:
    pairs = enumerate(zip_longest(first, second))
    return next((place for place, (a, b) in pairs if a != b), len(first))


def _around(label: str, place: int, limit: int, gap: str) -> str:
    """The start of a label, and what stands at `place`, from the start of its word if near."""
    head = limit // 3
    room = limit - head - 2
    start = max(label.rfind(" ", 0, place) + 1, place - room // 2, head)
    if len(label) - start <= room + 1:
        return f"{label[:head]}{gap}{label[-room - 1 :]}"
    return f"{label[:head]}{gap}{label[start : start + room]}{gap}"


def rough_time(seconds: float) -> str:
    """A power of ten of seconds, in words that claim no more than the order of magnitude."""
    words = ["a second", "ten seconds", "a minute or two", "a quarter of an hour", "three hours"]
    words += ["a day", "two weeks", "four months", "three years"]
    power = round(math.log10(max(seconds, 1)))
    return f"about {words[power]}" if power < len(words) else "decades or more"
