"""What the user says about a file, where its content leaves a choice."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import NamedTuple

from ferrers.core.errors import InputError, unknown_name

EDGE_FORMATS = ("edges", "graph", "digraph")


class Options(NamedTuple):
    """The options of `read`, which describes them. None leaves a choice to the content."""

    format: str | None = None
    header: bool | None = None
    row_labels: bool | None = None
    columns: str | Sequence[str | int] | None = None
    threshold: float | None = None
    blanks: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    wanted: str | None = None  # "graph" or "digraph", if the caller wants that and no matrix.

    def validate(self) -> None:
        for name, value in (("header", self.header), ("row_labels", self.row_labels)):
            if value not in (None, True, False) or type(value) is int:
                raise InputError(f"{name} must be True, False or None, not {value!r}")
        threshold: object = self.threshold
        if not (threshold is None or (isinstance(threshold, Real) and math.isfinite(threshold))):
            raise InputError(f"the threshold must be a finite number, not {threshold!r}")
        if self.blanks not in (None, "absent", "missing"):
            raise unknown_name("meaning of blanks", self.blanks, ("absent", "missing"))
        if not isinstance(self.columns, str | Sequence | None):
            raise InputError(f"columns must be a list of names or numbers, not {self.columns!r}")


def chosen_columns(choice: str | Sequence[str | int], names: Sequence[str | None]) -> list[int]:
    """The indices that `--columns` picks: names, numbers from 1, and ranges of either.

    A name wins over a number that is spelled the same.
    """
    known: dict[str | None, int] = {}
    for index, name in enumerate(names):
        known.setdefault(name, index)

    def place(word: str) -> int | None:
        word = word.strip()
        if word in known:
            return known[word]
        in_range = word.isdecimal() and len(word) < 10 and 1 <= int(word) <= len(names)
        return int(word) - 1 if in_range else None

    def span(item: str) -> range:
        if (index := place(item)) is not None:
            return range(index, index + 1)
        for cut in (i for i, letter in enumerate(item) if letter in ":-"):
            first = place(item[:cut]) if item[:cut] else None
            last = place(item[cut + 1 :]) if item[cut + 1 :] else len(names) - 1
            if first is not None and last is not None and first <= last:
                return range(first, last + 1)
        raise InputError(
            f"--columns: {item!r} is neither a column's name, a number from 1 to {len(names)} "
            "nor a range such as 3-9 or first:last"
        )

    if isinstance(choice, str):
        choice = [choice] if choice in known else choice.split(",")
    indices = [index for item in choice for index in span(str(item))]
    if not indices or len(set(indices)) < len(indices):
        raise InputError("--columns must name at least one column, and none twice")
    return indices
