"""Two-factorisable contexts: an odd cycle, or the factors in polynomial time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints, Mask
from ferrers.core.errors import CheckError
from ferrers.core.search import Search, unlimited
from ferrers.core.solution import Solution
from ferrers.patterns.fits.ordinal2 import from_factors
from ferrers.patterns.fits.shapes import longest_first, prefixes
from ferrers.patterns.ordinal import _factors
from ferrers.patterns.ordinal.incompatibility import Cell, finished, two_colour
from ferrers.patterns.pqr.packing import pack_rows


def odd_cycle(values: NDArray[Any]) -> list[Cell]:
    """The cells of a chordless odd cycle of the incompatibility graph, in order; [] if none.

    >>> odd_cycle(np.eye(3))
    [(1, 1), (0, 0), (2, 2)]
    """
    return two_colour(values > 0, unlimited()).cycle


def factorise(values: NDArray[Any], search: Search | None = None) -> Solution | None:
    """Two nested matrices whose union is `values`, or None if there are none.

    The factors share exactly the isolated vertices of the incompatibility graph (Dürrschnabel
    and Stumme 2023, Theorem 1). Raises StoppedError if `search` stops first.
    """
    ones, search = values > 0, search or unlimited()
    verdict = two_colour(ones, search)
    if verdict.cycle:
        return None
    if not ones.any():
        return from_factors(ones, ones)
    # A union of lines that fit two orders fits them too, so only irreducible lines need ordering.
    tall = ones[_irreducible(ones, search)]
    core = tall[:, _irreducible(tall.T, search)]
    first, second = (
        nested_part(ones, longest_first(nested_part(tall.T, rows).sum(1))) | verdict.isolated
        for rows in _object_orders(core, search)
    )
    if not np.array_equal(first | second, ones):
        raise CheckError("the two factors do not give the context; this is a fault in ferrers")
    return from_factors(first, second)


def nested_part(ones: Mask, columns: Ints) -> Mask:
    """The largest nested part whose chain is this column order: each row's leading ones."""
    ends = np.pad(ones.take(columns, 1), ((0, 0), (0, 1)))
    return prefixes(columns, ends.argmin(1))


def _irreducible(lines: Mask, search: Search) -> Ints:
    return finished(_factors.irreducible(pack_rows(lines), lines.sum(1).argsort(), search))


def _object_orders(ones: Mask, search: Search) -> tuple[Ints, Ints]:
    """The order of the rows in each factor, fullest first, by the paper's Algorithm 1.

    The paper extends the complement's concept lattice by a conjugate order and by its reverse.
    The lattice is the completion of its object and attribute concepts, so these suffice.
    """
    rows = len(ones)
    below = finished(_factors.inclusions(pack_rows(ones), search))
    extents = np.concatenate([below.T, ~ones.T])
    order = finished(_factors.inclusions(pack_rows(extents), search))
    # An object that shares its concept with an attribute comes first, and so lacks it.
    order &= ~np.tril(order.T)
    lattice = order.sum(0) - order.sum(1)
    incomparable = ~(order | order.T)
    np.fill_diagonal(incomparable, False)
    conjugate = finished(_factors.Orientation(pack_rows(incomparable), search).balances())
    return longest_first((lattice + conjugate)[:rows]), longest_first((lattice - conjugate)[:rows])
