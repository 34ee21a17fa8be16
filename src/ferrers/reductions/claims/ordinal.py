"""Two-factorisations and the incompatibility graph."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from ferrers.core.arrays import Mask
from ferrers.core.errors import CheckError
from ferrers.patterns.ordinal.incompatibility import Cell, adjacency, cells_of
from ferrers.reductions.claims.claim import Claim, RefutedError, agreed, has
from ferrers.reductions.claims.covers import splits_in_two
from ferrers.reductions.effort import Effort
from ferrers.reductions.sources.graphs import members
from ferrers.reductions.sources.matrices import CONTEXTS
from ferrers.reductions.target import within


def smallest_deletions(context: Mask, effort: Effort) -> Iterator[list[Cell]]:
    """Each smallest set of ones without which the incompatibility graph is bipartite."""
    cells, neighbours = _graph(context)

    def deletions(alive: int, kept: int, budget: int) -> Iterator[int]:
        effort.tick()
        if not (cycle := _odd_cycle(neighbours, alive)):
            yield alive
        elif budget:
            # Each branch keeps the vertices that earlier ones deleted, so no set comes twice.
            for vertex in members(cycle & ~kept):
                yield from deletions(alive ^ 1 << vertex, kept, budget - 1)
                kept |= 1 << vertex

    everything, found = (1 << len(cells)) - 1, False
    for budget in count():
        for alive in deletions(everything, 0, budget):
            found = True
            yield [cells[vertex] for vertex in members(everything ^ alive)]
        if found:
            return


def _graph(context: Mask) -> tuple[list[Cell], list[int]]:
    cells = cells_of(context)
    rows = np.packbits(adjacency(context, cells), axis=1, bitorder="little")
    return cells, [int.from_bytes(row.tobytes(), "little") for row in rows]


def _odd_cycle(neighbours: list[int], alive: int) -> int:
    """The vertices of an odd cycle among those alive, as bits; 0 if there is none."""
    while alive:
        layers = [alive & -alive]
        while layers[-1]:
            alive ^= layers[-1]
            around = 0
            for vertex in members(layers[-1]):
                if rivals := neighbours[vertex] & layers[-1]:
                    return _joined(neighbours, layers, vertex, rivals.bit_length() - 1)
                around |= neighbours[vertex]
            layers.append(around & alive)
    return 0


def _joined(neighbours: list[int], layers: list[int], u: int, v: int) -> int:
    """The cycle through two neighbours in the last breadth-first layer."""
    cycle = 1 << u | 1 << v
    for layer in reversed(layers[:-1]):
        if common := neighbours[u] & neighbours[v] & layer:
            return cycle | common & -common
        u, v = ((neighbours[end] & layer).bit_length() - 1 for end in (u, v))
        cycle |= 1 << u | 1 << v
    raise AssertionError("the first layer is one vertex")


def _without(context: Mask, cells: list[Cell]) -> Mask:
    rest = context.copy()
    for cell in cells:
        rest[cell] = False
    return rest


def _is_bipartite(context: Mask) -> bool:
    """By Doignon, Ducamp and Falmagne's theorem, whether the context is two-factorisable."""
    cells, neighbours = _graph(context)
    return not _odd_cycle(neighbours, (1 << len(cells)) - 1)


def _confirm(agrees: bool) -> None:
    if not agrees:
        raise CheckError("the engine contradicts the incompatibility graph: a fault in ferrers")


def _shared_part(context: Mask, effort: Effort) -> bool:
    isolated = np.zeros_like(context)
    isolated[context] = ~adjacency(context, cells_of(context)).any(1)
    return agreed(
        "it is two-factorisable",
        has("ordinal2", context, effort),
        "it has two factors that share just the isolated ones",
        splits_in_two(context, effort, shared=isolated),
    )


def _every_deletion(context: Mask, effort: Effort) -> bool:
    for cells in smallest_deletions(context, effort):
        if not cells:
            return True
        if not _is_bipartite(rest := _without(context, cells)):
            _confirm(not has("ordinal2", rest, effort))
            raise RefutedError(
                f"deleting {cells} is a smallest deletion that makes the incompatibility graph "
                "bipartite, but what is left is not two-factorisable",
                False,
            )
    return False


def _some_deletion(context: Mask, effort: Effort) -> bool:
    for cells in smallest_deletions(context, effort):
        if not cells or _is_bipartite(_without(context, cells)):
            return not cells
    _confirm(not within(context, "ordinal2", len(cells), effort))
    raise RefutedError(
        f"{len(cells)} deletions make the incompatibility graph bipartite, but no {len(cells)} "
        "leave a two-factorisable context",
        False,
    )


_PAPER, _YES = "Dürrschnabel and Stumme 2023", "two-factorisable"
CLAIMS = (
    Claim(
        name="ordinal-theorem-1",
        statement="A two-factorisable context has two factors that share exactly the isolated "
        "vertices of its incompatibility graph.",
        paper=f"{_PAPER}, Theorem 1",
        yes=_YES,
        family=CONTEXTS,
        examine=_shared_part,
    ),
    Claim(
        name="ordinal-question-1",
        statement="Every largest bipartite subgraph of the incompatibility graph is a "
        "two-factorisable context.",
        paper=f"{_PAPER}, Open Question 1, which asks for a counterexample",
        yes=_YES,
        family=CONTEXTS,
        examine=_every_deletion,
    ),
    Claim(
        name="ordinal-question-1-strong",
        statement="Some largest bipartite subgraph of the incompatibility graph is a "
        "two-factorisable context.",
        paper=f"{_PAPER}, the stronger form of Open Question 1",
        yes=_YES,
        family=CONTEXTS,
        examine=_some_deletion,
    ),
)
