"""The limits of one decision, and what is raised when they run out."""

import time
from dataclasses import dataclass, field, replace

from ferrers.core.arguments import seconds_or_none, whole_number


class UndecidedError(Exception):
    """A solver gave up, so nothing is known about the instance."""


@dataclass(frozen=True)
class Effort:
    """A time limit that runs from `started`, with the method and seed for the exact engines."""

    seconds: float | None = None
    method: str = "auto"
    seed: int = 0
    certify: bool = False  # A no from the exact engines counts only once its proof has passed.
    started: float = field(default_factory=time.monotonic)

    @classmethod
    def of(cls, time_limit: object, method: str = "auto", seed: object = 0) -> "Effort":
        return cls(seconds_or_none("time_limit", time_limit), method, whole_number("seed", seed, 0))

    def renewed(self) -> "Effort":
        """The same limits, with the clock started again."""
        return replace(self, started=time.monotonic())

    @property
    def remaining(self) -> float | None:
        if self.seconds is None:
            return None
        return max(0.0, self.started + self.seconds - time.monotonic())

    def tick(self) -> None:
        """Raise UndecidedError if the time is up."""
        if self.remaining == 0:
            raise UndecidedError("the time limit was reached")
