import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Floats, Ints
from ferrers.core.search import Search

WIDTH: int

def learn_prices(
    steps: NDArray[np.int32],
    origin: NDArray[np.int32],
    floor: NDArray[np.int32],
    worth: Floats,
    order: Ints,
    sweeps: int,
    heat: float,
    search: Search,
) -> Floats: ...

class Lattice:
    def __init__(
        self,
        steps: NDArray[np.int32],
        origin: NDArray[np.int32],
        floor: NDArray[np.int32],
        ceiling: NDArray[np.int32],
        paid: NDArray[np.int32],
        unpaid: NDArray[np.int32],
        edges: NDArray[np.uint16],
        search: Search,
    ) -> None: ...
    @property
    def longest(self) -> int: ...
    def fill(self, first: int, count: int) -> None: ...
    def explore(
        self, prefix: Ints, goal: int, unit: int, budget: int
    ) -> tuple[Ints | None, int, list[list[int]]]: ...
