"""The orders of one side that show a given fit, as a PQ tree that can follow a target."""

from typing import NamedTuple

import numpy as np

from ferrers.core.arrays import Floats, Indices, Ints, Mask, ranks
from ferrers.core.pieces import components
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.patterns.pqr._tree import Tree
from ferrers.patterns.pqr.packing import pack_rows
from ferrers.patterns.recognition.c1p import runs, tree_of
from ferrers.patterns.recognition.shrinking import twin_classes

_P_NODE = ~0
_MOST_TRIED_TILES = 64


class Layout(NamedTuple):
    """One order of a tree, with the tree's shape in the form that `shorten_spans` describes."""

    order: Ints
    gaps: Ints


class Freedom:
    """The orders of a tree without conflicts."""

    @classmethod
    def of(cls, problem: Problem, solution: Solution, axis: int) -> "Freedom":
        """The orders of the rows (axis 0) or the columns that show a fit of runs or tiles.

        In a band, the rows must then follow the columns. Tiles that need no order get those
        orders in which the largest are contiguous.
        """
        if not problem.ordered:
            return cls(_compatible(_tile_sets(problem, solution, axis)))
        sets = _constraints(problem, solution, axis)
        tree = tree_of(pack_rows(sets), sets.shape[1])
        assert tree is not None
        return cls(tree)

    def __init__(self, tree: Tree) -> None:
        labels, parents = tree.outline()
        self._labels: list[int] = labels.tolist()
        self._parents: list[int] = parents.tolist()
        self._children: dict[int, list[int]] = {}
        for node in range(1, len(labels)):
            self._children.setdefault(self._parents[node], []).append(node)
        self._sizes = self._sums(np.ones(tree.size))

    def following(self, target: Floats | Ints) -> Layout:
        """The order that comes nearest to sorting the lines by `target`."""
        sums, sizes = self._sums(target), self._sizes
        order: list[int] = []
        gaps: list[int] = []
        waiting = [(0, 0, 0)]  # A node, its depth and the gap after it.
        while waiting:
            node, depth, after = waiting.pop()
            if (label := self._labels[node]) >= 0:
                order.append(label)
                gaps.append(after)
                continue
            children = self._children[node]
            if label == _P_NODE:
                children = sorted(children, key=lambda child: sums[child] / sizes[child])
            elif self._falls(node, sums):
                children = children[::-1]
            between = 2 * depth + (label == _P_NODE)
            waiting.append((children[-1], depth + 1, after))
            waiting += [(child, depth + 1, between) for child in children[-2::-1]]
        return Layout(np.array(order, np.int64), np.array(gaps, np.int64))

    def _sums(self, values: Floats | Ints) -> list[float]:
        own = values.tolist()
        sums = [own[label] if label >= 0 else 0.0 for label in self._labels]
        for node in range(len(sums) - 1, 0, -1):
            sums[self._parents[node]] += sums[node]
        return sums

    def _falls(self, node: int, sums: list[float]) -> bool:
        """Whether the target's covariance with the places of a node's children is negative."""
        place, covariance = -self._sizes[node] / 2, 0.0
        for child in self._children[node]:
            covariance += (place + self._sizes[child] / 2) * sums[child]
            place += self._sizes[child]
        return covariance < 0


def _constraints(problem: Problem, solution: Solution, axis: int) -> Mask:
    """The sets of one side's lines that an order must keep consecutive."""
    order = solution.column_order if axis else solution.row_order
    if problem.parts != "tiles":
        sets = solution.fitted if axis else solution.fitted.T
        if problem.family == "banded":
            return np.vstack([sets, _overhangs(sets, order)])
        return _unwrapped(sets, order) if problem.cyclic else sets
    sets = _tile_sets(problem, solution, axis)
    if problem.cyclic and (cut := _unwrapped(sets, order)) is not sets:
        return cut
    # Tiles of different pieces could interleave, which would suggest a link that is not there.
    piece = components(solution.fitted, problem.symmetric)[axis]
    return np.vstack([sets, piece == np.arange(piece.max() + 1)[:, None]])


def _tile_sets(problem: Problem, solution: Solution, axis: int) -> Mask:
    sides = ("rows", "columns") if problem.symmetric else (("rows", "columns")[axis],)
    members = [getattr(tile, side) for tile in solution.tiles for side in sides]
    sets = np.zeros((len(members), solution.fitted.shape[axis]), bool)
    for row, lines in zip(sets, members, strict=True):
        row[list(lines)] = True
    return sets


def _unwrapped(sets: Mask, order: Indices) -> Mask:
    """Cut a ring where fewest sets cross, and complement those: an arc's complement is an arc."""
    shown = sets.take(order, 1)
    crossing = shown & np.roll(shown, 1, axis=1) & ~shown.all(1, keepdims=True)
    cut = crossing[:, crossing.sum(0).argmin()]
    return sets ^ cut[:, None] if cut.any() else sets


def _overhangs(band: Mask, order: Indices) -> Mask:
    """What the longest run with the same start, or end, has beyond each run.

    In a band, a run inside another shares an end with it (Junttila 2011, Theorem 7.8). That is
    so in any order that keeps the runs and these differences consecutive.
    """
    starts, ends = runs(band.take(order, 1))
    starts, ends = starts[starts < ends], ends[starts < ends]
    farthest, nearest = np.zeros(len(order) + 1, np.int64), np.full(len(order) + 1, len(order))
    np.maximum.at(farthest, starts, ends)
    np.minimum.at(nearest, ends, starts)
    spans = np.unique(np.r_[ends, nearest[ends]] << 32 | np.r_[farthest[starts], starts])
    position = ranks(order)
    sets: Mask = (position >= spans[:, None] >> 32) & (position < spans[:, None] & 2**32 - 1)
    return sets


def _compatible(tiles: Mask) -> Tree:
    """The tree of the lines that lie in the same tiles, and of what tiles fit, largest first."""
    tree = Tree(tiles.shape[1])
    if len(tiles):
        classes = twin_classes(tiles)[1]
        lines = classes.argsort(kind="stable").astype(np.int32)
        for group in np.split(lines, np.bincount(classes).cumsum()[:-1]):
            tree.add(group)
    for index in np.argsort(-tiles.sum(1), kind="stable")[:_MOST_TRIED_TILES].tolist():
        trial = tree.copy()
        trial.add_until_conflict(pack_rows(tiles[index : index + 1]))
        tree = tree if trial.conflict else trial
    return tree
