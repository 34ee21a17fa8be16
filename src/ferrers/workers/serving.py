"""The program that a Child runs. Tasks come on standard input, and replies go to its output."""

import os
import pickle
import signal
import sys
import threading
import traceback
from typing import IO, Any

from ferrers.workers.packing import dumps, release, unpack
from ferrers.workers.system import STOP_SIGNAL

# Replies follow this line. Before it comes whatever the interpreter printed as it started.
GREETING = b"ferrers is serving\n"

_replies: IO[bytes]
_sending = threading.Lock()


def main() -> None:
    global _replies
    # The pipes get descriptors of their own, out of the way of code that reads or prints.
    tasks, _replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    signal.signal(STOP_SIGNAL, lambda number, frame: sys.exit(128 + number))
    if sys.platform != "win32":  # A fork that kept this end open would hide our death.
        os.register_at_fork(after_in_child=_replies.close)
    function: Any = None
    try:
        _replies.write(GREETING)
        _replies.flush()
        packed = pickle.load(tasks)
        while True:
            task = pickle.load(tasks)
            try:
                function = unpack(packed) if function is None else function
                reply = dumps((True, function(pickle.loads(task))))
            except Exception as error:
                reply = _failure(error)
            _send(reply)
    except (EOFError, OSError, pickle.UnpicklingError):
        signal.signal(STOP_SIGNAL, signal.SIG_IGN)
    finally:
        release(function)


def tell(news: object) -> None:
    """From any thread of a Child's task, send the parent something ahead of the value."""
    _send(dumps((None, news)))


def _send(message: bytes) -> None:
    with _sending:
        pickle.dump(message, _replies)
        _replies.flush()


def _failure(error: Exception) -> bytes:
    trace = "".join(traceback.format_exception(error))
    try:
        error.add_note(f"In a worker process:\n{trace}")
        data = dumps((False, error))
        pickle.loads(data)
    except Exception:
        return dumps((False, RuntimeError(trace)))
    return data
