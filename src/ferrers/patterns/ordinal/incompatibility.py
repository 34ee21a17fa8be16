"""The incompatibility graph of a context (Dürrschnabel and Stumme 2023, section 3).

Its vertices are the ones. (g, m) and (h, n) are adjacent when (g, n) and (h, m) are both zeros,
since no nested part of the matrix can then hold both.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Mask, permuted
from ferrers.core.convert import as_matrix
from ferrers.core.errors import StoppedError, TooLargeError
from ferrers.core.search import Search
from ferrers.patterns.ordinal._factors import Colouring
from ferrers.patterns.pqr.packing import pack_rows, unpack

if TYPE_CHECKING:
    import networkx

Cell: TypeAlias = tuple[int, int]
_Value = TypeVar("_Value")
MAX_VERTICES = 3000


def finished(value: _Value | None) -> _Value:
    """The value of a compiled loop, which gives None if it was stopped."""
    if value is None:
        raise StoppedError
    return value


def adjacency(ones: Mask, cells: Sequence[Cell]) -> Mask:
    """The adjacency matrix of the subgraph on `cells`."""
    crossing = permuted(ones, [row for row, _ in cells], [column for _, column in cells])
    return ~(crossing | crossing.T)


def incompatibility_graph(matrix: Any) -> "networkx.Graph[Cell]":
    """The graph itself, with cells (row, column) as vertices; for up to 3,000 ones.

    A missing cell is no vertex, and makes no pair incompatible.

    >>> list(incompatibility_graph([[1, 1, 0], [0, 1, 1]]).edges)
    [((0, 0), (1, 2))]
    """
    import networkx

    data = as_matrix(matrix)
    if data.ones > MAX_VERTICES:
        raise TooLargeError(
            f"the graph of {data.ones:,} ones is past the limit of {MAX_VERTICES:,} vertices; "
            "ferrers.recognize(matrix, 'ordinal2') finds an odd cycle without building it"
        )
    cells = cells_of(data.values > 0)
    edges = cells_of(np.triu(adjacency((data.values > 0) | data.missing, cells)))
    graph: networkx.Graph[Cell] = networkx.Graph()
    graph.add_nodes_from(cells)
    graph.add_edges_from((cells[a], cells[b]) for a, b in edges)
    return graph


def cells_of(mask: Mask) -> list[Cell]:
    return [(row, column) for row, column in np.argwhere(mask).tolist()]


@dataclass(frozen=True)
class Verdict:
    """An odd cycle without chords; or none, and then the mask of the vertices without edges."""

    cycle: list[Cell]
    isolated: Mask


def two_colour(ones: Mask, search: Search) -> Verdict:
    """Decide whether the graph is bipartite, in O(mn min(m, n)) bit operations."""
    if ones.shape[0] > ones.shape[1]:
        verdict = two_colour(ones.T, search)
        return Verdict([cell[::-1] for cell in verdict.cycle], verdict.isolated.T)
    columns = ones.shape[1]
    colouring = Colouring(pack_rows(ones), pack_rows(~ones.T), int(np.count_nonzero(ones)), search)
    clash = finished(colouring.clash())
    cycle = [divmod(cell, columns) for cell in _close(colouring.parents, *clash)] if clash else []
    return Verdict(_without_chords(ones, cycle), unpack(colouring.isolated, columns))


def _close(parents: NDArray[np.int32], first: int, second: int) -> list[int]:
    """The cycle through two adjacent cells of equal depth and their nearest common ancestor."""
    up, down = [first], [second]
    while up[-1] != down[-1]:
        up.append(int(parents[up[-1]]))
        down.append(int(parents[down[-1]]))
    return up + down[-2::-1]


def _without_chords(ones: Mask, cycle: list[Cell]) -> list[Cell]:
    # A chord splits an odd cycle into an even and a shorter odd one.
    while len(cycle) > 3:
        chords = np.triu(adjacency(ones, cycle), 2)
        chords[0, -1] = False
        if not chords.any():
            break
        a, b = cells_of(chords)[0]
        cycle = cycle[: a + 1] + cycle[b:] if (b - a) % 2 else cycle[a : b + 1]
    return cycle
