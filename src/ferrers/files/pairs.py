"""Long tables and edge lists: one line a pair of labels, perhaps with a value."""

import re
from array import array

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.choices import chosen, spelled
from ferrers.core.errors import InputError
from ferrers.core.headings import announces_totals, shown
from ferrers.files.cells import CROSS, NUMBER, TEXT
from ferrers.files.faults import require_values
from ferrers.files.grid import Codes, Grid
from ferrers.files.options import EDGE_FORMATS, Options
from ferrers.files.records import Entries
from ferrers.files.roles import (
    ENDS,
    Roles,
    are_dates,
    named_ends,
    names_side,
    names_value,
    pair_keys,
)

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
    kept = _columns(grid, names, options, notes)
    grid = grid.columns(kept)
    first, second, *value = grid.texts(grid.codes[-1])
    if grid.shape[0] > 1 and any(value) and not second and announces_totals(first):
        notes.append(f"left out the total in line {grid.lines[-1]}")
        grid = grid.rows(slice(-1))
    written = grid.written[grid.codes]
    paired = written[:, 1:].any(1) | (not links)  # The other lines name a lone vertex.
    written[~paired, 1] = True
    if not written[:, :2].all():
        raise InputError(f"{grid.where(*divmod(int(written[:, :2].argmin()), 2))} has no label")
    # Two tokens can spell one label: with and without quotes, or with blanks around it.
    code_of = {word: code for code, word in enumerate(grid.words)}
    mentions = np.array([code_of[word] for word in grid.words], np.intc)[grid.codes[:, :2]]
    ends, numbers = _summed(grid, mentions[paired], _values(grid, options)[paired], notes)
    mode = _mode(grid, ends, options.format, names and [names[i].lower() for i in kept])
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
    if options.wanted and len(kept) == 2 and options.threshold is None:
        entries.numbers = array("d", [1]) * len(ends)  # An edge that is listed twice is one edge.
    return entries


def _values(grid: Grid, options: Options) -> Floats:
    """The value of each line of a grid that holds only the labels and perhaps the values."""
    if grid.shape[1] == 2:
        return np.ones(grid.shape[0])
    values = grid.columns([2])
    require_values(values, grid.used(values.codes), exact=options.threshold is not None)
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
    if named_ends(names) or any(map(names_value, names[2:])) or sum(map(names_side, names)) > 1:
        return not repeated
    numeric = (grid.kinds[body] == NUMBER).sum(0) > (grid.kinds[body] == TEXT).sum(0)
    numeric[:2] &= ~(grid.kinds[body[:, :2]] == TEXT).any(0)
    numeric |= [
        are_dates(grid, body[:, j]) and not are_dates(grid, top[j:][:1]) for j in range(len(top))
    ]
    if len(body) and numeric.any():
        lettered = all(re.search(r"[^\d.]", word) for word in grid.texts(top[numeric]))
        if lettered and re.search(r"\d", "".join(grid.texts(top[numeric]))) and _shaped_alike(grid):
            return False  # A mistyped value in the first pair.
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
        columns = chosen(1, options.columns, grid.places.tolist(), names or ())
        if len(columns) not in (2, 3):
            raise InputError("for a list of pairs, --columns names two labels and perhaps a value")
        return columns
    ends = named_ends(names or [])
    if ends == [1, 0] and not options.wanted:
        ends = [0, 1]  # The rows of a matrix come first, whatever they are called.
    if grid.shape[1] == 2:
        return ends or [0, 1]
    roles = Roles(grid, names)
    stated = options.format if options.format in ("long", *EDGE_FORMATS) else None
    values = roles.values(ends or [0, 1])
    if not ends and (
        len(values) > 1 or roles.outranks_first or (not stated and roles.ends != [0, 1])
    ):
        raise roles.question(stated)
    ends, values = ends or [0, 1], values if len(values) == 1 else []
    unsure = values and names and ends == [0, 1] and not names_value(names[values[0]])
    if names and unsure and not (grid.numbers[grid.codes[:, values[0]]] > 0).all():
        choice = spelled(grid.places[:2].tolist(), names, ranges=False)
        notes.append(
            f"values from column {shown(names[values[0]])} (--format {stated or 'long'} "
            f"--columns {choice} makes every pair a 1)"
        )
    others = [column for column in range(grid.shape[1]) if column not in ends + values]
    if ignored := [shown(names[j]) if names else str(grid.places[j]) for j in others]:
        notes.append(f"ignored column {', '.join(ignored)}")
    return ends + values


def _summed(grid: Grid, ends: Codes, numbers: Floats, notes: list[str]) -> tuple[Codes, Floats]:
    """Each pair once, in the order of first mention, with the sum of its known values."""
    _, first, group = np.unique(pair_keys(grid, ends), return_index=True, return_inverse=True)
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
    if not (names and re.fullmatch(ENDS, "\n".join(names[:2]))):
        numbered = (grid.kinds[ends] == NUMBER).all()
        if names and numbered and stated != "edges":
            return "long"
    left, right = grid.used(ends[:, 0]), grid.used(ends[:, 1])
    if not (left & right).any():
        return "long"
    between = ends[ends[:, 0] != ends[:, 1]]
    both_ways = np.isin(pair_keys(grid, between[:, ::-1]), pair_keys(grid, between))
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
