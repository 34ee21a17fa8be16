from ferrers.core.arrays import Ints

def shorten_spans(
    order: Ints, gaps: Ints, starts: Ints, members: Ints, lines: int, budget: int
) -> int: ...
