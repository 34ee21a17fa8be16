"""What the user says about a file, where its content leaves a choice."""

import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

from ferrers.core.choices import Choice, Choices
from ferrers.core.errors import InputError, unknown_name

EDGE_FORMATS = ("edges", "graph", "digraph")


class Options(NamedTuple):
    """The options of `read`, which describes them. None leaves a choice to the content."""

    format: str | None = None
    header: bool | None = None
    row_labels: bool | None = None
    rows: Choice | None = None
    columns: Choice | None = None
    threshold: float | None = None
    blanks: str | None = None
    sheet: str | int | None = None
    object: str | None = None
    encoding: str | None = None
    wanted: str | None = None  # "graph" or "digraph", if the caller wants that and no matrix.

    def validate(self) -> None:
        for name, value in (("header", self.header), ("row_labels", self.row_labels)):
            if value not in (None, True, False) or type(value) is int:
                raise InputError(f"{name} must be True, False or None, not {value!r}")
        threshold: Any = self.threshold
        if not (threshold is None or (isinstance(threshold, Real) and math.isfinite(threshold))):
            raise InputError(f"the threshold must be a finite number, not {threshold!r}")
        if self.blanks not in (None, "absent", "missing"):
            raise unknown_name("meaning of blanks", self.blanks, ("absent", "missing"))
        for name, choice in (("rows", self.rows), ("columns", self.columns)):
            if not isinstance(choice, str | Sequence | None):
                raise InputError(f"{name} must be a list of names or numbers, not {choice!r}")

    @property
    def choices(self) -> Choices:
        return self.rows, self.columns

    def refuse(self, names: Iterable[str], what: str) -> None:
        """Refuse the options of these names, which only tables have."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} applies to tables, not to {what}")
