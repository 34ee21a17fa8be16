"""Pajek networks. NetworkX's reader knows neither two modes nor the list sections."""

from collections.abc import Iterator
from typing import TypeAlias

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.files.cells import NUMBER, meaning
from ferrers.files.options import Options
from ferrers.files.records import (
    Entries,
    content_lines,
    index,
    require_words,
    value,
    whole,
    words_of,
)
from ferrers.files.source import Document

Lines: TypeAlias = list[tuple[int, str]]

_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist")


class _Network:
    """With two modes, the first vertices are the rows and the others the columns."""

    def __init__(self, line: int, words: list[str]) -> None:
        require_words(words, 2, line, "'*Vertices N'")
        self.size = whole(words[1], line, "the number of vertices")
        self.first_mode = whole(words[2], line, "the first mode's size") if words[2:] else 0
        self.entries = Entries.of_network(self.size, self.first_mode)
        self.names = [str(vertex + 1) for vertex in range(self.size)]

    def name_vertices(self, lines: Lines) -> None:
        for line, text in lines:
            number, *words = words_of(text)
            vertex = index(number, self.size, line)
            self.names[vertex] = words[0] if words else self.names[vertex]

    def add_links(self, section: str, lines: Lines) -> None:
        for line, text in lines:
            words, number = text.split(), 1.0
            if words[0].endswith(":"):  # The number of a relation.
                words = words[1:]
            if section.endswith("list"):
                require_words(words, 1, line, "a vertex and its neighbours")
            else:
                require_words(words, 2, line, "two vertex numbers")
                if words[2:] and meaning(words[2])[0] == NUMBER:
                    number = value(words[2], line)
                words = words[:2]
            source, *targets = (index(word.lstrip("-"), self.size, line) for word in words)
            for target in targets:
                if self.first_mode and (source < self.first_mode) == (target < self.first_mode):
                    raise InputError(f"line {line}: {source + 1} and {target + 1} are of one mode")
                self.entries.link(source, target, number, section.startswith("*edges"))

    def add_matrix(self, start: int, lines: Lines) -> None:
        rows, columns = self.entries.shape
        count = 0
        for line, text in lines:
            for word in text.split():
                if word != "0" and count < rows * columns:
                    self.entries.add(*divmod(count, columns), value(word, line))
                count += 1
        if count != rows * columns:
            raise InputError(f"line {start}: the matrix has {count} cells, not {rows} x {columns}")


def read(document: Document, options: Options) -> Entries:
    network = None
    for line, words, lines in _sections(document):
        section = words[0].lower()
        if network is None and section == "*vertices":
            network = _Network(line, words)
            network.name_vertices(lines)
        elif network is not None and section in _LINKS:
            network.add_links(section, lines)
        elif network is not None and section == "*matrix":
            network.add_matrix(line, lines)
        elif network is not None and section in ("*network", "*partition", "*vector", "*cluster"):
            document.notes.append(f"ignored everything from {words[0]} in line {line}")
            break
        elif section != "*network":
            raise InputError(f"line {line}: the section {shown(words[0])} is not expected here")
    if network is None:
        raise InputError("a Pajek network starts with '*Vertices N'")
    network.entries.name(network.names)
    document.notes.append("two-mode" if network.first_mode else "one-mode")
    return network.entries


def _sections(document: Document) -> Iterator[tuple[int, list[str], Lines]]:
    """Each section's line number, the words of that line, and its other lines."""
    start, heading = 0, ""
    lines: Lines = []
    for line, text in content_lines(document.lines, "%#"):
        if text[0] != "*":
            lines.append((line, text))
            continue
        if heading:
            yield start, heading.split(), lines
        start, heading, lines = line, text, []
    if heading:
        yield start, heading.split(), lines
