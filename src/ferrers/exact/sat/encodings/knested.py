"""k-nestedness: of two columns in the same block, one includes the other."""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.instance import Instance
from ferrers.core.solution import Solution
from ferrers.exact.sat.encodings.chains import pairs_of
from ferrers.exact.sat.encodings.cliques import large_clique
from ferrers.exact.sat.encodings.runs import order_of
from ferrers.exact.sat.formula import FALSE, Formula, Literals, Names, Values
from ferrers.patterns.fits.knested import fit_blocks


def encode(formula: Formula, instance: Instance) -> Names:
    cells = formula.cells(instance.gain, instance.hard)
    a, b = pairs_of(instance.shape[1])
    includes = formula.fresh(len(a))
    included = formula.fresh_where(np.full(len(a), not instance.fixed))
    formula.add(-includes, -cells[:, b], cells[:, a])
    formula.add(-included, -cells[:, a], cells[:, b])
    # A column may be in several blocks at once; the decoder takes its first.
    blocks = formula.fresh(instance.k, instance.shape[1])
    formula.add_rows(blocks.T)
    formula.add(-blocks[:, a], -blocks[:, b], includes, included)
    if instance.fixed:
        previous = np.vstack((np.full_like(blocks[:1], FALSE), blocks[:-1]))
        formula.add(-blocks[:, 1:], blocks[:, :-1], previous[:, :-1])
    else:
        _number_by_first_use(formula, blocks[:, _rivals_first(instance.gain, instance.k)])
    return {"cells": cells, "blocks": blocks}


def _number_by_first_use(formula: Formula, blocks: Literals) -> None:
    """A column may enter a block only if an earlier column is in the block before it."""
    used = formula.fresh(len(blocks) - 1, blocks.shape[1])
    formula.add(-used[:, 0])
    formula.add(-used[:, 1:], used[:, :-1], blocks[:-1, :-1])
    formula.implies(blocks[1:], used)


def _rivals_first(gain: Ints, k: int) -> Ints:
    """The columns, led by some of which no two are nested, and so likely in different blocks."""
    exceeds = (gain > 0).T.astype(np.float32) @ (gain < 0).astype(np.float32) > 0
    rivals = exceeds & exceeds.T
    priority = rivals.sum(1)
    priority[large_clique(rivals, k + 1)] = len(rivals)
    return np.argsort(-priority, kind="stable")


def decode(instance: Instance, values: Values) -> Solution:
    columns = order_of(values["cells"])
    block = values["blocks"].argmax(0)[columns]
    rows = np.arange(instance.shape[0]) if instance.fixed else None
    return fit_blocks(instance, [columns[block == index] for index in range(instance.k)], rows)


def clause_count(instance: Instance) -> int:
    rows, columns = instance.shape
    return columns * (columns - 1) // 2 * (2 * rows + instance.k) + 2 * instance.k * columns
