from ferrers.core.arrays import Ints
from ferrers.core.search import Search
from ferrers.patterns.pqr._tree import Tree
from ferrers.patterns.pqr.packing import Words

def stacked(planes: list[Words], lines: int, words: int) -> Words: ...
def best_set(tree: Tree, weights: Ints, cyclic: bool) -> tuple[int, Words]: ...

class Side:
    tree: Tree
    order: Ints
    def __init__(
        self, tree: Tree, base: int, factors: Ints, planes: Words, uncovered: Words
    ) -> None: ...

class Seeds:
    def __init__(self, columns: Ints) -> None: ...

class Seeker:
    gain: int
    seed: int
    rows: Words
    columns: Words
    def __init__(self, rows: Side, columns: Side, search: Search) -> None: ...
    def try_columns(self, seeds: Seeds) -> None: ...
    def try_set(self, columns: Words) -> None: ...
