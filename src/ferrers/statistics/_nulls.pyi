from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Floats, Ints
from ferrers.core.search import Search
from ferrers.patterns.pqr.packing import Words

_Stack: TypeAlias = NDArray[np.uint8]

def scatter(out: _Stack, seed: int, first: int, ones: int, upper: bool) -> None: ...
def toss(
    out: _Stack, seed: int, first: int, by_row: Floats, by_column: Floats, multiply: bool
) -> None: ...
def fill_rows(out: _Stack, seed: int, first: int, sizes: Ints, weight: Floats) -> None: ...
def trade_rows(
    out: Words, seed: int, first: int, movable: Ints, trades: int, graph: bool, search: Search
) -> None: ...
def partner_counts(rows: Words, graph: bool, search: Search) -> Ints: ...
