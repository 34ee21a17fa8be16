"""What is being validated: our own methods, and the user's functions and programs."""

import os
import shutil
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import gettempdir
from typing import Any, Protocol

from ferrers.api.registry import METHODS, method_named, methods
from ferrers.api.run import Limits, run
from ferrers.api.services import Services
from ferrers.api.solve import apply_method
from ferrers.core.errors import CheckError, InputError
from ferrers.core.instance import Question
from ferrers.core.method import Method, Option
from ferrers.validation.answers import InvalidAnswerError, Scored, score_answer
from ferrers.validation.cases import restricted
from ferrers.workers import foreign
from ferrers.workers.child import Child, WorkerDiedError
from ferrers.workers.foreign import Call, Host, Loader, Reply
from ferrers.workers.loading import Code
from ferrers.workers.packing import dumps, pack
from ferrers.workers.system import split_command

_LOADING_SECONDS = 60
_EXIT_SECONDS = 0.5
_LONGEST_REASON = 300


@dataclass(frozen=True)
class Budget:
    """The seconds for one call of a heuristic and for one proof; None means no limit."""

    call: float | None
    proof: float | None
    seed: int
    certify: bool = False  # A bound counts only once its proof has passed the checker.

    def within(self, seconds: float) -> "Budget":
        call, proof = (seconds if s is None else min(s, seconds) for s in (self.call, self.proof))
        return Budget(call, proof, self.seed, self.certify)


@dataclass(frozen=True)
class Outcome:
    """One call: its checked score, or else why there is none."""

    seconds: float
    scored: Scored | None = None
    kind: str = ""
    reason: str = ""

    @classmethod
    def invalid(cls, seconds: float, kind: str, reason: str) -> "Outcome":
        return cls(seconds, None, kind, reason[:_LONGEST_REASON])


class Contestant(Protocol):
    name: str

    def attempt(self, question: Question, budget: Budget) -> Outcome: ...

    def close(self) -> None: ...


@dataclass
class Builtin:
    """One of our methods, on one thread."""

    name: str
    method: Method
    settings: Mapping[str, Any]
    iterations: int | None = None
    warm: bool = False

    @classmethod
    def of(cls, text: str, problem: str) -> "Builtin":
        """The method that NAME or NAME:OPTION=VALUE:... stands for; `iterations` is an option."""
        name, *pairs = text.split(":")
        method = method_named(name, problem)
        given = {option: value for option, _, value in (pair.partition("=") for pair in pairs)}
        iterations = None
        if "iterations" in given:
            iterations = int(Option(None, "", least=1).parse("iterations", given.pop("iterations")))
        return cls(text, method, method.settings(given), iterations)

    def solve(
        self, question: Question, seconds: float | None, seed: int, proof: Path | None = None
    ) -> Scored:
        limits = Limits.of(seconds, 1, seed, self.iterations)
        task = partial(apply_method, self.method)
        return Scored.of_result(
            run(question, self.name, task, limits, self.settings, None, Services(proof))
        )

    def attempt(self, question: Question, budget: Budget) -> Outcome:
        if not self.warm:  # The first call loads libraries, which is not the method's time.
            self.warm = True
            corner = (range(min(size, 4)) for size in question.matrix.shape)
            self.attempt(restricted(question, *corner), budget)
        started = time.perf_counter()
        try:
            scored = self.solve(question, budget.call, budget.seed)
        except Exception as error:
            kinds = {CheckError: "wrong", InputError: "refused"}
            kind = next((kinds[cause] for cause in kinds if isinstance(error, cause)), "crashed")
            reason = f"{type(error).__name__}: {error}"
            return Outcome.invalid(time.perf_counter() - started, kind, reason)
        return Outcome(time.perf_counter() - started, scored)

    def close(self) -> None:
        """A method holds nothing between calls."""


class Isolated:
    """The user's code, in a process of its own that is replaced when it dies or hangs."""

    def __init__(self, name: str, load: Loader) -> None:
        self.name, self._load = name, load
        self._running: tuple[Child, Path] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Isolated, (self.name, self._load)

    def require_loadable(self) -> None:
        if (reply := self._start()).kind:
            raise InputError(f"cannot load the heuristic {self.name}: {reply.reason}")

    def attempt(self, question: Question, budget: Budget) -> Outcome:
        reply = Reply() if self._running else self._start()
        if not reply.kind:
            reply = self._ask(_call(question, budget.seed), budget.call)
        if reply.answer is None:
            return Outcome.invalid(reply.seconds, reply.kind, reply.reason)
        try:
            return Outcome(reply.seconds, score_answer(question, reply.answer, budget.proof))
        except InvalidAnswerError as error:
            return Outcome.invalid(reply.seconds, error.kind, error.reason)

    def close(self, grace: float = _EXIT_SECONDS) -> None:
        if self._running:
            (child, folder), self._running = self._running, None
            child.close(grace)
            shutil.rmtree(folder, ignore_errors=True)

    def _start(self) -> Reply:
        folder = Path(gettempdir(), f"ferrers-{os.urandom(8).hex()}")
        self._running = Child((dumps(Host(self._load, folder)),)), folder
        reply = self._ask(None, _LOADING_SECONDS)
        if reply.kind:
            self.close()
        return replace(reply, seconds=0.0)

    def _ask(self, call: Call | None, seconds: float | None) -> Reply:
        assert self._running
        child, started = self._running[0], time.perf_counter()
        try:
            child.send(dumps(call))
            succeeded, value = child.receive(seconds)
        except BaseException as error:
            spent = time.perf_counter() - started
            self.close(grace=0)
            if isinstance(error, TimeoutError):
                return Reply(spent, None, "timeout", f"timed out: no answer within {seconds:g} s")
            if isinstance(error, WorkerDiedError):
                return Reply(spent, None, "died", f"the process {error}")
            raise
        return value if succeeded else Reply(0.0, None, "crashed", repr(value))


def _call(question: Question, seed: int) -> Call:
    """Wide integers, so that the user's products do not overflow; floats for other weights."""
    costs = question.costs
    weights = costs.weights * float(costs.unit.numerator) / costs.unit.denominator
    whole = costs.unit.denominator == 1 and weights.max() < 2**53
    values = question.matrix.values.astype("int64")
    return Call(
        values, question.k, weights.astype("int64") if whole else weights, costs.flips, seed
    )


def contestants(problem: str, heuristic: Any, method: Any, command: Any) -> list[Contestant]:
    """The contestants for `validate`'s three arguments; with none, all methods for `problem`."""
    found = [_renamed(_heuristic(entry, problem), name) for name, entry in _named(heuristic)]
    found += [_renamed(_program(line), name) for name, line in _named(command)]
    chosen = _named(method) or ([] if found else [(None, "all")])
    if not all(isinstance(text, str) for _, text in chosen):
        raise InputError("method takes names; give a function as heuristic")
    if any(name is not None and text == "all" for name, text in chosen):
        raise InputError("one name cannot stand for all methods")
    every = [(None, entry.name) for entry in methods(problem)]
    expanded = (each for pair in chosen for each in (every if pair[1] == "all" else [pair]))
    found += [_renamed(Builtin.of(text, problem), name) for name, text in dict.fromkeys(expanded)]
    taken: set[str] = set()
    for contestant in found:
        stem, number = contestant.name, 1
        while contestant.name in taken:
            number += 1
            contestant.name = f"{stem} ({number})"
        taken.add(contestant.name)
    return found


def listed(value: Any) -> list[Any]:
    """None, one thing or several, as a list."""
    if value is None:
        return []
    several = isinstance(value, Iterable) and not isinstance(value, str) and not callable(value)
    return list(value) if several else [value]


def _named(value: Any) -> list[tuple[str | None, Any]]:
    """Each entry with its display name, from one entry, a dict by name, or a list of either."""
    pairs: list[tuple[str | None, Any]] = []
    for entry in [value] if isinstance(value, Mapping) else listed(value):
        if isinstance(entry, Mapping):
            pairs += [(str(name), inner) for name, inner in entry.items()]
        else:
            pairs.append((None, entry))
    return pairs


def _renamed(contestant: Contestant, name: str | None) -> Contestant:
    contestant.name = name or contestant.name
    return contestant


def _heuristic(entry: Any, problem: str) -> Contestant:
    if callable(entry):
        inner = getattr(entry, "func", entry)
        name = getattr(inner, "__name__", type(inner).__name__)
        return Isolated(name, partial(foreign.load_pickled, pack(entry)))
    if not isinstance(entry, str):
        raise InputError(f"a heuristic is a function or FILE.py:FUNCTION, not {entry!r}")
    place, _, name = entry.rpartition(":")
    if entry.partition(":")[0] in METHODS and (not place or "=" in name):
        return Builtin.of(entry, problem)
    if not place or not name:
        raise InputError(
            f"name the heuristic as FILE.py:FUNCTION or MODULE:FUNCTION, not {entry!r}"
        )
    load = partial(foreign.load_named, Code.at(place), name)
    return Isolated(f"{Path(place).name}:{name}", load)


def _program(line: object) -> Contestant:
    if not isinstance(line, str):
        raise InputError(f"a command is one line of text, not {line!r}")
    try:
        words = split_command(line)
    except ValueError as error:
        raise InputError(f"cannot split the command {line!r}: {error}") from None
    if not words or not shutil.which(words[0]):
        raise InputError(f"the command {line!r} does not start with a program that can be run")
    files = tuple(filter(os.path.isfile, words[1:]))
    return Isolated(line, partial(foreign.load_command, tuple(words), files))
