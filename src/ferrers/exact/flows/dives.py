"""Search below one node: which of two columns contains the other?"""

import math
import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.search import Search
from ferrers.exact.flows.relaxation import NO_CUTS, Cuts, Relaxation, Rounds, State
from ferrers.exact.shorter_side import ShorterSide

_CHILD = Rounds(4, 20, 0.04, 10)
_RESUMED = Rounds(16, 40, 0.04, 20)

# The decisions that lead to a node: in each pair, the first item comes before the second.
Path: TypeAlias = tuple[tuple[int, int], ...]
Evidence: TypeAlias = tuple[int, Cuts]  # A whole bound for a node, and the cuts that show it.


@dataclass(order=True)
class Node:
    """Without a state, it starts again from the root's."""

    bound: Fraction
    path: Path
    state: State | None = field(default=None, compare=False)


@dataclass
class Dive:
    """What a dive leaves: open nodes that cover all cheaper solutions below its start."""

    open: list[Node] = field(default_factory=list)
    evidence: dict[Path, Evidence] = field(default_factory=dict)
    rises: list[float] = field(default_factory=list)  # Of the bound, from each node to its child.


class Diver:
    """Dives on a nested instance, for solutions that cost less than `cap`."""

    def __init__(self, search: Search, cap: int) -> None:
        self.search, self.side = search, ShorterSide(search)
        self.relaxation = Relaxation(search, self.side.gain, cap)
        self.undecided = np.zeros((self.side.gain.shape[1],) * 2, np.int8)

    def dive(self, root: State, start: Node, seconds: float) -> Dive:
        """Go depth first from a node, for one branching and then for about this long."""
        end, dive, before = time.monotonic() + seconds, Dive(), self.undecided
        for pair in start.path:
            before = _with(before, *pair)
        if start.state is None:
            start = self._node(start.bound, start.path, root, before, _RESUMED, dive)
        stack = [(start, before)]
        while True:
            stack = [each for each in stack if math.ceil(each[0].bound) < self.search.cost]
            if not stack or self.search.stopped or (dive.rises and time.monotonic() >= end):
                dive.open = [node for node, _ in stack]
                return dive
            stack += self._branch(*stack.pop(), dive)

    def _branch(
        self, node: Node, before: NDArray[np.int8], dive: Dive
    ) -> list[tuple[Node, NDArray[np.int8]]]:
        """The node's two children, the more promising last; none if its order is complete."""
        assert node.state
        if node.state.pair is None:
            self._offer_leaf(node, before, dive)
            return []
        if self.search.aided and len(dive.rises) % 8 == 0:
            self.search.offer(self.side.solution(node.state.order))
        children = []
        for pair in (node.state.pair, node.state.pair[::-1]):
            closed = _with(before, *pair)
            child = self._node(node.bound, (*node.path, pair), node.state, closed, _CHILD, dive)
            children.append((child, closed))
            dive.rises.append(float(child.bound - node.bound))
        return sorted(children, key=lambda each: -each[0].bound)

    def _node(
        self,
        bound: Fraction,
        path: Path,
        start: State,
        before: NDArray[np.int8],
        rounds: Rounds,
        dive: Dive,
    ) -> Node:
        state = self.relaxation.tighten(start, before, rounds)
        if self.search.certifying and math.ceil(state.bound) > math.ceil(bound):
            dive.evidence[path] = math.ceil(state.bound), state.cuts
        return Node(max(bound, state.bound), path, state)

    def _offer_leaf(self, node: Node, before: NDArray[np.int8], dive: Dive) -> None:
        assert before.sum() == len(before) * (len(before) - 1) // 2
        order, gain = np.argsort(before.sum(0)), self.side.gain
        cost = self.search.instance.offset - int(gain[:, order].cumsum(1).max(1, initial=0).sum())
        # A bound above the cost of a solution below it would be false.
        self.side.offer(order, max(cost, math.ceil(node.bound)))
        if self.search.certifying:
            dive.evidence[node.path] = cost, NO_CUTS


def _with(before: NDArray[np.int8], a: int, b: int) -> NDArray[np.int8]:
    """The decided pairs with one more, closed under transitivity."""
    above, below = before[:, a].copy(), before[b].copy()
    above[a] = below[b] = 1
    closed: NDArray[np.int8] = before | above[:, None] & below
    return closed
