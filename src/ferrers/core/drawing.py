"""A matrix and its flips, drawn in characters."""

from collections.abc import Sequence

import numpy as np

from ferrers.core.arrays import Bits, Indices, Mask, Order, as_order, permuted
from ferrers.core.changes import Ties
from ferrers.core.matrix import Matrix
from ferrers.core.text import (
    listing,
    padding,
    paragraph,
    printable,
    screen_width,
    shortened,
    span,
    table,
)

_MAX_ROWS, _MAX_IN_ORDER = 100, 1000
_LONG_LABEL, _SHORT_LABEL = 24, 8
_PLOT_HINT = "--plot FILE draws it"
_LEGEND = {
    "#": "one",
    ".": "zero",
    "+": "added",
    "-": "deleted",
    "?": "missing",
    "*": "filled in",
    "\\": "ignored",
}
_TIED_LEGEND = _LEGEND | {
    "+": "added in every optimum",
    "-": "deleted in every optimum",
    "A": "added here, not in every optimum",
    "D": "deleted here, not in every optimum",
    "a": "added in another optimum",
    "d": "deleted in another optimum",
    "U": "added here, undecided",
    "V": "deleted here, undecided",
}


def draw_matrix(
    matrix: Matrix,
    rows: Indices,
    columns: Indices,
    fitted: Bits | Mask | None = None,
    *,
    ignored: Mask | None = None,
    ties: Ties | None = None,
    breaks: Sequence[int] = (),
) -> str:
    """The given rows and columns with their labels, and the flips that lead to `fitted`.

    A bar stands before the column at each of the positions `breaks`, if there is room for bars.
    A matrix that is too large for the screen is given as its orders.
    """
    down, across = as_order(rows), as_order(columns)
    drawn = _drawing(matrix, down, across, fitted, ignored, ties, breaks)
    return drawn or _too_large(matrix, down, across, _PLOT_HINT)


def draw_ordered(matrix: Matrix, rows: Indices, columns: Indices, hint: str = _PLOT_HINT) -> str:
    """As `draw_matrix`, for an answer that is the orders themselves: they are also listed."""
    down, across = as_order(rows), as_order(columns)
    if drawn := _drawing(matrix, down, across):
        return f"{_orders(matrix, down, across)}\n\n{drawn}"
    return _too_large(matrix, down, across, hint)


def _orders(matrix: Matrix, rows: Order, columns: Order) -> str:
    down = listing(matrix.row_labels, rows, _MAX_IN_ORDER)
    return table(
        [("rows", down), ("columns", listing(matrix.column_labels, columns, _MAX_IN_ORDER))]
    )


def _too_large(matrix: Matrix, rows: Order, columns: Order, hint: str) -> str:
    excuse = f"{len(rows)} x {len(columns)} is too large to draw here; {hint}. In order:"
    return f"{paragraph(excuse)}\n{_orders(matrix, rows, columns)}"


def _drawing(
    matrix: Matrix,
    rows: Order,
    columns: Order,
    fitted: Bits | Mask | None = None,
    ignored: Mask | None = None,
    ties: Ties | None = None,
    breaks: Sequence[int] = (),
) -> str:
    """The grid with its legend, or nothing if it does not fit the screen."""
    if len(rows) > _MAX_ROWS or len(columns) >= screen_width():
        return ""
    marks = _marks(matrix, rows, columns, fitted, ignored, ties)
    names = [printable(matrix.row_labels[i]) for i in rows]
    heads = [printable(matrix.column_labels[j]) for j in columns]
    if not (lines := _grid(marks, names, shortened(heads, _LONG_LABEL, "~"), breaks)):
        return ""
    words, used = _TIED_LEGEND if ties else _LEGEND, set("".join(marks))
    keys = [f"{mark} {word}" for mark, word in words.items() if mark in used]
    keys += ["| between pieces"] * bool(breaks and not lines[-1].endswith(marks[-1]))
    return "\n".join([*lines, "", *_side_by_side(keys)])


def _marks(
    matrix: Matrix,
    rows: Indices,
    columns: Indices,
    fitted: Bits | Mask | None,
    ignored: Mask | None,
    ties: Ties | None,
) -> list[str]:
    def shown(cells: Bits | Mask) -> Mask:
        return permuted(cells.view(bool), rows, columns)

    before, missing = shown(matrix.values), shown(matrix.missing)
    after = before if fitted is None else shown(fitted)
    state = 2 * before + after
    marks = np.array(list(".+-#"))[state]
    if ties:
        for cells, letters in ((ties.sometimes, "aADd"), (ties.undecided, ".UV#")):
            marks = np.where(shown(cells), np.array(list(letters))[state], marks)
    marks = np.where(missing, np.where(after, "*", "?"), marks)
    if ignored is not None:
        marks[shown(ignored)] = "\\"
    return ["".join(row) for row in marks]


def _grid(marks: list[str], names: list[str], heads: list[str], breaks: Sequence[int]) -> list[str]:
    """The lines of the roomiest layout that fits the screen, or none."""
    count, height = len(heads), max(map(len, heads), default=0)
    # Column labels read downwards and end just above their column.
    above = [[head.rjust(height)[level] for head in heads] for level in range(height)]
    narrow = all(span(letter) == 1 for line in above for letter in line)
    spaced = ["", *("|" if j in breaks else " " for j in range(1, count))]
    barred = ["|" * (j in breaks) for j in range(count)]
    # Columns lose the blanks between them before labels lose more than half their room.
    layouts = [(spaced, _LONG_LABEL // 2)]
    layouts += [(barred, _SHORT_LABEL), ([""] * count, _SHORT_LABEL)] * narrow
    for gaps, least in layouts:
        room = screen_width() - 2 - count - len("".join(gaps)) - (not narrow)
        if room < min(least, max(map(span, names), default=0)):
            continue
        for limit in range(_LONG_LABEL, _SHORT_LABEL // 2, -1):
            short = shortened(names, limit, "~")
            if (margin := max(map(span, short), default=0)) <= room:
                top = (" " * (margin + 2) + _heading(letters, gaps) for letters in above)
                body = (
                    f"{padding(name, margin)}{name}  {''.join(map(str.__add__, gaps, row))}"
                    for name, row in zip(short, marks, strict=True)
                )
                return [line.rstrip() for line in (*top, *body)]
    return []


def _heading(letters: list[str], gaps: list[str]) -> str:
    """One letter over each column. A wide letter takes the gap after it."""
    steps = [1 + len(gap) for gap in [*gaps[1:], ""]]
    carried = (letter if span(letter) else f" {letter}" for letter in letters)
    return "".join(text + padding(text, step) for text, step in zip(carried, steps, strict=True))


def _side_by_side(keys: list[str]) -> list[str]:
    lines: list[str] = []
    for key in keys:
        if lines and len(lines[-1]) + 3 + len(key) <= screen_width():
            lines[-1] += f"   {key}"
        else:
            lines.append(key)
    return lines
