"""A Dask cluster, seen as a pool."""

import pickle
import threading
import time
import uuid
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from ferrers.workers.child import WorkerDiedError, next_of
from ferrers.workers.cluster import CHECK_SECONDS, Cluster, UnfitWorkerError, this_worker
from ferrers.workers.loading import failure
from ferrers.workers.packing import Packed, dumps, release, unpack

_TASKS_PER_THREAD = 3

# On a Dask worker: for each run, the copies of its function that no thread is using.
_idle: dict[str, list[Any]] = {}
_ended: set[str] = set()
_idle_lock = threading.Lock()


class ClusterPool:
    """Tasks as Dask futures. The scheduler runs a dead worker's tasks again elsewhere."""

    def __init__(self, function: Packed, address: str) -> None:
        self._cluster = Cluster(address)
        self._function, self._run = function, uuid.uuid4().hex
        self._indices: dict[Any, int] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        self._checked = time.monotonic()

    @property
    def capacity(self) -> int:
        return _TASKS_PER_THREAD * max(1, sum(self._cluster.workers.values()))

    def submit(self, index: int, task: object) -> None:
        # As bytes, so that Dask does not look for its own task syntax inside the task.
        future = self._cluster.submit(
            _apply, self._run, self._function, dumps(task), key=f"ferrers-{self._run}-{index}"
        )
        self._indices[future] = index
        future.add_done_callback(self._done.put)

    def collect(self) -> list[tuple[int, bool, Any]]:
        if time.monotonic() - self._checked >= CHECK_SECONDS:
            self._cluster.check()
            self._checked = time.monotonic()
        try:
            future = next_of(self._done, CHECK_SECONDS)
        except TimeoutError:
            return []
        index = self._indices.pop(future)
        try:
            return [(index, True, pickle.loads(future.result()))]
        except UnfitWorkerError:
            raise
        except self._cluster.dask.KilledWorker:
            return [(index, False, WorkerDiedError(f"task {index} kept ending Dask workers"))]
        except self._cluster.dask.CancelledError:
            return [(index, False, WorkerDiedError("the Dask scheduler has dropped the tasks"))]
        except Exception as error:
            self._cluster.check()
            return [(index, False, error)]
        finally:
            future.release()

    def close(self) -> None:
        client = self._cluster.client
        try:
            with suppress(Exception):  # The scheduler may be gone, and with it what we held.
                client.cancel(list(self._indices))
                client.run(_forget, self._run, on_error="ignore")
        finally:
            self._cluster.close()


def _apply(run: str, packed: Packed, task: bytes) -> bytes:
    with _idle_lock:
        function = _idle[run].pop() if _idle.get(run) else None
    function = _prepared(packed) if function is None else function
    try:
        return dumps(function(pickle.loads(task)))
    finally:
        with _idle_lock:
            if not (ended := run in _ended):
                _idle.setdefault(run, []).append(function)
        if ended:
            release(function)


def _prepared(packed: Packed) -> Any:
    function = None
    try:
        function = unpack(packed)
        if prepare := getattr(function, "prepare", None):
            prepare()
    except Exception as error:
        release(function)
        raise UnfitWorkerError(f"on the Dask {this_worker()}: {failure(error)}") from None
    return function


def _forget(run: str) -> None:
    with _idle_lock:
        _ended.add(run)
        copies = _idle.pop(run, [])
    for function in copies:
        release(function)
