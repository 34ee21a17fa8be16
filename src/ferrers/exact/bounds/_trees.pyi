from ferrers.core.arrays import Ints
from ferrers.core.search import Search

def best_tolls(distance: Ints, step: float, rounds: int, search: Search) -> tuple[int, Ints]: ...
