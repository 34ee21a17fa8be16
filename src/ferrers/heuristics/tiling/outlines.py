"""Guess the orders of an exact tiling, and let the SAT solver find tiles for them.

A tight tiling is hard for a SAT solver while the orders are free, and easy once they are fixed.
Few tiles draw an outline with few corners, and with one side's order given, the corners are the
length of a tour through the other side's lines: so the guesses come from shortening both tours.
"""

from collections.abc import Iterator

import numpy as np

from ferrers.core.arrays import Floats, Ints, Mask
from ferrers.core.search import Search

_PATIENCE = 50


def promising_orders(search: Search, ones: Mask) -> Iterator[tuple[Ints, Ints]]:
    """Row and column orders with few corners, by iterated local search, until `search` stops."""
    if search.stopped:
        return
    random = np.random.default_rng(search.seed)
    # An empty line 0 on each side stands for the border, and closes the order into a tour.
    framed = np.pad(ones, ((1, 0), (1, 0))).astype(float)
    tours = [np.arange(size) for size in framed.shape]
    while not search.stopped:
        fewest, stale = _descend(search, framed, tours), 0
        while stale < _PATIENCE and not search.stopped:
            trial, side = list(tours), int(random.integers(2))
            trial[side] = _kicked(trial[side], random)
            corners = _descend(search, framed, trial, 1 - side)
            stale = 0 if corners < fewest else stale + 1
            if corners <= fewest:
                tours, fewest = trial, corners
        yield tours[0][1:] - 1, tours[1][1:] - 1
        tours = [np.r_[0, random.permutation(tour[1:])] for tour in tours]


def _kicked(tour: Ints, random: np.random.Generator) -> Ints:
    """The tour with two neighbouring stretches exchanged."""
    a, b, c = np.sort(random.integers(1, len(tour) + 1, 3))
    return np.concatenate((tour[:a], tour[b:c], tour[a:b], tour[c:]))


def _descend(search: Search, framed: Floats, tours: list[Ints], side: int = 0) -> float:
    """Shorten the two tours in turn until neither gains, and return the number of corners."""
    corners = np.inf
    while True:
        lines = (framed.T if side else framed)[:, tours[1 - side]]
        steps = lines - np.roll(lines, 1, 1)
        marks = np.hstack((steps > 0, steps < 0)).astype(float)
        distance = marks @ (1 - marks).T
        tours[side], length = _shortened(search, distance + distance.T, tours[side])
        if length >= corners:
            return length
        corners, side = length, 1 - side


def _shortened(search: Search, distance: Floats, tour: Ints) -> tuple[Ints, float]:
    """Reverse stretches of the tour while that makes it shorter."""
    tour = np.append(tour, 0)
    while True:
        ordered = distance[tour][:, tour]
        legs = ordered.diagonal(1)
        saved = np.triu(legs[:, None] + legs - ordered[:-1, :-1] - ordered[1:, 1:], 1)
        a, b = divmod(int(saved.argmax()), len(legs))
        if saved[a, b] <= 0 or search.stopped:
            return tour[:-1], float(legs.sum())
        tour[a + 1 : b + 1] = tour[b:a:-1]
