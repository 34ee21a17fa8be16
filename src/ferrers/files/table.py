"""Tables: one row a row of the matrix, perhaps with labels."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Mask
from ferrers.core.choices import chosen
from ferrers.core.errors import InputError
from ferrers.core.headings import announces_labels, shown
from ferrers.core.matrix import Matrix
from ferrers.files.body import matrix_of, table_of
from ferrers.files.cells import ANSWER, CROSS, NUMBER, TEXT, typed_text
from ferrers.files.cover import interpret_cover_codes
from ferrers.files.delimited import read_grid
from ferrers.files.frame import framed
from ferrers.files.grid import Grid, GridBuilder
from ferrers.files.layout import find_layout
from ferrers.files.options import EDGE_FORMATS, Options
from ferrers.files.records import Entries
from ferrers.files.source import Document

_MAX_LIST_WIDTH = 300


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
        from ferrers.files.pairs import from_pairs
        from ferrers.files.roles import without_index

        if options.format or lists_edges(grid, options):
            grid, name = without_titles(grid, notes), options.format or "edges"
            name = options.wanted if name == "edges" and options.wanted else name
            pairs = without_index(grid) if options.columns is None else grid
            return from_pairs(pairs, options._replace(format=name), notes)
    long = options.format == "long"
    whole = framed(grid, notes, header=options.header, row_labels=not long and options.row_labels)
    return _from_rectangle(whole, options, notes)


def from_columns(
    cells: list[list[Any]],
    rows: Sequence[Any] | None,
    names: Sequence[Any] | None,
    options: Options,
    notes: list[str],
) -> Matrix | Entries:
    """The content of a data frame. Its `rows` and `names` are labels, and count as line 0."""
    builder = GridBuilder()
    if names is not None:
        builder.add(0, [None] * (rows is not None) + [str(name) for name in names])
    for line, row in enumerate(cells):
        hashable = [cell if isinstance(cell, Hashable) else str(cell) for cell in row]
        builder.add(line + 1, hashable if rows is None else [rows[line], *hashable])
    grid = builder.finish(typed_text, None)
    grid.places -= rows is not None
    if rows is not None and options.format in ("long", *EDGE_FORMATS):
        grid = grid.columns(slice(1, None))
    elif rows is not None and names is None:
        options = options._replace(row_labels=True)
    options = options._replace(header=names is not None)
    return (
        from_grid(grid, options, notes)
        if _expects_edges(options)
        else _from_rectangle(grid, options, notes)
    )


def _from_rectangle(whole: Grid, options: Options, notes: list[str]) -> Matrix | Entries:
    grid = whole.without_blank_lines()
    if grid.shape[0] == 1 and grid.places[0] == 2 and grid.separator:
        grid = whole.rows(whole.lines == grid.lines[0]).columns(slice(grid.places[-1]))
    interpret_cover_codes(grid, notes)
    long = options.format == "long"
    undecided = options.format in (None, "xlsx", "rdata") and options.row_labels is None
    if long or (undecided and options.columns is None and _may_be_pairs(grid)):
        from ferrers.files.pairs import from_pairs
        from ferrers.files.roles import holds_pairs, without_index

        pairs = without_index(grid) if options.columns is None else grid
        if long or holds_pairs(pairs):
            return from_pairs(pairs, options, notes)
    if options.columns is None:
        header, row_labels = _layout(grid, options.header, options.row_labels, False, notes)
        part = (
            grid
            if grid.shape == whole.shape
            else _with_empty_lines(whole, grid, header, row_labels)
        )
    else:
        headed = find_layout(grid, options.header, grid.shape[1] > 1)[0]
        names = grid.texts(grid.codes[0]) if headed else ()
        picked = chosen(1, options.columns, grid.places.tolist(), names)
        if undecided and len(picked) in (2, 3) and _are_words(grid, picked[1]):
            from ferrers.files.pairs import from_pairs

            return from_pairs(grid, options._replace(format="long"), notes)
        part, header, row_labels = _picked(
            grid, picked, headed or options.header, options.row_labels, notes
        )
    table = table_of(part, header, row_labels)
    down, across = table.sides
    table.sides = (
        down._replace(first_is_data=options.header is False and options.rows is None),
        across._replace(
            all_names=grid.texts(grid.codes[0]) if header else (),
            picked=options.columns is not None,
            first_is_data=options.row_labels is False and options.columns is None,
        ),
    )
    return matrix_of(part, table, options, notes)


def _picked(
    grid: Grid, columns: list[int], header: bool | None, row_labels: bool | None, notes: list[str]
) -> tuple[Grid, bool, bool]:
    """These columns and their layout. The first column may label them without being among them."""
    worded = _are_words(grid, columns[0])
    spare = 0 not in columns and row_labels is not False and not worded
    if 0 in columns[1:] and not worded:
        row_labels = False
    grid = grid.columns([0] * spare + columns)
    header, row_labels = _layout(grid, header, row_labels, spare, notes)
    return grid.columns(slice(int(spare and not row_labels), None)), header, row_labels


def _layout(
    grid: Grid, header: bool | None, row_labels: bool | None, spare: bool, notes: list[str]
) -> tuple[bool, bool]:
    """As `find_layout`, but numbers can also be labels by how they differ from the rest.

    A `spare` first column is not data in any case, so that a doubt about it stops nothing.
    """
    try:
        header, labelled = find_layout(grid, header, row_labels)
    except InputError:
        if not spare:
            raise
        return find_layout(grid, header, True)
    first = grid.codes[int(header) :, 0]
    if row_labels is not None or min(grid.shape) < 2 or not (grid.numbers[first] > 1).any():
        return header, labelled
    corner = grid.words[grid.codes[0, 0]] if header else None
    if labelled:
        marked = corner == "" or announces_labels(corner or "") or grid.quoted[first].any()
        by_values = not marked and (grid.kinds[first] == NUMBER).all()
    else:
        labelled = by_values = table_of(grid, header, False).first_column_names_rows()
    if by_values and not spare:
        name = f"column {shown(corner)}" if corner else "the first column"
        notes.append(f"{name} read as row labels")
    return header, labelled


def _may_be_pairs(grid: Grid) -> bool:
    """A quick test that spares most tables the full one: it has words, or is narrow and not 0/1."""
    if not 2 <= grid.shape[1] <= _MAX_LIST_WIDTH or grid.shape[0] < 2:
        return False
    second = grid.codes[1:, 1]
    kinds = set(grid.kinds[second].tolist())
    if TEXT in kinds or {CROSS, ANSWER} <= kinds or TEXT in grid.kinds[grid.codes[1:9, 1:]]:
        return True
    return grid.shape[1] <= 30 and bool((grid.numbers[second] > 1).any())


def _are_words(grid: Grid, column: int) -> bool:
    return bool(2 * (grid.kinds[grid.codes[1:, column]] == TEXT).sum() > grid.shape[0])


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
