from ferrers.core.arrays import Ints
from ferrers.core.search import Search

def cheapest_completions(
    needed: Ints, weights: Ints, both_ends: bool, search: Search
) -> Ints | None: ...
