"""The one result type, and its JSON form."""

import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ferrers.core.arrays import Bits, Order
from ferrers.core.atomic import write_text
from ferrers.core.changes import Changes, Ties
from ferrers.core.describe import describe
from ferrers.core.extras import optional
from ferrers.core.instance import Question
from ferrers.core.matrix import Matrix
from ferrers.core.pieces import pieces_of
from ferrers.core.solution import Factor, Part, Solution
from ferrers.core.summary import Summary, cost_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
# A file with such a name is expected to hold a table, and never JSON.
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".cxt", ".mtx")
# What the results of a curve have in common is saved once.
SHARED_KEYS = ("format", "problem", "shape", "row_labels", "column_labels", "cost_model", "digest")
_MAX_SAVED_FACTORS = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A solution with its cost and a proved lower bound on the cost of every solution.

    `print(result)` shows what the command line shows. Indices are positions in the input, from 0.

    Attributes:
        cost: What the flips weigh together.
        lower_bound: No solution costs less; this is proved.
        status: "optimal" if the bound meets the cost, else "feasible".
        problem, k: The pattern, and the number of tiles or blocks allowed.
        matrix: The input.
        row_order, column_order: The orders that show the pattern, first position first.
        reordered: The input in those orders, with its labels.
        fitted: The 0/1 array after the flips, in the input's order.
        flips: The cells that differ between the two; `to_frame()` gives them by label.
        tiles, blocks, factors: The parts of the pattern, for the problems that have them.
        factor_matrices: The tiles as two matrices whose Boolean product is the fit.
        pieces: The groups of lines whose order among themselves the fit leaves open.
        curve: After a range of k, the result for each k; this result is the last one's.
        summary: The main figures in one flat record.
        method, seed, seconds: What ran, and for how long.
        interrupted: Whether Ctrl-C ended the search.
        history: (seconds, cost, bound) at each improvement.
        notes: What the run has to tell the user.
        details: Whatever else the run reports, such as "ties", in JSON's types.
        question, solution, changes: The checked arguments, the witness and its flips, as the
            rest of ferrers takes them.
    """

    question: Question
    solution: Solution
    cost: int | float
    lower_bound: int | float
    method: str
    seed: int = 0
    seconds: float = 0.0
    interrupted: bool = False
    history: tuple[tuple[float, float, float], ...] = ()
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
    curve: tuple["Result", ...] = ()

    @property
    def status(self) -> str:
        """'optimal' exactly when the bound meets the cost, else 'feasible'."""
        return "optimal" if self.cost == self.lower_bound else "feasible"

    @property
    def matrix(self) -> Matrix:
        return self.question.matrix

    @property
    def problem(self) -> str:
        return self.question.problem.name

    @property
    def k(self) -> int | None:
        return self.question.k

    @property
    def fitted(self) -> Bits:
        """The flipped 0/1 matrix, in the input's order."""
        return self.solution.fitted.view(np.int8)

    @property
    def row_order(self) -> Order:
        return self.solution.row_order

    @property
    def column_order(self) -> Order:
        return self.solution.column_order

    @cached_property
    def flips(self) -> tuple[tuple[int, int], ...]:
        """The cells where `fitted` differs from the input's values."""
        rows, columns = np.nonzero(self.fitted != self.matrix.values)
        return tuple(zip(rows.tolist(), columns.tolist(), strict=True))

    @property
    def tiles(self) -> tuple[Part, ...]:
        return self.solution.tiles

    @property
    def blocks(self) -> tuple[Part, ...]:
        return self.solution.blocks

    @property
    def factors(self) -> tuple[Factor, ...]:
        return self.solution.factors

    @cached_property
    def reordered(self) -> Matrix:
        """The input in the result's orders, with its labels and without the flips."""
        return self.matrix.take(self.row_order, self.column_order)

    @cached_property
    def factor_matrices(self) -> tuple[Matrix, Matrix] | None:
        """The rows by the tiles and the tiles by the columns; None for a problem without tiles.

        Their Boolean product is `fitted`, which in the symmetric problems also has the product's
        transpose. Unused tiles are empty, and those past the matrix's longer side are left out.
        """
        if self.question.problem.parts != "tiles":
            return None
        count = self._factor_count
        left, right = (np.zeros((count, size), bool) for size in self.matrix.shape)
        for index, tile in enumerate(self.tiles):
            left[index, list(tile.rows)] = right[index, list(tile.columns)] = True
        names = [f"tile {number}" for number in range(1, count + 1)]
        rows, columns = self.matrix.row_labels, self.matrix.column_labels
        return Matrix(left.T, rows, names), Matrix(right, names, columns)

    @property
    def _factor_count(self) -> int:
        return max(len(self.tiles), min(self.k or 0, max(self.matrix.shape)))

    @cached_property
    def pieces(self) -> tuple[Part, ...]:
        """The groups of lines that no fitted one joins, for the patterns that are sequences.

        The fit fixes neither the order of its pieces nor the direction of each.
        """
        return pieces_of(self.question.problem, self.solution)

    @cached_property
    def changes(self) -> Changes:
        """The flips by kind, with their ties if those were asked for."""
        ties = self.details.get("ties")
        return Changes(self.question, self.solution, ties and Ties.of(ties, self.matrix.shape))

    @property
    def summary(self) -> Summary:
        """The main figures, as a row of a table holds them."""
        ties = self.details.get("ties")
        always, sometimes, undecided = (len(ties[name]) if ties else None for name in Ties._fields)
        return Summary(
            self.problem,
            self.k,
            *self.matrix.shape,
            self.matrix.ones,
            self.cost,
            self.lower_bound,
            self.status,
            int(np.count_nonzero(self.changes.added)),
            int(np.count_nonzero(self.changes.deleted)),
            always,
            sometimes,
            undecided,
            cost_words(self.question),
            self.method,
            self.seed,
            self.seconds,
            self.interrupted,
        )

    def to_frame(self) -> Any:
        """The flips by label, as a pandas DataFrame of `row`, `column`, `change` and `cost`.

        With ties it also lists the cells that other optima may flip. Then `flipped` says whether
        this result flips the cell, and `ties` is "always", "sometimes" or "undecided".
        """
        pandas = optional("pandas", "to_frame")
        return pandas.DataFrame(list(self.changes.rows()), columns=list(self.changes.header))

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, which docs/results.md describes."""
        return {
            "format": FORMAT,
            "problem": self.problem,
            "k": self.k,
            "method": self.method,
            "seed": self.seed,
            "seconds": self.seconds,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "status": self.status,
            "interrupted": self.interrupted,
            "row_order": list(self.row_order),
            "column_order": list(self.column_order),
            "flips": np.argwhere(self.fitted != self.matrix.values).tolist(),
            **self._parts(),
            "shape": list(self.matrix.shape),
            "row_labels": list(self.matrix.row_labels),
            "column_labels": list(self.matrix.column_labels),
            "cost_model": self.question.costs.to_dict(),
            "digest": self.matrix.digest,
            "history": [list(point) for point in self.history],
            "notes": list(self.notes),
            "details": json.loads(json.dumps(dict(self.details))),
            **self._curve(),
        }

    def _curve(self) -> dict[str, Any]:
        points = [
            {key: value for key, value in point.to_dict().items() if key not in SHARED_KEYS}
            for point in self.curve
        ]
        return {"curve": points} if points else {}

    def _saved_factors(self) -> dict[str, Any]:
        if self._factor_count * sum(self.matrix.shape) > _MAX_SAVED_FACTORS:
            return {}
        pair = self.factor_matrices
        return {"factor_matrices": [side.values.tolist() for side in pair]} if pair else {}

    def _parts(self) -> dict[str, Any]:
        name = self.question.problem.parts
        if name is None:
            return {}
        if name != "factors":
            parts = [
                {"rows": list(p.rows), "columns": list(p.columns)} for p in getattr(self, name)
            ]
            return {name: parts, **self._saved_factors()}
        first, second = (factor.cells(self.matrix.shape[1]) for factor in self.factors)
        return {
            "factors": [
                {"chain": [list(step) for step in factor.chain], "places": list(factor.places)}
                for factor in self.factors
            ],
            "shared": np.argwhere(first & second).tolist(),
            "uncovered": np.argwhere(self.matrix.values > self.fitted).tolist(),
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the JSON form to `path`; `ferrers.load` reads it back."""
        if Path(path).suffix.lower() in TABLE_SUFFIXES:
            warnings.warn(
                f"save writes JSON, also to {path}; for a table, use "
                "ferrers.files.results.write_result(result, path)",
                stacklevel=2,
            )
        write_text(path, json.dumps(self.to_dict()) + "\n")

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        kind: str | None = None,
        *,
        size: float | tuple[float, float] | None = None,
        title: str | None = None,
        reordered_only: bool = False,
    ) -> "Figure":
        """Draw the result as a Matplotlib figure.

        Args:
            path: Where to save it, as .png, .svg or .pdf.
            kind: "matrix", "circular", "linear", "biplot", "tree", "history" or "curve". The
                default is "curve" after a range of k, and otherwise "matrix".
            size: The width in inches, or the width and the height.
            title: Replaces the usual title; "" leaves it out.
            reordered_only: Leave out the panel that shows the input's own order.
        """
        from ferrers.plots import plot_result

        return plot_result(self, path, kind, size=size, title=title, reordered_only=reordered_only)

    def _repr_html_(self) -> str:
        from ferrers.plots import result_html

        return result_html(self)

    def __str__(self) -> str:
        curve = [point.summary for point in self.curve]
        return describe(self.summary, self.changes, self.details, curve)

    def __repr__(self) -> str:
        problem = self.problem if self.k is None else f"{self.problem} k={self.k}"
        return f"<Result {problem}: cost {self.cost}, bound {self.lower_bound}, {self.status}>"
