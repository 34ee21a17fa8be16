from ferrers.core.arrays import Ints
from ferrers.core.search import Search

class Structures:
    found: bool
    def __init__(
        self,
        shape: tuple[str, int, int, bool, bool, bool],
        gain: Ints,
        ranks: Ints,
        rest: Ints,
        clock: Search,
        part: int,
        parts: int,
    ) -> None: ...
    def run(self) -> None: ...
