"""Which runs to make, how long and how hot, and when more of them no longer pay.

Runs come in rounds, each twice as long as the last. A run depends only on the rounds before it,
so it does not matter which thread makes it.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints
from ferrers.heuristics.anneal.landscape import Landscape

State: TypeAlias = NDArray[np.int32]

WIDTH = 4  # Runs in a round.
FIRST_LENGTH = 8  # Sweeps in each run of the first round.

_RANDOM_ORDER: State = np.empty(0, np.int32)
_FROZEN = 0.04  # A temperature that does little more than break ties.
_SETTLING = 6
_REHEATED = 0.45  # Of the full heat: enough to melt the details and keep the outline.
_SEEDED = 0.6  # Likewise for a run from a sensible order.
_SCORCHING = 3  # Now and then, because thick patterns set at a higher temperature.
_SPREAD = 1.6  # The best heat depends on the matrix, so runs differ by this factor either way.
# A tile of few ones melts sooner than a large one, down to this share of the heat.
_LARGE_TILE, _SMALL_TILE_HEAT = 12, 0.35
_MEDIUM_LENGTH, _MOST_DOUBLINGS = 4096, 16
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Tuning:
    """A family's temperatures, in typical weights, and the share of a run that goes on kicks."""

    hot: float = 1.0
    cold: float = 0.13
    kicks: float = 0.4


class Schedule(TypedDict):
    """Cool from `hot` to `cold` in `sweeps`; then spend `kicks` more on kicks at `frozen`.

    A kick has at most `settling` sweeps to recover. No cell counts for more than `first_cap` at
    the start. The run shortens both parts to end within `seconds`.
    """

    hot: float
    cold: float
    frozen: float
    first_cap: float
    seconds: float
    sweeps: int
    kicks: int
    settling: int


@dataclass(frozen=True, eq=False)
class Run:
    index: int
    schedule: Schedule
    origin: State
    fresh: bool  # It owes nothing to earlier runs.


def lengths() -> Iterator[int]:
    """Sweeps for run after run. Long runs all end in the widest valley, which need not be the
    deepest, so each round of them is followed by as many sweeps in medium ones.
    """
    for doublings in itertools.count():
        length = FIRST_LENGTH << min(doublings, _MOST_DOUBLINGS)
        yield from [length] * WIDTH
        yield from [_MEDIUM_LENGTH] * (WIDTH * (length // _MEDIUM_LENGTH))


class Planner:
    """Of every four runs, two start afresh, one reheats the best state, and one kicks it."""

    def __init__(self, landscape: Landscape, tuning: Tuning, starts: list[Ints]) -> None:
        self._landscape, self._tuning = landscape, tuning
        self._starts = [order.astype(np.int32) for order in starts]
        self._indices = itertools.count()
        instance, self._heat = landscape.instance, tuning.hot * landscape.heavy
        if instance.problem.parts == "tiles":
            share = np.count_nonzero(instance.values) / (_LARGE_TILE * instance.k)
            self._heat *= min(max(share, _SMALL_TILE_HEAT), 1)

    def run(self, length: int, seconds: float, best: State | None) -> Run:
        """The next run, of `length` sweeps in at most `seconds`."""
        index, landscape, tuning = next(self._indices), self._landscape, self._tuning
        turn, role = divmod(index, WIDTH)
        hot = self._heat * _SPREAD ** (2 * (index * _GOLDEN % 1) - 1)
        origin, kicks = _RANDOM_ORDER, int(length * tuning.kicks)
        if best is not None and role == 0:
            origin, hot = best, hot * _REHEATED
        elif best is not None and role == 2:
            origin, kicks = best, length
        elif best is None and role < len(self._starts):
            origin, hot = self._starts[role], hot * _REHEATED
        elif self._starts and role == 1 and turn % 2:
            origin, hot = self._starts[turn // 2 % len(self._starts)], hot * _SEEDED
        elif role == 3 and turn % 2:
            hot *= _SCORCHING
        # Most runs go easy on heavy cells at first; the others never leave the allowed solutions.
        cap = 2 * landscape.largest if index % 3 == 0 else max(landscape.heavy, 1.5 * hot)
        cold = tuning.cold * landscape.light
        schedule = Schedule(
            hot=max(hot, cold),
            cold=cold,
            frozen=_FROZEN * landscape.light,
            first_cap=cap,
            seconds=seconds,
            sweeps=length - kicks,
            kicks=kicks,
            settling=_SETTLING,
        )
        return Run(index, schedule, origin, origin is not best)


class Patience:
    """The rule for stopping. It counts sweeps and not seconds, so that a solve repeats exactly."""

    def __init__(self, shape: tuple[int, int], tiles: int = 0) -> None:
        # A sweep moves only a tile or two, and many tiles have many more ways to lock one another.
        cells = shape[0] * shape[1]
        self._enough = min(2 * cells**1.5 * min(max(1, tiles**2 / 4), 50), 1e11 / cells)
        self._cost = math.inf
        self._spent = self._spent_when_found = self._agreeing = 0

    def record(self, run: Run, cost: int) -> None:
        self._spent += run.schedule["sweeps"] + run.schedule["kicks"]
        if cost < self._cost * 0.9995:
            self._cost, self._spent_when_found, self._agreeing = cost, self._spent, 0
        self._agreeing += run.fresh and cost <= self._cost

    @property
    def exhausted(self) -> bool:
        enough = self._enough / (16 if self._agreeing >= 8 else 1)
        return self._spent >= max(enough, 4 * self._spent_when_found)
