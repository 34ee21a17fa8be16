"""Calling the user's code. All of this runs in a process that may be lost at any moment.

That process starts again after every death or hang, so this module imports little.
"""

import inspect
import json
import random
import re
import shutil
import subprocess
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from operator import attrgetter
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.errors import InputError
from ferrers.workers.loading import Code, failure
from ferrers.workers.packing import Packed, unpack
from ferrers.workers.system import ending

ANSWER_KEYS = ("row_order", "column_order", "flips", "tiles", "blocks", "factors")
_MAX_OUTPUT = 2**27
_MOST_UNKNOWN, _LONGEST_KEY = 100, 40


@dataclass(frozen=True)
class Call:
    """What a heuristic may be told. Each field after the first is passed by its name."""

    matrix: NDArray[np.int64]
    k: int | None
    weights: NDArray[Any]
    flips: str
    seed: int


@dataclass(frozen=True)
class Reply:
    """An answer in JSON's types, or else the kind of failure and the reason."""

    seconds: float = 0.0
    answer: dict[str, Any] | None = None
    kind: str = ""
    reason: str = ""


Heuristic: TypeAlias = Callable[[Call], object]
Loader: TypeAlias = Callable[[Path], Heuristic]  # It may make this folder, for temporary files.


class ProgramError(Exception):
    """A command failed; the arguments are the kind of failure and the reason."""


class Host:
    """Loads a heuristic when called with None, and runs it when called with a Call."""

    loading: ClassVar[bool] = False  # Whether this process is running a heuristic's file.
    _heuristic: Heuristic

    def __init__(self, load: Loader, folder: Path) -> None:
        self._load, self._folder = load, folder

    def __call__(self, call: Call | None) -> Reply:
        started = time.perf_counter()
        try:
            if call is None:
                Host.loading = True
                self._heuristic = self._load(self._folder)
                Host.loading = False
                return Reply()
            # So that a heuristic on the global generators repeats its failures on any worker.
            random.seed(call.seed)
            np.random.seed(call.seed % 2**32)  # noqa: NPY002
            started = time.perf_counter()
            value = self._heuristic(call)
            return _reply(value, time.perf_counter() - started)
        except ProgramError as error:
            return Reply(time.perf_counter() - started, None, *error.args)
        except BaseException as error:
            return Reply(time.perf_counter() - started, None, "crashed", failure(error))


def load_pickled(packed: Packed, folder: Path) -> Heuristic:
    return _adapted(unpack(packed))


def load_named(code: Code, name: str, folder: Path) -> Heuristic:
    return _adapted(attrgetter(name)(code.load(own_process=True)))


def load_command(words: tuple[str, ...], files: tuple[str, ...], folder: Path) -> Heuristic:
    """A program that reads a CSV file, named by {} and also its standard input, and prints JSON.

    `files` are those of its arguments that must exist, such as an interpreter's script.
    """
    if (executable := shutil.which(words[0])) is None:
        raise InputError(f"there is no program {words[0]}")
    if absent := [name for name in files if not Path(name).exists()]:
        raise InputError(f"there is no file {absent[0]}")
    folder.mkdir(mode=0o700)
    table, weights, log = (folder / name for name in ("matrix.csv", "weights.csv", "log"))

    def run(call: Call) -> object:
        _write_csv(table, call.matrix)
        if any("{weights}" in word for word in words):
            _write_csv(weights, call.weights)
        places = {"": table, "weights": weights, "k": call.k or 0}
        places |= {"flips": call.flips, "seed": call.seed}
        pattern = rf"\{{({'|'.join(places)})\}}"
        filled = [re.sub(pattern, lambda found: str(places[found[1]]), word) for word in words]
        with (
            table.open() as source,
            log.open("w") as errors,
            subprocess.Popen(
                [executable, *filled[1:]], stdin=source, stdout=subprocess.PIPE, stderr=errors
            ) as program,
        ):
            assert program.stdout
            output = program.stdout.read(_MAX_OUTPUT)
        if program.returncode:
            last_line = log.read_bytes()[-2000:].decode(errors="replace").strip().split("\n")[-1]
            reason = f"the program {ending(program.returncode)}"
            raise ProgramError("crashed", f"{reason}: {last_line}" if last_line else reason)
        return _json_in(output)

    return run


def _write_csv(path: Path, cells: NDArray[Any]) -> None:
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in cells.tolist()))


def _json_in(output: bytes) -> object:
    """The whole output as JSON, or else the last line that is an object."""
    lines = (line for line in reversed(output.splitlines()) if line.lstrip().startswith(b"{"))
    for text in (output, *lines):
        with suppress(ValueError, RecursionError):
            return json.loads(text)
    start = output[:60].decode(errors="replace")
    raise ProgramError("wrong", f"the program's output is not JSON: {start!r}")


def _adapted(function: Any) -> Heuristic:
    """`function` as a heuristic that passes the matrix, and whatever else it names."""
    if not callable(function):
        raise InputError(f"it is {type(function).__name__}, not a function")
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # Compiled functions may have no signature.
        return lambda call: function(call.matrix)
    offered = [field.name for field in fields(Call)[1:]]
    needed: list[str] = []
    optional, positional = [], []
    for parameter in parameters[1:]:
        if parameter.kind is parameter.VAR_KEYWORD:
            optional += ["k", "weights"]
        elif parameter.name in offered and parameter.kind is parameter.POSITIONAL_ONLY:
            positional.append(parameter.name)
        elif parameter.name in offered:
            (needed if parameter.default is parameter.empty else optional).append(parameter.name)
        elif parameter.default is parameter.empty and parameter.kind != parameter.VAR_POSITIONAL:
            raise InputError(
                f"it needs the argument {parameter.name!r}, but after the matrix it can only be "
                f"given: {', '.join(offered)}"
            )

    def run(call: Call) -> object:
        given = vars(call)
        names = needed + [name for name in optional if given[name] is not None]
        return function(call.matrix, *map(given.get, positional), **{n: given[n] for n in names})

    return run


def _reply(value: Any, seconds: float) -> Reply:
    """The known keys with their values. Of another key, only whether it holds a list is kept."""
    if not isinstance(value, Mapping):
        names = [*getattr(value, "_fields", ()), *getattr(value, "__dict__", ())]
        names += [field.name for field in fields(value)] if is_dataclass(value) else []
        held = [name for name in names if not name.startswith("_")]
        if not held and not any(hasattr(value, key) for key in ANSWER_KEYS):
            return Reply(
                seconds, None, "wrong", f"the answer is {type(value).__name__}, not a dict"
            )
        value = {key: getattr(value, key, None) for key in (*held, *ANSWER_KEYS)}  # As a Result.
    answer: dict[str, Any] = {
        str(key)[:_LONGEST_KEY]: [] if _is_list(value[key]) else None
        for key in [key for key in value if key not in ANSWER_KEYS][:_MOST_UNKNOWN]
    }
    known = {key: _plain(value[key]) for key in ANSWER_KEYS if value.get(key) is not None}
    return Reply(seconds, answer | known)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _plain(value: Any) -> Any:
    """`value` in JSON's types, so that none of the user's classes leaves this process."""
    if type(value) in (int, float, bool, str):
        return value
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biu":
        return value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if _is_list(value):
        return [_plain(entry) for entry in value]
    return repr(value)
