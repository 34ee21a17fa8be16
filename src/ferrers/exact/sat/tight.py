"""The question whether a cheap solution exists, which clauses answer sooner than the optimum."""

from collections.abc import Iterator
from dataclasses import replace

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.exact.engine import Engine, Turn
from ferrers.exact.fixed_orders import in_orders
from ferrers.exact.sat.cores import prove

_MOST_LINES = 1000  # The guesses use a table of all distances between the lines of a side.
_FIRST_SECONDS, _MOST_SECONDS = 0.05, 1.0  # For the tiles in one pair of orders.


def below(search: Search, limit: int) -> Search:
    """A search for solutions that cost less than `limit`, which reports to `search`.

    None of them flips a cell that weighs `limit` or more, so such cells become hard. A model
    without a solution then proves `hard`, which is the limit.
    """
    strict = replace(search.instance, hard=limit).with_gain(search.instance.gain)
    return search.sub(strict, on_offer=search.offer, on_bound=search.prove)


def can_guess(instance: Instance) -> bool:
    problem = instance.problem
    orders = problem.parts == "tiles" and problem.ordered and not problem.symmetric
    return orders and not instance.fixed and max(instance.shape) <= _MOST_LINES


class Guesses(Engine):
    """It guesses orders, and looks for the best tiles in each."""

    name = "guesses"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self.step = _FIRST_SECONDS
        self._orders: Iterator[tuple[Ints, Ints]] | None = None

    def work(self, turn: Turn) -> None:
        from ferrers.heuristics.tiling.outlines import promising_orders

        search = self.search
        self._orders = self._orders or promising_orders(search, search.instance.gain > 0)
        if orders := next(self._orders, None):
            seconds = min(_FIRST_SECONDS + self.spent / 2, _MOST_SECONDS)
            prove(in_orders(search, *orders, seconds))
