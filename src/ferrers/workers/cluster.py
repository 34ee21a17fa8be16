"""A connection to a Dask scheduler that says so when the cluster cannot do the work."""

import logging
import os
import sys
import time
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

import ferrers
from ferrers.core.errors import InputError
from ferrers.workers.child import WorkerDiedError

CHECK_SECONDS = 1.0
_CONNECT_SECONDS = 10
# The wait for a first worker, and for a new one after the last has gone.
_FIRST_SECONDS, _RETURN_SECONDS = 5.0, 120.0
_WAIT_SETTING = "FERRERS_WORKER_WAIT"

_log = logging.getLogger("ferrers")


class UnfitWorkerError(InputError):
    """A machine of the cluster lacks something that the work needs."""


class Cluster:
    """A Dask `client` for a cluster that has workers, all with this version of ferrers.

    Workers may join and leave. Call `check` every CHECK_SECONDS while waiting for futures, and
    before blaming a task for an error. Use it in `contextlib.closing`.
    """

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install 'ferrers[dask]'") from None
        self.dask: Any = distributed
        self.address = address
        self.workers: dict[str, int] = {}  # The threads of each worker at the last check.
        self._wait = _chosen_wait()
        self._empty_since: float | None = None
        try:
            self.client = self.dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            self._require_fit_scheduler()
            self._await_first_worker()
        except BaseException:
            self.close()
            raise

    def submit(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """A future, with Dask's `options`. A worker that has just joined refuses it if unfit."""
        return self.client.submit(_if_fit, _versions(), function, *arguments, **options)

    def check(self) -> None:
        """Update `workers`. Raise if a new one is unfit, or if none has come back for long."""
        self._survey()
        if self.workers:
            self._empty_since = None
            return
        wait = max(self._wait, _RETURN_SECONDS)
        if self._empty_since is None:
            self._empty_since = time.monotonic()
            _log.warning("the cluster at %s has no workers left; waiting %g s", self.address, wait)
        elif time.monotonic() - self._empty_since >= wait:
            raise self._no_workers(wait)

    def close(self) -> None:
        self.client.close()

    def _await_first_worker(self) -> None:
        started, told = time.monotonic(), False
        while not self._survey():
            if (waited := time.monotonic() - started) >= self._wait:
                raise self._no_workers(self._wait)
            if waited > _FIRST_SECONDS and not told:
                told = True
                _log.warning("the cluster at %s has no workers yet; waiting", self.address)
            time.sleep(0.1)

    def _no_workers(self, wait: float) -> InputError:
        return InputError(
            f"the cluster at {self.address} has no workers after {wait:g} s; start one with "
            f"`dask worker {self.address}`, or set {_WAIT_SETTING} to the seconds to wait"
        )

    def _require_fit_scheduler(self) -> None:
        """The scheduler unpickles each task, so it needs the package as well."""
        try:
            found = self.client.run_on_scheduler(resolve_name, "ferrers:__version__")
        except ImportError as error:
            found = error
        _require(f"scheduler {self.address}", "ferrers", found)

    def _survey(self) -> dict[str, int]:
        """Ask new workers for their versions, by a function that every Python has."""
        try:
            present: dict[str, int] = self.client.nthreads()
            new = [worker for worker in present if worker not in self.workers]
            answers: list[dict[str, object]] = [
                self.client.run(resolve_name, name, workers=new, on_error="return") if new else {}
                for name in ("ferrers:__version__", "sys:version")
            ]
        except Exception as error:
            raise WorkerDiedError(f"the Dask scheduler at {self.address} has gone") from error
        for what, versions in zip(("ferrers", "Python"), answers, strict=True):
            for worker, found in versions.items():
                if isinstance(found, OSError):  # It has left, or will be asked again.
                    present.pop(worker, None)
                else:
                    _require(f"worker {worker}", what, found)
        self.workers = present
        return self.workers


def this_worker() -> str:
    """In a task, the words that name its worker."""
    from distributed import get_worker

    return f"worker {get_worker().address}"


def _versions() -> dict[str, str]:
    return {"ferrers": ferrers.__version__, "Python": _series(sys.version)}


def _series(python: str) -> str:
    """Functions sent by value load only in the same series of Python, such as 3.11."""
    return ".".join(python.split(".")[:2])


def _require(who: str, what: str, found: object, needed: str | None = None) -> None:
    needed = needed or _versions()[what]
    if not isinstance(found, str):
        raise UnfitWorkerError(f"the Dask {who} cannot import {what} ({found}); it needs {needed}")
    if (found := _series(found) if what == "Python" else found) != needed:
        raise UnfitWorkerError(f"the Dask {who} has {what} {found}, but this run has {needed}")


def _if_fit(needed: dict[str, str], function: Callable[..., Any], *arguments: Any) -> Any:
    for what, found in _versions().items():
        _require(this_worker(), what, found, needed[what])
    return function(*arguments)


def _chosen_wait() -> float:
    text = os.environ.get(_WAIT_SETTING) or str(_FIRST_SECONDS)
    if not (text.replace(".", "", 1).isdecimal() or text == "inf"):
        raise InputError(f"{_WAIT_SETTING} must be a number of seconds, not {text!r}")
    return float(text)
