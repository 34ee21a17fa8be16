"""From numbers to ones and zeros, for every format."""

from typing import Any

import numpy as np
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


def is_binary(numbers: NDArray[Any]) -> bool:
    """Whether all the numbers are 0, 1 or NaN."""
    if numbers.dtype.kind != "f":
        return numbers.dtype.kind == "b" or bool(numbers.min() >= 0 and numbers.max() <= 1)
    usual = np.count_nonzero(numbers == 1) + np.count_nonzero(numbers != numbers)
    return bool(np.count_nonzero(numbers) == usual)
