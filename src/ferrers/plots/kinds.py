"""The kinds of picture, and the functions that draw and save one."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from ferrers.core.errors import InputError, unknown_name
from ferrers.plots.paths import require_picture_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ferrers.core.result import Result
    from ferrers.patterns.pqr import PQRTree

PicturePath: TypeAlias = str | os.PathLike[str] | None

# Each kind's module and function, and the part of a witness that it needs.
KINDS = {
    "matrix": ("matrix", "draw_result", None),
    "circular": ("ribbons", "draw_circular", "tiles"),
    "linear": ("ribbons", "draw_linear", "tiles"),
    "biplot": ("biplot", "draw", "factors"),
    "tree": ("tree", "draw_result", None),
    "history": ("history", "draw", None),
}
_ALIASES = {"ribbons": "circular", "ribbon": "circular", "pqr": "tree"}


def kind_for(problem: str, kind: str) -> str:
    """The kind's own name. An unknown one, or one that the problem lacks, is refused."""
    from ferrers.core.problems import PROBLEMS, problem_named

    name = _ALIASES.get(str(kind), str(kind))
    if name not in KINDS:
        raise unknown_name("kind of picture", kind, KINDS)
    if (parts := KINDS[name][2]) not in (None, problem_named(problem).parts):
        suited = ", ".join(each.name for each in PROBLEMS.values() if each.parts == parts)
        raise InputError(f"the {name} picture shows the {parts} of {suited}; {problem} has none")
    return name


def plot_result(result: "Result", path: PicturePath = None, kind: str = "matrix") -> "Figure":
    """Draw a result, and save it as PNG, SVG or PDF if a path is given.

    The kinds are `matrix` (before and after reordering), `circular` and `linear` (the ribbons of
    tiles), `biplot` (two ordinal factors), `tree` (the fitted matrix's PQR tree) and `history`.
    """
    module, function, _ = KINDS[kind_for(result.problem, kind)]
    return _drawn(module, function, result, path)


def plot_matrix(matrix: Any, path: PicturePath = None) -> "Figure":
    """Draw a matrix in its own order."""
    from ferrers.core.convert import as_matrix

    return _drawn("matrix", "draw_matrix", as_matrix(matrix), path)


def plot_tree(tree: "PQRTree | Any", path: PicturePath = None) -> "Figure":
    """Draw a PQR tree, or that of a matrix: its leaves are the columns, and each row is a set."""
    return _drawn("tree", "draw", tree, path)


def _drawn(module: str, function: str, subject: object, path: PicturePath) -> "Figure":
    if path is not None:
        require_picture_path(path)
    from ferrers.plots.figures import save_figure, styled

    draw: Callable[[object], Figure] = getattr(import_module(f"ferrers.plots.{module}"), function)
    with styled():
        figure = draw(subject)
    if path is not None:
        save_figure(figure, path)
    return figure
