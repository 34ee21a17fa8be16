"""The methods `maxsat` and `maxsat-textbook`."""

from ferrers.core.search import Search
from ferrers.exact.annealing import Assisted
from ferrers.exact.conduct import conduct
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.rota import Team
from ferrers.exact.sat.cores import cores, prove
from ferrers.exact.sat.encodings import textbook
from ferrers.exact.sat.rc2 import PlainRC2
from ferrers.exact.sat.size import clause_count, require_memory
from ferrers.workers.stopping import in_child

__all__ = ["prove", "solve", "solve_textbook"]

_GLUCOSE_CLAUSES, _GLUCOSE_SECONDS = 50_000, 0.05


def solve(search: Search) -> None:
    """Presolve, and solve each part by RC2 on the chain encoding."""
    conduct(search, _team)


def _team(search: Search) -> Team:
    offer_obvious(search)
    if search.closed:
        return Team(search)
    require_memory(search.instance, "maxsat")
    return Assisted(search, [cores(search, alone=search.threads > 1)])


def solve_textbook(search: Search) -> None:
    """Solve by the thesis's encoding, with RC2 as it comes."""
    offer_obvious(search)
    if search.closed:
        return
    require_memory(search.instance, "maxsat-textbook")
    # RC2's default solver, Glucose, heeds an interrupt only when it restarts, and after a while
    # it may not do so for seconds. So anything but a very short run needs a process to kill.
    if clause_count(search.instance, "maxsat-textbook") <= _GLUCOSE_CLAUSES:
        _textbook(search.slice(_GLUCOSE_SECONDS))
    in_child(search, _textbook)


def _textbook(search: Search) -> None:
    PlainRC2(search, textbook.encode(search.instance)).solve()
