from ferrers.core.arrays import Ints
from ferrers.core.search import Search

class Paths:
    longest: int
    def __init__(
        self, moves: Ints, origin: Ints, floor: Ints, earned: Ints, clock: Search
    ) -> None: ...
    def reaches(self, paid: Ints, unpaid: Ints, goal: int) -> bool: ...
