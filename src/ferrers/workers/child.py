"""A function held by a process of its own, which can be stopped whatever it is doing.

The ready-made pools, loky's included, do not fit: one death breaks the whole pool, a single task
cannot be killed, and the workers outlive a parent that is killed.
"""

import json
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

from ferrers.core.errors import FerrersError
from ferrers.workers.packing import Packed
from ferrers.workers.serving import GREETING
from ferrers.workers.system import Group, ending

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv.pop()); "
    "from ferrers.workers.serving import main; main()"
)
_WAKE_SECONDS = 0.1  # On Windows, Ctrl-C is not seen during a wait.

_Entry = TypeVar("_Entry")


class WorkerDiedError(FerrersError):
    """A process ended while it had a task."""


class Child:
    """One process that applies a function to one task at a time.

    Closing it also ends whatever it started. What it prints goes to standard error, unless the
    function is `internal`: then it is silent, and imports nothing from the current folder.
    `on_message(child)` is called, on another thread, whenever there is something to receive.
    """

    def __init__(
        self,
        function: Packed,
        on_message: Callable[["Child"], object] = lambda child: None,
        internal: bool = False,
    ) -> None:
        path = [str(entry) for entry in sys.path if entry or not internal]
        path.append(str(Path(__file__).parents[2]))
        self._group = Group(
            [sys.executable, "-P", "-c", _START, json.dumps(path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if internal or sys.__stderr__ is None else None,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},  # The workers fill the cores already.
        )
        self._process = self._group.leader
        assert self._process.stdin
        self._tasks: IO[bytes] = self._process.stdin
        self._unsent: Packed | None = function
        self._closed = False
        self._messages: SimpleQueue[bytes | None] = SimpleQueue()
        # A thread, since Windows cannot wait for a pipe with a time limit.
        self._reader = threading.Thread(
            target=self._read, args=(self._process.stdout, on_message), name="ferrers", daemon=True
        )
        self._reader.start()

    def send(self, task: bytes) -> None:
        """Hand over a pickled task. If the process is dead, `receive` will say so."""
        with suppress(OSError):
            if self._unsent is not None:
                function, self._unsent = self._unsent, None
                pickle.dump(function, self._tasks)
            pickle.dump(task, self._tasks)
            self._tasks.flush()

    def receive(self, seconds: float | None = None) -> tuple[bool | None, Any]:
        """(True, the function's value), (False, its exception) or (None, what it `tell`s).

        The process is closed before TimeoutError or WorkerDiedError is raised.
        """
        try:
            data = next_of(self._messages, seconds)
        except TimeoutError:
            self.close()
            raise
        if data is None:
            self.close(grace=1)
            raise WorkerDiedError(ending(self._process.returncode))
        message: tuple[bool | None, Any] = pickle.loads(data)
        return message

    def ask_to_stop(self) -> None:
        """Make the process unwind its task and exit, without waiting for it."""
        self._group.ask_to_stop()

    def kill(self) -> None:
        """End the process now. Any thread may call this."""
        if not self._closed:
            self._group.kill()

    def close(self, grace: float = 0) -> None:
        """Allow `grace` seconds for an orderly exit, then kill the process and its group."""
        if self._closed:
            return
        if not grace:
            self.kill()  # Or else closing the pipe could wait for half a task to be read.
        self._closed = True
        try:
            with suppress(OSError):
                self._tasks.close()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(grace)
        finally:
            self._group.close()
            self._reader.join(1)

    def _read(self, replies: IO[bytes], on_message: Callable[["Child"], object]) -> None:
        # A process that is killed leaves half a message.
        with replies, suppress(OSError, EOFError, pickle.UnpicklingError):
            while (line := replies.readline()) and not line.endswith(GREETING):
                pass
            while True:
                self._messages.put(pickle.load(replies))
                on_message(self)
        self._messages.put(None)
        on_message(self)


def next_of(queue: "SimpleQueue[_Entry]", seconds: float | None = None) -> _Entry:
    """Wait for a queue's next entry, or raise TimeoutError."""
    deadline = time.monotonic() + (math.inf if seconds is None else seconds)
    while True:
        try:
            return queue.get(timeout=max(0, min(_WAKE_SECONDS, deadline - time.monotonic())))
        except Empty:
            if time.monotonic() >= deadline:
                raise TimeoutError from None
