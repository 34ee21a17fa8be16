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
        teams = [Team(part) if part.stopped else enlist(part) for part in parts]
        rota = stack.enter_context(closing(Rota(search, teams)))
        rota.run()
