"""The clauses for deleting lines: a matrix with the pattern holds the ones of the kept lines.

That matrix keeps every zero of the data, which loses nothing, as a deleted line can be empty.
"""

from dataclasses import replace
from itertools import groupby

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.errors import CheckError
from ferrers.core.instance import Instance
from ferrers.core.solution import Solution
from ferrers.exact.sat.encodings import encoding_of
from ferrers.exact.sat.encodings.chains import chain
from ferrers.exact.sat.formula import Formula, Names, Values
from ferrers.submatrices.deletion import deletion_of


def encode(formula: Formula, instance: Instance) -> Names:
    problem = deletion_of(instance)
    signs, kept = problem.signs, formula.cells(instance.gain, instance.hard)[0]
    if problem.pattern.name == "nested":
        # The model for flips orders the columns by their gains, which does not hold here.
        cells = formula.fresh_where(signs >= 0)
        chain(formula, cells)
    else:
        gain = np.where(signs < 0, -instance.hard, 0)
        cells = encoding_of(problem.pattern).encode(formula, _flipping(instance, gain))["cells"]
    rows, columns = np.nonzero(signs > 0)
    formula.add(-kept[rows], -kept[len(signs) + columns], cells[rows, columns])
    # These clauses follow from the others, but lead the solver to small cores.
    for _, group in groupby(sorted(problem.forbidden, key=lambda lines: (len(lines), lines)), len):
        formula.add_rows(-kept[np.array(list(group))])
    return {"kept": kept, "cells": cells}


def decode(instance: Instance, values: Values) -> Solution:
    solution = deletion_of(instance).recognised(values["kept"], values["cells"])
    if solution is None:
        raise CheckError("a solver's submatrix lacks the pattern; this is a fault in ferrers")
    return solution


def clause_count(instance: Instance) -> int:
    flipping = _flipping(instance, np.broadcast_to(np.int64(0), deletion_of(instance).signs.shape))
    return encoding_of(flipping.problem).clause_count(flipping) + flipping.gain.size


def _flipping(instance: Instance, gain: Ints) -> Instance:
    """The pattern's own problem, on the same matrix."""
    problem = deletion_of(instance)
    return replace(instance, problem=problem.pattern, values=problem.signs.clip(0), gain=gain)
