"""Run work for a Search on threads, all of which have ended when the call returns."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ferrers.core.search import Search


def in_parallel(search: Search, tasks: Sequence[Callable[[], object]]) -> None:
    """Run each task on its own thread. The first error stops `search` and is raised here."""
    errors: list[BaseException] = []
    threads = [_thread(search, task, errors) for task in tasks[1:]]
    for thread in threads:
        thread.start()
    try:
        tasks[0]()
    except BaseException:
        search.stop()
        raise
    finally:
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]


def supervise(
    search: Search,
    task: Callable[[], object],
    tick: Callable[[], object] | None = None,
    terminable: bool = False,
) -> bool:
    """Run `task` on a thread while this one stays free for Ctrl-C and calls `tick` now and then.

    Ctrl-C stops the search and lets the task finish, and with `terminable` so does SIGTERM.
    Returns whether that happened.
    """
    errors: list[BaseException] = []
    finished = threading.Event()

    def work() -> None:
        try:
            task()
        finally:
            finished.set()

    thread = _thread(search, work, errors)
    with _stop_on_interrupt(search, terminable) as interrupts:
        thread.start()
        try:
            while not finished.wait(0.1):
                if tick:
                    tick()
        except KeyboardInterrupt:  # Raised by `tick`, or by a handler that is not Python's own.
            interrupts.append(signal.SIGINT)
        finally:
            if not finished.is_set():
                search.stop()
            thread.join()
    if errors:
        raise errors[0]
    return bool(interrupts)


@contextmanager
def in_background(work: Callable[[threading.Event], object]) -> Iterator[None]:
    """Run `work` on a thread during the block. At the end, set its event and wait for it."""
    done = threading.Event()
    thread = threading.Thread(target=work, args=(done,), name="ferrers")
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _thread(
    search: Search, task: Callable[[], object], errors: list[BaseException]
) -> threading.Thread:
    def guarded() -> None:
        try:
            task()
        except BaseException as error:
            errors.append(error)
            search.stop()

    return threading.Thread(target=guarded, name="ferrers")


@contextmanager
def _stop_on_interrupt(search: Search, terminable: bool) -> Iterator[list[int]]:
    """Turn Ctrl-C into a stop, so that no exception can land between a start and its join."""
    interrupts: list[int] = []

    def handler(number: int, frame: object) -> None:
        interrupts.append(number)
        search.stop()

    usual: dict[int, Any] = {signal.SIGINT: signal.default_int_handler}
    usual |= {signal.SIGTERM: signal.SIG_DFL} if terminable else {}
    main = threading.current_thread() is threading.main_thread()
    ours = [number for number in usual if main and signal.getsignal(number) is usual[number]]
    for number in ours:
        signal.signal(number, handler)
    try:
        yield interrupts
    finally:
        for number in ours:
            signal.signal(number, usual[number])
