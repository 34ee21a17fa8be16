from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal.landscape import Landscape

class Factors(Chain):
    def __init__(self, landscape: Landscape, k: int) -> None: ...
