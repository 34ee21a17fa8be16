"""python-sat's RC2, made to publish its progress as it goes and to stop on request."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ferrers.core.errors import StoppedError
from ferrers.core.search import Search
from ferrers.exact.sat.encodings import decode
from ferrers.exact.sat.formula import Formula
from ferrers.exact.sat.process import when_stopped
from ferrers.exact.sat.seeds import forbidden_submatrices


class PlainRC2(RC2):  # type: ignore[misc]
    """RC2's own search on a model of the search's instance. `settings` are RC2's."""

    def __init__(self, search: Search, formula: Formula, **settings: Any) -> None:
        soft = WCNF()
        soft.nv, soft.wght = formula.variables, formula.weights.tolist()
        soft.soft = formula.soft[:, None].tolist()
        super().__init__(soft, **settings)
        self._search, self._formula = search, formula
        # The hard clauses admit every solution that costs less than this.
        self._ceiling = search.instance.hard
        self._minimising = False

    def solve(self) -> None:
        """Work until the optimum is proved or the search stops, and then free the solver."""
        with self, suppress(StoppedError):
            for batch in self._formula.batches():
                if self._search.stopped:
                    return
                self.oracle.append_formula(batch.tolist())
            with when_stopped(self._search, self.oracle.interrupt):
                satisfiable = self._minimise()
            self._search.prove(min(self.cost, self._ceiling) if satisfiable else self._ceiling)

    def _minimise(self) -> bool:
        """Offer an optimal model, or return False if the hard clauses have none."""
        if satisfiable := bool(self.compute_()):
            self._offer_model()
        return satisfiable

    def _offer_model(self) -> None:
        model = np.array(self.oracle.get_model()[: self._formula.variables])
        truth = np.zeros(self._formula.variables, bool)
        truth[: len(model)] = model > 0
        self._search.offer(decode(self._search.instance, self._formula.names, truth))

    def _call_oracle(
        self, assumptions: Sequence[int] = (), expect_interrupt: bool = False
    ) -> bool | None:
        """RC2's SAT calls come here, at which point `cost` rests on finished proofs alone."""
        self._search.prove(min(self.cost, self._ceiling))
        if self._search.stopped:
            raise StoppedError
        # Expecting an interrupt is also what makes the solver release the GIL.
        answer: bool | None = self.oracle.solve_limited(assumptions, expect_interrupt=True)
        # RC2 would take an interrupted call for a core and overstate its cost, so it is unwound.
        if answer is None and not self._minimising:
            raise StoppedError
        return answer

    def minimize_core(self) -> None:
        """The one step in which RC2 tells a call that was cut short from a refutation."""
        self._minimising = True
        super().minimize_core()
        self._minimising = False


class TunedRC2(PlainRC2):
    """RC2's cores and sums, in an order that suits these models.

    Small forbidden submatrices are the first cores. Soft clauses enter heaviest first, and the
    sums that cores create wait until no core is left without them, which keeps cores small.
    """

    def __init__(self, search: Search, formula: Formula) -> None:
        # MiniSat is quick on many short calls, and heeds an interrupt at its next decision.
        super().__init__(search, formula, solver="minisat22")
        self._hardened: set[int] = set()

    def _minimise(self) -> bool:
        for seed in forbidden_submatrices(self._search.instance, self._formula):
            refuted = not self._call_oracle([literal for literal in seed if literal in self.wght])
            if refuted and not self._relax_core(shrink=False):
                return False
        level = max(self.wght.values(), default=0)
        while True:
            waiting = self._at_least(level, self.sels + self.sums)
            while not self._call_oracle(active := self._at_least(level, waiting)):
                if not self._relax_core(shrink=True):
                    return False
            self._offer_model()
            if len(active) == len(self.sels) + len(self.sums):
                return True
            if len(active) == len(self._at_least(level, self.sels + self.sums)):
                level = max(weight for weight in self.wght.values() if weight < level) // 2 + 1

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
        for literal in self._at_least(max(incumbent - self.cost, 1), self.sels + self.sums):
            if literal not in self._hardened:
                self._ceiling = incumbent
                self._hardened.add(literal)
                self.oracle.add_clause([literal])
