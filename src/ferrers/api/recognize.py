"""`ferrers.recognize`."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ferrers.core.arguments import whole_number
from ferrers.core.arrays import Mask, Order, as_order, first_cell
from ferrers.core.convert import as_matrix
from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix
from ferrers.core.problems import Problem, problem_named
from ferrers.core.solution import Factor, Part, Solution
from ferrers.core.text import listing
from ferrers.core.witnesses import need
from ferrers.patterns.recognition import Obstruction, obstruction, witness
from ferrers.patterns.recognition.certificates import check_antichain, check_obstruction
from ferrers.patterns.recognition.dispatch import require_recognisable
from ferrers.patterns.recognition.knested import ChainCover

FORMAT = 1


@dataclass(frozen=True, eq=False)
class Forbidden:
    """A submatrix that lacks the pattern, by position in the input and as a labelled `matrix`.

    For ordinal2, `cycle` lists an odd number of ones, each incompatible with the next.
    """

    rows: Order
    columns: Order
    matrix: Matrix
    cycle: tuple[tuple[int, int], ...] = ()

    @property
    def row_labels(self) -> tuple[str, ...]:
        return self.matrix.row_labels

    @property
    def column_labels(self) -> tuple[str, ...]:
        return self.matrix.column_labels

    @property
    def cycle_labels(self) -> tuple[tuple[str, str], ...]:
        rows = dict(zip(self.rows, self.row_labels, strict=True))
        columns = dict(zip(self.columns, self.column_labels, strict=True))
        return tuple((rows[row], columns[column]) for row, column in self.cycle)

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "rows": list(self.rows),
            "columns": list(self.columns),
            "row_labels": list(self.row_labels),
            "column_labels": list(self.column_labels),
            "values": self.matrix.values.tolist(),
        }
        if self.cycle:
            data["cycle"] = [list(cell) for cell in self.cycle]
            data["cycle_labels"] = [list(cell) for cell in self.cycle_labels]
        return data


@dataclass(frozen=True, eq=False, repr=False)
class Recognition:
    """True with the orders that show the pattern, or false with an `obstruction`.

    For k-nested, `antichain` holds `least_k` columns of which none contains another.
    """

    matrix: Matrix
    problem: str
    k: int | None
    solution: Solution | None
    obstruction: Forbidden | None
    antichain: Order | None = None

    def __bool__(self) -> bool:
        return self.solution is not None

    @property
    def row_order(self) -> Order | None:
        return self.solution.row_order if self.solution else None

    @property
    def column_order(self) -> Order | None:
        return self.solution.column_order if self.solution else None

    @property
    def blocks(self) -> tuple[Part, ...]:
        return self.solution.blocks if self.solution else ()

    @property
    def factors(self) -> tuple[Factor, ...]:
        return self.solution.factors if self.solution else ()

    @property
    def least_k(self) -> int | None:
        """The fewest nested blocks that the columns split into; None for other problems."""
        return None if self.antichain is None else len(self.antichain)

    def to_row(self) -> dict[str, Any]:
        """The answer as one row of a table, with the lines of an obstruction by label."""
        found = self.obstruction
        return {
            "problem": self.problem,
            "k": self.k,
            "rows": self.matrix.shape[0],
            "columns": self.matrix.shape[1],
            "answer": "yes" if self else "no",
            "least_k": self.least_k,
            "obstruction_rows": found and listing(self.matrix.row_labels, found.rows),
            "obstruction_columns": found and listing(self.matrix.column_labels, found.columns),
        }

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, which docs/recognition.md describes."""
        data: dict[str, Any] = {
            "format": FORMAT,
            "problem": self.problem,
            "k": self.k,
            "answer": bool(self),
            "row_order": self.row_order and list(self.row_order),
            "column_order": self.column_order and list(self.column_order),
            "obstruction": self.obstruction and self.obstruction.to_dict(),
            "row_labels": list(self.matrix.row_labels),
            "column_labels": list(self.matrix.column_labels),
        }
        if self.antichain is not None:
            data |= {"least_k": self.least_k, "antichain": list(self.antichain)}
        if self.blocks:
            data["blocks"] = [{"rows": [*b.rows], "columns": [*b.columns]} for b in self.blocks]
        if self.factors:
            data["factors"] = [
                {"chain": [*map(list, f.chain)], "places": [*f.places]} for f in self.factors
            ]
        return data

    def __repr__(self) -> str:
        problem = self.problem if self.k is None else f"{self.problem} k={self.k}"
        if self.obstruction is None:
            return f"<Recognition {problem}: yes>"
        rows, columns = self.obstruction.matrix.shape
        return f"<Recognition {problem}: no, {rows} x {columns} obstruction>"


def recognize(matrix: Any, problem: str, k: int | None = None) -> Recognition:
    """Decide in polynomial time whether `matrix`, reordered, shows the pattern with no flips.

    The answer is true with its orders, or false with a minimal forbidden submatrix, and either
    proof is checked before it is returned. The tile problems and matrices with missing cells are
    refused: see `ferrers.decide`.

    Args:
        matrix: The input, in any form that `solve` takes.
        problem: "c1p", "circular", "sc1p", "nested", "k-nested", "banded", "columns-banded" or
            "ordinal2".
        k: The blocks allowed in k-nested; by default the least number that works.

    >>> recognize(["101", "011"], "c1p").column_order
    (0, 2, 1)
    >>> recognize(["110", "011", "101", "100"], "c1p").obstruction.rows
    (0, 1, 2)
    """
    entry = problem_named(problem)
    require_recognisable(entry)
    if k is not None and not entry.takes_k:
        raise InputError(f"{problem} takes no k, but k={k!r} was given")
    count = None if k is None else whole_number("k", k, 1)
    data = as_matrix(matrix)
    if data.missing.any():
        raise InputError(
            f"{data.cell_name(*first_cell(data.missing))} is missing, and recognition needs every "
            "cell; use ferrers.decide with the threshold 0, or solve and look for a cost of 0"
        )
    values = data.values.view(bool)
    if not entry.takes_k:
        return _checked(data, entry, None, witness(values, entry) or obstruction(values, entry))
    cover = ChainCover.of(values)
    check_antichain(values, cover.antichain)
    least = len(cover.antichain)
    need(len(cover.chains) == least, "the chains and the antichain differ in number")
    count = count or least
    proof = cover.solution(values) if least <= count else cover.obstruction(values, count)
    return _checked(data, entry, count, proof, as_order(cover.antichain))


def _checked(
    matrix: Matrix,
    problem: Problem,
    k: int | None,
    proof: Solution | Obstruction,
    antichain: Order | None = None,
) -> Recognition:
    values = matrix.values.view(bool)
    if isinstance(proof, Solution):
        _check_witness(values, problem, k or 0, proof)
        return Recognition(matrix, problem.name, k, proof, None, antichain)
    check_obstruction(values, problem, k or 0, proof)
    cells = matrix.take(proof.rows, proof.columns)
    forbidden = Forbidden(proof.rows, proof.columns, cells, proof.cycle)
    return Recognition(matrix, problem.name, k, None, forbidden, antichain)


def _check_witness(values: Mask, problem: Problem, k: int, solution: Solution) -> None:
    need(np.array_equal(solution.fitted, values), "the witness flips cells")
    for order, size in zip((solution.row_order, solution.column_order), values.shape, strict=True):
        need(sorted(order) == list(range(size)), "an order is not a permutation")
    problem.verify(solution, problem, k)
