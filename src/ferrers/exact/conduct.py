"""Run an exact method from start to end: presolve, a team for each part, and their turns."""

from collections.abc import Callable
from contextlib import ExitStack, closing

from ferrers.core.search import Search
from ferrers.exact.presolve import presolved
from ferrers.exact.rota import Rota, Team


def conduct(search: Search, enlist: Callable[[Search], Team]) -> None:
    """Solve the search's instance by the teams that `enlist` makes for its parts."""
    with ExitStack() as stack:
        parts = stack.enter_context(presolved(search))
        if search.checkpoint:
            search.checkpoint.restore_parts(parts)
        teams = [Team(part) if part.stopped else enlist(part) for part in parts]
        rota = stack.enter_context(closing(Rota(search, teams)))
        search.needed = lambda: rota.seconds / (rota.remote_seats or search.threads)
        if search.checkpoint:
            search.checkpoint.restore_engines(teams)
        if search.cluster:
            from ferrers.exact.dealing import dealing

            stack.enter_context(dealing(rota, search.cluster))
        rota.run()
        needed = search.needed()
        search.needed = lambda: needed
