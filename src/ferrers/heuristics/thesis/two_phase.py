"""Order the columns by comparing them, and then the rows to suit (Junttila 2011, section 7.7)."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ferrers.core.arrays import Floats, Indices, Ints
from ferrers.core.errors import StoppedError
from ferrers.core.search import Search
from ferrers.heuristics.thesis.columns_banded import ALGORITHMS, row_order
from ferrers.heuristics.thesis.similarity import Measure, compare_columns
from ferrers.patterns.fits.c1p import fit_columns


def columns_then_rows(
    search: Search, measure: Measure, arrange: Callable[[Floats, Search], Ints]
) -> tuple[Indices, Indices]:
    """The orders that follow from `arrange`, which turns the table of a measure into an order.

    Empty columns go last. The thesis makes them similar to every column, which would put them
    inside the runs and join columns that have nothing in common.
    """
    instance = search.instance
    used = instance.values.any(0)
    filled = np.flatnonzero(used)
    if len(filled) > 2:
        with suppress(StoppedError):
            table = compare_columns(instance.values.take(filled, 1), measure, search)
            filled = filled[arrange(table, search)]
    columns = np.concatenate([filled, np.flatnonzero(~used)])
    if instance.problem.family == "c1p":
        return fit_columns(instance, columns).row_order, columns
    algorithm = ALGORITHMS[search.options["banding"]]
    return row_order(*algorithm(instance.gain.take(columns, 1), search)), columns
