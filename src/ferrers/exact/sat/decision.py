"""Decision mode: search only until it is known whether some solution costs at most a limit."""

from dataclasses import replace

from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.exact.fixed_orders import in_orders
from ferrers.exact.obvious import offer_obvious
from ferrers.exact.presolve import presolved
from ferrers.exact.sat import cpsat, maxsat
from ferrers.exact.sat.incumbents import Engine, with_annealing
from ferrers.exact.sat.size import fits_in_memory, require_memory
from ferrers.heuristics.tiling.outlines import MAX_SIDE, promising_orders

_BACK_ENDS = {"maxsat": maxsat.prove, "cpsat": cpsat.prove}
# An exact tiling is sought in turns, with free orders and with guessed ones, for this long each.
_TURN_SECONDS = (0.25, 1.0, 3.0, 12.0)
_GUESS_SECONDS = 1.0


def decide(search: Search, limit: int, method: str, optimise: Engine) -> None:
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
    if method not in _BACK_ENDS:
        optimise(watched)
    elif limit == 0:
        presolved(watched, lambda part: _by_clauses(_until_known(part, 0), 0, method))
    else:
        _by_clauses(watched, limit, method)


def _suits_clauses(instance: Instance) -> bool:
    """At a limit of 0, plain satisfiability serves where no polynomial recognition does."""
    return (instance.problem.takes_k or not instance.gain.all()) and fits_in_memory(instance)


def _until_known(search: Search, limit: int) -> Search:
    """A search that reports to `search`, and stops once the answer is known."""

    def offer(solution: Solution) -> None:
        search.offer(solution)
        if search.cost <= limit:
            watched.stop()

    def prove(bound: int) -> None:
        search.prove(bound)
        if bound > limit:
            watched.stop()

    watched = search.sub(search.instance, on_offer=offer, on_bound=prove)
    watched.details = search.details
    return watched


def _by_clauses(search: Search, limit: int, method: str) -> None:
    offer_obvious(search)
    if search.stopped:
        return
    require_memory(search.instance, method)
    engine = _BACK_ENDS[method]
    # No solution within the limit flips a cell that weighs more, so such cells become hard.
    # A model without a solution then proves `hard`, which is one more than the limit.
    strict = replace(search.instance, hard=limit + 1).with_gain(search.instance.gain)

    def within_limit(part: Search) -> Search:
        return part.sub(strict, on_offer=part.offer, on_bound=part.prove)

    if limit == 0 and _can_guess(strict):
        for turn, seconds in enumerate(_TURN_SECONDS):
            engine(within_limit(search.slice(min(seconds, search.remaining / 4))))
            guesses = search.slice(min(seconds, search.remaining / 2), seed=search.seed + turn)
            _guess(within_limit(guesses), engine)
    with_annealing(search, lambda part: engine(within_limit(part)))


def _can_guess(instance: Instance) -> bool:
    problem = instance.problem
    return problem.parts == "tiles" and not problem.symmetric and max(instance.shape) <= MAX_SIDE


def _guess(search: Search, engine: Engine) -> None:
    for rows, columns in promising_orders(search, search.instance.gain > 0):
        engine(in_orders(search, rows, columns, _GUESS_SECONDS))
