"""Save a search as it goes, and go on from there. docs/long-runs.md describes the file."""

import hashlib
import os
import threading
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock, Timeout

from ferrers.core.archive import read_archive, write_archive
from ferrers.core.atomic import require_writable
from ferrers.core.errors import CheckError, InputError
from ferrers.core.instance import Question
from ferrers.core.running import in_background
from ferrers.core.search import Search
from ferrers.core.solution import Factor, Part, Solution
from ferrers.exact.rota import Team

DOCUMENT, VERSION = "checkpoint.json", 1
INTERVAL = 10.0  # The most seconds between two saved states.


@contextmanager
def opened(path: str | os.PathLike[str], question: Question) -> Iterator["Checkpoint"]:
    """The checkpoint, locked against other runs. A file that does not suit is left as it is."""
    require_writable(path)
    lock = FileLock(f"{Path(path).resolve()}.lock", timeout=0, thread_local=False)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"the checkpoint {path} is in use by another run") from None
    except OSError as error:
        raise InputError(f"cannot lock the checkpoint {path}: {error.strerror}") from None
    try:
        yield Checkpoint(path, question)
    finally:
        lock.release()


class Checkpoint:
    """The incumbent and bound of the whole and of each part, and the states of the engines."""

    def __init__(self, path: str | os.PathLike[str], question: Question) -> None:
        self.path, self._identity = path, question.identity()
        self._saved: dict[str, Any] = {"whole": {}, "parts": {}}
        self._teams: dict[str, Team] = {}
        if os.path.exists(path):  # noqa: PTH110
            try:
                self._saved = read_archive(path, DOCUMENT, VERSION)
            except CheckError as error:
                raise InputError(f"{error}; move it away to start afresh") from None
            if difference := question.difference(self._saved.get("question")):
                raise InputError(f"the checkpoint {path} is for {difference}")

    @contextmanager
    def keeping(self, search: Search) -> Iterator[None]:
        """Bring the search up to the saved state, and save it now, at intervals, and at the end."""
        with self._reading():
            _restore(search, self._saved["whole"])
        search.checkpoint = self

        def keep(done: threading.Event) -> None:
            # Saving starts early enough to be over when the interval is.
            took = 0.0
            while not done.wait(max(0.9 * INTERVAL - 2 * took, INTERVAL / 4)):
                started = time.monotonic()
                self._save_or_note(search)
                took = time.monotonic() - started

        if not os.path.exists(self.path):  # noqa: PTH110
            self._save(search)
        with in_background(keep):
            yield
        self._save_or_note(search)

    def restore_parts(self, parts: list[Search]) -> None:
        with self._reading():
            for key, part in _keyed(parts, map(_digest, parts)):
                _restore(part, self._saved["parts"].get(key, {}))

    def restore_engines(self, teams: list[Team]) -> None:
        """From now on these teams are saved too."""
        keyed = dict(_keyed(teams, (_digest(team.search) for team in teams)))
        with self._reading():
            for key, team in keyed.items():
                saved = self._saved["parts"].get(key, {}).get("engines", {})
                for name, engine in _keyed(team.engines, (engine.name for engine in team.engines)):
                    if name in saved:
                        engine.spent = float(saved[name]["spent"])
                        engine.bound = min(int(saved[name]["bound"]), team.search.bound)
                        engine.restore(saved[name]["state"])
        self._teams = keyed

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise InputError(f"the checkpoint {self.path} is damaged: {error!r}") from None

    def _save_or_note(self, search: Search) -> None:
        try:
            self._save(search)
        except InputError as error:
            search.note(f"the checkpoint could not be saved: {error}")

    def _save(self, search: Search) -> None:
        parts = dict(self._saved["parts"])
        for key, team in self._teams.items():
            engines = dict(parts.get(key, {}).get("engines", {}))
            for name, engine in _keyed(team.engines, (engine.name for engine in team.engines)):
                engines[name] = {
                    "spent": engine.spent,
                    "bound": engine.bound,
                    "state": engine.save(),
                }
            # The incumbent comes last, so it is no worse than any by which those states were
            # pruned.
            parts[key] = {"engines": engines} | _record(team.search)
        head = {"format": "ferrers-checkpoint", "version": VERSION, "question": self._identity}
        write_archive(self.path, DOCUMENT, head | {"whole": _record(search), "parts": parts})


def _keyed(things: Iterable[Any], names: Iterable[str]) -> Iterator[tuple[str, Any]]:
    seen: Counter[str] = Counter()
    for thing, name in zip(things, names, strict=True):
        seen[name] += 1
        yield f"{name}-{seen[name]}", thing


def _digest(search: Search) -> str:
    gain = search.instance.gain
    return hashlib.sha256(repr(gain.shape).encode() + gain.astype("<i8").tobytes()).hexdigest()[:32]


def _record(search: Search) -> dict[str, Any]:
    (bound, claim), best = search.proved, search.best
    solution = best and {
        "fitted": np.packbits(best.fitted).view(np.int8),
        "orders": [best.row_order, best.column_order],
        "tiles": [[part.rows, part.columns] for part in best.tiles],
        "blocks": [[part.rows, part.columns] for part in best.blocks],
        "factors": [[factor.chain, factor.places] for factor in best.factors],
    }
    return {"solution": solution, "bound": bound, "claim": claim if search.certifying else None}


def _restore(search: Search, saved: Mapping[str, Any]) -> None:
    instance = search.instance
    if fields := saved.get("solution"):
        bits = np.array(fields["fitted"], np.int8).view(np.uint8)
        solution = Solution.of(
            np.unpackbits(bits, count=instance.gain.size).reshape(instance.shape) > 0,
            *fields["orders"],
            tiles=(Part.of(*sides) for sides in fields["tiles"]),
            blocks=(Part.of(*sides) for sides in fields["blocks"]),
            factors=(Factor(tuple(map(tuple, c)), tuple(p)) for c, p in fields["factors"]),
        )
        instance.problem.verify(solution, instance.problem, instance.k)
        search.offer(solution)
    search.prove(saved.get("bound", 0), saved.get("claim"))
