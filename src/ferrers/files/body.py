"""From the cells of a table, once its labels are known, to a Matrix."""

from collections.abc import Iterator

import numpy as np

from ferrers.core.arrays import Mask
from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.screening import Side, Table
from ferrers.core.suspects import Suspect
from ferrers.core.values import present
from ferrers.files import faults
from ferrers.files.cells import DOT, NUMBER, counted
from ferrers.files.grid import Grid
from ferrers.files.options import Options

_MAX_NAMED = 3


def table_of(grid: Grid, header: bool, row_labels: bool) -> Table:
    """The cells under the header and beside the labels, with the file's numbers for its lines."""
    down, across = slice(int(header), None), slice(int(row_labels), None)
    sides = []
    for places, codes, named in (
        (grid.lines[down], grid.codes[down, 0], row_labels),
        (grid.places[across], grid.codes[0, across], header),
    ):
        names = grid.texts(codes) if named else None
        unnamed = places[~grid.written[codes]] if named else None
        sides.append(Side(places, names, names or (), unnamed=unnamed))
    return Table(grid.codes[down, across], sides[0], sides[1], grid.numbers)


def matrix_of(grid: Grid, table: Table, options: Options, notes: list[str]) -> Matrix:
    """The matrix in `table`, which is a part of `grid`."""
    if not len(table.cells):
        raise InputError(f"the table is empty: line {grid.lines[0]} has names, but no rows follow")
    require_size(*table.cells.shape)
    table = table.choose(0, options.rows)
    body = _body(grid, table)
    used = body.used(body.codes)
    doubts: list[str] = []
    plain = not (used & (body.numbers != 0) & (body.numbers != 1) & (body.kinds == NUMBER)).any()
    strangers = [] if plain else list(_in_another_notation(body, used))
    spells_zeros = _writes_zeros(body, used) and not strangers
    table.numbers = np.where(body.kinds == NUMBER, body.numbers, np.ceil(body.numbers))
    if options.blanks == "missing" or (spells_zeros and not options.blanks):
        table.numbers[~body.written] = np.nan
    faults.require_no_text(body, used, table)
    if not plain:
        screening = table.screen(more=strangers)
        notes += screening.notes
        doubts = screening.doubts
        if screening.notes:
            table = table.take(0, screening.kept[0]).take(1, screening.kept[1])
            body = _body(grid, table)
            used = body.used(body.codes)
            spells_zeros = spells_zeros and _writes_zeros(body, used)
    faults.require_values(body, used, exact=options.threshold is not None)
    if options.threshold is None:
        faults.require_no_negatives(body, used, doubts)
    faults.require_labels(body, table)
    rows, names = (side.names for side in table.sides)
    if names:
        faults.require_no_units(body, used, table)
    ones = np.zeros(len(used), bool)
    ones[used] = present(body.numbers[used], options.threshold, notes)
    unguided = options.columns is None and options.row_labels is None
    if names and unguided and not doubts and (body.numbers[used] > 1).any():
        doubts = _few_counting_columns(body, table)
    unknown = used & np.isnan(body.numbers)
    blank = used & ~body.written
    if blank.any() and _blanks_are_missing(body, spells_zeros, options, notes):
        unknown |= blank
    notes += doubts
    return Matrix(ones[body.codes], rows, names, unknown[body.codes] if unknown.any() else None)


def _body(grid: Grid, table: Table) -> Grid:
    body = grid.rows(slice(0))
    body.codes, body.lines, body.places = table.cells, *(side.places for side in table.sides)
    return body


def _writes_zeros(body: Grid, used: Mask) -> bool:
    return bool((used & body.written & (body.numbers == 0)).any())


def _in_another_notation(body: Grid, used: Mask) -> Iterator[tuple[int, Suspect]]:
    """The few full lines of numbers that write 0 where all the others leave a blank or a dot."""
    empty = used & (~body.written | (body.kinds == DOT))
    zeros = used & (body.kinds == NUMBER) & (body.numbers == 0)
    if not (empty.any() and zeros.any()):
        return
    written, gaps = zeros[body.codes], empty[body.codes]
    for axis in (1, 0):
        lines = np.flatnonzero(written.any(1 - axis)).tolist()
        if 4 * len(lines) > body.shape[axis] or gaps.sum() < max(4, gaps.size / 5):
            continue
        counting = (body.numbers[body.codes.take(lines, axis)] > 1).any(1 - axis)
        if counting.all() and not gaps.take(lines, axis).any():
            yield from ((axis, Suspect(line, "zeros where others have none")) for line in lines)
            return


def _few_counting_columns(body: Grid, table: Table) -> list[str]:
    """A note on the columns with values above 1, if they are few."""
    names, above = table.sides[1].names or (), body.numbers > 1
    most = min(_MAX_NAMED, len(names) / 3)
    if above[body.codes[:50]].any(0).sum() > most:
        return []
    counting = np.flatnonzero(above[body.codes].any(0)).tolist()
    if len(counting) > most:
        return []
    listed = ", ".join(shown(names[column]) for column in counting)
    return [f"values above 1 only in {listed} (--columns can leave them out)"]


def _blanks_are_missing(body: Grid, spells_zeros: bool, options: Options, notes: list[str]) -> bool:
    if options.blanks:
        return options.blanks == "missing"
    if not spells_zeros:
        notes.append("blanks read as 0")
        return False
    blanks = counted(int((~body.written)[body.codes].sum()), "blank")
    notes.append(f"{blanks} beside written zeros read as missing (--blanks absent makes them 0)")
    return True
