"""RC2 on a model of a search's instance, publishing its progress as it goes."""

from typing import Any

import numpy as np
from pysat.formula import WCNF

from ferrers.core.errors import StoppedError
from ferrers.core.search import Search
from ferrers.exact.sat.encodings import checked_decode
from ferrers.exact.sat.formula import Formula
from ferrers.exact.sat.seeds import forbidden_submatrices
from ferrers.workers.rc2 import SolverChangedError, StoppableRC2


class PlainRC2(StoppableRC2):
    """RC2's own search. `settings` are RC2's."""

    def __init__(self, search: Search, formula: Formula, **settings: Any) -> None:
        soft = WCNF()
        soft.nv, soft.wght = formula.variables, formula.weights.tolist()
        soft.soft = formula.soft[:, None].tolist()
        super().__init__(search, soft, **settings)
        self._formula = formula
        # The hard clauses admit every solution that costs less than this.
        self._ceiling = search.instance.hard
        self._batches = formula.batches()

    def solve(self) -> None:
        """Work until the optimum is proved or the search stops, and then free the solver."""
        with self:
            self.advance(self._search)

    def advance(self, turn: Search) -> bool:
        """Work until this turn of the search stops, and say whether there is no more to do."""
        while not turn.stopped and (batch := next(self._batches, None)) is not None:
            self.oracle.append_formula(batch.tolist())
        try:
            if not turn.stopped and not self.run(turn):
                self._refuted_outright()
        except SolverChangedError as error:
            turn.note(str(error))
        except StoppedError:
            return False
        return not turn.stopped

    def _refuted_outright(self) -> None:
        self._search.prove(self._ceiling)

    def process_core(self) -> None:
        super().process_core()
        self._search.prove(min(self.proved, self._ceiling))

    def _minimise(self) -> bool:
        """Offer an optimal model, or return False if the hard clauses have none."""
        if satisfiable := super()._minimise():
            self._offer_model()
        return satisfiable

    def _offer_model(self) -> None:
        model = np.array(self.oracle.get_model()[: self._formula.variables])
        truth = np.zeros(self._formula.variables, bool)
        truth[: len(model)] = model > 0
        self._search.offer(checked_decode(self._search.instance, self._formula, truth))


class TunedRC2(PlainRC2):
    """RC2's cores and sums, in an order that suits these models.

    Small forbidden submatrices are the first cores. Soft clauses enter heaviest first, and the
    sums that cores create wait until no core is left without them, which keeps cores small.
    """

    def __init__(self, search: Search, formula: Formula) -> None:
        # MiniSat is quick on many short calls.
        super().__init__(search, formula, solver="minisat22")
        self._hardened: set[int] = set()
        self._seeds = forbidden_submatrices(search.instance, formula)
        self._level = 0
        self._waiting: list[int] | None = None

    def _minimise(self) -> bool:
        """A stop unwinds this between two cores, and the next call goes on from there."""
        for seed in self._seeds:
            refuted = not self._call_oracle([literal for literal in seed if literal in self.wght])
            if refuted and not self._relax_core(shrink=False):
                return False
        self._level = self._level or max(self.wght.values(), default=0)
        while True:
            level = self._level
            if self._waiting is None:
                self._waiting = self._at_least(level, self.sels + self.sums)
            while not self._call_oracle(active := self._at_least(level, self._waiting)):
                if not self._relax_core(shrink=True):
                    return False
            self._waiting = None
            self._offer_model()
            if len(active) == len(self.sels) + len(self.sums):
                return True
            if len(active) == len(self._at_least(level, self.sels + self.sums)):
                self._level = max(w for w in self.wght.values() if w < level) // 2 + 1

    def _at_least(self, level: int, literals: list[int]) -> list[int]:
        """The literals that are still soft and weigh this much."""
        weight = self.wght.get
        return [literal for literal in literals if weight(literal, 0) >= level]

    def _relax_core(self, shrink: bool) -> bool:
        """Pay for the core of the last call. Return False if the hard clauses alone failed."""
        self.minz = shrink
        self.get_core()
        if not self.core:
            return False
        self.process_core()
        self._harden()
        return True

    def _harden(self) -> None:
        """Require the soft literals that no solution better than the incumbent can break."""
        incumbent = self._search.cost
        for literal in self._at_least(max(incumbent - self.proved, 1), self.sels + self.sums):
            if literal not in self._hardened:
                self._ceiling = incumbent
                self._hardened.add(literal)
                self.oracle.add_clause([literal])
