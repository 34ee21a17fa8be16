"""`ferrers.export`."""

import json
import os
from pathlib import Path
from typing import Any

from ferrers.core.atomic import replacing, require_writable, write_text
from ferrers.core.diagonal import without_diagonal
from ferrers.core.errors import InputError, unknown_name
from ferrers.core.instance import Question
from ferrers.exact.sat import encodings, variable_map, writing
from ferrers.exact.sat.encodings import textbook
from ferrers.exact.sat.size import require_memory

_WRITERS = {"wcnf": writing.wcnf, "old-wcnf": writing.old_wcnf, "cpsat": writing.cp_model_text}
_SUFFIXES = {".wcnf": "wcnf", ".pbtxt": "cpsat", ".textproto": "cpsat"}
_ENCODERS = {"chain": encodings.encode, "textbook": textbook.encode}


def export(
    matrix: Any,
    problem: str,
    path: str | os.PathLike[str],
    k: int | None = None,
    *,
    format: str | None = None,
    encoding: str = "chain",
    map_path: str | os.PathLike[str] | None = None,
    weights: Any = None,
    one_weight: Any = 1,
    flips: str = "both",
    ignore_diagonal: bool = False,
) -> dict[str, Any]:
    """Write the exact model of a question for an outside solver, and return its variable map.

    `ferrers.decode` reads the solver's answer back with the map. The model is not presolved, and
    its optimum times the map's "unit" is the least cost.

    Args:
        matrix: The input, in any form that `solve` takes.
        problem: The pattern, such as "nested", "c1p", "banded" or "obmf".
        path: The model's file.
        k: The number of tiles or blocks, for the problems that have them.
        format: "wcnf" (as since 2022), "old-wcnf" or "cpsat" (CP-SAT's text format). By default
            it follows the suffix of `path`, .wcnf or .pbtxt.
        encoding: "chain", or the thesis's "textbook".
        map_path: The map's file; by default `path` with ".map.json" added.
        weights, one_weight, flips, ignore_diagonal: The cost model, as in `solve`.
    """
    write = _WRITERS[_format(format, Path(path))]
    if not isinstance(encoding, str) or encoding not in _ENCODERS:
        raise unknown_name("encoding", encoding, _ENCODERS)
    map_file = Path(map_path or map_path_of(path))
    if map_file.resolve() == Path(path).resolve():
        raise InputError(f"the model and its map cannot both be written to {path}")
    require_writable(path)
    require_writable(map_file)
    question = Question.of(matrix, problem, k, weights, one_weight, flips)
    if ignore_diagonal:
        question = without_diagonal(question)
    if encoding == "textbook" and problem not in textbook.PROBLEMS:
        raise InputError(f"the textbook encoding is only for {', '.join(textbook.PROBLEMS)}")
    instance = question.instance()
    require_memory(instance, "export-textbook" if encoding == "textbook" else "export")
    formula = _ENCODERS[encoding](instance)
    # Without a header, a solver counts variables up to the last that it meets in a clause.
    formula.add(formula.fresh(1))
    described = variable_map.describe(question, formula)
    with replacing(path) as draft:
        with draft.open("w", encoding="ascii", newline="") as file:
            file.writelines(write(formula))
        write_text(map_file, json.dumps(described) + "\n")
    return described


def map_path_of(path: str | os.PathLike[str]) -> str:
    """Where a model's variable map goes by default."""
    return f"{os.fspath(path)}.map.json"


def _format(name: object, path: Path) -> str:
    if name is None and path.suffix.lower() not in _SUFFIXES:
        raise InputError(
            f"cannot tell the format from the name {path}: end it in .wcnf or .pbtxt, or give "
            f"the format as one of: {', '.join(_WRITERS)}"
        )
    name = _SUFFIXES[path.suffix.lower()] if name is None else name
    if not isinstance(name, str) or name not in _WRITERS:
        raise unknown_name("model format", name, _WRITERS)
    return name
