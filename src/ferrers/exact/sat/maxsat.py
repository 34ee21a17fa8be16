"""The methods `maxsat` and `maxsat-textbook`."""

from ferrers.core.search import Search
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.sat import encodings
from ferrers.exact.sat.encodings import textbook
from ferrers.exact.sat.incumbents import solve_by
from ferrers.exact.sat.rc2 import PlainRC2, TunedRC2
from ferrers.exact.sat.size import clause_count, require_memory
from ferrers.workers.stopping import in_child

# Up to here, a model is built, loaded and freed too quickly to endanger a time limit.
_SMALL_CLAUSES = 200_000
_GLUCOSE_SECONDS = 0.05


def solve(search: Search) -> None:
    """Solve by RC2 on the chain encoding. Without an incumbent, also presolve and anneal."""
    solve_by(search, "maxsat", prove)


def prove(search: Search) -> None:
    """RC2 alone, on a model that fits in memory."""
    if search.stopped:
        return
    if clause_count(search.instance) <= _SMALL_CLAUSES:
        _tuned(search)
    else:
        in_child(search, _tuned)


def solve_textbook(search: Search) -> None:
    """Solve by the thesis's encoding, with RC2 as it comes."""
    offer_obvious(search)
    if search.closed:
        return
    require_memory(search.instance, "maxsat-textbook")
    # RC2's default solver, Glucose, heeds an interrupt only when it restarts, and after a while
    # it may not do so for seconds. So anything but a very short run needs a process to kill.
    if clause_count(search.instance, "maxsat-textbook") <= _SMALL_CLAUSES / 4:
        _textbook(search.slice(_GLUCOSE_SECONDS))
    in_child(search, _textbook)


def _tuned(search: Search) -> None:
    TunedRC2(search, encodings.encode(search.instance)).solve()


def _textbook(search: Search) -> None:
    PlainRC2(search, textbook.encode(search.instance)).solve()
