"""UCINET's DL language: full and half matrices, edge lists and node lists."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from ferrers.core.errors import InputError, unknown_name
from ferrers.core.headings import shown
from ferrers.files.options import Options
from ferrers.files.records import Entries, index, value, words_of
from ferrers.files.source import Document

Lines: TypeAlias = list[tuple[int, list[str]]]

_FORMS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
}
_SIDE = r"(?:(row|col|column|matrix|level)\s+)?"
# A line of settings may also follow the labels.
_SETTING = r"(?im)^[ \t]*(?:(?:format|diagonal|n[rcm]?)[ \t]*=|diagonal[ \t]+(?:absent|present)).*"
_EMBEDDED = rf"(?i)\b{_SIDE}labels\s*[=:]?\s*embedded\b:?"


class _Side:
    """The rows or the columns: their labels, which the data may introduce one by one."""

    def __init__(self, size: int, labels: list[str], embedded: bool) -> None:
        if len(labels) > size or (0 < len(labels) < size and not embedded):
            raise InputError(f"there are {len(labels)} labels for {size} rows or columns")
        self.size, self.labels, self.embedded = size, labels, embedded
        self.places = {label.lower(): place for place, label in enumerate(labels)}

    def place(self, word: str, line: int) -> int:
        if not self.embedded:
            return index(word, self.size, line)
        if word.lower() not in self.places:
            if len(self.labels) == self.size:
                raise InputError(f"line {line}: {shown(word)} is a label beyond the {self.size}")
            self.places[word.lower()] = len(self.labels)
            self.labels.append(word)
        return self.places[word.lower()]

    def all_labels(self) -> list[str]:
        return self.labels + [str(place + 1) for place in range(len(self.labels), self.size)]


def read(document: Document, options: Options) -> Entries:
    head, lines = _split(document)
    embedded = {side.lower()[:3] for side in re.findall(_EMBEDDED, head)}
    settings, *parts = re.split(rf"(?i)\b{_SIDE}labels\s*:", re.sub(_EMBEDDED, " ", head))
    settings = "\n".join([settings, *re.findall(_SETTING, head)])
    labels = {
        (side or "").lower()[:3]: words_of(re.sub(_SETTING, "", text), ",")
        for side, text in zip(parts[::2], parts[1::2], strict=True)
    }
    sizes = re.findall(r"\b(n[rcm]?)\s*[=,\s]\s*(\d{1,99})", settings.lower())
    size = {key: int(number) for key, number in sizes}
    if size.get("nm", 1) != 1:
        raise InputError(f"the file holds {size['nm']} matrices; save the one to read on its own")
    if "n" not in size and not size.keys() >= {"nr", "nc"}:
        raise InputError("a DL file gives its size, as in 'DL N=5' or 'DL NR=5 NC=3'")
    entries = Entries(*(size.get(key, size.get("n", 0)) for key in ("nr", "nc")))
    rows, columns = (
        _Side(count, list(labels.get(key) or labels.get("", [])), bool(embedded & {key, ""}))
        for key, count in zip(("row", "col"), entries.shape, strict=True)
    )
    form = _form(head)
    diagonal = not re.search(r"(?i)diagonal\s*=?\s*absent", settings)
    if (form[-1] in "1f" or not diagonal) and rows.size != columns.size:
        raise InputError(f"this {form} must be square, not {rows.size} x {columns.size}")
    if form[-1] == "1":
        columns = rows
    if form[-1] in "12":
        _add_lists(entries, lines, rows, columns, form.startswith("node"))
    else:
        _add_matrix(entries, lines, rows, columns, form, diagonal)
    entries.two_mode = "n" not in size or form[-1] == "2" or None
    entries.labels = rows.all_labels(), columns.all_labels()
    return entries


def _split(document: Document) -> tuple[str, Lines]:
    """The text before `DATA:`, and the words of each line after it."""
    text = "\n".join(document.lines)
    if not (data := re.search(r"(?i)\bdata\s*:", text)):
        raise InputError("a DL file has its values after 'DATA:'")
    numbered = enumerate(text[data.end() :].split("\n"), text.count("\n", 0, data.end()) + 1)
    lines = [(line, words) for line, row in numbered if (words := words_of(row, ","))]
    return text[: data.start()], lines


def _form(head: str) -> str:
    stated = re.search(r"\bformat\s*[=\s]\s*(\w+)", head.lower())
    form = _FORMS.get(stated[1], stated[1]) if stated else "fullmatrix"
    if form not in _FORMS.values():
        raise unknown_name("DL format", form, _FORMS.values())
    return form


def _add_lists(entries: Entries, lines: Lines, rows: _Side, columns: _Side, nodes: bool) -> None:
    for line, words in lines:
        row = rows.place(words[0], line)
        if nodes or len(words) == 1:
            for word in words[1:]:
                entries.add(row, columns.place(word, line))
        else:
            entries.add(row, columns.place(words[1], line), value([*words, "1"][2], line))


def _add_matrix(
    entries: Entries, lines: Lines, rows: _Side, columns: _Side, form: str, diagonal: bool
) -> None:
    words: Iterator[tuple[str, int]] = ((word, line) for line, row in lines for word in row)

    def following() -> tuple[str, int]:
        if (word := next(words, None)) is None:
            raise InputError(f"the data is cut short of {rows.size} x {columns.size} values")
        return word

    if columns.embedded:
        columns.labels = [following()[0] for _ in range(columns.size)]
    if rows.embedded:
        rows.labels = []
    for row in range(rows.size):
        if rows.embedded:
            rows.labels.append(following()[0])
        first = row if form == "upperhalf" else 0
        for column in range(first, row + 1 if form == "lowerhalf" else columns.size):
            if (diagonal or row != column) and (number := value(*following())):
                entries.add(row, column, number, form != "fullmatrix")
    if extra := next(words, None):
        raise InputError(
            f"line {extra[1]}: there are more than {rows.size} x {columns.size} values"
        )
