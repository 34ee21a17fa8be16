"""The kinds of picture, and the functions that draw and save one."""

import os
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from ferrers.core.errors import InputError, unknown_name
from ferrers.plots.look import Look
from ferrers.plots.paths import require_picture_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ferrers.core.arrays import Indices
    from ferrers.core.result import Result
    from ferrers.patterns.pqr import PQRTree

PicturePath: TypeAlias = str | os.PathLike[str] | None
Size: TypeAlias = float | tuple[float, float] | None

# Each kind's module and function, and the part of a witness that it needs.
KINDS = {
    "matrix": ("matrix", "draw_result", None),
    "circular": ("ribbons", "draw_circular", "tiles"),
    "linear": ("ribbons", "draw_linear", "tiles"),
    "biplot": ("biplot", "draw", "factors"),
    "tree": ("tree", "draw_result", None),
    "history": ("history", "draw", None),
    "curve": ("curve", "draw", None),
}
_ALIASES = {"ribbons": "circular", "ribbon": "circular", "pqr": "tree"}


def kind_for(problem: str, kind: str | None, curve: bool = False) -> str:
    """The kind's own name. An unknown one, or one that the result lacks, is refused."""
    from ferrers.core.problems import PROBLEMS, problem_named

    usual = "curve" if curve else "matrix"
    name = usual if kind is None else _ALIASES.get(str(kind), str(kind))
    if name not in KINDS:
        raise unknown_name("kind of picture", kind, KINDS)
    if (parts := KINDS[name][2]) not in (None, problem_named(problem).parts):
        suited = ", ".join(each.name for each in PROBLEMS.values() if each.parts == parts)
        raise InputError(f"the {name} picture shows the {parts} of {suited}; {problem} has none")
    if name == "curve" and not curve:
        raise InputError("the curve picture needs a result for a range of k, such as -k 1-8")
    return name


def plot_result(
    result: "Result",
    path: PicturePath = None,
    kind: str | None = None,
    *,
    size: Size = None,
    title: str | None = None,
    reordered_only: bool = False,
) -> "Figure":
    """Draw `result`; `path`, `kind`, `size`, `title` and `reordered_only` are `Result.plot`'s."""
    module, function, _ = KINDS[kind_for(result.problem, kind, bool(result.curve))]
    return _drawn(module, function, result, path, Look.of(size, title, reordered_only))


def plot_matrix(
    matrix: Any,
    path: PicturePath = None,
    *,
    row_order: "Indices | None" = None,
    column_order: "Indices | None" = None,
    size: Size = None,
    title: str | None = None,
    reordered_only: bool = False,
) -> "Figure":
    """Draw `matrix`, and beside it the same in `row_order` and `column_order` if one is given.

    `path`, `size`, `title` and `reordered_only` are as in `Result.plot`.
    """
    from ferrers.core.arguments import permutation
    from ferrers.core.convert import as_matrix
    from ferrers.core.solution import Part

    data, orders = as_matrix(matrix), None
    if row_order is not None or column_order is not None:
        rows = permutation("row_order", row_order, data.shape[0])
        orders = Part(rows, permutation("column_order", column_order, data.shape[1]))
    look = Look.of(size, title, reordered_only)
    return _drawn("matrix", "draw_matrix", (data, orders), path, look)


def plot_tree(
    tree: "PQRTree | Any", path: PicturePath = None, *, size: Size = None, title: str | None = None
) -> "Figure":
    """Draw a PQR `tree`, or that of a matrix: its leaves are the columns, and each row is a set.

    `path`, `size` and `title` are as in `Result.plot`.
    """
    return _drawn("tree", "draw", tree, path, Look.of(size, title))


def _drawn(module: str, function: str, subject: object, path: PicturePath, look: Look) -> "Figure":
    if path is not None:
        require_picture_path(path)
    from ferrers.plots.figures import save_figure, styled
    from ferrers.plots.style import fitted_to

    draw = getattr(import_module(f"ferrers.plots.{module}"), function)
    with styled():
        figure = fitted_to(look, partial(draw, subject))
    if path is not None:
        save_figure(figure, path)
    return figure
