"""Annealing as an engine, which keeps the exact ones supplied with a good incumbent."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ferrers.core.search import Search
from ferrers.exact.constants import ANNEALING, ANNEALING_TIRED, ASIDE
from ferrers.exact.engine import ANY_NUMBER, Engine, Turn
from ferrers.exact.rota import Team

if TYPE_CHECKING:
    from ferrers.heuristics.anneal.solver import Annealer

_IMPORT_SECONDS = 0.005
_FIRST_SWEEPS = 400


class Annealing(Engine):
    """Ever longer runs. If it is not `tireless`, it ends once restarts have stopped paying."""

    name = "anneal"

    def __init__(self, search: Search, tireless: bool = False) -> None:
        super().__init__(search)
        self.step, self._tireless = _IMPORT_SECONDS, tireless
        self._annealer: Annealer | None = None

    @property
    def tired(self) -> bool:
        return self._annealer is not None and self._annealer.patience.exhausted

    @property
    def share(self) -> float:
        return ANNEALING_TIRED if self.tired else ANNEALING

    @property
    def seats(self) -> int:
        return ANY_NUMBER if self._annealer and self._annealer.reported else 1

    def work(self, turn: Turn) -> None:
        if self._annealer is None:
            from ferrers.heuristics.anneal.solver import Annealer

            self._annealer = Annealer(self.search)
        while not self.search.stopped:
            self.step = self._annealer.run_once()
            self.finished = self.tired and not self._tireless
            if self.step > turn.seconds or self.finished:
                return


class Assisted(Team):
    """The engine of a method that has only one, with annealing beside it unless it is unaided."""

    def __init__(self, search: Search, engines: Iterable[Engine]) -> None:
        super().__init__(search, [*engines, *[Annealing(search)] * search.aided])

    def shares(self) -> dict[Engine, float]:
        aside = ASIDE if self.favourite() else 1
        return {e: aside * e.share / 2 if isinstance(e, Annealing) else 1 for e in self.active}


def offer_annealed(search: Search) -> None:
    """Anneal briefly, for an engine whose set-up depends on the incumbent."""
    if search.aided and not search.stopped:
        from ferrers.heuristics.anneal.solver import solve

        solve(search.slice(iterations=_FIRST_SWEEPS))
