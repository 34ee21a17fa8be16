"""The method `cpsat`."""

import sys
from importlib import import_module

from ferrers.core.search import Search
from ferrers.exact.sat.incumbents import solve_by
from ferrers.exact.sat.size import clause_count
from ferrers.workers.stopping import in_child

# Up to here, CP-SAT loads a model and answers a request to stop in a small part of a second.
_SMALL_CLAUSES = 30_000
_IMPORT_SECONDS = 3.0
_SOLVER = "ferrers.exact.sat.cp_solver"


def solve(search: Search) -> None:
    """Solve by CP-SAT on the chain encoding. Without an incumbent, also presolve and anneal."""
    if _can_import(search):
        import_module(_SOLVER)  # Now, so that the first short try is not spent on it.
    solve_by(search, "cpsat", prove)


def prove(search: Search) -> None:
    """CP-SAT alone, on a model that fits in memory."""
    if search.stopped:
        return
    if clause_count(search.instance) <= _SMALL_CLAUSES and _can_import(search):
        _run(search)
    else:
        in_child(search, _run)


def _can_import(search: Search) -> bool:
    """Loading OR-Tools cannot be interrupted, and fails in a process that has loaded highspy."""
    if _SOLVER in sys.modules:
        return True
    return search.remaining > _IMPORT_SECONDS and "highspy" not in sys.modules


def _run(search: Search) -> None:
    from ferrers.exact.sat.cp_solver import minimise
    from ferrers.exact.sat.encodings import encode

    minimise(search, encode(search.instance))
