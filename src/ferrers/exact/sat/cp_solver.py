"""OR-Tools' CP-SAT on a formula, publishing solutions and bounds as it goes."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from ortools.sat.python import cp_model

from ferrers.core.errors import CheckError
from ferrers.core.search import Search
from ferrers.exact.sat.encodings import checked_decode
from ferrers.exact.sat.formula import Formula, evaluate
from ferrers.exact.sat.size import copies_that_fit
from ferrers.exact.sat.writing import cp_model_text
from ferrers.workers.stopping import when_stopped

# The objective's bound comes as a float. This share of the total weight covers its rounding.
_ROUNDING = 2.0**-48


class _Reports(cp_model.CpSolverSolutionCallback):
    """Passes on what CP-SAT finds. An error must not escape into its threads, so it is kept."""

    def __init__(self, search: Search, formula: Formula) -> None:
        super().__init__()
        self.errors: list[Exception] = []
        self._search, self._formula = search, formula
        self._slack = 1e-6 + _ROUNDING * int(formula.weights.sum())

    def on_solution_callback(self) -> None:
        with self._keeping_errors():
            truth = np.array(list(self.response_proto.solution), bool)
            self._search.offer(checked_decode(self._search.instance, self._formula, truth))

    def on_bound(self, bound: float) -> None:
        with self._keeping_errors():
            self._search.prove(min(math.ceil(bound - self._slack), self._search.instance.hard))

    @contextmanager
    def _keeping_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.errors.append(error)
            self._search.stop()


def minimise(search: Search, formula: Formula) -> None:
    """Solve a model of the search's instance."""
    instance = search.instance
    model = cp_model.CpModel()
    for piece in cp_model_text(formula):
        if not model.proto.merge_text_format(piece):
            raise CheckError("CP-SAT could not read the model; this is a fault in ferrers")
    solver, reports = _solver(search), _Reports(search, formula)
    solver.best_bound_callback = reports.on_bound
    with when_stopped(search, solver.stop_search):
        status = solver.solve(model, reports)
    if reports.errors:
        raise reports.errors[0]
    if status == cp_model.MODEL_INVALID:
        raise CheckError(f"CP-SAT refused the model ({model.validate()}); a fault in ferrers")
    if status == cp_model.INFEASIBLE:
        search.prove(instance.hard)
    elif status == cp_model.OPTIMAL:
        truth = np.array(list(solver.response_proto.solution), bool)
        search.offer(checked_decode(instance, formula, truth))
        cost = int(formula.weights[~evaluate(formula.soft, truth)].sum())
        search.prove(min(cost, instance.hard))


def _solver(search: Search) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    workers = max(1, min(search.threads, copies_that_fit(search.instance, "cpsat")))
    parameters.num_workers = workers
    parameters.random_seed = search.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0  # The gap is measured in floats, too coarsely for a proof.
    # With few workers CP-SAT would run neither its core-guided search nor its full relaxation.
    if workers == 1:
        parameters.optimize_with_core = True
    elif workers < 8:
        parameters.subsolvers.extend(["core", "max_lp", "no_lp", "quick_restart_no_lp"])
        parameters.num_full_subsolvers = min(workers, 4)
    return solver
