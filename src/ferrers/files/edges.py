"""Edge lists, which may hold what a table may not: comments anywhere, and lone vertices."""

import re

import numpy as np

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.files.cells import NUMBER, TEXT
from ferrers.files.delimited import read_grid, separator_of
from ferrers.files.grid import Grid
from ferrers.files.options import Options
from ferrers.files.roles import named_ends
from ferrers.files.source import Document

_MAX_TITLES = 4


def read_edge_grid(document: Document, options: Options) -> tuple[Grid, Options]:
    """The cells of an edge list, and the options that remain once a size line is used up."""
    text = "\n".join(document.lines)
    if "#" in text or "%" in text:  # In a matrix, #climate is a label.
        comment = r"[#%].*" if options.wanted else r"[#%]+( .*)?"
        text = re.sub(rf"(?m)^[ \t]*{comment}$|[ \t]#( .*)?$", "", text)
    lines = [_without_attributes(line) if line[-1:] == "}" else line for line in text.split("\n")]
    if options.header is not False and _use_size_line(lines, options.header, document.notes):
        options = options._replace(header=False)
    pairs = [line for line in lines[:1000] if re.search(r"\S[\s;,|]", line.rstrip())]
    if (separator := separator_of(pairs)) != " ":
        two_numbers = re.compile(r"^([0-9]+)[\s;,|]+([0-9]+)$")
        lines = [x if separator in x else two_numbers.sub(rf"\1{separator}\2", x) for x in lines]
    return read_grid(lines, document.notes, separator, not (pairs or options.format)), options


def _without_attributes(line: str) -> str:
    """A line of NetworkX's `write_edgelist`, with its dictionary cut down to the weight."""
    if not (start := re.search(r"[\s,;]\{('|\})", line)):
        return line
    weight = re.search(r"'weight': (?:np\.\w+\()?([^,})]+)", line)
    return line[: start.start()] + (start[0][0] + weight[1] if weight else "")


def _use_size_line(lines: list[str], stated: bool | None, notes: list[str]) -> bool:
    """Replace a first line "vertices edges" by the vertices that no edge names."""
    filled = [at for at, line in enumerate(lines) if line.strip()]
    top = re.split(r"[\s,;]+", lines[filled[0]].strip()) if filled[1:] else [""]
    if not re.fullmatch(r"([1-9][0-9]{0,4})(( \1)? " + f"{len(filled) - 1})?", " ".join(top)):
        return False
    edges = [re.split(r"[\s,;]+", lines[at].strip())[:2] for at in filled[1:]]
    named = {word for edge in edges for word in edge}
    declared = [str(vertex + ("0" not in named)) for vertex in range(int(top[0]))]
    enough = len(declared) <= len(named) * min(len(top), 2) or stated
    if not (enough and named <= set(declared) and all(len(edge) == 2 for edge in edges)):
        return False
    tails = [int(edge[0]) for edge in edges]
    out_of_order = len(tails) > 2 and tails == sorted(tails) and int(top[0]) > tails[0]
    if not (stated or len(top) != 2 or named.isdisjoint(top) or out_of_order):
        notes.append(f"line {filled[0] + 1} was read as an edge; if it is the size, use --header")
        return False
    notes.append(f"line {filled[0] + 1} gives the size (--no-header makes it part of the graph)")
    lines[filled[0]] = ""
    lines += [vertex for vertex in declared if vertex not in named]
    return True


def without_titles(grid: Grid, notes: list[str]) -> Grid:
    """The list without the lines above its heading, above its numbers, or of prose."""
    grid = grid.without_blank_lines()
    top = [list(filter(None, grid.texts(row))) for row in grid.codes[: _MAX_TITLES + 1]]
    start = next((i for i, row in enumerate(top) if named_ends(row) and "u" not in row), None)
    if start is None:
        worded = np.flatnonzero((grid.kinds[grid.codes[:, :2]] == TEXT).any(1))
        numbered = 0 < len(worded) == worded[-1] + 1 < len(top)
        start = len(worded) if numbered else int(len(top) > 1 and _is_prose(grid, top[0]))
        words = [word for row in top[:start] for word in row]
        # A name that comes twice, or beside a number, is a vertex's.
        beside = (grid.kinds[grid.codes[:start, :2]] == NUMBER).any()
        if numbered and (len(set(words)) < len(words) or beside):
            start = 0
        elif numbered and len(top[start - 1]) == len(top[start]) > 1:
            start -= 1  # A header.
    if start:
        notes.append(f"skipped the title {shown(' '.join(top[0]))}")
    return grid.rows(slice(start, None)).without_blank_lines()


def _is_prose(grid: Grid, words: list[str]) -> bool:
    if grid.separator == " ":
        return len(words) > max(2, grid.lengths[1:].max()) and grid.kinds[grid.codes[0, 2]] == TEXT
    others = grid.texts(grid.codes[1:, 0])
    return len(words) == 1 and " " in words[0] and not any(" " in word for word in others)


def lists_edges(grid: Grid, options: Options) -> bool:
    """Whether a graph in no stated format is an edge list, or else a matrix. Others are refused."""
    grid = without_titles(grid, [])
    if options.columns is not None or named_ends(grid.texts(grid.codes[0])):
        return True
    written, kinds = grid.written[grid.codes], grid.kinds[grid.codes]
    full = grid.shape[1] > 2 and grid.shape[0] > 1 and (grid.lengths[1:] == grid.lengths[-1]).all()
    if full and (grid.shape[1] > 3 or (grid.numbers[grid.codes[:, 2]] == 0)[written[:, 2]].any()):
        return False
    if full and not written[0, 0]:
        return False
    # The keywords and brackets of another format are no vertices.
    syntax = np.array([bool(re.fullmatch(r"[\W_]+|[*<{\[@].*|.*[:;={]", w)) for w in grid.words])
    odd = np.asarray(syntax[grid.codes[:, :2]].any(1) | written[:, 3:].any(1))
    headed = int(grid.shape[0] > 1 and (kinds[1:, 2:3] == NUMBER).any())
    odd[headed:] |= (kinds[headed:, 2:3] == TEXT).any(1)
    if odd.any():
        found = shown(" ".join(filter(None, grid.texts(grid.codes[odd.argmax()]))))
        raise InputError(
            f"line {grid.lines[odd.argmax()]}: expected two vertices and perhaps a weight, not "
            f"{found}; if this is an edge list all the same, use --format edges"
        )
    return True
