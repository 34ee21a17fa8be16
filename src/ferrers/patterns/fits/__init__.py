"""The best solution for fixed orders. Each family of problems has a module with a `fit`."""

import numpy as np

from ferrers.core.arrays import Indices
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution


def fit(
    instance: Instance, row_order: Indices, column_order: Indices, search: Search | None = None
) -> Solution:
    """The cheapest solution with these orders, for a problem with `easy_fit`.

    Fits that take more than linear time give a rougher solution once `search` has stopped.
    """
    rows, columns = np.asarray(row_order, np.int64), np.asarray(column_order, np.int64)
    module = instance.problem.module_in(__name__)
    solution: Solution = module.fit(instance, rows, columns, search or Search(instance))
    return solution
