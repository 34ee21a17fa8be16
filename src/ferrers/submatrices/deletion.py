"""Deleting lines, stated as an instance so that searches and back ends can work on it.

The instance has one row, with a cell for each line of the matrix: the rows, then the columns. A
cell gains its line's weight when the line is kept. A solution's `fitted` marks the kept lines,
and its orders show the pattern on them.
"""

from dataclasses import dataclass, field

import numpy as np

from ferrers.core.arrays import Bits, Indices, Ints, Mask, Order, as_order, permuted
from ferrers.core.instance import Instance
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.exact.sat.encodings import EncodedProblem, Encoding
from ferrers.patterns.recognition import obstruction, witness


@dataclass(frozen=True, kw_only=True)
class Deletion(EncodedProblem):
    """Keep lines of `signs`, whose cells are 1, -1 or 0 for missing, that show `pattern`.

    `forbidden` holds some sets of lines that lack the pattern, whatever their missing cells hold.
    """

    pattern: Problem
    signs: Bits = field(compare=False)
    forbidden: tuple[Order, ...] = ()

    def split(self, kept: Mask) -> tuple[Ints, Ints]:
        """The rows and the columns among the marked lines."""
        rows = len(self.signs)
        return np.flatnonzero(kept[:rows]), np.flatnonzero(kept[rows:])

    def solution(self, rows: Indices, columns: Indices) -> Solution:
        """The solution that keeps these lines, which show the pattern in these orders."""
        kept = np.zeros((1, sum(self.signs.shape)), bool)
        kept[0, rows] = kept[0, len(self.signs) + np.asarray(columns, np.int64)] = True
        return Solution.of(kept, rows, columns)

    def recognised(self, kept: Mask, cells: Mask | None = None) -> Solution | None:
        """The solution for the marked lines if they have the pattern, with missing cells as 0.

        `cells` may give other values for the whole matrix.
        """
        rows, columns = self.split(kept)
        if not len(rows) or not len(columns):
            return self.solution(rows, columns)
        shown = permuted(self.signs if cells is None else cells.view(np.int8), rows, columns) > 0
        found = witness(shown, self.pattern)
        if found is None:
            return None
        return self.solution(rows.take(found.row_order), columns.take(found.column_order))

    def obstruction(self, kept: Mask, rng: np.random.Generator, forbidden: set[Order]) -> Ints:
        """The lines of a random minimal obstruction among marked lines that lack the pattern.

        They are added to `forbidden` unless other values in missing cells might mend them.
        """
        rows, columns = map(rng.permutation, self.split(kept))
        shown = permuted(self.signs, rows, columns)
        found = obstruction(shown > 0, self.pattern)
        lines = np.sort(np.r_[rows.take(found.rows), len(self.signs) + columns.take(found.columns)])
        if permuted(shown, found.rows, found.columns).all():
            forbidden.add(as_order(lines))
        return lines


def deletable(shape: tuple[int, ...], delete: str) -> Mask:
    """For the rows and then the columns, whether `delete` lets them go."""
    return np.repeat([delete != "columns", delete != "rows"], shape)


def deletion_instance(
    pattern: Problem, signs: Bits, weights: Ints, delete: str, encoding: Encoding
) -> Instance:
    """The instance in which a line costs its weight, and `delete` says which side may go."""
    hard = int(weights.sum()) + 1
    gain = np.where(deletable(signs.shape, delete), weights, hard)[None]
    problem = Deletion(
        f"{pattern.name} submatrix",
        "deletion",
        "the kept lines have the pattern",
        "Junttila 2011, Problem 2.7",
        pattern.verify,
        encoding=encoding,
        pattern=pattern,
        signs=signs,
    )
    return Instance(problem, 0, np.ones(gain.shape, np.int8), gain, hard)


def deletion_of(instance: Instance) -> Deletion:
    assert isinstance(instance.problem, Deletion)
    return instance.problem
