from ferrers.core.arrays import Floats, Ints
from ferrers.exact.bnb._nodes import Nodes

class Tree(Nodes):
    def descend(
        self, nodes: Ints, order: Ints, rest: Ints, upper: int, budget: int
    ) -> tuple[Ints, Ints | None, int, int]: ...
    def polish(self, start: Ints, items: Ints, steps: int, heat: float, seed: int) -> Ints: ...
    def hardest_first(
        self, items: Ints, count: int, population: int, heat: float, seed: int
    ) -> Ints: ...
    def sample(
        self,
        starts: Ints,
        weights: Floats,
        order: Ints,
        rest: Ints,
        upper: int,
        size: int,
        stop: int,
        most: float,
        seed: int,
    ) -> tuple[Floats, Ints, Floats]: ...
