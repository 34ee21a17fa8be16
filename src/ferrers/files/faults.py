"""Cells, rows and columns that cannot be data, each refused with the way around it."""

import re
from collections.abc import Sequence

import numpy as np

from ferrers.core.arrays import Mask, first_cell
from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.screening import Table
from ferrers.files.cells import DOT, NUMBER, TEXT, has_two_readings
from ferrers.files.grid import Grid

_NO_VALUE = "not a number, a mark such as x, or NA"


def bad_cell(body: Grid, words: Mask, reason: str) -> InputError:
    """The error for the first cell that holds one of the `words`."""
    row, column = first_cell(words[body.codes])
    word = shown(body.words[body.codes[row, column]])
    return InputError(f"{body.where(row, column)} holds {word}, {reason}")


def require_values(body: Grid, used: Mask, *, exact: bool) -> None:
    """Refuse cells that are no values, and if their `exact` size matters, those like 1,234."""
    if (text := used & (body.kinds == TEXT)).any():
        raise bad_cell(body, text, _NO_VALUE)
    if not exact:
        return
    codes = np.flatnonzero(used & (body.kinds == NUMBER)).tolist()
    decimal_commas = any(
        re.search(r",\d+$", body.words[code]) and not has_two_readings(body.words[code])
        for code in codes
        if "," in body.words[code]
    )
    doubtful = np.zeros(len(used), bool)
    for code in codes:
        word = body.words[code]
        doubtful[code] = ("." if decimal_commas else ",") in word and has_two_readings(word)
    if doubtful.any():
        raise bad_cell(
            body, doubtful, "which may be a decimal or thousands; save it without the separator"
        )


def require_no_text(body: Grid, used: Mask, table: Table) -> None:
    """Refuse text among the cells of a table. A line that is mostly text can be left out."""
    if not (text := used & (body.kinds == TEXT)).any():
        return
    cells, written = text[body.codes], body.written[body.codes]
    row, column = first_cell(cells)
    wordy = [
        (2 * cells.sum(across) > np.maximum(written.sum(across), 1))
        | (cells.any(across) & (cells == written).all(across) & ~cells.all(across))
        for across in (1, 0)
    ]
    names, advice = table.sides[1].names, ""
    # Whichever side accounts for the text with fewer cells is the one at fault.
    by_rows = wordy[0][row] and not cells[~wordy[0]].any() and wordy[0].mean() < wordy[1].mean()
    if wordy[1][column] and not by_rows:
        name = f"column {shown(names[column])}" if names and names[column] else "this column"
        if not wordy[1].all():
            choice = _without(table, 1, wordy[1], _better_labels(table, cells))
            advice = f"; if {name} holds notes or labels, choose the data with {choice}"
        if column < 2 and body.shape[1] < 6 and body.places[-1] > 1:
            advice += "; if each line is a pair of labels, use --format long"
    elif row == 0 and names is None:
        advice = "; if this line names the columns, use --header"
    elif body.places[column] == 1:
        advice = "; if this column names the rows, use --row-labels"
    elif wordy[0][row] and not wordy[0].all():
        advice = (
            f"; if this line is not data, choose the others with {_without(table, 0, wordy[0])}"
        )
    raise bad_cell(body, text, _NO_VALUE + advice)


def require_labels(body: Grid, table: Table) -> None:
    """Refuse a line without its label among labelled ones: it holds units, sums or notes."""
    for axis in (1, 0):
        side = table.sides[axis]
        if side.unnamed is None or not (unnamed := np.isin(side.places, side.unnamed)).any():
            continue
        place = side.places[unnamed.argmax()]
        fault = f"column {place} has values but no name"
        if not axis:
            fault = f"{'line' if body.separator else 'row'} {place} has no row label"
        advice = "" if unnamed.all() else f", or leave it out with {_without(table, axis, unnamed)}"
        otherwise = "" if axis else "; if the first column is data, use --no-row-labels"
        raise InputError(f"{fault}; name it{advice}{otherwise}")


def require_no_units(body: Grid, used: Mask, table: Table) -> None:
    """Refuse a first row of dashes in a table that writes its zeros in another way."""
    dashes = used & (body.kinds == DOT)
    if body.shape[0] > 1 and dashes[body.codes[0]].all() and body.shape[1] > 1:
        others = body.used(body.codes[1:])
        if not (others & dashes).any() and (others & (body.numbers == 0)).any():
            choice = _without(table, 0, np.arange(body.shape[0]) == 0)
            raise bad_cell(body, dashes, f"like its whole row; write its zeros, or use {choice}")


def require_no_negatives(body: Grid, used: Mask, doubts: list[str]) -> None:
    if (negative := used & (body.numbers < 0)).any():
        advice = "".join(f"{doubt}; " for doubt in doubts) + "if all is data, " * bool(doubts)
        raise bad_cell(
            body, negative, f"which is negative; {advice}say with --threshold what counts as 1"
        )


def _better_labels(table: Table, text: Mask) -> list[int]:
    """A column of text that tells the rows apart, where they have no labels that do."""
    height, names = len(text), table.sides[0].names
    if height < 2 or (names and len(set(names)) == height):
        return []
    full = np.flatnonzero(text.all(0)).tolist()
    return [j for j in full if len(set(table.cells[:, j].tolist())) == height][:1]


def _without(table: Table, axis: int, faulty: Mask, first: Sequence[int] = ()) -> str:
    """The option that leaves out the `faulty` lines, and any others that are not data."""
    rest = np.flatnonzero(~faulty)
    clear = rest[table.take(axis, rest).screen().clear[axis]]
    return table.option(axis, [*first, *clear.tolist()])
