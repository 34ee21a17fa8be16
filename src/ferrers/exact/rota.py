"""Deal the threads' time out to engines in turns, by their shares."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from ferrers.core.running import in_parallel
from ferrers.core.search import Search
from ferrers.exact.constants import LONGEST_TURN, REACH, SHORTEST_TURN, TURN
from ferrers.exact.engine import Engine, Turn


class Team:
    """The engines on one independent part of an instance. Here they share the time equally."""

    def __init__(self, search: Search, engines: Iterable[Engine] = ()) -> None:
        self.search = search
        self.engines = [each for each in engines if each.certifies or not search.certifying]

    @property
    def age(self) -> float:
        return sum(engine.spent for engine in self.engines)

    @property
    def active(self) -> list[Engine]:
        return [] if self.search.stopped else [e for e in self.engines if not e.finished]

    @property
    def seconds(self) -> float:
        """About how long one thread still needs for a proof."""
        if self.search.closed:
            return 0.0
        return min((e.seconds for e in self.engines if not e.finished), default=math.inf)

    def favourite(self) -> Engine | None:
        """The engine that promises the quickest proof, if that is within reach."""
        best = min(self.active, key=lambda engine: engine.seconds, default=None)
        return best if best and best.seconds <= REACH * max(self.age, SHORTEST_TURN) else None

    def shares(self) -> dict[Engine, float]:
        """The share of the time that each engine should have had by now; 0 if it is to wait."""
        return dict.fromkeys(self.active, 1.0)


class Quickest(Team):
    """Engines that can tell how long they need. The others wait while the first finds out."""

    def shares(self) -> dict[Engine, float]:
        active = self.active
        return dict.fromkeys([self.favourite() or active[0]] if active else [], 1.0)


class Rota:
    """A free thread takes the youngest open part, and its engine furthest below its share."""

    def __init__(self, search: Search, teams: Iterable[Team]) -> None:
        self.search, self.teams = search, list(teams)
        self.remote_seats = 0  # The threads of a cluster, which take the open nodes off these.
        self._open = list(self.teams)
        self._busy: Counter[Engine] = Counter()
        self._changed = threading.Condition()

    @property
    def seconds(self) -> float:
        return sum(team.seconds for team in self.teams)

    @property
    def done(self) -> bool:
        self._open = [team for team in self._open if team.active]
        return not self._open

    def run(self) -> None:
        """Work on the search's threads until it stops or no engine has anything left to do."""
        turn = Turn(self.search, crowd=self.search.threads)
        # Most small instances are done before a second thread could start.
        self.work(replace(turn, end=time.monotonic() + 2 * SHORTEST_TURN, crowd=1))
        if not (self.done or turn.over):
            in_parallel(self.search, [lambda: self.work(turn)] * self.search.threads)

    def work(self, whole: Turn, call: Callable[..., Any] | None = None) -> None:
        """Take turns on this thread for the time of `whole`. With `call`, take remote ones."""
        while not whole.over:
            with self._changed:
                if self.done:
                    return
                chosen = self._choose(remote=call is not None)
                if chosen is None:
                    self._changed.wait(SHORTEST_TURN)
                    continue
                team, engine = chosen
                seconds = min(max(TURN * team.age, SHORTEST_TURN), LONGEST_TURN)
                started = time.monotonic()
                end, alone = min(whole.end, started + seconds), self._open == [team]
                alone = alone and team.active == [engine]
                turn = Turn(engine.search, end, team.age, whole.crowd, alone)
                if call:
                    turn = replace(turn, crowd=self.remote_seats, remote=True, call=call)
                # The turn is charged in advance, so that the next thread chooses in its light.
                engine.spent += seconds
                self._busy[engine] += 1
            try:
                engine.work(turn)
            finally:
                with self._changed:
                    engine.spent += time.monotonic() - started - seconds
                    self._busy[engine] -= 1
                    self._changed.notify_all()
            if team.search.stopped:
                self._close(team)

    def close(self) -> None:
        for team in self.teams:
            self._close(team)

    def _close(self, team: Team) -> None:
        with self._changed:
            for engine in team.engines:
                if not self._busy[engine]:
                    engine.close()

    def _choose(self, remote: bool) -> tuple[Team, Engine] | None:
        for team in sorted(self._open, key=lambda team: team.age):
            due = {
                engine: (engine.spent + engine.step) / share
                for engine, share in team.shares().items()
                if share and (engine.dealing if remote else self._busy[engine] < engine.seats)
            }
            if due:
                engine = min(due, key=due.__getitem__)
                # With a cluster at work, this machine only steers and keeps up the side jobs.
                if remote or not (self.remote_seats and engine.dealing and not engine.steers):
                    return team, engine
        return None
