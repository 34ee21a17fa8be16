"""Split the lines of a text table into cells.

The csv module is not used because it hides which cells were quoted, and quotes are how R and
ferrers itself tell a numeric label from a number.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ferrers.core.errors import InputError
from ferrers.files.cells import TEXT, meaning, tidied, unguarded
from ferrers.files.grid import Grid, GridBuilder

_SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "blank"}
_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_BARE = r"[01?]{2,}|[xX.?]{2,}|0\d+"
_SAMPLE_LINES, _SAMPLE_WIDTH, _MAX_LABEL_LINES = 60, 2000, 20


def read_grid(
    lines: list[str], notes: list[str], separator: str | None = None, bare: bool = True
) -> Grid:
    """The cells of a text table. `bare` allows rows of digits without separators."""
    start = next((i for i, line in enumerate(lines) if line.strip()), len(lines))
    if start < len(lines) and (declared := re.match(r'"?sep=([\t -~])"?[,;\s]*$', lines[start])):
        separator, start = declared[1], start + 1
    sample = _sample(lines, start)
    separator = separator or _separator(sample)
    while start < len(lines) and _is_comment(lines[start], separator):
        start += 1
    stop = len(lines)
    while stop > start and _is_comment(lines[stop - 1], separator):
        stop -= 1
    lines, builder = lines[:stop], GridBuilder()
    if bare and separator == " " and _has_bare_rows(sample):
        notes.append("one cell a character")
        _add_bare_rows(builder, lines, start)
    else:
        if separator == " ":
            lines = _without_flags(lines, notes)
        name = _SEPARATORS.get(separator, repr(separator))
        notes.append(f"{name}-separated")
        _add_rows(builder, lines, start, separator)
    return builder.finish(clean, separator)


def clean(token: str) -> tuple[str, bool]:
    """A token's text, and whether it was quoted."""
    word = tidied(token)
    if len(word) > 1 and word[0] == word[-1] == '"':
        inner = token.strip()[1:-1].replace('""', '"')
        return unguarded(inner), bool(inner.strip())
    return unguarded(word), False


def _is_comment(line: str, separator: str) -> bool:
    if not line.strip():
        return separator == " " or separator not in line
    if separator == " ":
        return line[0] == "%" or line.split(None, 1)[0].strip("#") == ""
    return line[0] in "#%" and separator not in line


def _sample(lines: list[str], start: int) -> list[str]:
    """The first lines that hold anything, cut short, with each quoted cell reduced to a digit."""
    filled = (line for line in islice(lines, start, None) if line.strip())
    sample = list(islice(filled, _SAMPLE_LINES))
    sample = [line for line in sample if not line.startswith(("# ", "% "))] or sample
    text = "\n".join(sample)
    if '"' in text:
        text = re.sub(rf"(?<![^\s,;|]){_QUOTED}", "1", text)
    if "[1,]" in text:  # How R prints a matrix.
        text = re.sub(r"\[\d*,\d*\]", "1", text)
    return [line[:_SAMPLE_WIDTH] for line in text.split("\n")]


def separator_of(lines: list[str]) -> str:
    return _separator(_sample(lines, 0))


def _separator(sample: list[str]) -> str:
    """The separator that turns the most lines into a label and values; ties go to the rarer."""

    def gives_values(line: str, separator: str) -> bool:
        first, *cells = line.split(None if separator == " " else separator, 9)[:9] or [""]
        if separator == " " and ("," in first or ";" in first):
            return False
        return bool(cells) and all(meaning(cell)[0] != TEXT for cell in cells)

    common = [s for s in "\t;,|" if 2 * sum(s in line for line in sample) >= len(sample)]
    if not common:
        # Titles may outnumber the rows of a small table, and so may ragged rows of one cell.
        rows = sample[-1:] if any(" " in line.strip() for line in sample) else sample
        return next((s for s in "\t;," if any(gives_values(row, s) for row in rows)), " ")
    scores = {s: sum(gives_values(line, s) for line in sample[-12:]) for s in (*common, " ")}
    best = max(common, key=scores.__getitem__)
    return " " if scores[" "] and not scores[best] else best


def _has_bare_rows(sample: list[str]) -> bool:
    """Whether most lines are like `0110` or `wren 0110`."""
    rows = [line.split() for line in sample]
    runs = [row[-1] for row in rows if 0 < len(row) <= 2 and re.fullmatch(_BARE, row[-1])]
    if not runs or len(runs) < max(len(rows) / 2, len(rows) - 2 - len(rows) // 4):
        return False
    if any(not run.isdigit() or run[0] == "0" for run in runs):
        return True
    # Without a leading zero, 10 and 11 may well be counts.
    return all(len(row) == 1 for row in rows) if len(runs[0]) == 2 else len(runs[0]) > 2


def _add_bare_rows(builder: GridBuilder, lines: list[str], start: int) -> None:
    on_top = True
    for number, line in enumerate(islice(lines, start, None), start + 1):
        if not (tokens := line.split()):
            continue
        run = tokens[-1]
        if on_top and number < start + 3 and re.fullmatch(r"\s*[1-9]\d*\s+[1-9]\d*\s*", line):
            following = next((text for text in lines[number:] if text.strip()), "")
            if len(following.split()) == 1:
                builder.add(number, tokens)
                continue
        if on_top and (len(tokens) > 2 or 2 * sum(c in "01?xX." for c in run) < len(run)):
            builder.add(number, [line])
            continue
        on_top = False
        builder.add(number, tokens[:-1], "\n".join(run))


def _without_flags(lines: list[str], notes: list[str]) -> list[str]:
    """The lines without the `*` that ends some rows of a table of digits, as a mere flag."""
    flagged = [line.rstrip() for line in lines if "*" in line]
    if not flagged or not all(re.fullmatch(r"[\d\s]+\s\*", line) for line in flagged):
        return lines
    width = len(flagged[0].split()) - 1
    if not any("*" not in line and len(line.split()) == width for line in lines):
        return lines
    notes.append(f"ignored the * that ends {len(flagged)} of the rows")
    return [line.replace("*", "") for line in lines]


def _add_rows(builder: GridBuilder, lines: list[str], start: int, separator: str) -> None:
    numbered = enumerate(islice(lines, start, None), start + 1)
    for number, line in numbered:
        if not line or (line.isspace() and (separator == " " or separator not in line)):
            continue
        if separator == " ":
            line = line.strip()
        elif separator == "|" and re.fullmatch(r"[|:\s]*---[-|:\s]*", line):
            continue
        # The usual row has no quotes, or only those of its label.
        cut = line.find(separator, line.rfind('"') + 1)
        head, rest = (line, None) if cut < 0 else (line[:cut], line[cut + 1 :])
        if '"' in head and not (head.count('"') == 2 and head[0] == head[-1] == '"'):
            builder.add(number, _quoted_row(line, number, numbered, separator))
        elif separator == " ":
            tokens = [head] if '"' in head else head.split()
            builder.add(number, tokens, rest and "\n".join(rest.split()))
        else:
            builder.add(number, [head], rest, separator)


def _quoted_row(
    line: str, number: int, following: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """The tokens of a row with quotes. A quoted cell may go on in the following lines."""
    if separator == " ":
        pattern = rf"{_QUOTED}(?!\S)|\S+"
    else:
        mark = re.escape(separator)
        pattern = rf"(?:^|{mark})( *{_QUOTED} *(?={mark}|\Z)|[^{mark}]*)"
    joined: Counter[int] = Counter()
    while True:
        # The leading blank keeps an empty first cell from being skipped.
        tokens: list[str] = re.findall(pattern, " " + line)
        opened = next((place for place, token in enumerate(tokens) if _is_open(token)), None)
        if opened is None:
            return tokens
        more = next(following, None)
        joined[opened] += 1
        if more is None or joined[opened] > _MAX_LABEL_LINES:
            raise InputError(f"line {number}: a quote is opened and never closed")
        line += "\n" + more[1]


def _is_open(token: str) -> bool:
    return token.count('"') % 2 == 1 and token.lstrip(" ").startswith('"')
