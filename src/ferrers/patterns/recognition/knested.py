"""k-nestedness: the fewest chains that cover the columns (Junttila 2011, section 6.2).

By Dilworth's theorem they are as many as the columns of a largest antichain, and one maximum
matching in the inclusion graph gives both. Sets of columns are Python integers.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ferrers.core.arrays import Ints, Mask, as_order
from ferrers.core.errors import TooLargeError
from ferrers.core.problems import Problem
from ferrers.core.solution import Part, Solution
from ferrers.patterns.fits.shapes import longest_first
from ferrers.patterns.pqr.packing import pack_columns, pack_rows, unpack
from ferrers.patterns.recognition.shrinking import Obstruction, twin_classes

MAX_COLUMNS = 50_000  # The inclusion graph takes a bit for each pair of distinct columns.
_GLANCE = 32  # Rows that rule out nearly every superset of a column without structure.


@dataclass(frozen=True)
class ChainCover:
    """The fewest chains of columns, each fullest first, and an antichain of as many columns."""

    chains: list[Ints]
    antichain: Ints

    @classmethod
    def of(cls, values: Mask) -> "ChainCover":
        firsts, classes = twin_classes(values)
        if len(firsts) > MAX_COLUMNS:
            raise TooLargeError(
                f"k-nested is recognised for up to {MAX_COLUMNS:,} distinct columns, not "
                f"{len(firsts):,}; use solve with the method anneal"
            )
        sizes = values.sum(0)
        ascending = np.argsort(sizes[firsts], kind="stable")
        below, antichain = _matching(list(strict_supersets(values.take(firsts[ascending], 1))))
        bottom = list(range(len(below)))
        for column, smaller in enumerate(below):
            if smaller is not None:
                bottom[column] = bottom[smaller]
        chain = np.empty(len(bottom), np.int64)
        chain[ascending] = bottom
        columns = np.lexsort((-sizes, chain[classes]))
        chains = np.split(columns, np.flatnonzero(np.diff(chain[classes][columns])) + 1)
        return cls(sorted(chains, key=min), np.sort(firsts[ascending[antichain]]))

    def solution(self, values: Mask) -> Solution:
        """Each chain as a block. A row is shown beside the first block that it fills most."""
        most, home = np.zeros((2, len(values)), np.int64)
        blocks = []
        # Every block orders all the rows, so they share one integer object a row.
        numbers = np.arange(len(values)).astype(object)
        for number, chain in enumerate(self.chains):
            filled = values.take(chain, 1).sum(1)
            home[filled > most] = number
            most = np.maximum(most, filled)
            blocks.append(Part(tuple(numbers[longest_first(filled)].tolist()), as_order(chain)))
        rows = np.lexsort((-most, home, most == 0))
        return Solution.of(values, rows, np.concatenate(self.chains), blocks=blocks)

    def obstruction(self, values: Mask, k: int) -> Obstruction:
        """k + 1 columns of the antichain, and a minimal set of rows that keeps them one."""
        columns = self.antichain[: k + 1]
        return Obstruction.of(_separating_rows(values.take(columns, 1)), columns)


def witness(values: Mask, problem: Problem, k: int) -> Solution | None:
    # Distinct columns of one size are an antichain, which settles most noisy matrices at once.
    if np.bincount(values.sum(0)[twin_classes(values)[0]]).max() > k:
        return None
    cover = ChainCover.of(values)
    return cover.solution(values) if len(cover.chains) <= k else None


def obstruction(values: Mask, problem: Problem, k: int) -> Obstruction:
    return ChainCover.of(values).obstruction(values, k)


def strict_supersets(values: Mask) -> Iterator[int]:
    """For each column, the set of the other columns that hold all its ones."""
    rows, columns = values.shape
    sets, everything = pack_rows(values), (1 << columns) - 1
    for column, words in enumerate(pack_columns(values)):
        ones = np.flatnonzero(unpack(words, rows))
        found = everything ^ 1 << column
        for some in (ones[:: len(ones) // _GLANCE + 1], ones):
            if found:
                common = np.bitwise_and.reduce(sets[some])
                found &= int.from_bytes(common.astype("<u8").tobytes(), "little")
        yield found


def _matching(supersets: list[int]) -> tuple[list[int | None], list[int]]:
    """For each column the one next below it in its chain, and a largest antichain."""
    size = len(supersets)
    below: list[int | None] = [None] * size
    tops = list(range(size))
    free = (1 << size) - 1  # The columns with none below them.
    while True:
        unseen, stuck = (1 << size) - 1, []
        for top in tops:
            # An alternating path, by depth-first search: path[i] would go below targets[i].
            path = [top]
            targets: list[int] = []
            while path:
                choices = supersets[path[-1]] & free or supersets[path[-1]] & unseen
                if not choices:
                    del path[-1], targets[-1:]
                    continue
                bit = choices & -choices
                unseen &= ~bit
                targets.append(bit.bit_length() - 1)
                if (displaced := below[targets[-1]]) is None:
                    free ^= bit
                    break
                path.append(displaced)
            for column, target in zip(path, targets, strict=True):
                below[target] = column
            if not path:
                stuck.append(top)
        if len(stuck) == len(tops):
            break
        tops = stuck
    # König's construction: the columns that the last search reached from below but not above.
    reached = {*tops, *(below[j] for j in range(size) if not unseen >> j & 1)}
    return below, [j for j in range(size) if j in reached and unseen >> j & 1]


def _separating_rows(antichain: Mask) -> list[int]:
    """A minimal set of rows in which every column has a one that any other lacks."""
    size = antichain.shape[1]
    zeros = pack_rows(~antichain)
    separated = np.zeros((size, zeros.shape[1]), np.uint64)
    firsts = []  # Each useful row, with the pairs of columns that no earlier row separates.
    remaining = size * (size - 1)
    for row, cells in enumerate(antichain):
        ones = np.flatnonzero(cells)
        new = zeros[row] & ~separated[ones]
        if new.any():
            separated[ones] |= new
            lines, words = np.nonzero(new)
            firsts.append((row, ones[lines], words, new[lines, words]))
            remaining -= int(np.bitwise_count(new).sum())
        if not remaining:
            break
    separated[:] = 0
    kept = []
    for row, columns, words, pairs in reversed(firsts):
        if (pairs & ~separated[columns, words]).any():
            separated[antichain[row]] |= zeros[row]
            kept.append(row)
    return kept
