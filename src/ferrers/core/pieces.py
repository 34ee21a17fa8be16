"""The pieces of a fit: groups of lines that share no one, and so may stand in any order."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ferrers.core.arrays import Ints, Mask, Order, ranks
from ferrers.core.problems import Problem
from ferrers.core.solution import Part, Solution


def pieces_of(problem: Problem, solution: Solution) -> tuple[Part, ...]:
    """The pieces, each with its lines in the solution's orders, by their first columns.

    There are none where the pattern has no sequence that pieces could leave open: in staircases,
    under a given column order, and among tiles without an order.
    """
    runs = problem.family in ("c1p", "sc1p", "banded") and not problem.keeps_columns
    if not (runs or (problem.parts == "tiles" and problem.ordered)):
        return ()
    row_piece, column_piece = components(solution.fitted, problem.symmetric)
    rows, columns = (
        _groups(row_piece, solution.row_order),
        _groups(column_piece, solution.column_order),
    )
    return tuple(Part.of(rows[piece], lines) for piece, lines in columns.items())


def piece_breaks(pieces: Sequence[Order], order: Order) -> list[int]:
    """The positions before which a piece starts or ends; none unless the pieces stand apart."""
    position = ranks(order)
    places = (position[list(lines)] for lines in pieces)
    spans = sorted((int(place.min()), int(place.max()) + 1) for place in places)
    if len(spans) < 2 or any(end > start for (_, end), (start, _) in pairwise(spans)):
        return []
    return sorted({edge for span in spans for edge in span} - {0, len(order)})


def components(cells: Mask, one_mode: bool = False) -> tuple[Ints, Ints]:
    """Each row's and column's connected component, numbered from 0; -1 for an empty line.

    With `one_mode`, row i and column i are one node.
    """
    row_piece, column_piece = (np.full(size, -1) for size in cells.shape)
    count = 0
    for start in np.flatnonzero(cells.any(0)).tolist():
        if column_piece[start] >= 0:
            continue
        columns = np.array([start])
        while len(columns):
            column_piece[columns] = count
            rows = (
                columns if one_mode else np.flatnonzero(cells[:, columns].any(1) & (row_piece < 0))
            )
            row_piece[rows] = count
            columns = np.flatnonzero(cells[rows].any(0) & (column_piece < 0))
        count += 1
    return row_piece, column_piece


def _groups(piece: Ints, order: Order) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for line, number in zip(order, piece[list(order)].tolist(), strict=True):
        if number >= 0:
            groups.setdefault(number, []).append(line)
    return groups
