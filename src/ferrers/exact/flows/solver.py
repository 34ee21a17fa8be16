"""Branch and bound for nestedness on its linear relaxation."""

import heapq
import itertools
import math
import threading
import time
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from ferrers.core.errors import TooLargeError
from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.exact.annealing import Assisted, offer_annealed
from ferrers.exact.conduct import conduct
from ferrers.exact.engine import ANY_NUMBER, Engine, State, Turn
from ferrers.exact.flows import relaxation
from ferrers.exact.flows.dives import Dive, Diver, Open, Path
from ferrers.exact.rota import Team

_ROOT_BYTES = 300_000_000
_NODE_BYTES = 3_000_000
_EVIDENCE_BYTES = 400_000_000
_MOST_WAITING = 100_000
_ROOT_STAGES = tuple(
    (softness, sweeps) for sweeps in (3, 40) for softness in (1.0, 0.5, 0.25, 0.12, 0.06, 0.03)
)
_SWEEP_BYTES_PER_SECOND = 3e9
# A thread dives for about this many sweeps before it takes the weakest node again.
_DIVE_SWEEPS = 2500
_REMOTE_SECONDS = 1.0
_NEAR = 0.81


def solve(search: Search) -> None:
    """The method `flows`."""
    conduct(search, _team)


def _team(search: Search) -> Team:
    if not can_branch(search.instance):
        raise TooLargeError("flows can branch on about 110 x 110 cells after presolve; use auto")
    search.offer(search.instance.uniform())
    offer_annealed(search)
    return Assisted(search, [Flows(search)])


def can_bound(instance: Instance) -> bool:
    return _bytes(instance) <= _ROOT_BYTES


def can_branch(instance: Instance) -> bool:
    return _bytes(instance) <= _NODE_BYTES


def _bytes(instance: Instance) -> float:
    if instance.problem.name != "nested" or instance.fixed:
        return math.inf
    return relaxation.state_bytes(max(instance.shape), min(instance.shape))


class Flows(Engine):
    """The search on a nested instance that has an incumbent. A large one gets the root's bound.

    Every solution that beats the incumbent lies below a node that waits or is being dived from, so
    the least of their bounds holds for all.
    """

    name = "flows"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._sweep_seconds = _bytes(search.instance) / _SWEEP_BYTES_PER_SECOND
        self._cap = self._stage = self._evidence_bytes = 0
        self._root_bound = Fraction(0)
        self._waiting: list[Open] = []
        self._diving: dict[int, Open] = {}
        self._evidence: dict[Path, relaxation.Evidence] = {}
        self._serial = itertools.count()
        self._lock = threading.Lock()
        self.step = 3 * self._sweep_seconds

    @property
    def _rooted(self) -> bool:
        return self._stage == len(_ROOT_STAGES)

    @property
    def seats(self) -> int:
        return ANY_NUMBER if self._rooted else 1

    @property
    def near(self) -> bool:
        """Whether the relaxation is close enough to the incumbent for branching to finish."""
        return can_branch(self.search.instance) and self.bound >= _NEAR * self.search.cost

    @property
    def dealing(self) -> bool:
        return self._rooted and len(self._waiting) + len(self._diving) > 1

    def work(self, turn: Turn) -> None:
        while not (turn.over or self.finished):
            if not self._rooted:
                self._tighten_root()
            elif not self._dive(turn):
                time.sleep(0.001)  # Other threads hold all the nodes.
                return

    def _tighten_root(self) -> None:
        """Take the root's bound one stage further, a rough one first."""
        if not self._stage:
            self._cap = self._cap or self.search.cost
            self._diver = Diver(self.search, self._cap)
            self._root = self._diver.relaxation.start()
        stage, undecided = [_ROOT_STAGES[self._stage]], self._diver.undecided
        self._root_bound = self._diver.relaxation.tighten(
            self._root, undecided, stage, self._root_bound
        )
        with self._lock:
            if self._root.evidence:
                self._evidence[()] = max(
                    self._root.evidence,
                    self._evidence.get((), self._root.evidence),
                    key=lambda e: e[0],
                )
            if not (self._waiting and self._waiting[0][1]):  # Unless resumed with deeper nodes.
                self._waiting = [(self._root_bound, ())]
            self._stage += 1
            self._prove()
        self.finished = self._rooted and not can_branch(self.search.instance)

    def _dive(self, turn: Turn) -> bool:
        with self._lock:
            if not self._waiting:
                return False
            ticket, start = next(self._serial), heapq.heappop(self._waiting)
            self._diving[ticket], waiting = start, len(self._waiting)
        # A dive is short while other threads lack nodes, and long when too many nodes wait.
        seconds = _REMOTE_SECONDS if turn.remote else _DIVE_SWEEPS * self._sweep_seconds
        seconds *= 0 if waiting + 1 < turn.crowd else 100 if waiting > _MOST_WAITING else 1
        dive = Dive([start])  # A node whose dive fails or is lost goes back as it was.
        try:
            if turn.remote:
                search = self.search
                job = search.instance, search.best, search.options, search.certifying, self._cap
                found, best = turn.call(_dive_elsewhere, job, self._root, start, seconds)
                search.offer(best)
                dive = found
            else:
                dive = self._diver.dive(self._root, start, seconds)
        finally:
            with self._lock:
                del self._diving[ticket]
                for node in dive.open:
                    heapq.heappush(self._waiting, node)
                self._evidence |= dive.evidence
                self._evidence_bytes += sum(8 * len(each[1]) for each in dive.evidence.values())
                self._prove()
        if self._evidence_bytes > _EVIDENCE_BYTES:
            self.search.note("flows gave up, because its proof had grown too large")
            self.finished = True
        return True

    def _prove(self) -> None:
        nodes = [*self._diving.values(), *self._waiting[:1]]
        bound = min([self.search.cost, *(math.ceil(node[0]) for node in nodes)])
        self.prove(bound, partial(self._claim, bound) if self.search.certifying else None)

    def _claim(self, bound: int) -> dict[str, Any]:
        """The highest nodes whose own flows show this bound. Together they cover every order."""
        with self._lock:
            enough = {path: each for path, each in self._evidence.items() if each[0] >= bound}
        leaves = [
            {"path": np.array(path, np.int64).ravel(), "steps": steps, "flows": flows}
            for path, (_, steps, flows) in enough.items()
            if not any(path[:length] in enough for length in range(len(path)))
        ]
        scale = self._diver.relaxation.scale.as_integer_ratio()
        fields = {"items": self._diver.side.items, "cap": self._cap, "scale": scale}
        return {"rule": "flows", **fields, "leaves": leaves, "bound": bound}

    def save(self) -> State:
        with self._lock:
            nodes, evidence = [*self._waiting, *self._diving.values()], dict(self._evidence)
        return {
            "cap": self._cap,
            "nodes": [[str(bound), path] for bound, path in nodes],
            "evidence": [[path, *each] for path, each in evidence.items()],
        }

    def restore(self, state: State) -> None:
        # Nodes that were closed without evidence cannot be part of a proof.
        if state["evidence"] or not self.search.certifying:
            self._cap = state["cap"]
            self._waiting = sorted((Fraction(bound), _path(path)) for bound, path in state["nodes"])
        for path, bound, *arrays in state["evidence"] if self.search.certifying else ():
            self._evidence[_path(path)] = bound, np.array(arrays[0]), np.array(arrays[1])


def _path(pairs: list[list[int]]) -> Path:
    return tuple((a, b) for a, b in pairs)


def _dive_elsewhere(
    job: tuple[Any, ...], root: relaxation.State, start: Open, seconds: float
) -> tuple[Dive, Solution | None]:
    instance, best, options, certifying, cap = job
    search = Search(instance, options=options)
    search.certifying = certifying
    search.offer(best)
    return Diver(search, cap).dive(root, start, seconds), search.best
