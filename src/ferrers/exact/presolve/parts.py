"""Split an instance into parts that are provably independent.

Disjoint submatrices share no cell and patterns are hereditary, so the parts' optima add up to a
lower bound. For the splits below, the parts' solutions also join at no further cost.
"""

import time
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ferrers.core.arrays import Ints, Mask
from ferrers.core.instance import Instance
from ferrers.core.search import Claim, Search
from ferrers.core.solution import Solution

_MOST_LINES = 30_000  # The bit sets of all lines together must stay small.
# With more parts than these, the whole is left alone for this many times as long as joining takes.
_FEW_PARTS, _QUIET = 8, 20


def sum_of(parts: Iterable[tuple[Ints, Ints, Claim | None]]) -> dict[str, Any]:
    """The claim that the bounds of disjoint submatrices, given by rows and columns, add up."""
    steps = [{"rows": rows, "columns": columns, "step": step} for rows, columns, step in parts]
    return {"rule": "sum", "parts": [part for part in steps if part["step"]]}


def split(instance: Instance) -> list[tuple[Ints, Ints]]:
    """The rows and columns of each part, in the order in which the parts join.

    For c1p, sc1p and banded the parts are the components of the wanted ones. Set along the
    diagonal they keep their runs, and no one is wanted between them.

    For nested, a wanted one is an arc from its row to its column and a wanted zero an arc back.
    With the strong components in topological order, a one wherever the row's part precedes the
    column's satisfies every arc between parts, and the rows still form a chain.
    """
    name, (rows, columns) = instance.problem.name, instance.shape
    if name not in ("c1p", "sc1p", "banded", "nested") or rows + columns > _MOST_LINES:
        return [(np.arange(rows), np.arange(columns))]
    out = instance.gain > 0
    back = instance.gain < 0 if name == "nested" else out
    parts = [np.sort(part) for part in _strong_components(_arcs(out, back), _arcs(back, out))]
    return [(part[part < rows], part[part >= rows] - rows) for part in parts]


class Joined:
    """Searches on the parts, whose solutions and bounds are put together for the whole search."""

    def __init__(self, search: Search, parts: list[tuple[Ints, Ints]]) -> None:
        self.search, self.parts = search, parts
        self.searches: list[Search] = []
        self._solutions: dict[int, Solution] = {}
        self._proved: dict[int, tuple[int, Claim | None]] = {}
        self._bound = 0
        self._quiet_until = 0.0
        for index, (rows, columns) in enumerate(parts):
            if len(rows) and len(columns):
                piece = search.sub(
                    search.instance.take(rows, columns),
                    on_offer=partial(self._improve, index),
                    on_bound=partial(self._raise_bound, index),
                )
                piece.iterations = search.iterations
                self._solutions[index] = piece.instance.uniform()
                self.searches.append(piece)

    def start_from(self, solution: Solution) -> None:
        for index, piece in zip(list(self._solutions), self.searches, strict=True):
            piece.offer(solution.take(*self.parts[index]))

    def _improve(self, index: int, solution: Solution) -> None:
        piece = self.search.instance.take(*self.parts[index])
        if piece.cost(solution.fitted) < piece.cost(self._solutions[index].fitted):
            self._solutions[index] = solution
            # Joining takes a pass over the whole matrix, which many small parts could not afford.
            if (started := time.monotonic()) >= self._quiet_until or len(
                self.searches
            ) <= _FEW_PARTS:
                self.offer()
                self._quiet_until = started + _QUIET * (time.monotonic() - started)

    def _raise_bound(self, index: int, bound: int, claim: Claim | None) -> None:
        self._bound += bound - self._proved.get(index, (0, None))[0]
        self._proved[index] = bound, claim
        proved = list(self._proved.items())
        whole = all(claim for _, (_, claim) in proved)
        self.search.prove(self._bound, partial(self._claim, proved) if whole else None)

    def _claim(self, proved: list[tuple[int, tuple[int, Claim | None]]]) -> dict[str, Any]:
        return sum_of((*self.parts[index], claim) for index, (_, claim) in proved)

    def offer(self) -> None:
        instance = self.search.instance
        row_part, column_part = (np.empty(size, np.int32) for size in instance.shape)
        for index, (rows, columns) in enumerate(self.parts):
            row_part[rows], column_part[columns] = index, index
        nested = instance.problem.name == "nested"
        fitted = row_part[:, None] < column_part if nested else np.zeros(instance.shape, bool)
        orders = list(self.parts)
        for index, solution in self._solutions.items():
            rows, columns = self.parts[index]
            fitted[np.ix_(rows, columns)] = solution.fitted
            orders[index] = rows[list(solution.row_order)], columns[list(solution.column_order)]
        row_orders, column_orders = zip(*orders, strict=True)
        # A staircase has its fullest columns first, and those are in the last part.
        columns = np.concatenate(column_orders[::-1] if nested else column_orders)
        self.search.offer(Solution.of(fitted, np.concatenate(row_orders), columns))


def _arcs(from_rows: Mask, from_columns: Mask) -> list[int]:
    """Each vertex's successors as a bit set; the rows are numbered first."""

    def bit_sets(cells: Mask, shift: int) -> list[int]:
        packed = np.packbits(cells, axis=1, bitorder="little")
        return [int.from_bytes(line.tobytes(), "little") << shift for line in packed]

    return bit_sets(from_rows, len(from_rows)) + bit_sets(np.ascontiguousarray(from_columns.T), 0)


def _strong_components(forward: list[int], backward: list[int]) -> Iterator[list[int]]:
    """Kosaraju's algorithm on bit sets, which yields the components in topological order.

    It spares every small solve the import of a graph library.
    """
    finished = [v for tree in _forest(forward, list(range(len(forward)))) for v in tree]
    return _forest(backward, finished[::-1])


def _forest(arcs: list[int], roots: list[int]) -> Iterator[list[int]]:
    """The trees of a depth-first search from these roots in turn, each in finishing order."""
    unseen = (1 << len(arcs)) - 1
    for root in roots:
        if unseen >> root & 1:
            unseen ^= 1 << root
            path, tree = [root], []
            while path:
                if fresh := arcs[path[-1]] & unseen:
                    path.append(fresh.bit_length() - 1)
                    unseen ^= 1 << path[-1]
                else:
                    tree.append(path.pop())
            yield tree
