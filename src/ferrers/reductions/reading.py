"""The source of a reduction, from a file."""

import os
from typing import Any

from ferrers.core.errors import InputError
from ferrers.files.graphs import read_formula, read_graph
from ferrers.reductions.problem import DecisionProblem
from ferrers.reductions.sources.formulas import Cnf


def read_source(
    path: str | os.PathLike[str], problem: DecisionProblem, format: str | None = None, **how: Any
) -> tuple[Any, list[str]]:
    """The structure that `problem` asks about, and notes on how the file was understood.

    A `path` of `-` is standard input. `format` and the keywords in `how` are those of `read`.
    """
    if (kind := problem.family.kind) is None:
        raise InputError(f"instances of {problem.name} cannot be read from a file")
    if kind != "formula":
        return read_graph(os.fspath(path), kind, format=format, **how)
    variables, clauses, notes = read_formula(os.fspath(path), format=format, **how)
    return Cnf.of(clauses, variables), notes
