"""What the commands that search do before they start."""

import time
from typing import TYPE_CHECKING, Any

from ferrers.cli.reading import Source

if TYPE_CHECKING:
    from ferrers.core.matrix import Matrix


def read_in_time(
    source: Source, weights: str | None, time_limit: float, started: float
) -> tuple["Matrix", dict[str, Any]]:
    """The matrix, and as keyword arguments its weights and the time left since `started`."""
    matrix = source.read()
    table = source.read_weights(weights, matrix)
    if time_limit > 0:  # A negative limit is passed on, to be refused by name.
        time_limit = max(0.0, time_limit - (time.monotonic() - started))
    return matrix, {"weights": table, "time_limit": time_limit}
