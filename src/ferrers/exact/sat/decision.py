"""Decision mode: search only until it is known whether some solution costs at most a limit."""

from collections.abc import Callable
from contextlib import closing

from ferrers.core.instance import Instance
from ferrers.core.search import Claim, Search
from ferrers.core.solution import Solution
from ferrers.exact.annealing import Assisted
from ferrers.exact.conduct import conduct
from ferrers.exact.engine import Engine, Restarts
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.rota import Rota, Team
from ferrers.exact.sat import cpsat, tight
from ferrers.exact.sat.cores import cores
from ferrers.exact.sat.size import fits_in_memory, require_memory

_FIRST_SECONDS = 2.0  # Of CP-SAT's first turn.


def decide(search: Search, limit: int, method: str, optimise: Callable[[Search], object]) -> None:
    """Work until `search` has a solution within `limit` or a bound beyond it.

    `optimise` is the method's ordinary solver, which serves wherever the clause models gain
    nothing from knowing the limit.
    """
    uniform = search.instance.uniform()
    if not 0 <= limit < search.instance.cost(uniform.fitted):
        search.offer(uniform)
        return
    watched = _until_known(search, limit)
    if method == "auto" and limit == 0 and _suits_clauses(search.instance):
        method = "maxsat"
    if method not in ("maxsat", "cpsat"):
        optimise(watched)
    elif limit == 0:
        conduct(watched, lambda part: _team(_until_known(part, 0), 0, method))
    else:
        with closing(Rota(watched, [_team(watched, limit, method)])) as rota:
            rota.run()


def _suits_clauses(instance: Instance) -> bool:
    """At a limit of 0, plain satisfiability serves where no polynomial recognition does."""
    return (instance.problem.takes_k or not instance.gain.all()) and fits_in_memory(instance)


def _until_known(search: Search, limit: int) -> Search:
    """A search that reports to `search`, and stops once the answer is known."""

    def offer(solution: Solution) -> None:
        search.offer(solution)
        if search.cost <= limit:
            watched.stop()

    def prove(bound: int, claim: Claim | None) -> None:
        search.prove(bound, claim)
        if bound > limit:
            watched.stop()

    watched = search.sub(search.instance, on_offer=offer, on_bound=prove)
    watched.details = search.details
    return watched


def _team(search: Search, limit: int, method: str) -> Team:
    offer_obvious(search)
    if search.stopped:
        return Team(search)
    require_memory(search.instance, method)
    strict = tight.below(search, limit + 1)
    engines: list[Engine] = [
        cores(strict)
        if method == "maxsat"
        else Restarts(strict, method, cpsat.prove, _FIRST_SECONDS, search.threads)
    ]
    if limit == 0 and search.aided and tight.can_guess(search.instance):
        engines.append(tight.Guesses(strict))
    return Assisted(search, engines)
