"""Boolean factorisation: the product of two factor matrices, with no order."""

import numpy as np

from ferrers.core.instance import Instance
from ferrers.core.solution import Solution, unordered_tiling
from ferrers.exact.sat.encodings.obmf import pinned_tiles, product
from ferrers.exact.sat.formula import TRUE, Formula, Names, Values


def encode(formula: Formula, instance: Instance) -> Names:
    rows, columns, pinned = pinned_tiles(formula, instance)
    product(formula, rows, columns, instance.gain, instance.hard)
    # The tiles that are not pinned can trade places, so their columns are sorted like words.
    first, second = columns[pinned:-1], columns[pinned + 1 :]
    tied = np.hstack((np.full((len(first), 1), TRUE), formula.fresh(*first.shape)))
    formula.add(-tied[:, :-1], first, -second)
    formula.add(-tied[:, :-1], first, tied[:, 1:])
    formula.add(-tied[:, :-1], -second, tied[:, 1:])
    return {"tile_rows": rows, "tile_columns": columns}


def decode(instance: Instance, values: Values) -> Solution:
    return unordered_tiling(values["tile_rows"], values["tile_columns"])


def clause_count(instance: Instance) -> int:
    k, ones = instance.k, int(np.count_nonzero(instance.gain > 0))
    return k * instance.gain.size + (k + 1) * ones + 3 * k * instance.shape[1] + 1
