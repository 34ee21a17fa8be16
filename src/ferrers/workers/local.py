"""A pool of processes on this machine."""

import time
from collections import deque
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from ferrers.workers.child import Child, WorkerDiedError, next_of
from ferrers.workers.packing import Packed, dumps

ATTEMPTS = 3
_GRACE_SECONDS = 1.0


@dataclass
class _Job:
    index: int
    task: bytes
    attempts: int = 1


class LocalPool:
    """Up to `workers` children, started when needed and replaced when they die.

    As many tasks again wait ready, so that a worker does not idle while the caller makes one.
    """

    def __init__(self, function: Packed, workers: int) -> None:
        self.capacity = 2 * workers
        self._function, self._workers = function, workers
        self._ready: deque[_Job] = deque()
        self._jobs: dict[Child, _Job | None] = {}
        self._heard: SimpleQueue[Child] = SimpleQueue()

    def submit(self, index: int, task: object) -> None:
        self._ready.append(_Job(index, dumps(task)))
        self._dispatch()

    def collect(self) -> list[tuple[int, bool, Any]]:
        child = next_of(self._heard)
        job = self._jobs[child]
        finished: list[tuple[int, bool, Any]] = []
        try:
            succeeded, value = child.receive()
            assert job
            finished.append((job.index, bool(succeeded), value))
            self._jobs[child] = None
        except WorkerDiedError as death:
            del self._jobs[child]
            if job and job.attempts < ATTEMPTS:
                self._ready.appendleft(_Job(job.index, job.task, job.attempts + 1))
            elif job:
                message = f"task {job.index} ended {ATTEMPTS} workers; the last one {death}"
                finished.append((job.index, False, WorkerDiedError(message)))
        self._dispatch()
        return finished

    def close(self) -> None:
        for child in self._jobs:
            child.ask_to_stop()
        deadline = time.monotonic() + _GRACE_SECONDS
        try:
            for child in self._jobs:
                child.close(grace=max(0.0, deadline - time.monotonic()))
        finally:  # A second Ctrl-C only cuts the grace short.
            for child in self._jobs:
                child.close()

    def _dispatch(self) -> None:
        while self._ready:
            idle = next((child for child, held in self._jobs.items() if held is None), None)
            if idle is None and len(self._jobs) == self._workers:
                return
            child, job = idle or Child(self._function, self._heard.put), self._ready.popleft()
            self._jobs[child] = job
            child.send(job.task)
