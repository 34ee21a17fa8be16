"""Bounds from groups of lines.

Patterns are hereditary and costs add up over cells. So when one side is split into groups, the
sum of the groups' optima, or of lower bounds on them, is a lower bound for the whole.
"""

import random
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.search import Claim, Search
from ferrers.exact.bnb.guesses import Guesses
from ferrers.exact.bnb.survey import Survey
from ferrers.exact.bnb.views import View, likely_views, views_of
from ferrers.exact.bounds.relaxing import easier_instance, relaxed
from ferrers.exact.compiled import searches
from ferrers.exact.engine import Staged, State, Task, Turn
from ferrers.exact.oneway.solver import one_way
from ferrers.exact.presolve import presolved
from ferrers.exact.presolve.parts import sum_of
from ferrers.exact.rota import Quickest, Rota, Team

_Proved = tuple[int, Claim | None]

_STRIDES = (1, 3, 12)
_FEWEST_ITEMS = 8  # For each unit of the stride.
_FIRST_SIZE = {"intervals": 5, "convex": 5, "band": 6, "stair": 10}
_TRADING = 1.5  # Trading takes this many times as long as solving the groups last did.
# A group gets this many times as long as the last ones took, and its bound then has to do.
_PATIENCE, _LEAST_PATIENCE = 12, 0.05


def groupings(search: Search) -> list["Groups"]:
    """An engine for each way to make groups that is worth trying."""
    instance = search.instance
    ways: list[tuple[str, bool] | None] = [None]
    if instance.problem.name == "sc1p":
        ways += [("c1p", False), ("c1p", True)]
    elif instance.problem.symmetric:
        ways += [("bmf", False)]
    found = []
    for way in ways:
        easier = easier_instance(instance, *way) if way else instance
        for view in likely_views(easier)[:1] if way else views_of(easier):
            items = view.items(easier)
            tried = _STRIDES if view.kind != "masks" else _STRIDES[:1]
            strides = [s for s in tried if items >= max(_FEWEST_ITEMS * s, _first_size(view) + 2)]
            found += [Groups(search, way, view, stride) for stride in strides]
    return found


def _first_size(view: View) -> int:
    return _FIRST_SIZE.get(view.kind, 8) if view.tag_bits < 3 else view.tag_bits + 2


class Groups(Staged):
    """Ever larger groups of one view's items, of the instance itself or relaxed in some `way`.

    A group starts as every `stride`-th item of a stretch of the incumbent's order. Neighbours
    overlap most, but may be too alike to conflict.
    """

    name = "groups"

    def __init__(
        self, search: Search, way: tuple[str, bool] | None, view: View, stride: int
    ) -> None:
        super().__init__(search)
        self.way, self.view, self.stride = way, view, stride
        self._size = _first_size(view)
        self._groups: list[Ints] = []
        self._proved: dict[bytes, _Proved] = {}
        self._optimal: set[bytes] = set()
        self._solving = self._trading = 0.0
        self._random = random.Random(search.seed)
        self._summing = threading.Lock()

    @cached_property
    def target(self) -> Search:
        return relaxed(self.search, *self.way, self.prove) if self.way else self.search

    @cached_property
    def _guesses(self) -> Guesses | None:
        fits = self.view.fits(self.target.instance)
        return Survey(self.target, self.view).guesses if fits else None

    def stages(self) -> Iterator[Sequence[Task]]:
        items = self.view.items(self.target.instance)
        if one_way(self.target.instance) and self.view.kind != "intervals":
            self._size = max(self._size, min(14, items // 2))
        while not self.target.stopped:
            self._regroup(items)
            took, self._solving, self._trading = self._solving, 0.0, _TRADING * self._solving
            yield [self._trade]
            keys = {np.sort(group).tobytes() for group in self._groups}
            self._proved = {key: each for key, each in self._proved.items() if key in keys}
            patience = max(_PATIENCE * took / max(1, items // self._size), _LEAST_PATIENCE)
            yield [
                _Group(self, key, patience).work
                for key in keys - (self._optimal & self._proved.keys())
            ]
            if keys <= self._optimal:
                if self._size >= items - 2:
                    return
                self._size += 1
            self._solving = max(self._solving, 1.3 * took)

    def _regroup(self, items: int) -> None:
        """Groups of the present size, and one of the items left over."""
        best = self.search.best
        assert best is not None
        if self.way:
            best = best.transposed() if self.way[1] else best
            self.target.offer(best)
        if self._groups and len(self._groups[0]) == self._size:
            return
        if 0 < len(self._groups) <= 4:
            # Few groups have traded well, so they grow at the last one's expense.
            spare, self._groups = self._groups[-1].tolist(), self._groups[:-1]
            if len(spare) > len(self._groups):
                grown = [np.append(group, spare.pop()) for group in self._groups]
                self._groups = [*grown, np.array(spare, np.int64)]
                return
        order = np.array(best.row_order if self.view.by_rows else best.column_order, np.int64)
        stretches = np.split(
            order, range(self._size * self.stride, items, self._size * self.stride)
        )
        dealt = np.concatenate(
            [s[at :: self.stride] for s in stretches for at in range(self.stride)]
        )
        self._groups = np.split(dealt, range(self._size, items, self._size))

    def _trade(self, turn: Turn) -> bool:
        """Swap items between groups where that seems to raise the sum of their optima."""
        guesses, groups = self._guesses, self._groups
        while guesses and len(groups) > 1 and self._trading > 0:
            if turn.over:
                return False
            started, pair = time.monotonic(), self._random.sample(range(len(groups)), 2)
            first, second = traded = [groups[index].copy() for index in pair]
            i, j = self._random.randrange(len(first)), self._random.randrange(len(second))
            first[i], second[j] = second[j], first[i]
            old = [guesses.best(groups[index], effort=100) for index in pair]
            worth = sum(int(node[0]) for node in old)
            # A structure that was annealed only briefly may make a group look dearer than it is.
            new = old
            for effort in (1, 6, 60):
                new = [guesses.anneal(*each, effort) for each in zip(traded, new, strict=True)]
                if sum(int(node[0]) for node in new) < worth:
                    break
            else:
                for index, group, node in zip(pair, traded, new, strict=True):
                    groups[index] = group
                    guesses.remember(group, node, 100)
            self._trading -= time.monotonic() - started
        return True

    def lines(self, key: bytes) -> tuple[Ints, Ints]:
        """A group's rows and columns."""
        group, instance = np.frombuffer(key, np.int64), self.target.instance
        every = (
            group if instance.problem.symmetric else np.arange(instance.shape[self.view.by_rows])
        )
        return (group, every) if self.view.by_rows else (every, group)

    def record(self, key: bytes, found: _Proved, optimal: bool, seconds: float) -> None:
        """Take in a group's bound, and prove the sum."""
        with self._summing:
            self._solving += seconds
            if found[0] >= self._proved.get(key, (0, None))[0]:
                self._proved[key] = found
            if optimal:
                self._optimal.add(key)
            proved = dict(self._proved)
        total = sum(bound for bound, _ in proved.values())
        (self.target.prove if self.way else self.prove)(total, partial(self._claim, proved))

    def _claim(self, proved: dict[bytes, _Proved]) -> dict[str, object]:
        return sum_of((*self.lines(key), claim) for key, (_, claim) in proved.items())

    def save(self) -> State:
        return {"size": self._size, "groups": list(self._groups), "solving": self._solving}

    def restore(self, state: State) -> None:
        self._size, self._solving = state["size"], state["solving"]
        self._groups = [np.array(group, np.int64) for group in state["groups"]]


class _Group:
    """The compiled engines on one group, for at most `patience` seconds in all."""

    def __init__(self, owner: Groups, key: bytes, patience: float) -> None:
        self._owner, self._key, self._patience = owner, key, patience
        self._rota: Rota | None = None

    def work(self, turn: Turn) -> bool:
        started = time.monotonic()
        if self._rota is None:
            target = self._owner.target
            search = target.sub(target.instance.take(*self._owner.lines(self._key)), threads=1)
            search.provers = set()  # Closing a group does not close the instance.
            with presolved(search) as parts:
                self._rota = Rota(search, map(_team, parts))
        rota = self._rota
        rota.work(replace(turn, search=rota.search, crowd=1))
        seconds = time.monotonic() - started
        self._patience -= seconds
        solved = all(team.search.closed for team in rota.teams)
        self._owner.record(self._key, rota.search.proved, solved, seconds)
        # A proof that is about to end is worth waiting for.
        return rota.done or (self._patience < 0 and rota.seconds > -self._patience)


def _team(search: Search) -> Team:
    search.offer(search.instance.uniform())
    return Quickest(search, [] if search.stopped else searches(search))
