"""Which cells flip in every optimum, and which in some.

A cell is *open* while every optimum found so far agrees on it. One more solve, with weights that
break ties against the first optimum on all open cells, either finds an optimum that differs on
some of them or proves that none does, which settles them all.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ferrers.core.arrays import Ints, Mask, first_cell
from ferrers.core.changes import Ties
from ferrers.core.check import check_solution
from ferrers.core.diagonal import ignored_cells
from ferrers.core.errors import TooLargeError
from ferrers.core.instance import Instance, Question
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.core.weights import MAX_TOTAL
from ferrers.core.witnesses import need


class TieFinder:
    """What is known about the solutions of `question` that cost as much as `solution`.

    `instance` is the question's. Until `settle` has run, only the cells that no solution of this
    cost can afford are decided.
    """

    def __init__(self, question: Question, instance: Instance, solution: Solution) -> None:
        self.question, self.instance, self.first = question, instance, solution
        self.cost = instance.cost(solution.fitted)
        self._weights = np.abs(instance.gain)
        self._hard = self._weights >= instance.hard
        self._counted = ~ignored_cells(question)
        self._open = (self._weights <= self.cost) & self._counted
        self._varied = np.zeros(instance.shape, bool)
        self._twins = _twins(instance.gain), _twins(instance.gain.T)

    @property
    def ties(self) -> Ties:
        flipped = (self.first.fitted != self.instance.values) & self._counted
        return Ties(flipped & ~self._open & ~self._varied, self._varied, self._open)

    def settle(self, clock: Search, engine: Callable[[Search], object]) -> None:
        """Decide cells by an exact `engine` until `clock` stops. The solution must be optimal."""
        self._learn(self.first)
        while self._open.any() and not clock.stopped:
            cells, instance, limit = self._probe()
            found, bound = _solve_within(clock, engine, instance, limit, self.first)
            for solution in found:
                self._learn(solution)
            if found:
                need((cells & self._varied).any(), "a tie-breaking solve found no new optimum")
            elif bound > limit:
                self._open &= ~cells
            else:
                return

    def _learn(self, solution: Solution) -> None:
        """Take in an optimum, and those that it gives when twin lines change places."""
        cost = check_solution(self.question, solution)
        need(cost == self.cost, "a tie costs other than the optimum; this is a fault in ferrers")
        varied = self._varied | (solution.fitted != self.first.fitted)
        ones, zeros = self.first.fitted | varied, ~self.first.fitted | varied
        problem = self.instance.problem
        # Swapping two lines of equal gains changes no cost, and no pattern if that side may move.
        for axis in range(0 if problem.symmetric else 1 if problem.keeps_columns else 2):
            ones, zeros = (_shared(cells, self._twins[axis], axis) for cells in (ones, zeros))
        self._varied = ones & zeros & self._counted
        self._open &= ~self._varied

    def _probe(self) -> tuple[Mask, Instance, int]:
        """Some open cells, an instance and a limit.

        The solutions within the limit are the optima that differ from the first on those cells.
        """
        instance, fitted = self.instance, self.first.fitted
        cells = self._open.copy()
        if instance.problem.delete_only:
            # Its engines know no price for a one, so a free one can only be forbidden, singly.
            cells &= ~(fitted & (self._weights == 0))
            if not cells.any():
                cells[first_cell(self._open)] = True
                forced = instance.with_gain(np.where(cells, -instance.hard, instance.gain))
                return cells, forced, self.cost
        scale = self._scale(cells)
        if scale > (room := self._largest_scale()):
            cells, scale = _first_cells(cells, room, instance.problem.symmetric), room
        gain = np.where(self._hard, 0, instance.gain) * scale + np.where(fitted, -1, 1) * cells
        hard = int(np.abs(gain).sum()) + 1
        gain = np.where(self._hard, np.sign(instance.gain) * hard, gain)
        tilted = replace(instance, hard=hard).with_gain(gain)
        return cells, tilted, tilted.cost(fitted) - 1

    def _scale(self, cells: Mask) -> int:
        """A factor for the weights, under which no dearer solution gains from the tie-break.

        Each of `cells` on which a solution differs from the first gains it 1, and each unit of
        cost d above the optimum loses it the factor. So the number of cells will do. So will the
        weightless cells plus (2 * cost + 1) / lightest: the two solutions' flips cover all other
        differences, and weigh 2 * cost + d together.
        """
        weights = self._weights[cells]
        paid = weights[weights > 0]
        affordable = -(-(2 * self.cost + 1) // int(paid.min())) if len(paid) else 0
        return len(weights) - len(paid) + min(affordable, len(paid))

    def _largest_scale(self) -> int:
        """The factor past which the tilted weights would leave the engines' range."""
        most = min(4 * MAX_TOTAL, 2**61 // (int(self._hard.sum()) + 1))
        scale = (most - self._open.size - 1) // max(int(self._weights[~self._hard].sum()), 1)
        if scale <= self.instance.problem.symmetric:
            raise TooLargeError("the weights have too many digits to break ties with")
        return scale


def _solve_within(
    clock: Search,
    engine: Callable[[Search], object],
    instance: Instance,
    limit: int,
    start: Solution,
) -> tuple[list[Solution], int]:
    """Solutions that cost at most `limit`, or else the bound that was reached."""
    found: list[Solution] = []

    def offered(solution: Solution) -> None:
        if search.cost <= limit:
            found.append(solution)
            search.stop()

    def proved(bound: int, claim: object) -> None:
        if bound > limit:
            search.stop()

    search = clock.sub(instance, on_offer=offered, on_bound=proved)
    search.offer(start)
    if not search.closed:
        engine(search)
    return found, search.bound


def _twins(gain: Ints) -> Ints:
    """For each row, the first row with the same gains."""
    firsts: dict[bytes, int] = {}
    return np.array([firsts.setdefault(row.tobytes(), index) for index, row in enumerate(gain)])


def _shared(cells: Mask, twins: Ints, axis: int) -> Mask:
    """Each line with the cells of all its twins."""
    lines = cells.T if axis else cells
    united = np.zeros_like(lines)
    np.logical_or.at(united, twins, lines)
    return united[twins].T if axis else united[twins]


def _first_cells(cells: Mask, count: int, mirrored: bool) -> Mask:
    """At most `count` of the cells, with their mirror images among them if `mirrored`."""
    candidates = np.triu(cells) if mirrored else cells
    some: Mask = candidates & (candidates.cumsum().reshape(cells.shape) <= count >> mirrored)
    return some | some.T if mirrored else some
