"""Stopping solvers on time: a thread that interrupts them, or a process that can be killed."""

import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from ferrers.core.errors import CheckError
from ferrers.core.running import in_background
from ferrers.core.search import Search
from ferrers.core.solution import Solution

_POLL_SECONDS = 0.01
# With less time than this, a new interpreter would be killed before it had begun.
_START_SECONDS = 0.25


@contextmanager
def when_stopped(search: Search, action: Callable[[], object]) -> Iterator[None]:
    """Once the search has stopped, call `action` again and again until the block ends."""

    def watch(done: threading.Event) -> None:
        while not done.wait(_POLL_SECONDS):
            if search.stopped:
                action()

    with in_background(watch):
        yield


def in_child(search: Search, engine: Callable[[Search], object]) -> None:
    """Run an engine in a new interpreter, and pass on its solutions and bounds.

    The child is killed when the search stops, however busy its solver is. If it fails, the
    search keeps what was reported until then and gets a note.
    """
    if search.remaining < _START_SECONDS:
        return
    from ferrers.workers.child import Child, WorkerDiedError
    from ferrers.workers.packing import dumps, pack

    job = dumps((pack(engine), search.instance, search.best, search.threads, search.seed))
    try:
        child = Child(pack(_work), internal=True)
    except OSError as error:
        search.note(f"the solver's process could not be started: {error}")
        return
    with closing(child), when_stopped(search, child.kill):
        child.send(job)
        try:
            while _pass_on(search, *child.receive()):
                pass
        except WorkerDiedError as death:
            if not search.stopped:
                search.note(f"the solver's process {death} before it had a proof")


def _work(job: tuple[Any, ...]) -> list[str]:
    """The child's side: tell of each solution and bound, and return the notes."""
    from ferrers.workers.packing import unpack
    from ferrers.workers.serving import tell

    engine, instance, best, threads, seed = job
    whole = Search(instance, threads=threads, seed=seed)
    search = whole.sub(instance, on_offer=tell, on_bound=lambda bound, _: tell(bound))
    if best is not None:
        search.offer(best)
    unpack(engine)(search)
    return search.notes


def _pass_on(search: Search, succeeded: bool | None, value: Any) -> bool:
    """Take in one of the child's messages, and say whether more will come."""
    if isinstance(value, Solution):
        search.offer(value)
    elif succeeded is None:
        search.prove(value)
    elif isinstance(value, CheckError):
        raise value
    else:
        for text in value if succeeded else [f"the solver failed before it had a proof: {value!r}"]:
            search.note(text)
    return succeeded is None
