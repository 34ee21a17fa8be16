"""C1P and circular ones: every row is a run, or an arc, of one column order."""

import numpy as np

from ferrers.core.instance import Instance
from ferrers.core.solution import Solution
from ferrers.exact.sat.encodings.runs import order_of, runs, runs_size
from ferrers.exact.sat.formula import Formula, Names, Values
from ferrers.patterns.fits import fit
from ferrers.patterns.fits.c1p import fit_columns


def encode(formula: Formula, instance: Instance) -> Names:
    cells = formula.cells(instance.gain, instance.hard)
    order = runs(
        formula, cells, instance.gain, fixed=instance.fixed, cyclic=instance.problem.cyclic
    )
    return {"cells": cells, "column_chain": order}


def decode(instance: Instance, values: Values) -> Solution:
    columns = order_of(values["column_chain"])
    if instance.fixed:
        return fit(instance, np.arange(instance.shape[0]), columns)
    return fit_columns(instance, columns)


def clause_count(instance: Instance) -> int:
    return runs_size(*instance.shape, instance.fixed, instance.problem.cyclic)
