"""Apply a function to many tasks: in this process, on local workers, or on a Dask cluster."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from itertools import islice
from operator import length_hint
from typing import Any, Protocol, TypeAlias, TypeVar

from ferrers.core.arguments import thread_count, whole_number
from ferrers.workers.packing import pack, release

Progress: TypeAlias = Callable[[int, int], object]

_Task = TypeVar("_Task")
_Value = TypeVar("_Value")

# How many finished values may wait behind one slow task before the workers pause.
_WAITING = 512


class _Pool(Protocol):
    @property
    def capacity(self) -> int:
        """How many tasks may be open at a time."""

    def submit(self, index: int, task: object) -> None:
        """Start a task."""

    def collect(self) -> list[tuple[int, bool, Any]]:
        """Wait, and give (index, succeeded, value or exception) for any tasks that ended."""

    def close(self) -> None:
        """Abandon the open tasks and free everything."""


def run_tasks(
    function: Callable[[_Task], _Value],
    tasks: Iterable[_Task],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    total: int | None = None,
    on_finish: Callable[[_Value], object] | None = None,
) -> Generator[_Value, None, None]:
    """Yield `function(task)` in task order, drawing the tasks only as they are needed.

    `workers` is the number of local processes, by default one a core; 1 means this process.
    `scheduler` is the address of a Dask scheduler to use instead. A task whose worker dies runs
    again; a task's exception is raised here in its turn. If `function` has a `close` method, each
    process that used it calls that at the end. On a cluster its `prepare` method, if any, is called
    first, and an error from that ends the run as the worker's fault.

    `on_finish(value)` and `progress(done, total)` are called as soon as a task ends, in any
    order. Give `total` if `tasks` has no length. The workers end when the generator does, so
    wrap it in `contextlib.closing` if the loop over it may be left early.
    """
    count = thread_count(None) if workers is None else whole_number("workers", workers, 1)
    expected = length_hint(tasks) if total is None else total
    count = min(count, expected or count)
    done = 0

    def finished(value: _Value) -> None:
        nonlocal done
        done += 1
        if on_finish:
            on_finish(value)
        if progress:
            progress(done, max(done, expected))

    if scheduler is None and count == 1:
        return _here(function, tasks, finished)
    return _pooled(lambda: _open(function, count, scheduler), enumerate(tasks), finished)


def _open(function: Callable[..., Any], workers: int, scheduler: str | None) -> _Pool:
    if scheduler is None:
        from ferrers.workers.local import LocalPool

        return LocalPool(pack(function), workers)
    from ferrers.workers.remote import ClusterPool

    return ClusterPool(pack(function), scheduler)


def _here(
    function: Callable[[_Task], _Value],
    tasks: Iterable[_Task],
    finished: Callable[[_Value], None],
) -> Generator[_Value, None, None]:
    try:
        for task in tasks:
            value = function(task)
            finished(value)
            yield value
    finally:
        release(function)


def _pooled(
    open_pool: Callable[[], _Pool],
    tasks: Iterator[tuple[int, object]],
    finished: Callable[[_Value], None],
) -> Generator[_Value, None, None]:
    waiting: dict[int, tuple[bool, Any]] = {}
    running = turn = 0
    with closing(open_pool()) as pool:
        while True:
            if len(waiting) < _WAITING:
                for index, task in islice(tasks, max(0, pool.capacity - running)):
                    pool.submit(index, task)
                    running += 1
            if turn in waiting:
                succeeded, value = waiting.pop(turn)
                if not succeeded:
                    raise value
                turn += 1
                yield value
            elif running:
                for index, succeeded, value in pool.collect():
                    running -= 1
                    waiting[index] = succeeded, value
                    if succeeded:
                        finished(value)
            else:
                return
