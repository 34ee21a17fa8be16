"""k-nestedness for a fixed column order.

The blocks are consecutive stretches of the order, each nested from left to right. Every block
sorts its own rows, so the row order has no bearing on the cost.
"""

from collections.abc import Iterable

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Part, Solution
from ferrers.patterns.fits._rows import best_cuts, best_prefixes
from ferrers.patterns.fits.shapes import longest_first


def fit(instance: Instance, rows: Ints, columns: Ints, search: Search) -> Solution:
    by_column = instance.gain.T.take(columns, 0)
    cuts = best_cuts(by_column, instance.k, search)
    return fit_blocks(instance, np.split(columns, cuts), rows)


def fit_blocks(instance: Instance, blocks: Iterable[Ints], rows: Ints | None = None) -> Solution:
    """The best solution whose blocks have these columns, each in the order given.

    Without `rows`, each row is shown beside the block that it fills most.
    """
    fitted = np.zeros(instance.shape, bool)
    parts, filled = [], []
    for block in filter(len, blocks):
        lengths = best_prefixes(instance.gain, np.ascontiguousarray(block, np.int64))
        fitted[:, block] = np.arange(len(block)) < lengths[:, None]
        parts.append(Part.of(longest_first(lengths), block))
        filled.append(lengths)
    if rows is None:
        rows = np.lexsort((-np.max(filled, axis=0), np.argmax(filled, axis=0)))
    columns = [column for part in parts for column in part.columns]
    return Solution.of(fitted, rows, columns, blocks=parts)
