"""What comes of checking one instance."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Finding:
    """An instance that broke a claim or stayed undecided, in JSON's types.

    The `kind` of a counterexample to a reduction is "unsound" (a no became a yes), "incomplete"
    (a yes became a no), or the map that failed: "build", "forward" or "backward". That of a
    counterexample to a claim is "refuted".
    """

    size: int
    kind: str
    reason: str
    source: dict[str, Any]
    target: dict[str, Any] | None = None


@dataclass(frozen=True)
class Outcome:
    """The source's answer, None if either side is undecided; or the precondition that refused."""

    answer: bool | None = None
    counterexample: Finding | None = None
    undecided: Finding | None = None
    refused: str | None = None
