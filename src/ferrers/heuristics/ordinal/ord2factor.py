"""Ord2Factor (Dürrschnabel and Stumme 2023, Algorithm 2)."""

from contextlib import suppress

import numpy as np

from ferrers.core.arrays import Bits, Ints, Mask
from ferrers.core.errors import StoppedError, TooLargeError
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.ordinal import bipartite
from ferrers.patterns.fits.ordinal2 import from_factors
from ferrers.patterns.fits.shapes import longest_first
from ferrers.patterns.ordinal.recognition import factorise, nested_part

MAX_CELLS = 4_000_000
_SWEEPS = 300
# MaxSAT's time follows the size of the deletion, so `auto` asks it for small ones only.
_EXACT_UP_TO = 20


def solve(search: Search) -> None:
    """Keep a bipartite subgraph of the incompatibility graph until the context factorises.

    A deleted one is a new zero, which can make new edges: hence the rounds. An exact first round
    is a lower bound (Theorem 4). `details["rounds"]` lists how many ones each round deleted.
    """
    instance, kind = search.instance, search.options.get("bipartite", "auto")
    if instance.gain.size > MAX_CELLS:
        raise TooLargeError(f"ord2factor takes up to {MAX_CELLS:,} cells; use the method anneal")
    wide = instance.shape[1] > instance.shape[0]
    gain = (instance.gain.T if wide else instance.gain).copy()
    if kind == "exact":
        bipartite.require_small(gain)
    rounds: list[int] = []
    search.details["rounds"] = rounds
    sides = None
    with suppress(StoppedError):
        while (solution := factorise((gain.T if wide else gain) >= 0, search)) is None:
            sides, proved = _subgraph(gain, search, kind, sides)
            deleted = (gain >= 0) & (sides < 0)
            if proved and not rounds:
                search.prove(int(gain[deleted].sum()))
            if search.stopped:
                raise StoppedError
            rounds.append(int(np.count_nonzero(deleted & (gain > 0))))
            gain[deleted] = -1
        search.offer(solution)
        return
    search.note("ord2factor was stopped, so its factors are fitted to its last subgraph")
    search.offer(_salvaged(instance.gain >= 0, sides.T if wide and sides is not None else sides))


def _subgraph(gain: Ints, search: Search, kind: str, start: Bits | None) -> tuple[Bits, bool]:
    """A bipartite subgraph, and whether it is proved to be the heaviest."""
    if kind == "greedy":
        return bipartite.maximal(gain, search, start), False
    sides = bipartite.annealed(gain, search, start, search.iterations or _SWEEPS)
    easy = np.count_nonzero((gain > 0) & (sides < 0)) <= _EXACT_UP_TO
    wanted = kind == "exact" or (kind == "auto" and easy)
    if not wanted or search.stopped or bipartite.clause_count(gain) > bipartite.MAX_CLAUSES:
        return sides, False
    # Half of the time is kept back for the rounds that may follow.
    best = bipartite.heaviest(gain, search.slice(search.remaining / 2))
    if best is None:
        search.note("an exact bipartite subgraph took too long, so an annealed one was used")
        return sides, False
    whole = bipartite.maximal(gain, search, best)
    return best if search.stopped else whole, True


def _salvaged(allowed: Mask, sides: Bits | None) -> Solution:
    """Two factors in linear time, whose chains follow the sides of a subgraph if there is one."""
    guide = allowed if sides is None or sides.max() < 0 else sides == 0
    first = nested_part(allowed, longest_first(guide.sum(0)))
    return from_factors(first, nested_part(allowed, longest_first((allowed & ~first).sum(0))))
