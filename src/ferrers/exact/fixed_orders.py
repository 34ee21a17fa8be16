"""A search among the solutions that have given orders."""

from dataclasses import replace

from ferrers.core.arrays import Ints, permuted, ranks
from ferrers.core.search import Search
from ferrers.core.solution import Part, Solution


def in_orders(search: Search, rows: Ints, columns: Ints, seconds: float | None = None) -> Search:
    """A search on the reordered sc1p or OBMF instance, with its orders fixed.

    Its solutions are offered to `search`. Its bound holds for these orders only, and stays in it.
    """

    def carry_back(solution: Solution) -> None:
        tiles = [
            Part.of(rows[list(tile.rows)], columns[list(tile.columns)]) for tile in solution.tiles
        ]
        fitted = permuted(solution.fitted, ranks(rows), ranks(columns))
        search.offer(Solution.of(fitted, rows, columns, tiles=tiles))

    instance = replace(search.instance.take(rows, columns), fixed=True)
    return search.sub(instance, seconds, on_offer=carry_back)
