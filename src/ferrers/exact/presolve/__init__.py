"""Make an instance smaller without changing its optimum."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ferrers.core.search import Search
from ferrers.exact.constants import HUGE_CELLS
from ferrers.exact.presolve.lines import shrink
from ferrers.exact.presolve.parts import Joined, split

# Each step may expose more, but a long chain of tiny steps is not worth following to its end.
_MOST_STEPS = 12


@contextmanager
def presolved(search: Search) -> Iterator[list[Search]]:
    """Searches on the independent parts that presolve leaves, smallest first.

    Their bounds are carried back to `search` at once, and their solutions by the end of the block.
    """
    with ExitStack() as stack:
        parts = _parts(search, _MOST_STEPS, stack)
        yield sorted(parts, key=lambda part: part.instance.gain.size)


def _parts(search: Search, steps: int, stack: ExitStack) -> list[Search]:
    instance = search.instance
    if search.stopped or not steps or instance.fixed or instance.problem.symmetric:
        return [search]
    if instance.gain.size > HUGE_CELLS:
        return [search]
    if step := shrink(instance, search):
        inner = search.sub(
            step.smaller,
            on_offer=lambda solution: search.offer(step.lift(solution)),
            on_bound=lambda bound, claim: search.prove(bound, claim and step.claim(claim)),
        )
        inner.iterations, inner.details = search.iterations, search.details
        if search.best and _is_searched(search):
            inner.offer(search.best.take(*step.representatives))
        return _parts(inner, steps - 1, stack)
    if search.stopped or len(pieces := split(instance)) == 1:
        return [search]
    joined = Joined(search, pieces)
    stack.callback(joined.offer)
    if search.best and _is_searched(search):
        joined.start_from(search.best)
    return [part for piece in joined.searches for part in _parts(piece, steps - 1, stack)]


def _is_searched(search: Search) -> bool:
    """Whether the incumbent is worth handing down, which a uniform matrix is not."""
    return search.best is not None and bool(
        search.best.fitted.any() and not search.best.fitted.all()
    )
