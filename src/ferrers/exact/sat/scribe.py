"""MaxSAT with a proof: RC2 finds the cores, and each is refuted again on the checker's clauses.

That second solver logs what it learns. Only its refutations count for the bound, so nothing that
RC2 or our own encodings get wrong can enter a proof.
"""

import threading
from functools import cache
from typing import Any

import numpy as np
from pysat.solvers import Maplesat

from ferrers.core.errors import CheckError
from ferrers.core.search import Search
from ferrers.exact.engine import Turn
from ferrers.exact.sat.cores import Cores
from ferrers.exact.sat.encodings import encode, obmf
from ferrers.exact.sat.rc2 import TunedRC2
from ferrers.proofs.clauses import Model, Term
from ferrers.workers.stopping import when_stopped

_BATCH = 20_000


class _NotingRC2(TunedRC2):
    """It notes its cores in the checker's terms, and proves nothing."""

    def __init__(self, search: Search) -> None:
        formula = encode(search.instance, every_solution=True)
        super().__init__(search, formula)
        self.cores: list[tuple[int, list[Term]]] = []
        self._cells = dict(zip(formula.soft.tolist(), formula.places.tolist(), strict=True))
        self._core_of: dict[object, int] = {}

    def process_core(self) -> None:
        terms = [
            (self._cells[literal], 0)
            if literal in self._cells
            else (self._core_of[self.tobj[literal]], self.bnds[literal] + 1)
            for literal in self.core
        ]
        before = self.proved
        super().process_core()
        if len(terms) > 1:
            self._core_of[self.tobj[self.sums[-1]]] = len(self.cores)
        self.cores.append((self.proved - before, terms))

    def _refuted_outright(self) -> None:
        self.cores.append((1, []))

    def _harden(self) -> None:
        """Cores that lean on the incumbent would not hold for the checker."""


class CertifiedCores(Cores):
    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._finder: _NotingRC2 | None = None
        self._writer: Any = None
        self._found_all = False
        self._loaded = self._row = self._done = 0  # Blocks of clauses, rows of the next, and cores.
        self._log = b""
        self._lock = threading.Lock()

    def work(self, turn: Turn) -> None:
        if self._finder is None:
            self._begin()
        while self._finder and not (turn.over or self.finished):
            part = self.search.slice(max(turn.seconds, self.shortest))
            if self._done < len(self._finder.cores):
                self._replay(part, *self._finder.cores[self._done])
            elif self._found_all:
                self.finished = True
            else:
                self._found_all = self._finder.advance(part)

    def _begin(self) -> None:
        instance, self.step = self.search.instance, 0.0
        self._pins = np.empty(0, np.int64)
        if instance.problem.parts == "tiles" and not instance.problem.symmetric:
            rows, columns = obmf.pins(instance)
            self._pins = rows * instance.shape[1] + columns
        try:
            self._model = Model(
                instance.problem.name, instance.k, instance.gain, instance.hard, self._pins
            )
        except CheckError:
            self.search.note("the clause model is too large for a proof")
            self.finished = True
            return
        self._solver = self._finder = _NotingRC2(self.search)
        self._writer = Maplesat(with_proof=True)

    def _replay(self, turn: Search, weight: int, terms: list[Term]) -> None:
        model = self._model
        with self._lock:
            if len(model.cores) == self._done:
                model.cores.append([model.literal(term) for term in terms])
            while self._loaded < len(model.blocks) and not turn.stopped:
                block = model.blocks[self._loaded]
                self._writer.append_formula(block[self._row : self._row + _BATCH].tolist())
                self._row += _BATCH
                if self._row >= len(block):
                    self._loaded, self._row = self._loaded + 1, 0
            if turn.stopped:
                return
            self._writer.clear_interrupt()
            with when_stopped(turn, self._writer.interrupt):
                assumed = [-literal for literal in model.cores[-1]]
                answer = self._writer.solve_limited(assumed, expect_interrupt=True)
            if answer:
                raise CheckError("RC2 found a core that is none; this is a fault in ferrers")
            self._done += answer is False
        if answer is False:
            hard = self.search.instance.hard
            self.prove(min(self.bound + weight, hard) if terms else hard, self._claim)

    def _claim(self) -> dict[str, Any]:
        with self._lock:
            assert self._finder
            noted = self._finder.cores[: len(self._model.cores)]
            # A core that is not refuted yet claims nothing, but the log may speak of its counters.
            cores = [
                {
                    "weight": weight * (index < self._done),
                    "terms": np.array(terms, np.int64).ravel(),
                }
                for index, (weight, terms) in enumerate(noted)
            ]
            fields = {"cap": self.search.instance.hard, "pins": self._pins, "cores": cores}
            return {"rule": "cores", **fields, "drat": self._read_log()}

    def _read_log(self) -> bytes:
        if self._writer:
            # With no clause deleted, each core still follows by unit propagation at the end. The
            # solver also logs an empty clause for each core, which does not follow.
            lemmas = (line for line in self._writer.get_proof() if line[:1] not in ("d", "0", ""))
            literals = np.array(" ".join(lemmas).split(), np.int64)
            literals -= _shift() * np.sign(literals)
            self._log = "".join(
                f"{each} " if each else "0\n" for each in literals.tolist()
            ).encode()
        return self._log

    def close(self) -> None:
        with self._lock:
            if self._writer:
                self._read_log()
                self._writer.delete()
            self._writer = None
        super().close()


@cache
def _shift() -> int:
    """By how much the solver's log misnumbers the variables; python-sat 1.9 adds one."""
    with Maplesat([[10, 20], [10, -20], [-10, 20], [-10, -20]], with_proof=True) as solver:
        solver.solve()
        return abs(int(solver.get_proof()[0].split()[0])) % 10
