"""The method `cpsat`."""

import sys
from importlib import import_module
from importlib.util import find_spec

from ferrers.core.errors import InputError
from ferrers.core.search import Search
from ferrers.exact.annealing import offer_annealed
from ferrers.exact.conduct import conduct
from ferrers.exact.engine import Restarts
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.rota import Team
from ferrers.exact.sat.size import clause_count, require_memory
from ferrers.workers.stopping import in_child

# Up to here, CP-SAT loads a model and answers a request to stop in a small part of a second.
_SMALL_CLAUSES = 30_000
_IMPORT_SECONDS = 3.0
_FIRST_SECONDS = 2.0  # Of a part's first turn, if other parts are waiting.
_SOLVER = "ferrers.exact.sat.cp_solver"


def solve(search: Search) -> None:
    """Presolve, and solve each part by CP-SAT on the chain encoding."""
    if not installed():
        raise InputError(
            "cpsat needs OR-Tools, which has no build for every platform and is not installed "
            "here; try `pip install ortools`, or use the method auto or maxsat"
        )
    if _can_import(search):
        import_module(_SOLVER)  # Now, so that the first short try is not spent on it.
    conduct(search, _team)


def installed() -> bool:
    return find_spec("ortools") is not None


def _team(search: Search) -> Team:
    offer_obvious(search)
    if not search.closed:
        require_memory(search.instance, "cpsat")
    offer_annealed(search)
    return Team(search, [Restarts(search, "cpsat", prove, _FIRST_SECONDS, search.threads)])


def prove(search: Search) -> None:
    """CP-SAT alone, on a model that fits in memory."""
    if search.stopped or not installed():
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
