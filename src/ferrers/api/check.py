"""`ferrers.check`, and the checking of proofs for `verify` and `validate`."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from ferrers.core import check as plain
from ferrers.core.arguments import seconds_or_none, thread_count
from ferrers.core.errors import CheckError, InputError, StoppedError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.running import supervise
from ferrers.core.search import Search, unlimited

_Path = str | os.PathLike[str]


class UnfinishedError(CheckError):
    """Time ran out before a proof was checked to its end, so it is not accepted."""


def check(
    matrix: Any,
    result: Result | Mapping[str, Any] | _Path,
    proof: _Path | None = None,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    unpack: _Path | None = None,
    progress: Callable[[float, str], object] | None = None,
) -> int | float | None:
    """Raise CheckError unless `result` holds for `matrix`. Return the bound that `proof` certifies.

    The witness, the allowed flips and the cost are recomputed from the definitions. Without a
    proof, the lower bound is only compared with the result's own cost and with the uniform
    matrices'.

    Args:
        matrix: The input, in any form that `solve` takes.
        result: A Result, its dict, or its JSON file.
        proof: A file from `solve(..., proof=...)` for the same matrix, problem, k and costs. The
            result is optimal if the bound returned equals its cost.
        time_limit: Seconds for checking the proof. An unfinished check raises CheckError.
        threads: How many to use for that; by default one a core, up to 8.
        unpack: A new or empty folder in which to keep the clause proofs, as DIMACS and DRAT.
        progress: Called as `progress(seconds, step)` a few times a second.
    """
    if isinstance(result, Result):
        plain.check(matrix, result)
    else:
        result = plain.load(matrix, result)
    if proof is None:
        if unpack is not None:
            raise InputError("there is nothing to unpack without a proof")
        return None
    seconds, question = seconds_or_none("time_limit", time_limit), result.question
    units = certify(question, proof, seconds, thread_count(threads), unpack, progress)
    if (bound := question.costs.number(units)) > result.cost:
        raise CheckError(f"the proof shows {bound}, above the checked cost; a fault in ferrers")
    return bound


def certify(
    question: Question,
    proof: _Path,
    seconds: float | None,
    threads: int = 1,
    unpack: _Path | None = None,
    progress: Callable[[float, str], object] | None = None,
) -> int:
    """The bound that a proof shows, in the question's units."""
    from ferrers.proofs.checker import certified

    started, steps, shown = time.monotonic(), ["/"], []
    clock = Search(unlimited().instance, seconds=seconds, threads=threads)

    def on_step(place: str) -> None:
        steps[0] = place

    def task() -> None:
        with ExitStack() as stack, suppress(StoppedError):
            folder = _empty(unpack) if unpack else stack.enter_context(scratch_proof()).parent
            shown.append(certified(question, proof, clock, on_step, folder))

    if supervise(clock, task, lambda: progress and progress(time.monotonic() - started, steps[0])):
        raise KeyboardInterrupt
    if not shown:
        raise UnfinishedError(f"the proof is not certified: time ran out at step {steps[0]}")
    return shown[0]


@contextmanager
def scratch_proof() -> Iterator[Path]:
    """A path for a proof that is needed only until it has been checked."""
    with tempfile.TemporaryDirectory(prefix="ferrers-") as folder:
        yield Path(folder, "proof.zip")


def _empty(path: _Path) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
        if any(Path(path).iterdir()):
            raise InputError(f"cannot unpack into {path}: it is not empty")
    except OSError as error:
        raise InputError(f"cannot unpack into {path}: {error.strerror}") from None
    return Path(path)
