"""DIMACS graphs and formulas: a problem line, then edges `e U V`, arcs `a U V` or clauses."""

import re
from collections.abc import Iterator

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.files.options import Options
from ferrers.files.records import Entries, content_lines, index, require_words, value, whole
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    lines = content_lines(document.lines, "cC%#")
    kind, nodes, declared = _problem(lines, "p edge VERTICES EDGES")
    if "cnf" in kind:
        raise InputError("this is a formula, not a graph or a matrix")
    entries = Entries.of_network(nodes)
    entries.weights_optional = True
    for line, text in lines:
        tag, *words = text.lower().split()
        if tag.isdecimal():  # The PACE challenges leave the tag out.
            tag, words = "e", [tag, *words]
        if tag in ("e", "a"):
            require_words(words, 2, line, f"'{tag} U V'")
            source, target = (index(word, nodes, line) for word in words[:2])
            entries.link(source, target, value(words[2], line) if words[2:] else 1, tag == "e")
        elif tag not in ("n", "v", "d", "x"):
            raise InputError(f"line {line}: {shown(tag)} does not start a DIMACS line")
    # Published files count an edge once or twice, and list it once or twice.
    if (found := len(entries.rows)) < declared and 2 * found != declared:
        raise InputError(f"the file is cut short: it has {found:,} of {declared:,} edges")
    if found not in (declared, 2 * declared):
        document.notes.append(f"{found:,} edges are listed, but {declared:,} declared")
    return entries


def read_clauses(document: Document) -> tuple[int, list[list[int]]]:
    """The declared number of variables, and the clauses."""
    lines = content_lines(document.lines, "cC#")
    kind, variables, declared = _problem(lines, "p cnf VARIABLES CLAUSES")
    if kind != "cnf":
        raise InputError(f"expected a formula, 'p cnf ...', not 'p {kind[:20]}'")
    clauses: list[list[int]] = [[]]
    for line, text in lines:
        if text == "%":  # The SATLIB files end this way.
            break
        for word in text.replace("\N{MINUS SIGN}", "-").split():
            if whole(re.sub("^[-+]", "", word), line, "a literal") > variables:
                raise InputError(f"line {line}: literal {word} is beyond the {variables} declared")
            if int(word):
                clauses[-1].append(int(word))
            else:
                clauses.append([])
    if not clauses[-1]:
        clauses.pop()
    if (found := len(clauses)) != declared:
        raise InputError(f"{declared:,} clauses are declared, but {found:,} follow, ended by 0")
    return variables, clauses


def _problem(lines: Iterator[tuple[int, str]], form: str) -> tuple[str, int, int]:
    line, text = next(lines, (0, ""))
    if not line:
        raise InputError(f"the file is empty, or has only comments; expected '{form}'")
    words = text.lower().split()
    if len(words) != 4 or words[0] != "p":
        raise InputError(f"line {line}: expected '{form}', not {shown(text)}")
    return words[1], whole(words[2], line, "a count"), whole(words[3], line, "a count")
