"""The registry of problems."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

import numpy as np

from ferrers.core import witnesses
from ferrers.core.errors import unknown_name
from ferrers.core.solution import Factor, Part, Solution


@dataclass(frozen=True)
class Problem:
    """One pattern. Problems of a `family` share a module in each engine's package."""

    name: str
    family: str
    summary: str
    source: str
    verify: Callable[[Solution, "Problem", int], None]
    parts: str | None = None  # The field of Solution, beside the orders, that is the witness.
    cyclic: bool = False
    symmetric: bool = False
    keeps_columns: bool = False
    delete_only: bool = False
    transposable: bool = False  # A matrix has the pattern exactly when its transpose has.
    ordered: bool = True  # False if the witness's orders are for display alone.
    easy_fit: bool = True  # The best solution for fixed orders takes polynomial time.

    @property
    def takes_k(self) -> bool:
        return self.parts in ("tiles", "blocks")

    def module_in(self, package: str) -> ModuleType:
        """This problem's module in an engine's package."""
        return import_module(f"{package}.{self.family}")

    def uniform(self, shape: tuple[int, int], value: bool) -> Solution:
        """The matrix of all zeros or all ones, which has every pattern in any order."""
        fitted = np.full(shape, value)
        whole = Part(tuple(range(shape[0])), tuple(range(shape[1])))
        return Solution.of(
            fitted,
            whole.rows,
            whole.columns,
            tiles=[whole] if self.parts == "tiles" and value else [],
            blocks=[whole] if self.parts == "blocks" else [],
            factors=[Factor.of(fitted)] * 2 if self.parts == "factors" else [],
        )


def _tiling(name: str, summary: str, *, cyclic: bool = False, symmetric: bool = False) -> Problem:
    return Problem(
        name,
        "obmf",
        summary,
        f"Tatti and Miettinen 2019, section {4 if symmetric else 2}",
        witnesses.contiguous_tiles,
        parts="tiles",
        cyclic=cyclic,
        symmetric=symmetric,
        transposable=True,
        easy_fit=False,
    )


_ENTRIES = (
    Problem(
        "c1p",
        "c1p",
        "some column order makes each row's ones consecutive",
        "Junttila 2011, chapter 3",
        witnesses.consecutive_rows,
    ),
    Problem(
        "circular",
        "c1p",
        "as c1p, and a run may wrap around",
        "Junttila 2011, section 3.2",
        witnesses.consecutive_rows,
        cyclic=True,
    ),
    Problem(
        "sc1p",
        "sc1p",
        "the matrix and its transpose are both c1p",
        "Junttila 2011, chapter 3",
        witnesses.consecutive_lines,
        transposable=True,
        easy_fit=False,
    ),
    Problem(
        "nested",
        "nested",
        "the rows form a chain under inclusion",
        "Junttila 2011, chapter 4",
        witnesses.staircase,
        transposable=True,
    ),
    Problem(
        "k-nested",
        "knested",
        "the columns split into at most k nested blocks",
        "Junttila 2011, chapter 6",
        witnesses.nested_blocks,
        parts="blocks",
    ),
    Problem(
        "banded",
        "banded",
        "some row and column orders make it a band",
        "Junttila 2011, chapter 7",
        witnesses.band,
        transposable=True,
    ),
    Problem(
        "columns-banded",
        "banded",
        "as banded, with the columns in their given order",
        "Junttila 2011, section 7.5",
        witnesses.band,
        keeps_columns=True,
    ),
    _tiling("obmf", "a union of at most k contiguous tiles"),
    _tiling("cobmf", "as obmf, and tiles may wrap around", cyclic=True),
    _tiling("obmf-sym", "as obmf, with one order and mirrored tiles", symmetric=True),
    _tiling("cobmf-sym", "as obmf-sym, and tiles may wrap around", cyclic=True, symmetric=True),
    Problem(
        "bmf",
        "bmf",
        "a union of at most k tiles, with no order to respect",
        "the baseline of Tatti and Miettinen 2019, section 5.3",
        witnesses.tiles,
        parts="tiles",
        transposable=True,
        ordered=False,
        easy_fit=False,
    ),
    Problem(
        "ordinal2",
        "ordinal2",
        "a union of two nested matrices, by deleting ones only",
        "Dürrschnabel and Stumme 2023",
        witnesses.two_factors,
        parts="factors",
        delete_only=True,
        transposable=True,
    ),
)

PROBLEMS = {problem.name: problem for problem in _ENTRIES}


def problem_named(name: object) -> Problem:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise unknown_name("problem", name, PROBLEMS)
    return PROBLEMS[name]
