"""python-sat's RC2, made to stop on request and to account for its bound.

This leans on members of RC2 that python-sat does not promise to keep. So RC2 must first solve a
formula whose optimum is known, and its own cost is never used: `proved` grows only by cores that
the SAT solver was seen to refute, each paid for out of its literals' weights.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import Any

import pysat
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ferrers.core.errors import FerrersError, StoppedError
from ferrers.core.search import Search, unlimited
from ferrers.workers.stopping import when_stopped

KNOWN_VERSION = "1.9.dev24"


class SolverChangedError(FerrersError):
    """RC2 does not work as ferrers expects."""

    def __init__(self) -> None:
        super().__init__(
            f"RC2 in python-sat {pysat.__version__} does not work as ferrers expects, so it "
            f"proves nothing here; install python-sat=={KNOWN_VERSION}"
        )


class StoppableRC2(RC2):  # type: ignore[misc]
    """RC2 on `formula`, which it changes. `proved` is a lower bound at every moment.

    MiniSat heeds an interrupt at its next decision, and RC2's default, Glucose, only at a restart.
    """

    def __init__(self, search: Search, formula: WCNF, **settings: Any) -> None:
        self.proved = 0
        self._search = search
        self._refuted: set[int] | None = None  # The SAT solver's last core, until it is paid for.
        self._satisfied = self._minimising = False
        super().__init__(formula, **settings)

    def run(self, turn: Search | None = None) -> bool:
        """Whether the hard clauses have a model; if so, the oracle holds an optimal one.

        Raises StoppedError if the search, or this turn of it, stops first, and SolverChangedError.
        """
        self._search = turn or self._search
        self.oracle.clear_interrupt()
        self._expect(_passes_rehearsal())
        with when_stopped(self._search, self.oracle.interrupt):
            satisfiable = self._minimise()
        self._expect(self._satisfied if satisfiable else self._refuted == set())
        return satisfiable

    def _minimise(self) -> bool:
        return bool(self.compute_())

    def _call_oracle(
        self, assumptions: Sequence[int] = (), expect_interrupt: bool = False
    ) -> bool | None:
        """All of RC2's SAT calls come here."""
        self._expect(self.cost == self.proved)
        if self._search.stopped and self._minimising:
            return None
        if self._search.stopped:
            raise StoppedError
        # Expecting an interrupt is also what makes the solver release the GIL.
        answer: bool | None = self.oracle.solve_limited(assumptions, expect_interrupt=True)
        # RC2 would take an interrupted call for a core and overstate its cost, so it is unwound.
        if answer is None and not self._minimising:
            raise StoppedError
        if answer is False:
            self._refuted = set(self.oracle.get_core() or ())
        self._satisfied = bool(answer) and not self._minimising
        return answer

    def minimize_core(self) -> None:
        """The one step in which RC2 tells a call that was cut short from a refutation."""
        self._minimising = True
        super().minimize_core()
        self._minimising = False

    def process_core(self) -> None:
        """Every model breaks a literal of a core, so it pays at least the lightest one's weight."""
        weights = {literal: self.wght[literal] for literal in self.core}
        self._expect(self._refuted is not None and self._refuted <= weights.keys())
        super().process_core()
        paid, left = min(weights.values()), self.wght.get
        self._expect(all(left(literal, 0) == was - paid for literal, was in weights.items()))
        self.proved, self._refuted = self.proved + paid, None

    @staticmethod
    def _expect(holds: bool) -> None:
        if not holds:
            raise SolverChangedError


@cache
def _passes_rehearsal() -> bool:
    """Solve "at most one of six" with weights, which takes cores of every kind."""
    weights = [2, 3, 3, 5, 7, 7]
    formula = WCNF()
    formula.extend([[-a, -b] for a, b in combinations(range(1, 7), 2)])
    formula.extend([[literal] for literal in range(1, 7)], weights)
    try:
        with StoppableRC2(unlimited(), formula, solver="minisat22", minz=True) as solver:
            return bool(
                solver._minimise()
                and solver.proved == sum(weights) - max(weights)
                and {*solver.sels, *solver.sums} == solver.wght.keys()
            )
    except Exception:
        return False
