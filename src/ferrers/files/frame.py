"""Find the table in a grid: skip what stands above and below it, and refuse ragged rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.errors import InputError
from ferrers.core.headings import shown
from ferrers.core.matrix import require_size
from ferrers.files.cells import BLANK, CROSS, NUMBER, TEXT
from ferrers.files.grid import Grid, ragged

_MAX_TITLE_ROWS = 40


def framed(grid: Grid, notes: list[str], *, header: bool | None, row_labels: bool | None) -> Grid:
    """The rectangular table in `grid`. R's header, which is one cell short, gets a blank corner."""
    filled = grid.written[grid.codes]
    rows = np.flatnonzero(filled.any(1))
    if not len(rows):
        raise InputError("there is no table: every cell is blank")
    ends = grid.shape[1] - filled[:, ::-1].argmax(1)
    if titles := _title_rows(grid, rows, ends):
        notes.append(f"skipped the title {_first_word(grid, rows[0])}")
    start = rows[titles - 1] + 1 if titles else 0
    rows = rows[titles:]
    declared = None if header else _declared_size(grid, rows, ends)
    if declared:
        notes.append(f"line {grid.lines[rows[0]]} gives the size")
        start, rows = rows[0] + 1, rows[1:]
    stop = grid.shape[0]
    if footnotes := _footnote_rows(grid, rows):
        notes.append(f"skipped the footnote {_first_word(grid, rows[-footnotes])}")
        stop, rows = rows[-footnotes], rows[:-footnotes]
    width = int(ends[rows].max())
    if header is not False and _header_is_short(grid, rows, width, row_labels):
        grid.codes[rows[0], :width] = [0, *grid.codes[rows[0], : width - 1]]
        grid.lengths[rows[0]] = grid.lengths[rows[1]]
    _require_rectangle(grid, rows, ends, width)
    return grid.rows(slice(start, stop)).columns(slice(int(grid.lengths[rows].max())))


def _first_word(grid: Grid, row: int) -> str:
    return shown(next(filter(str.strip, grid.texts(grid.codes[row]))))


def _kinds(grid: Grid, row: int) -> NDArray[Any]:
    """The kinds of a row's cells, blank ones left out."""
    kinds: NDArray[Any] = grid.kinds[grid.codes[row]]
    return kinds[kinds != BLANK]  # type: ignore[no-any-return]


def _is_heading(grid: Grid, row: int) -> bool:
    kinds = _kinds(grid, row)
    if not grid.written[grid.codes[row, 0]] and len(kinds) == grid.shape[1] - 1:
        return bool(grid.used(grid.codes[row, 1:]).sum() == len(kinds))
    return len(kinds) > 1 and bool((kinds[1:] == TEXT).mean() > 0.5)


def _spells_out_zeros(grid: Grid, rows: NDArray[Any]) -> bool:
    return bool((grid.used(grid.codes[rows[:200]]) & grid.written & (grid.numbers == 0)).any())


def _title_rows(grid: Grid, rows: NDArray[Any], ends: NDArray[Any]) -> int:
    """How many of the first `rows` are a title or export details."""
    width = int(ends[rows[len(rows) // 2 :]].max())
    titles = 0
    for count, row in enumerate(rows[: min(len(rows) - 1, _MAX_TITLE_ROWS)], 1):
        kinds, following = _kinds(grid, row), rows[count]
        if kinds[0] != TEXT or (len(kinds) >= max(width, 3) and (kinds[1:] != TEXT).mean() > 0.5):
            break
        if len(kinds) == width - 1 and not grid.written[grid.codes[row, 0]]:
            break  # A header with a blank corner.
        gap = grid.lines[following] > grid.lines[row] + 1
        heading = _is_heading(grid, following) and count < len(rows) - 1
        sparse = len(kinds) < len(_kinds(grid, following)) and 2 * len(kinds) <= width + 1
        misfit = grid.lengths[row] != grid.lengths[following]
        if heading and (sparse or misfit or (gap and len(kinds) <= 2)):
            if not _header_is_short(grid, rows[count - 1 :], width, None):
                return count
        elif _is_plain_title(grid, rows[count - 1 :], width) and titles == count - 1:
            titles = count
        elif len(kinds) >= max(width - 1, 3) and not misfit:
            break
    return titles


def _is_plain_title(grid: Grid, rows: NDArray[Any], width: int) -> bool:
    """Whether the first of `rows` is a title although no header follows it."""
    kinds, length = _kinds(grid, rows[0]), grid.lengths[rows[0]]
    if width == 1 and length == 1:
        return False
    if _header_is_short(grid, rows, width, None):
        return False
    if grid.separator == " " and len(kinds) > 1:
        return bool(length not in (width, width - 1) and (kinds == TEXT).mean() > 0.5)
    if len(kinds) > 1 or not grid.written[grid.codes[rows[0], 0]]:
        return False
    # Padded with separators, it could be a labelled row whose zeros are blanks.
    labelled = grid.kinds[grid.codes[rows[1], 0]] == TEXT
    return bool(length < width or (width > 1 and (not labelled or _spells_out_zeros(grid, rows))))


def _footnote_rows(grid: Grid, rows: NDArray[Any]) -> int:
    """How many of the last `rows` are lone texts, set off by an empty line."""
    for count in range(1, min(len(rows) - 1, _MAX_TITLE_ROWS)):
        if _kinds(grid, rows[-count]).tolist() != [TEXT]:
            break
        if grid.lines[rows[-count]] > grid.lines[rows[-count - 1]] + 1:
            return count if grid.shape[1] > 1 and _spells_out_zeros(grid, rows) else 0
    return 0


def _declared_size(grid: Grid, rows: NDArray[Any], ends: NDArray[Any]) -> bool:
    """Whether the first row is a "rows columns" line. One that is wrong is an error."""
    words = " ".join(grid.texts(grid.codes[rows[0], :3])).split()
    if ends[rows[0]] > 2 or len(words) != 2 or len(rows) < 2:
        return False
    if not all(word.isdecimal() and word[0] != "0" and len(word) < 30 for word in words):
        return False
    height, width = map(int, words)
    found = len(rows) - 1, int(ends[rows[1:]].max())
    alone = ends[rows[0]] == 1 or found[1] != 2
    if (height, width) == found:
        used = grid.used(grid.codes[rows[1:]])
        return bool(alone or (grid.separator == " " and not (grid.numbers[used] > 1).any()))
    if not alone or max(height, width) == 1:
        return False
    corner, last = grid.kinds[grid.codes[rows[[1, -1]], 0]]
    headed = found[0] == height + 1 and (_is_heading(grid, rows[1]) or corner == TEXT)
    labelled = found[1] == width + 1 and (last == TEXT or _are_row_names(grid, rows[1 + headed :]))
    if (height + headed, width + labelled) == found:
        return True
    if _header_is_short(grid, rows, found[1], None):
        return False
    require_size(height, width)
    if (grid.lengths[rows[2:]] != grid.lengths[rows[-1]]).any():
        raise ragged(grid.lengths[rows[1:]], grid.lines[rows[1:]])
    raise InputError(
        f"line {grid.lines[rows[0]]} is a ragged row, or else declares {height} rows and {width} "
        f"columns; but {found[0]} rows of {found[1]} cells follow"
    )


def _are_row_names(grid: Grid, rows: NDArray[Any]) -> bool:
    first = grid.codes[rows, 0]
    if (grid.kinds[first] >= CROSS).all() and (grid.kinds[first] == TEXT).any():
        return True
    distinct = grid.used(first).sum() == len(first)
    return bool(distinct and (grid.quoted[first].all() or not (grid.numbers[first] <= 1).all()))


def _header_is_short(grid: Grid, rows: NDArray[Any], width: int, row_labels: bool | None) -> bool:
    if len(rows) < 2 or row_labels is False or width < 2:
        return False
    names = grid.codes[rows[0], : width - 1]
    if not grid.written[names].all() or grid.written[grid.codes[rows[0], width - 1 :]].any():
        return False
    if grid.separator is None or grid.lengths[rows[0]] >= grid.lengths[rows[1]]:
        return False
    if row_labels:
        return True
    if width == 2 and _is_heading(grid, rows[1]):
        return False
    if not (
        (grid.kinds[names[-1]] >= CROSS and _mostly_words(grid, names)) or _counts(grid, names)
    ):
        return False
    return _are_row_names(grid, rows[1:])


def _mostly_words(grid: Grid, names: NDArray[Any]) -> bool:
    kinds = grid.kinds[names]
    distinct = grid.used(names).sum() == len(names)
    return bool((kinds >= CROSS).mean() > 0.5 and (distinct or (kinds == TEXT).mean() > 0.5))


def _counts(grid: Grid, names: NDArray[Any]) -> bool:
    """Whether cells that are not words are column names all the same."""
    if grid.quoted[names].all() or (grid.kinds[names[1:]] == TEXT).sum() * 2 > len(names):
        return True
    numbers = grid.numbers[names]
    rising = (grid.kinds[names] == NUMBER).all() and (np.diff(numbers) > 0).all()
    return bool(rising and numbers[-1] > 1)


def _require_rectangle(grid: Grid, rows: NDArray[Any], ends: NDArray[Any], width: int) -> None:
    lengths = grid.lengths[rows]
    # If every row ends in a separator, a short row must not pass as one with a blank last cell.
    trailing = len(rows) > 1 and (ends[rows[1:]] < lengths[1:]).all() and lengths.max() > width
    short = lengths - (trailing & (ends[rows] < lengths)) < width
    if not short.any():
        return
    kinds = grid.kinds[grid.used(grid.codes[rows[1:], 1:])]
    if not short[0] and grid.separator != " " and set(kinds.tolist()) == {BLANK, CROSS}:
        return  # Whoever types crosses stops after a row's last one.
    raise ragged(lengths, grid.lines[rows])
