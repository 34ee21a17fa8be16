"""Search below one node: which of two columns contains the other?"""

import math
import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.search import Search
from ferrers.exact.flows.relaxation import Evidence, Relaxation, State
from ferrers.exact.shorter_side import ShorterSide

_CHILD = ((0.25, 8), (0.1, 8), (0.04, 6))
_RESUMED = ((0.5, 10), (0.25, 15), (0.1, 12), (0.04, 8))

# The decisions that lead to a node: in each pair, the first item comes before the second.
Path: TypeAlias = tuple[tuple[int, int], ...]
Open: TypeAlias = tuple[Fraction, Path]


@dataclass(eq=False)
class _Node:
    bound: Fraction
    path: Path
    before: NDArray[np.int8]  # The decided pairs, closed under transitivity.
    state: State


@dataclass
class Dive:
    """What a dive leaves: open nodes that cover all cheaper solutions below its start."""

    open: list[Open] = field(default_factory=list)
    evidence: dict[Path, Evidence] = field(default_factory=dict)


class Diver:
    """Dives on a nested instance, for solutions that cost less than `cap`."""

    def __init__(self, search: Search, cap: int) -> None:
        self.search, self.side = search, ShorterSide(search)
        self.relaxation = Relaxation(search, self.side.gain, cap)
        self.undecided = np.zeros((self.side.gain.shape[1],) * 2, np.int8)

    def dive(self, root: State, start: Open, seconds: float) -> Dive:
        """Go depth first from a node, with the flows at hand, for about this long."""
        end, (bound, path), dive = time.monotonic() + seconds, start, Dive()
        node = _Node(bound, path, self.undecided, root.copy())
        for pair in path:
            node.before = _with(node.before, *pair)
        if path:
            node.bound = self.relaxation.tighten(node.state, node.before, _RESUMED, bound)
        stack, fresh, count = [node], [node], 0
        while True:
            dive.evidence |= {n.path: n.state.evidence for n in fresh if n.state.evidence}
            stack = [node for node in stack if math.ceil(node.bound) < self.search.cost]
            if not stack or self.search.stopped or (count and time.monotonic() >= end):
                dive.open = [(node.bound, node.path) for node in stack]
                return dive
            node = stack.pop()
            if count % 4 == 0 and self.search.aided:
                self.search.offer(self.side.solution(self.relaxation.order(node.state)))
            stack += (fresh := self._branch(node, dive))
            count += 1

    def _branch(self, node: _Node, dive: Dive) -> list[_Node]:
        """The node's two children, the more promising last; none if its order is complete."""
        first, second = self.relaxation.pairs
        undecided = np.flatnonzero((node.before[first, second] | node.before[second, first]) == 0)
        if not len(undecided):
            self._offer_leaf(node, dive)
            return []
        shares = node.state.shares[undecided]
        doubt = np.minimum(shares, 2**16 - shares) * (node.state.terms[undecided] + 1.0)
        best: tuple[float, list[_Node]] = (-1.0, [])
        cost = Fraction(self.search.cost)
        # Near the root a good choice is worth trying several pairs.
        for pair in undecided[np.argsort(-doubt, kind="stable")[: 6 if len(node.path) < 5 else 1]]:
            a, b = int(first[pair]), int(second[pair])
            children = [self._child(node, a, b), self._child(node, b, a)]
            rises = [float(min(child.bound, cost) - node.bound) for child in children]
            if (merit := math.prod(rise + 0.1 for rise in rises)) > best[0] or not best[1]:
                best = merit, children
        return sorted(best[1], key=lambda child: -child.bound)

    def _offer_leaf(self, node: _Node, dive: Dive) -> None:
        order, gain = np.argsort(node.before.sum(0)), self.side.gain
        cost = self.search.instance.offset - int(gain[:, order].cumsum(1).max(1, initial=0).sum())
        # A bound above the cost of a solution below it would be false.
        self.side.offer(order, max(cost, math.ceil(node.bound)))
        if self.search.certifying:
            dive.evidence[node.path] = cost, np.empty(0, np.int32), np.empty(0, np.int32)

    def _child(self, node: _Node, a: int, b: int) -> _Node:
        before, state = _with(node.before, a, b), node.state.copy()
        bound = self.relaxation.tighten(state, before, _CHILD, node.bound)
        return _Node(bound, (*node.path, (a, b)), before, state)


def _with(before: NDArray[np.int8], a: int, b: int) -> NDArray[np.int8]:
    above, below = before[:, a].copy(), before[b].copy()
    above[a] = below[b] = 1
    closed: NDArray[np.int8] = before | above[:, None] & below
    return closed
