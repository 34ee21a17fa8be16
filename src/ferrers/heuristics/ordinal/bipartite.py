"""Bipartite induced subgraphs of the incompatibility graph: maximal, annealed or heaviest.

A context is given by `gain`: a one holds its weight, which may be 0, and a zero is negative.
A subgraph is given by its `sides`: 0 or 1 for a one that is kept, and -1 for every other cell.
Time and memory grow with the square of the number of columns.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Bits, Ints, Mask
from ferrers.core.errors import StoppedError, TooLargeError
from ferrers.core.running import supervise
from ferrers.core.search import Search, unlimited
from ferrers.heuristics.ordinal._bipartite import Subgraph
from ferrers.patterns.ordinal.incompatibility import Cell, cells_of

MAX_CLAUSES = 400_000


def maximal(gain: Ints, search: Search, start: Bits | None = None) -> Bits:
    """Add ones greedily, the heavy and those in full lines first, after the members of `start`."""
    return _filled(gain, search, start).sides


def annealed(gain: Ints, search: Search, start: Bits | None, sweeps: int) -> Bits:
    """A maximal subgraph that is at least as heavy as the greedy one."""
    sides = _filled(gain, search, start).anneal(np.flatnonzero(gain >= 0), sweeps, search.seed)
    return sides if search.stopped else maximal(gain, search, sides)


def _filled(gain: Ints, search: Search, start: Bits | None) -> Subgraph:
    ones = gain >= 0
    scale = min(2**20, 2**30 // len(gain)) / max(int(gain.max()), 1)
    weight = np.ascontiguousarray(np.maximum(gain * scale, ones), np.int32)
    preferred = np.full(gain.shape, -1, np.int8) if start is None else start
    rows, columns = np.nonzero(ones)
    zeros = (~ones).sum(1)[rows] * (~ones).sum(0)[columns]
    priority = (zeros + 1) / weight[rows, columns]
    cells = (rows * gain.shape[1] + columns)[priority.argsort(kind="stable")]
    subgraph = Subgraph(weight, search)
    subgraph.fill(cells[preferred.ravel()[cells] >= 0], preferred)
    subgraph.fill(cells, preferred)
    return subgraph


def clause_count(gain: Ints) -> int:
    """An upper bound on the size of the model in `heaviest`."""
    return 2 * int((gain > 0).sum(1) @ (gain < 0).sum(1))


def require_small(gain: Ints) -> None:
    if (clauses := clause_count(gain)) > MAX_CLAUSES:
        raise TooLargeError(
            f"an exact bipartite subgraph needs up to {clauses:,} clauses here, past the limit of "
            f"{MAX_CLAUSES:,}; use ord2factor with the option bipartite=anneal"
        )


def heaviest(gain: Ints, search: Search) -> Bits | None:
    """A subgraph of the greatest weight, by MaxSAT; None if `search` stops first."""
    from pysat.formula import WCNF

    from ferrers.workers.rc2 import StoppableRC2

    ones = gain > 0
    on_side = 1 + np.arange(2 * int(ones.sum())).reshape(2, -1)
    formula = WCNF()
    formula.hard = _independence(ones, gain < 0, on_side)
    formula.nv = on_side.size + 2 * gain.shape[1] ** 2
    formula.extend(on_side.T.tolist(), gain[ones].tolist())
    with StoppableRC2(search, formula, solver="minisat22") as solver:
        try:
            solver.run()
        except StoppedError:
            return None
        first, second = np.isin(on_side, solver.oracle.get_model())
    sides = np.full(gain.shape, -1, np.int8)
    sides[ones] = np.select([first, second], [0, 1], -1)
    return sides


def _independence(ones: Mask, zeros: Mask, on_side: Ints) -> list[list[int]]:
    """Clauses that keep incompatible ones apart.

    For two columns, the ones that a row has in just the first are adjacent to all those that a
    row has in just the second. One variable a side says which of the two kinds it may hold.
    """
    size = ones.shape[1]
    rows, columns = np.nonzero(ones)
    vertex, other = np.nonzero(zeros[rows])
    own = columns[vertex]
    pair = on_side.size + 1 + np.minimum(own, other) * size + np.maximum(own, other)
    return [
        clause
        for side in (0, 1)
        for clause in np.column_stack(
            [-on_side[side, vertex], np.sign(other - own) * (pair + side * size**2)]
        ).tolist()
    ]


def smallest_deletion(values: NDArray[Any]) -> list[Cell]:
    """The fewest ones without which the incompatibility graph is bipartite.

    Their number is a lower bound for `ordinal2`. Deleting them from the context makes new zeros,
    and so may make new edges. The time is exponential at worst, and has no limit.

    >>> len(smallest_deletion(np.eye(4)))
    2
    """
    if values.shape[1] > values.shape[0]:
        return sorted(cell[::-1] for cell in smallest_deletion(values.T))
    gain = np.where(values > 0, 1, -1)
    require_small(gain)
    search, found = unlimited(), []
    if supervise(search, lambda: found.append(heaviest(gain, search))):
        raise KeyboardInterrupt
    assert found[0] is not None
    return cells_of((gain > 0) & (found[0] < 0))
