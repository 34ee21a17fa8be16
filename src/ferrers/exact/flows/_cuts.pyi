from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints
from ferrers.core.search import Search

_Cuts: TypeAlias = tuple[NDArray[np.int8], NDArray[np.int16], NDArray[np.int32]]

PADDING: int

def most_gained(gain: Ints, cuts: _Cuts) -> int: ...

class Ascent:
    centre: NDArray[np.float32]

    def __init__(
        self,
        gain: Ints,
        lanes: int,
        width: float,
        centre: NDArray[np.float32],
        cuts: _Cuts,
        before: NDArray[np.int8],
        seed: int,
        search: Search,
    ) -> None: ...
    def run(self, fewest: int, most: int, effort: float, patience: float, goal: float) -> _Cuts: ...
    def doubtful_pair(self) -> tuple[int, int] | None: ...
