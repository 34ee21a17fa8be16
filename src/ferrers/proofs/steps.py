"""What a step of a proof speaks about, and reading its fields, none of which is trusted."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.errors import CheckError
from ferrers.core.search import Search
from ferrers.core.witnesses import need

LARGE = 2**61  # The sizes of all gains add up to less than this.


@dataclass(frozen=True)
class Subject:
    """A problem on a matrix of gains: a one's weight, or minus a zero's.

    A fitted matrix costs the sizes of the gains whose sign it goes against. `clock` ends the check,
    `on_step` hears of each step, and clause proofs are unpacked into `folder`.
    """

    problem: str
    k: int
    gain: Ints
    clock: Search
    on_step: Callable[[str], object]
    folder: Path
    place: str = ""  # The way to this step, for messages.

    @property
    def symmetric(self) -> bool:
        return self.problem.endswith("-sym")

    @property
    def cyclic(self) -> bool:
        return self.problem in ("circular", "cobmf", "cobmf-sym")

    def on(self, gain: Ints) -> "Subject":
        return replace(self, gain=gain)

    def with_items(self, step: "Step", allowed: Collection[str] = ("columns", "rows")) -> Ints:
        """The gains as [lane, item], where the step says which side the items are."""
        return self.gain.T if step.word("items", allowed) == "rows" else self.gain


class Step:
    def __init__(self, fields: Any) -> None:
        need(isinstance(fields, dict), "it is not an object")
        self.get = fields.get

    def word(self, name: str, allowed: Collection[Any]) -> Any:
        value = self.get(name)
        need(
            isinstance(value, str | int) and value in allowed,
            f"its {name} is not one of {[*allowed]}",
        )
        return value

    def number(self, name: str, least: int = 0, most: int = LARGE) -> int:
        value = self.get(name)
        need(
            type(value) is int and least <= value <= most,
            f"its {name} is not from {least} to {most}",
        )
        return int(value)

    def numbers(self, name: str, least: int, most: int, count: int | None = None) -> Ints:
        value = self.get(name)
        if isinstance(value, list) and all(type(x) is int and abs(x) <= LARGE for x in value):
            value = np.array(value, np.int64)
        if not isinstance(value, np.ndarray) or count not in (None, len(value)):
            raise CheckError(f"its {name} is not a list of {count or 'whole'} numbers")
        within = not len(value) or least <= int(value.min()) <= int(value.max()) <= most
        need(within, f"its {name} are not all from {least} to {most}")
        return value.astype(np.int64)

    def steps(self, name: str) -> list["Step"]:
        need(isinstance(self.get(name), list), f"its {name} is not a list")
        return [Step(fields) for fields in self.get(name)]
