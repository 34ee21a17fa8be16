"""Patterns in permuted binary matrices: exact solvers, heuristics and NP-hardness reductions.

Each public name is loaded on first use, so that importing the package costs almost nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from ferrers.api.check import check
    from ferrers.api.decide import decide
    from ferrers.api.decode import decode
    from ferrers.api.export import export
    from ferrers.api.recognize import recognize
    from ferrers.api.registry import methods
    from ferrers.api.reorder import reorder
    from ferrers.api.score import score
    from ferrers.api.solve import solve
    from ferrers.core.check import load
    from ferrers.core.errors import CheckError, InputError
    from ferrers.core.matrix import Matrix
    from ferrers.core.result import Result
    from ferrers.files import read, write
    from ferrers.generators import generate
    from ferrers.patterns.pqr import PQRTree
    from ferrers.reductions import verify
    from ferrers.statistics import measure, significance
    from ferrers.submatrices import submatrix
    from ferrers.validation import validate

_HOMES = {
    "CheckError": "core.errors",
    "InputError": "core.errors",
    "Matrix": "core.matrix",
    "PQRTree": "patterns.pqr",
    "Result": "core.result",
    "check": "api.check",
    "decide": "api.decide",
    "decode": "api.decode",
    "export": "api.export",
    "generate": "generators",
    "load": "core.check",
    "measure": "statistics",
    "methods": "api.registry",
    "read": "files",
    "recognize": "api.recognize",
    "reorder": "api.reorder",
    "score": "api.score",
    "significance": "statistics",
    "solve": "api.solve",
    "submatrix": "submatrices",
    "validate": "validation",
    "verify": "reductions",
    "write": "files",
}

__all__ = [
    "CheckError",
    "InputError",
    "Matrix",
    "PQRTree",
    "Result",
    "check",
    "decide",
    "decode",
    "export",
    "generate",
    "load",
    "measure",
    "methods",
    "read",
    "recognize",
    "reorder",
    "score",
    "significance",
    "solve",
    "submatrix",
    "validate",
    "verify",
    "write",
]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'ferrers' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"ferrers.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
