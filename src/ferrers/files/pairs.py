"""Long tables and edge lists: one line a pair of labels, perhaps with a value."""

import re
from array import array

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.errors import InputError
from ferrers.files.cells import ANSWER, CROSS, NUMBER, TEXT, shown
from ferrers.files.grid import Codes, Grid
from ferrers.files.layout import announces_labels
from ferrers.files.options import EDGE_FORMATS, Options, chosen_columns
from ferrers.files.records import Entries
from ferrers.files.suspects import require_values

_ENDS = (
    r"(source|src|from|head|tail|u|ego|sender|(node|vertex|v)[\W_]?[1a])\n"
    r"(target|dst|dest|to|head|tail|v|alter|receiver|(node|vertex|v)[\W_]?[2b])"
)
_HEADINGS = (
    ("source", "target"),
    ("from", "to"),
    ("tail", "head"),
    ("lower", "upper"),
    ("left", "right"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
)
_SIDES = (
    r"(col|column|attribute|variable|plant|pollinator|host|parasite|actor|event|user|person|"
    r"woman|women|type|feature|product|transaction|var[12])s?"
)
_VALUES = r"(.*[\W_])?(weight|value|count|abundance|freq|frequency|cover|presence|present|n)s?"
_MODES = {
    "long": "pairs of a row and a column",
    "graph": "edges of an undirected graph",
    "digraph": "arcs of a directed graph",
}
_OTHERWISE = {
    "long": "--format graph or digraph",
    "graph": "--format digraph or long",
    "digraph": "--format graph or long",
}


def without_index(grid: Grid) -> Grid:
    """The grid without the nameless column of line numbers that pandas and R put first."""
    if grid.shape[1] < 3 or grid.shape[0] < 2 or grid.written[grid.codes[0, 0]]:
        return grid
    index, first = grid.codes[1:, 0], grid.codes[1:, 1]
    named = _is_worded(grid, first) or re.fullmatch(
        _ENDS, "\n".join(grid.texts(grid.codes[0, 1:3]))
    )
    return grid.columns(slice(1, None)) if named and _are_identifiers(grid, index) else grid


def holds_pairs(grid: Grid) -> bool:
    """Whether a table lists pairs. One that may as well be a matrix is refused."""
    body, width = grid.codes[1:], grid.shape[1]
    if not grid.written[grid.codes[0, :2]].all() or grid.written[body[:, :2]].mean() < 0.8:
        return False
    names = [word.lower() for word in grid.texts(grid.codes[0, :3])]
    if re.fullmatch(_ENDS, "\n".join(names[:2])):
        return True
    worded = [_is_worded(grid, body[:, column]) for column in range(width)]
    repeats = int(grid.used(body[:, 0]).sum()) < len(body) or grid.codes[0, 0] in body[:, 0]
    distinct = len(np.unique(_keys(grid, grid.codes))) > 0.8 * len(grid.codes)
    if worded[1]:
        values = width - 2 - sum(worded[2:])
        # Several columns of varied words are categories, unless the header says otherwise.
        varied = any(worded[j] and (body[:, j] != body[0, j]).any() for j in range(2, width))
        linked = bool(grid.used(grid.codes[:, 0])[grid.codes[:, 1]].any())
        evident = not varied and (repeats or (worded[0] and (width == 2 or linked)))
        return values <= 1 and (evident or (_names_sides(names) and (repeats or width == 2)))
    if width > 3 or not _are_identifiers(grid, body[:, 1]):
        return False
    if _names_sides(names) and repeats and (width == 2 or re.fullmatch(_VALUES, names[2])):
        return True
    if worded[0]:
        doubtful = repeats and distinct
        if doubtful and width == 2 and 2 * grid.used(body[:, 0]).sum() <= len(grid.codes):
            return True
    else:
        doubtful = distinct and _may_be_numbered_edges(grid, repeats)
    if doubtful:
        raise InputError(
            f"these {width} columns could be a matrix of counts or a list of pairs; say which "
            "with --format: table, long (rows and columns), graph or digraph (one set of nodes)"
        )
    return False


def _is_worded(grid: Grid, codes: Codes) -> bool:
    kinds = grid.kinds[codes[grid.written[codes]]]
    named = (kinds == TEXT).any() or {CROSS, ANSWER} <= set(kinds.tolist())  # As in x, y.
    return bool(named and 2 * (kinds >= CROSS).sum() > len(kinds))


def _are_identifiers(grid: Grid, codes: Codes) -> bool:
    numbers = grid.numbers[codes]
    whole = (grid.kinds[codes] == NUMBER) & (numbers == np.floor(numbers)) & (numbers >= 0)
    return bool(whole.all())


def _names_sides(names: list[str]) -> bool:
    return all(announces_labels(name) or re.fullmatch(_SIDES, name) for name in names[:2])


def _keys(grid: Grid, body: Codes) -> Ints:
    return body[:, 0].astype(np.int64) * len(grid.words) + body[:, 1]


def _may_be_numbered_edges(grid: Grid, repeats: bool) -> bool:
    headed = grid.kinds[grid.codes[0, 0]] != NUMBER
    body = grid.codes[int(headed) :]
    if not _are_identifiers(grid, body[:, 0]) or len(body) < 1 + grid.shape[1]:
        return False
    if (headed or grid.shape[1] == 3) and (not repeats or (grid.numbers[body[:, 2:]] == 0).any()):
        return False
    ends = grid.numbers[body[:, :2]]
    if ends.min() == 0 and (ends[:, 0] == ends[:, 1]).any() and (np.diff(ends[:, 0]) < 0).any():
        return False
    nodes = np.unique(ends)
    return len(body) >= 10 or bool(nodes[0] <= 1 and np.ptp(nodes) == len(nodes) - 1)


def named_ends(names: list[str]) -> list[int]:
    """The columns that a header names as the two ends of each link, such as source and target."""
    lower = [name.lower() for name in names]
    for tail, head in _HEADINGS:
        if tail in lower and head in lower:
            return [lower.index(tail), lower.index(head)]
    return [0, 1] if re.fullmatch(_ENDS, "\n".join(lower[:2])) else []


def from_pairs(grid: Grid, options: Options, notes: list[str]) -> Entries:
    """The entries of a list of pairs; `options.format` says if the two sides are one set."""
    links = options.format in EDGE_FORMATS
    if grid.shape[1] < 2 and options.wanted:
        grid = grid.columns([0, 0])
        grid.codes[:, 1] = 0
    elif grid.shape[1] < 2:
        raise InputError("a list of pairs needs two columns, but there is one")
    header = _has_header(grid, options, notes) if options.header is None else options.header
    names = grid.texts(grid.codes[0]) if header else None
    if header and options.wanted:
        notes.append(f"line {grid.lines[0]} names the columns")
    grid = grid.rows(slice(int(header), None))
    if not grid.shape[0]:
        raise InputError("the list is empty: no pairs follow its header")
    chosen = _columns(grid, names, options, notes)
    grid = grid.columns(chosen)
    written = grid.written[grid.codes]
    paired = written[:, 1:].any(1) | (not links)  # The other lines name a lone vertex.
    written[~paired, 1] = True
    if not written[:, :2].all():
        raise InputError(f"{grid.where(*divmod(int(written[:, :2].argmin()), 2))} has no label")
    # Two tokens can spell one label: with and without quotes, or with blanks around it.
    code_of = {word: code for code, word in enumerate(grid.words)}
    mentions = np.array([code_of[word] for word in grid.words], np.intc)[grid.codes[:, :2]]
    ends, numbers = _summed(grid, mentions[paired], _values(grid, options)[paired], notes)
    mode = _mode(grid, ends, options.format, names and [names[i].lower() for i in chosen])
    if not options.wanted:
        otherwise = "" if options.format == mode else f" (else {_OTHERWISE[mode]})"
        notes.append(_MODES[mode] + otherwise)
    mentions[~paired, 1] = mentions[~paired, 0]
    sides = (mentions[:, 0], ends[:, 1]) if mode == "long" else (mentions.ravel(),)
    numbered = [_numbered(grid, side) for side in sides]
    (row_of, rows, mentioned), (column_of, columns, _) = numbered[0], numbered[-1]
    if any(len({label.casefold() for label in side}) < len(side) for side in (rows, columns)):
        notes.append("labels that differ only in case were kept apart")
    entries = Entries(len(rows), len(columns))
    entries.labels, entries.two_mode, entries.mentioned = (rows, columns), mode == "long", mentioned
    entries.extend(row_of[ends[:, 0]], column_of[ends[:, 1]], numbers)
    entries.undirected.extend(range(len(ends) if mode == "graph" else 0))
    if options.wanted and len(chosen) == 2 and options.threshold is None:
        entries.numbers = array("d", [1]) * len(ends)  # An edge that is listed twice is one edge.
    return entries


def _values(grid: Grid, options: Options) -> Floats:
    """The value of each line of a grid that holds only the labels and perhaps the values."""
    if grid.shape[1] == 2:
        return np.ones(grid.shape[0])
    values = grid.columns([2])
    require_values(values, grid.used(values.codes), None, exact=options.threshold is not None)
    numbers = np.where(grid.written, grid.numbers, 1 if options.wanted else np.nan)
    unweighted = (grid.lengths < 3) & (options.format in EDGE_FORMATS)
    found: Floats = np.where(unweighted, 1, numbers[values.codes[:, 0]])
    if options.wanted and options.format != "long" and options.threshold is None and 0 in found:
        raise InputError(
            f"line {grid.lines[(found == 0).argmax()]}: an edge of weight 0 may or may not be "
            "meant; --threshold 0 leaves such edges out"
        )
    return found


def _has_header(grid: Grid, options: Options, notes: list[str]) -> bool:
    top, body = grid.codes[0], grid.codes[1:]
    names = [word.lower() for word in grid.texts(top)]
    ends = named_ends(names) or [0, 1]
    repeated = grid.used(body[:, ends])[top[ends]].any()
    if named_ends(names) or _names_sides(names):
        return not repeated
    numeric = (grid.kinds[body] == NUMBER).sum(0) > (grid.kinds[body] == TEXT).sum(0)
    numeric[:2] &= ~(grid.kinds[body[:, :2]] == TEXT).any(0)
    if len(body) and numeric.any():
        lettered = all(re.search(r"[^\d.]", word) for word in grid.texts(top[numeric]))
        return bool(lettered and not repeated and (grid.kinds[top[numeric]] >= CROSS).all())
    if not len(body) or repeated or _shaped_alike(grid) or not all(names[:2]):
        return False
    first = f"line {grid.lines[0]} ({shown(names[0])}, {shown(names[1])})"
    if options.wanted:
        notes.append(f"{first} was read as an edge; if it names the columns, use --header")
        return False
    raise InputError(
        f"{first} could be a header or the first pair; say which with --header or --no-header"
    )


def _shaped_alike(grid: Grid) -> bool:
    """Whether the first two lines differ only in their numbering, as `s1,t1` and `s2,t7` do."""
    first, second = ("\n".join(grid.texts(row[:2])) for row in grid.codes[:2])
    return re.sub(r"\d+", "0", first) == re.sub(r"\d+", "0", second)


def _columns(grid: Grid, names: list[str] | None, options: Options, notes: list[str]) -> list[int]:
    """The columns of the row label, the column label and, if there is one, the value."""
    if options.columns is not None:
        chosen = chosen_columns(options.columns, names or [None] * grid.shape[1])
        if len(chosen) not in (2, 3):
            raise InputError("for a list of pairs, --columns names two labels and perhaps a value")
        return chosen
    ends = named_ends(names or []) or [0, 1]
    if not options.wanted and ends == [1, 0]:
        ends = [0, 1]  # The rows of a matrix come first, whatever they are called.
    others = [column for column in range(grid.shape[1]) if column not in ends]
    values = [
        column
        for column in others
        if grid.written[grid.codes[:, column]].any() and not _is_worded(grid, grid.codes[:, column])
    ]
    if len(values) > 1 or (values and values[0] < max(ends)):
        values = [c for c in values if names and re.fullmatch(_VALUES, names[c].lower())]
        if len(values) != 1 and not named_ends(names or []):
            raise InputError(
                "several columns could hold the pairs' values; choose with --columns, "
                "such as --columns 1,2,3"
            )
    if ignored := [shown(names[c]) if names else str(c + 1) for c in others if c not in values]:
        notes.append(f"ignored column {', '.join(ignored)}")
    return [*ends, *values[:1]]


def _summed(grid: Grid, ends: Codes, numbers: Floats, notes: list[str]) -> tuple[Codes, Floats]:
    """Each pair once, in the order of first mention, with the sum of its known values."""
    _, first, group = np.unique(_keys(grid, ends), return_index=True, return_inverse=True)
    if len(first) == len(ends):
        return ends, numbers
    notes.append(f"repeated pairs added up ({len(ends) - len(first):,})")
    known = np.bincount(group, ~np.isnan(numbers)) > 0
    sums = np.where(known, np.bincount(group, np.nan_to_num(numbers)), np.nan)
    order = first.argsort()
    return ends[first[order]], sums[order]


def _mode(grid: Grid, ends: Codes, stated: str | None, names: list[str] | None) -> str:
    if stated in _MODES:
        return str(stated)
    if not (names and re.fullmatch(_ENDS, "\n".join(names[:2]))):
        numbered = (grid.kinds[ends] == NUMBER).all()
        if names and numbered and stated != "edges":
            return "long"
    left, right = grid.used(ends[:, 0]), grid.used(ends[:, 1])
    if not (left & right).any():
        return "long"
    between = ends[ends[:, 0] != ends[:, 1]]
    both_ways = np.isin(_keys(grid, between[:, ::-1]), _keys(grid, between))
    return "digraph" if both_ways.any() else "graph"


def _numbered(grid: Grid, codes: Codes) -> tuple[Ints, list[str], list[int]]:
    """Each word's index, the labels, and the indices in order of mention.

    Numbers come in rising order, and words as first mentioned.
    """
    distinct, first = np.unique(codes, return_index=True)
    numeric = (grid.kinds[distinct] == NUMBER).all()
    order = np.argsort(grid.numbers[distinct] if numeric else first, kind="stable")
    index_of = np.zeros(len(grid.words), np.int64)
    index_of[distinct[order]] = np.arange(len(order))
    return index_of, grid.texts(distinct[order]), first[order].argsort().tolist()
