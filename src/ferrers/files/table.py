"""Tables: one row a row of the matrix, perhaps with labels."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Mask
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix, require_size
from ferrers.files.cells import ANSWER, CROSS, NUMBER, TEXT, counted
from ferrers.files.delimited import read_grid
from ferrers.files.frame import framed
from ferrers.files.grid import Grid
from ferrers.files.layout import find_layout
from ferrers.files.options import EDGE_FORMATS, Options, chosen_columns
from ferrers.files.records import Entries
from ferrers.files.source import Document
from ferrers.files.suspects import (
    check_counts,
    require_labels,
    require_no_negatives,
    require_no_units,
    require_values,
)
from ferrers.files.values import present

_TOTALS = r"((grand|row|column|col)[\W_]*)?(totals?|sums?|summe|gesamt):?|all|Σ|"


def read(document: Document, options: Options) -> Matrix | Entries:
    """Read delimited text."""
    if _expects_edges(options):
        from ferrers.files.edges import read_edge_grid

        return from_grid(*read_edge_grid(document, options), document.notes)
    separator = "\t" if options.format == "tsv" else None
    grid = read_grid(document.lines, document.notes, separator, bare=options.format != "long")
    return from_grid(grid, options, document.notes)


def _expects_edges(options: Options) -> bool:
    return options.format in EDGE_FORMATS or bool(options.wanted and not options.format)


def from_grid(grid: Grid, options: Options, notes: list[str]) -> Matrix | Entries:
    """The content of a grid of cells, which holds a table or a list of pairs."""
    if _expects_edges(options):
        from ferrers.files.edges import lists_edges, without_titles
        from ferrers.files.pairs import from_pairs, without_index

        if options.format or lists_edges(grid, options):
            grid, name = without_titles(grid, notes), options.format or "edges"
            name = options.wanted if name == "edges" and options.wanted else name
            pairs = without_index(grid) if options.columns is None else grid
            return from_pairs(pairs, options._replace(format=name), notes)
    listed = options.format == "long"
    whole = framed(grid, notes, header=options.header, row_labels=not listed and options.row_labels)
    grid = whole.without_blank_lines()
    if grid.shape[0] == 1 and grid.places[0] == 2 and grid.separator:
        grid = whole.rows(whole.lines == grid.lines[0]).columns(slice(grid.places[-1]))
    undecided = options.format in (None, "xlsx") and options.row_labels is None
    if listed or (undecided and options.columns is None and _may_be_pairs(grid)):
        from ferrers.files.pairs import from_pairs, holds_pairs, without_index

        pairs = without_index(grid) if options.columns is None else grid
        if listed or holds_pairs(pairs):
            return from_pairs(pairs, options, notes)
    header, row_labels = options.header, options.row_labels
    if options.columns is not None:
        grid, row_labels = _selected(grid, options)
    header, row_labels = find_layout(grid, header, row_labels)
    if options.columns is not None and not row_labels and options.row_labels is None:
        grid = grid.columns(np.isin(grid.places, _chosen_places(whole, options)))
    if options.columns is None and grid.shape != whole.shape:
        grid = _with_empty_lines(whole, grid, header, row_labels)
    if header and row_labels:
        grid = _without_totals(grid, notes)
    return _matrix(grid, header, row_labels, options, notes)


def _may_be_pairs(grid: Grid) -> bool:
    """A quick test that spares most tables the full one: the second column is not 0/1 data."""
    if not 2 <= grid.shape[1] <= 30 or grid.shape[0] < 2:
        return False
    second = grid.codes[1:, 1]
    kinds = set(grid.kinds[second].tolist())
    return TEXT in kinds or {CROSS, ANSWER} <= kinds or bool((grid.numbers[second] > 1).any())


def _chosen_places(grid: Grid, options: Options) -> list[int]:
    """The file's column numbers that `--columns` picks."""
    assert options.columns is not None
    top = grid.codes[grid.written[grid.codes].any(1).argmax()]
    names: list[str | None] = [None] * int(grid.places[-1])
    if options.header or (options.header is None and _is_header(grid)):
        for place, word in zip(grid.places, grid.texts(top), strict=True):
            names[place - 1] = word
    return [index + 1 for index in chosen_columns(options.columns, names)]


def _is_header(grid: Grid) -> bool:
    return find_layout(grid.without_blank_lines(), None, None if grid.shape[1] < 2 else True)[0]


def _selected(grid: Grid, options: Options) -> tuple[Grid, bool | None]:
    """The chosen columns, after the first if that may hold labels; and whether it does."""
    index_of = {place: index for index, place in enumerate(grid.places.tolist())}
    chosen = [index_of[place] for place in _chosen_places(grid, options) if place in index_of]
    if not chosen:
        raise InputError("--columns picks only empty columns")
    if options.row_labels is False or chosen[0] == 0:
        return grid.columns(chosen), options.row_labels
    if 0 in chosen:
        return grid.columns(chosen), False
    return grid.columns([0, *chosen]), options.row_labels


def _spells_out_zeros(grid: Grid, header: bool, row_labels: bool) -> bool:
    zeros = grid.written & (grid.numbers == 0)
    body = grid.codes[int(header) :, int(row_labels) :]
    return bool(zeros[body[:8]].any() or zeros[body].any())


def _with_empty_lines(whole: Grid, grid: Grid, header: bool, row_labels: bool) -> Grid:
    """Put back those unlabelled rows and columns of blanks that are data and not margins."""
    blanks_are_zeros = not _spells_out_zeros(grid, header, row_labels)
    # A worksheet does not end anywhere, so only what lies between its cells can count.
    outer = blanks_are_zeros and whole.separator is not None

    def kept(every: NDArray[Any], filled: NDArray[Any], labelled: bool, headed: bool) -> Mask:
        if labelled:
            return np.isin(every, filled)
        after = (every >= filled[0]) | (outer and not headed)
        return np.asarray(after & ((every <= filled[-1]) | outer))

    rows = kept(whole.lines, grid.lines, row_labels or not blanks_are_zeros, header)
    return whole.rows(rows).columns(kept(whole.places, grid.places, header, row_labels))


def _without_totals(grid: Grid, notes: list[str]) -> Grid:
    if min(grid.shape) < 2:
        return grid
    if _ends_in_totals(grid, 0):
        notes.append(f"left out the totals in line {grid.lines[-1]}")
        grid = grid.rows(slice(-1))
    if _ends_in_totals(grid, 1):
        notes.append(f"left out the totals in column {grid.places[-1]}")
        grid = grid.columns(slice(-1))
    return grid


def _ends_in_totals(grid: Grid, axis: int) -> bool:
    """Whether the last row (axis 0) or column is named like totals and holds the others' sums."""
    codes = grid.codes.T if axis else grid.codes
    name, last = grid.words[codes[-1, 0]], codes[-1, 1:]
    if len(codes) < 4 or not (grid.numbers[last] > 1).any():
        return False
    if not re.fullmatch(_TOTALS, name, re.IGNORECASE):
        return False
    given = grid.kinds[last] == NUMBER
    totals, others = grid.numbers[last[given]], grid.numbers[codes[1:-1, 1:][:, given]]
    sums = (np.nansum(others, 0), (others > 0).sum(0))
    return any(np.allclose(totals, each, rtol=1e-3) for each in sums) or not (others > 1).any()


def _matrix(
    grid: Grid, header: bool, row_labels: bool, options: Options, notes: list[str]
) -> Matrix:
    body = grid.rows(slice(int(header), None)).columns(slice(int(row_labels), None))
    if not body.shape[0]:
        raise InputError(f"the table is empty: line {grid.lines[0]} has names, but no rows follow")
    require_size(*body.shape)
    names = grid.texts(grid.codes[0, int(row_labels) :]) if header else None
    used = body.used(body.codes)
    require_values(body, used, names, exact=options.threshold is not None)
    if options.threshold is None:
        require_no_negatives(body, used)
    require_labels(grid, header, row_labels)
    if header:
        require_no_units(body, used)
    ones = np.zeros(len(used), bool)
    ones[used] = present(body.numbers[used], options.threshold, notes)
    unguided = options.columns is None and options.row_labels is None
    if names and unguided and (body.numbers[used] > 1).any():
        check_counts(body, names, notes)
    unknown = used & np.isnan(body.numbers)
    if (blank := used & ~body.written).any() and _blanks_are_missing(body, used, options, notes):
        unknown |= blank
    labels = grid.texts(grid.codes[int(header) :, 0]) if row_labels else None
    return Matrix(ones[body.codes], labels, names, unknown[body.codes] if unknown.any() else None)


def _blanks_are_missing(body: Grid, used: Mask, options: Options, notes: list[str]) -> bool:
    if options.blanks:
        return options.blanks == "missing"
    if not (used & body.written & (body.numbers == 0)).any():
        notes.append("blanks read as 0")
        return False
    blanks = counted(int((~body.written)[body.codes].sum()), "blank")
    notes.append(f"{blanks} beside written zeros read as missing (--blanks absent makes them 0)")
    return True
