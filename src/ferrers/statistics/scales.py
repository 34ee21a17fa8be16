"""The nestedness measures that need no search, each with its scale."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ferrers.core.arrays import Floats, Mask
from ferrers.statistics.counts import discrepancy, n0, n1, nodf
from ferrers.statistics.temperature import temperature


@dataclass(frozen=True)
class Scale:
    """A scale in words, the end of it where the pattern is strongest, and its kind of number."""

    text: str
    ideal: int = 0
    whole: bool = True


@dataclass(frozen=True)
class Index:
    """A measure: `values` scores a stack of matrices."""

    values: Callable[[Mask], Floats]
    scale: Scale


def _each(function: Callable[[Mask], float], stack: Mask) -> Floats:
    return np.array([function(ones) for ones in stack], float)


def _one_by_one(function: Callable[[Mask], float], text: str, whole: bool = True) -> Index:
    return Index(partial(_each, function), Scale(f"{text}; 0 is most nested", whole=whole))


_PERCENT = Scale("0 to 100; 100 is most nested", ideal=100, whole=False)
HAMMING_SCALE = Scale("cells to flip; 0 is most nested")
INDICES = {
    "nodf": Index(nodf, _PERCENT),
    "nodf_rows": Index(partial(nodf, columns=False), _PERCENT),
    "nodf_columns": Index(partial(nodf, rows=False), _PERCENT),
    "n0": _one_by_one(n0, "unexpected absences"),
    "n1": _one_by_one(n1, "unexpected presences"),
    "discrepancy": _one_by_one(discrepancy, "ones to move"),
    "temperature": _one_by_one(temperature, "0 to about 100", whole=False),
}
