"""The keys of an answer. One that was not understood must never be scored as a poor one."""

from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any

from ferrers.core.errors import CheckError
from ferrers.core.problems import Problem
from ferrers.workers.foreign import ANSWER_KEYS

_UNUSED = ("cost",)  # Understood, but the cost is always computed here.
_MISSPELT = 0.8  # The likeness from which a list is taken for an attempt at flips or tiles.
_ORDERS = ("row_order", "column_order")
_SIDES = ("rows", "columns")


def require_understood_orders(problem: Problem, answer: Mapping[str, Any]) -> None:
    """For an answer without flips or tiles: refuse unknown keys that may hold what it lacks."""
    unknown = [key for key in answer if key not in (*ANSWER_KEYS, *_UNUSED)]
    fuller = ["flips", "tiles"] if problem.parts == "tiles" else ["flips"]
    if not any(key in answer for key in _ORDERS):
        _refuse("the answer", unknown, [*_ORDERS, *fuller])
        raise CheckError("the answer has no row_order, column_order, flips or tiles")
    _refuse("the answer", unknown, [key for key in _needed_orders(problem) if key not in answer])
    for key in unknown:
        if isinstance(answer[key], list):
            _refuse("the answer", [key], [k for k in fuller if _likeness(key, k) >= _MISSPELT])


def require_understood_tiles(tiles: object) -> None:
    for tile in tiles if isinstance(tiles, list) else []:
        if isinstance(tile, Mapping):
            unknown = [key for key in tile if key not in _SIDES]
            _refuse("a tile", unknown, [key for key in _SIDES if key not in tile])


def _needed_orders(problem: Problem) -> Sequence[str]:
    """The orders on which the cost depends, given that there is at least one."""
    if problem.symmetric or not problem.ordered:
        return ()
    if problem.family in ("c1p", "knested"):
        return ("column_order",)
    return ("row_order",) if problem.keeps_columns else _ORDERS


def _refuse(what: str, unknown: Sequence[str], absent: Sequence[str]) -> None:
    if pairs := [(key, known) for key in unknown for known in absent]:
        key, known = max(pairs, key=lambda pair: _likeness(*pair))
        others = [other for other in unknown if other != key][:3]
        also = f"; also unknown: {', '.join(map(repr, others))}" if others else ""
        raise CheckError(
            f"{what} has the unknown key {key!r} and no {known} (did you mean {known!r}?){also}"
        )


def _likeness(key: str, known: str) -> float:
    return SequenceMatcher(None, key.lower(), known).ratio()
