"""Branch and cut for nestedness."""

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
from ferrers.exact.flows.dives import Dive, Diver, Evidence, Node, Path
from ferrers.exact.flows.relaxation import Rounds
from ferrers.exact.rota import Team

_BRANCHING_PRODUCTS = 2e7  # Choosing a pair takes the lanes times the items squared.
_STATE_BYTES, _EVIDENCE_BYTES = 150_000_000, 400_000_000
_ROOT = Rounds(3, 3, 0.3, 0)
# The root is done when this many stages have raised its bound by less than this share of the gap.
_ROOT_STAGES, _ROOT_PROGRESS = 4, 0.02
_CELLS_PER_SECOND = 1e6  # For a stage of the root.
# A thread dives for about this long before it takes the weakest node again, and longer once the
# waiting nodes have no room for their states.
_DIVE_SECONDS, _LONG_DIVE_SECONDS, _REMOTE_SECONDS = 0.01, 0.3, 1.0
_MEMORY = 300  # The estimate of time rests on about this many nodes.


def solve(search: Search) -> None:
    """The method `flows`."""
    conduct(search, _team)


def _team(search: Search) -> Team:
    if not can_branch(search.instance):
        raise TooLargeError("flows can branch on about 270 x 270 cells after presolve; use auto")
    search.offer(search.instance.uniform())
    offer_annealed(search)
    return Assisted(search, [Flows(search)])


def can_bound(instance: Instance) -> bool:
    fits = max(instance.shape) <= relaxation.MOST_LINES
    fits &= instance.gain.size <= relaxation.MOST_CELLS
    return fits and instance.problem.name == "nested" and not instance.fixed


def can_branch(instance: Instance) -> bool:
    return can_bound(instance) and instance.gain.size * min(instance.shape) <= _BRANCHING_PRODUCTS


class Flows(Engine):
    """The search on a nested instance that has an incumbent. A large one gets the root's bound.

    Every solution that beats the incumbent lies below a node that waits or is being dived from, so
    the least of their bounds holds for all.
    """

    name = "flows"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._cap = self._state_bytes = self._evidence_bytes = 0
        self._root_bounds: list[Fraction] = []  # The best after each stage.
        self._rooted = False
        self._waiting: list[Node] = []
        self._diving: dict[int, Node] = {}
        self._evidence: dict[Path, Evidence] = {}
        self._nodes = self._rise = self._took = 0.0  # Sums over the latest nodes.
        self._seconds, self._estimated_at = math.inf, 0.0
        self._serial = itertools.count()
        self._lock = threading.Lock()
        self.step = search.instance.gain.size / _CELLS_PER_SECOND

    @property
    def seconds(self) -> float:
        return self._seconds

    @property
    def seats(self) -> int:
        return ANY_NUMBER if self._rooted else 1

    @property
    def assessed(self) -> bool:
        return self._seconds < math.inf or not can_branch(self.search.instance)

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
        bounds, branching = self._root_bounds, can_branch(self.search.instance)
        if not bounds:
            self._cap = self._cap or self.search.cost
            self._diver = Diver(self.search, self._cap)
            self._root = self._diver.relaxation.start()
        started = time.monotonic()
        root = self._diver.relaxation.tighten(self._root, self._diver.undecided, _ROOT, branching)
        self._root, self.step = root, time.monotonic() - started
        bounds.append(max([root.bound, Fraction(0), *bounds[-1:]]))
        with self._lock:
            if self.search.certifying and root.bound > self._evidence.get((), (0,))[0]:
                self._evidence[()] = math.ceil(root.bound), root.cuts
            if not (self._waiting and self._waiting[0].path):  # Unless resumed with deeper nodes.
                self._waiting, self._state_bytes = [Node(bounds[-1], (), root)], root.bytes
            self._prove()
        # Without branching, there is nothing better to do than to go on for longer.
        stages = _ROOT_STAGES * (1 if branching else 10)
        if len(bounds) > stages:
            progress = bounds[-1] - bounds[-1 - stages]
            self._rooted = progress <= _ROOT_PROGRESS * (self.search.cost - bounds[-1])
        self.finished = self._rooted and not branching

    def _dive(self, turn: Turn) -> bool:
        with self._lock:
            if not self._waiting:
                return False
            ticket, start = next(self._serial), heapq.heappop(self._waiting)
            self._diving[ticket], waiting = start, len(self._waiting)
            self._state_bytes -= start.state.bytes if start.state else 0
        crowded = start.state is None or self._state_bytes > _STATE_BYTES / 2
        seconds = (
            _REMOTE_SECONDS if turn.remote else _LONG_DIVE_SECONDS if crowded else _DIVE_SECONDS
        )
        seconds *= waiting + 1 >= turn.crowd  # Other threads must not lack nodes.
        dive, started = Dive([start]), time.monotonic()  # If the dive fails, its node goes back.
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
                self._take_in(dive)
                self._estimate(dive, time.monotonic() - started)
        if self._evidence_bytes > _EVIDENCE_BYTES:
            self.search.note("flows gave up, because its proof had grown too large")
            self.finished = True
        return True

    def _take_in(self, dive: Dive) -> None:
        for node in dive.open:
            node.state = node.state if self._state_bytes < _STATE_BYTES else None
            self._state_bytes += node.state.bytes if node.state else 0
            heapq.heappush(self._waiting, node)
        self._evidence |= dive.evidence
        self._evidence_bytes += sum(a.nbytes for _, cuts in dive.evidence.values() for a in cuts)
        self._prove()

    def _estimate(self, dive: Dive, took: float) -> None:
        """If each branching raises the bound as the latest did, each such rise halves a subtree."""
        kept = max(0.0, 1 - len(dive.rises) / _MEMORY)
        self._nodes, self._took = kept * self._nodes + len(dive.rises), kept * self._took + took
        self._rise = kept * self._rise + sum(dive.rises)
        if self._rise and self.spent >= self._estimated_at + 1e-4 * len(self._waiting):
            nodes = [*self._waiting, *self._diving.values()]
            gaps = self.search.cost - 1 - np.array([float(node.bound) for node in nodes])
            levels = np.minimum(gaps * self._nodes / self._rise, 200)
            self._seconds = 2 * float(np.exp2(levels).sum()) * self._took / self._nodes
            self._estimated_at = self.spent

    def _prove(self) -> None:
        nodes = [*self._diving.values(), *self._waiting[:1]]
        bound = min([self.search.cost, *(math.ceil(node.bound) for node in nodes)])
        self.prove(bound, partial(self._claim, bound) if self.search.certifying else None)

    def _claim(self, bound: int) -> dict[str, Any]:
        """The highest nodes whose own cuts show this bound. Together they cover every order."""
        with self._lock:
            enough = {
                path: cuts for path, (shown, cuts) in self._evidence.items() if shown >= bound
            }
        lanes = self._diver.relaxation.lanes.astype(np.int16)
        leaves = [
            {"path": np.array(path, np.int64).ravel(), "sizes": sizes, "weights": weights}
            | {"lanes": lanes[cells[:, 0]], "items": cells[:, 1]}
            for path, (sizes, cells, weights) in enough.items()
            if not any(path[:length] in enough for length in range(len(path)))
        ]
        scale = self._diver.relaxation.scale.as_integer_ratio()
        fields = {"items": self._diver.side.items, "cap": self._cap, "scale": scale}
        return {"rule": "cuts", **fields, "leaves": leaves, "bound": bound}

    def save(self) -> State:
        with self._lock:
            nodes, evidence = [*self._waiting, *self._diving.values()], dict(self._evidence)
        return {
            "cap": self._cap,
            "nodes": [[str(node.bound), node.path] for node in nodes],
            "cuts": [[path, bound, *cuts] for path, (bound, cuts) in evidence.items()],
        }

    def restore(self, state: State) -> None:
        evidence = state.get("cuts", ()) if self.search.certifying else ()
        # Nodes that were closed without evidence cannot be part of a proof.
        if evidence or not self.search.certifying:
            self._cap = state["cap"]
            self._waiting = sorted(Node(Fraction(at), _path(path)) for at, path in state["nodes"])
        for path, bound, sizes, cells, weights in evidence:
            pairs = np.array(cells, np.int16).reshape(-1, 2)
            cuts = np.array(sizes, np.int8), pairs, np.array(weights, np.int32)
            self._evidence[_path(path)] = bound, cuts


def _path(pairs: list[list[int]]) -> Path:
    return tuple((a, b) for a, b in pairs)


def _dive_elsewhere(
    job: tuple[Any, ...], root: relaxation.State, start: Node, seconds: float
) -> tuple[Dive, Solution | None]:
    instance, best, options, certifying, cap = job
    search = Search(instance, options=options)
    search.certifying = certifying
    search.offer(best)
    return Diver(search, cap).dive(root, start, seconds), search.best
