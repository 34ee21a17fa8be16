"""What a witness must show for each pattern, straight from the definitions.

Each function takes a solution whose orders are permutations and whose indices are in range, and
raises CheckError if the pattern is not there.
"""

from typing import Protocol

import numpy as np

from ferrers.core.arrays import Mask, permuted
from ferrers.core.errors import CheckError
from ferrers.core.solution import Solution, union_of_tiles


class Variant(Protocol):
    """What tells the problems of one family apart."""

    @property
    def cyclic(self) -> bool: ...
    @property
    def symmetric(self) -> bool: ...
    @property
    def keeps_columns(self) -> bool: ...


def need(condition: object, message: str) -> None:
    if not condition:
        raise CheckError(message)


def broken_rows(shown: Mask, cyclic: bool = False) -> Mask:
    """For each row, whether its ones form more than one run."""
    runs = (shown[:, 1:] > shown[:, :-1]).sum(1)
    runs += shown[:, 0] > shown[:, -1] if cyclic else shown[:, 0]
    broken: Mask = runs > 1
    return broken


def is_staircase(shown: Mask) -> bool:
    """Whether no zero stands left of or above a one."""
    return not ((shown[:, 1:] > shown[:, :-1]).any() or (shown[1:] > shown[:-1]).any())


def _shown(solution: Solution) -> Mask:
    return permuted(solution.fitted, solution.row_order, solution.column_order)


def _need_runs(shown: Mask, order: tuple[int, ...], line: str, cyclic: bool = False) -> None:
    broken = broken_rows(shown, cyclic)
    need(not broken.any(), f"the ones of {line} {order[broken.argmax()]} are not consecutive")


def consecutive_rows(solution: Solution, problem: Variant, k: int) -> None:
    _need_runs(_shown(solution), solution.row_order, "row", problem.cyclic)


def consecutive_lines(solution: Solution, problem: Variant, k: int) -> None:
    shown = _shown(solution)
    _need_runs(shown, solution.row_order, "row")
    _need_runs(shown.T, solution.column_order, "column")


def staircase(solution: Solution, problem: Variant, k: int) -> None:
    need(
        is_staircase(_shown(solution)), "the reordered matrix is not a staircase from the top left"
    )


def band(solution: Solution, problem: Variant, k: int) -> None:
    if problem.keeps_columns:
        columns = solution.column_order
        need(columns == tuple(range(len(columns))), "the columns have left their given order")
    shown = _shown(solution)
    _need_runs(shown, solution.row_order, "row")
    shown = shown[shown.any(1)]
    starts = shown.argmax(1)
    for edge in (starts, starts + shown.sum(1)):
        need((np.diff(edge) >= 0).all(), "the rows' runs do not move steadily to the right")


def nested_blocks(solution: Solution, problem: Variant, k: int) -> None:
    rows, columns = solution.fitted.shape
    need(len(solution.blocks) <= k, f"there are {len(solution.blocks)} blocks, but k is {k}")
    used = sorted(column for block in solution.blocks for column in block.columns)
    need(used == list(range(columns)), "the blocks do not partition the columns")
    for index, block in enumerate(solution.blocks):
        need(sorted(block.rows) == list(range(rows)), f"block {index} does not order every row")
        shown = permuted(solution.fitted, block.rows, block.columns)
        need(is_staircase(shown), f"block {index} is not a staircase in its own orders")


def tiles(solution: Solution, problem: Variant, k: int) -> None:
    need(len(solution.tiles) <= k, f"there are {len(solution.tiles)} tiles, but k is {k}")
    union = union_of_tiles(solution.tiles, solution.fitted.shape, problem.symmetric)
    need(np.array_equal(union, solution.fitted), "the tiles do not give the flipped matrix")


def contiguous_tiles(solution: Solution, problem: Variant, k: int) -> None:
    if problem.symmetric:
        need(solution.row_order == solution.column_order, "rows and columns have different orders")
    for side, order in (("rows", solution.row_order), ("columns", solution.column_order)):
        members = np.zeros((len(solution.tiles), len(order)), bool)
        for index, tile in enumerate(solution.tiles):
            members[index, list(getattr(tile, side))] = True
        broken = np.flatnonzero(broken_rows(members[:, list(order)], problem.cyclic))
        need(not len(broken), f"the {side} of tiles {broken.tolist()} are not contiguous")
    tiles(solution, problem, k)


def two_factors(solution: Solution, problem: Variant, k: int) -> None:
    rows, columns = solution.fitted.shape
    need(len(solution.factors) == 2, f"there are {len(solution.factors)} factors, not 2")
    for factor in solution.factors:
        used = [column for step in factor.chain for column in step]
        need(len(used) == len(set(used)), "a factor's chain repeats a column")
        need(len(factor.places) == rows, "a factor does not place every row")
        need(max(factor.places) <= len(factor.chain), "a row's place is beyond its factor's chain")
    first, second = (factor.cells(columns) for factor in solution.factors)
    need(np.array_equal(first | second, solution.fitted), "the factors do not give the matrix")
