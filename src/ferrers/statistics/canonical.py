"""An order of the lines that follows from the matrix's structure, not from how it was listed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ferrers.core.arrays import Ints, Mask, permuted

# Each round of refinement reads every one; this many may be read in all.
_WORK = 20_000_000
_MOST_ROUNDS = 1000


def canonical(ones: Mask, symmetric: bool = False, keep_columns: bool = False) -> Mask:
    """The matrix with its lines sorted by colour refinement.

    Lines that it cannot tell apart, even by what follows from singling each one out, are nearly
    always interchangeable. So one is singled out for good, and refinement goes on. In block
    designs and in very large matrices some ties may remain, and those follow the input.
    """
    m, n = ones.shape
    rounds = min(_MOST_ROUNDS, _WORK // (int(np.count_nonzero(ones)) + m + n))
    if not rounds:
        return ones
    # Rows and columns are the vertices of one graph; a symmetric matrix is a graph already.
    rows, columns = np.nonzero(ones)
    if symmetric:
        tails, heads, colours, twins = rows, columns, ones.diagonal().astype(int), _kinds(ones)
    else:
        tails, heads = np.r_[rows, m + columns], np.r_[m + columns, rows]
        colours = np.r_[np.zeros(m, int), 1 + keep_columns * np.arange(n)]
        twins = np.r_[_kinds(ones), _kinds(ones.T)]
    marks = np.random.default_rng(0).integers(2**28, size=2 * len(colours) + 2)
    refiner = _Refiner(tails, heads, marks, rounds)
    colours = refiner.stable(colours)
    if next(_tied(colours, twins), None) is not None:
        colours = refiner.stable(replace(refiner).probed(colours, _tied(colours, twins)))
        while refiner.rounds and (chosen := next(_tied(colours, twins), None)) is not None:
            colours = refiner.stable(_classes(colours, chosen.astype(np.int64)))
    order = colours.argsort(kind="stable")
    return permuted(ones, order[:m], order if symmetric else order[m:] - m)


@dataclass
class _Refiner:
    """A graph's edges, a random mark for each colour, and the rounds that are left."""

    tails: Ints
    heads: Ints
    marks: Ints
    rounds: int

    def stable(self, colours: Ints) -> Ints:
        """Split the colours until vertices of one colour have neighbours of the same colours."""
        while self.rounds:
            self.rounds -= 1
            finer = _classes(colours, self._sums(colours))
            if np.array_equal(finer, colours):
                break
            colours = finer
        return colours

    def probed(self, colours: Ints, tied: Iterator[Mask]) -> Ints:
        """Split the colours by the stable colouring that each tied vertex would lead to.

        This tells a short cycle from a long one. Nothing is split if the rounds run out.
        """
        outcomes = np.zeros_like(colours)
        for chosen in tied:
            reached = self.stable(_classes(colours, chosen.astype(np.int64)))
            if not self.rounds:
                return colours
            outcomes[chosen] = (self._sums(reached) ^ self.marks[reached]).sum()
        return _classes(colours, outcomes)

    def _sums(self, colours: Ints) -> Ints:
        seen = self.marks[colours][self.heads]
        return np.bincount(self.tails, seen, len(colours)).astype(np.int64)


def _tied(colours: Ints, twins: Ints) -> Iterator[Mask]:
    """Each set of twins that shares its colour with another, the lowest colour first."""
    split = _classes(colours, twins)
    colour_of = np.zeros(split.max() + 1, int)
    colour_of[split] = colours
    return (split == each for each in np.flatnonzero(np.bincount(colour_of)[colour_of] > 1))


def _kinds(lines: Mask) -> Ints:
    """A number for each line, the same for equal lines."""
    seen: dict[bytes, int] = {}
    return np.array([seen.setdefault(line.tobytes(), len(seen)) for line in np.packbits(lines, 1)])


def _classes(major: Ints, minor: Ints) -> Ints:
    """The rank of each (major, minor) among the distinct pairs."""
    _, minor = np.unique(minor, return_inverse=True)
    return np.unique(major * len(major) + minor, return_inverse=True)[1]
