"""Deal the engines' open nodes to a Dask cluster.

Each of the cluster's threads has a stand-in here, which takes turns like any other thread and has
its batches searched there. A batch is a pure function of its nodes, so Dask may run it again when a
worker dies; and one that is lost for good goes back among the open nodes.
"""

import pickle
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ferrers.core.errors import FerrersError
from ferrers.core.running import in_background
from ferrers.exact.engine import Turn
from ferrers.exact.rota import Rota
from ferrers.workers.cluster import CHECK_SECONDS, Cluster

_POLL_SECONDS = 0.05


class _LostError(Exception):
    """A batch did not come back."""


@contextmanager
def dealing(rota: Rota, cluster: Cluster) -> Iterator[None]:
    """Keep the cluster at work on the rota's engines until the block ends."""
    dealer = _Dealer(rota, cluster)
    with in_background(dealer.manage):
        try:
            yield
        finally:
            dealer.whole.stop()
    if dealer.errors:
        raise dealer.errors[0]


class _Dealer:
    def __init__(self, rota: Rota, cluster: Cluster) -> None:
        self.rota, self.cluster = rota, cluster
        self.whole = rota.search.slice()
        self.errors: list[BaseException] = []
        self.batches = 0

    def manage(self, ended: threading.Event) -> None:
        """Follow the workers as they come and go. Without any, this machine does all the work."""
        seats: list[threading.Thread] = []
        try:
            while True:
                self.rota.remote_seats = sum(self.cluster.workers.values())
                while len(seats) < self.rota.remote_seats:
                    seats.append(
                        threading.Thread(target=self._sit, args=(len(seats), ended), name="ferrers")
                    )
                    seats[-1].start()
                if ended.wait(CHECK_SECONDS):
                    break
                self.cluster.check()
        except FerrersError as error:
            self.rota.search.note(f"the search went on without the cluster: {error}")
        finally:
            self.rota.remote_seats = 0
            for seat in seats:
                seat.join()
            self.rota.search.details["remote_batches"] = self.batches

    def _sit(self, index: int, ended: threading.Event) -> None:
        try:
            while not (self.whole.stopped or ended.is_set()):
                if index < self.rota.remote_seats:
                    with suppress(_LostError):
                        self.rota.work(Turn(self.whole.slice(CHECK_SECONDS)), self._call)
                        if not self.rota.done:
                            continue
                ended.wait(_POLL_SECONDS)
        except BaseException as error:
            self.errors.append(error)
            self.rota.search.stop()

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        arrived, future = threading.Event(), None
        try:
            # As bytes, so that Dask does not look for its own task syntax among the arguments.
            future = self.cluster.submit(_apply, pickle.dumps((function, arguments)), pure=False)
            future.add_done_callback(lambda _: arrived.set())
            while not arrived.wait(_POLL_SECONDS):
                if self.whole.stopped or not self.rota.remote_seats:
                    raise _LostError
            outcome = future.result(timeout=30 * CHECK_SECONDS)
        except _LostError:
            raise
        except Exception as error:
            self.rota.search.note(
                f"a batch failed on the cluster, and was dealt again: {type(error).__name__}"
            )
            raise _LostError from error
        finally:
            if future is not None:
                with suppress(Exception):  # The scheduler may be gone.
                    future.release()
        self.batches += 1
        if isinstance(outcome, FerrersError):
            raise outcome
        return outcome


def _apply(job: bytes) -> Any:
    function, arguments = pickle.loads(job)
    try:
        return function(*arguments)
    except FerrersError as error:  # A fault in the search itself must end the run.
        return error
