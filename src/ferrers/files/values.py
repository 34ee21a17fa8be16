"""From numbers to ones and zeros, for every format."""

from typing import Any

from numpy.typing import NDArray

from ferrers.core.arrays import Mask


def present(numbers: NDArray[Any], threshold: float | None, notes: list[str]) -> Mask:
    """Which numbers count as ones: those above the threshold, or without one, all but 0 and NaN."""
    if threshold is not None:
        notes.append(f"values above {threshold:g} made 1")
        return numbers > threshold
    ones: Mask = (numbers != 0) & (numbers == numbers)
    if (ones & (numbers != 1)).any():
        signed = (numbers < 0).any()
        notes.append("values made binary, negative ones too" if signed else "counts made binary")
    return ones
