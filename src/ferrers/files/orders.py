"""An order of rows or columns, as a user writes it down."""

import csv
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ferrers.core.errors import InputError
from ferrers.core.saved import read_json
from ferrers.files.cells import tidied


def read_order(given: str, side: str, labels: Sequence[str]) -> Any:
    """The labels or indices, for `score`, in a list with commas or in the file that `given` names.

    A JSON file holds them as `row_order` or `column_order`, by `side`; any other, one a line.
    Words are taken for indices from 0 only if they are not all among `labels`.
    """
    if not os.path.exists(given):  # noqa: PTH110 (Path.exists raises on an over-long name)
        if "," not in given and len(labels) > 1:
            raise InputError(f"the {side} order {given!r} is neither a file nor a list with commas")
        words = next(csv.reader([given.replace("\n", " ")], skipinitialspace=True))
    elif Path(given).suffix.lower() == ".json":
        return _saved(given, side, labels)
    else:
        words = _lines(given)
    known = set(labels)
    words = [word if word in known else tidied(word) for word in words]
    if not known.issuperset(words) and "0" in words and all(map(str.isdecimal, words)):
        return [int(word) for word in words]
    return words


def _saved(path: str, side: str, labels: Sequence[str]) -> Any:
    saved = read_json(path)
    order = saved.get(f"{side}_order") if isinstance(saved, dict) else saved
    if not isinstance(order, list):
        raise InputError(f"{path} holds no {side}_order")
    # The file may come from the same lines in another order.
    own = saved.get(f"{side}_labels") if isinstance(saved, dict) else None
    moved = (
        isinstance(own, list) and own != list(labels) and sorted(map(str, own)) == sorted(labels)
    )
    if own and moved and all(type(i) is int and 0 <= i < len(own) for i in order):
        return [str(own[i]) for i in order]
    return order


def _lines(path: str) -> list[str]:
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"cannot read {path}: an order must be UTF-8 text") from None
    return [line for line in text.splitlines() if line.strip()]
