"""RC2 as an engine."""

import math
from typing import TYPE_CHECKING

from ferrers.core.search import Search
from ferrers.exact.engine import Engine, Restarts, Turn
from ferrers.exact.sat.size import clause_count

if TYPE_CHECKING:
    from ferrers.exact.sat.rc2 import TunedRC2

# Up to here, a model is built, loaded and freed too quickly to endanger a time limit.
SMALL_CLAUSES = 500_000
_CLAUSES_PER_SECOND = 2e6
_IMPORT_SECONDS, _CHILD_SECONDS = 0.03, 2.0


def cores(search: Search, alone: bool = False) -> Engine:
    """RC2 on a model that fits in memory. A large one gets a process, which cannot be paused."""
    count = clause_count(search.instance)
    if search.certifying:
        from ferrers.exact.sat.scribe import CertifiedCores

        return CertifiedCores(search)
    if count <= SMALL_CLAUSES:
        return Cores(search)
    first = math.inf if alone else _CHILD_SECONDS + 4 * count / _CLAUSES_PER_SECOND
    return Restarts(search, Cores.name, prove, first)


def prove(search: Search) -> None:
    """RC2 alone until the search stops, on a model that fits in memory."""
    if search.stopped:
        return
    if clause_count(search.instance) <= SMALL_CLAUSES:
        _to_the_end(search)
    else:
        from ferrers.workers.stopping import in_child

        in_child(search, _to_the_end)


def _to_the_end(search: Search) -> None:
    from ferrers.exact.sat.encodings import encode
    from ferrers.exact.sat.rc2 import TunedRC2

    TunedRC2(search, encode(search.instance)).solve()


class Cores(Engine):
    name = "maxsat"
    shortest = 0.03  # Seconds of a turn, since each ends by interrupting a call.

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self.step = _IMPORT_SECONDS + clause_count(search.instance) / _CLAUSES_PER_SECOND
        self._solver: TunedRC2 | None = None

    def work(self, turn: Turn) -> None:
        if self._solver is None:
            from ferrers.exact.sat import encodings, rc2

            self._solver = rc2.TunedRC2(self.search, encodings.encode(self.search.instance))
        self.step = 0.0
        self.finished = self._solver.advance(self.search.slice(max(turn.seconds, self.shortest)))
        self.bound = min(self._solver.proved, self.search.bound)

    def close(self) -> None:
        if self._solver:
            self._solver.delete()
        self._solver, self.finished = None, True
