"""A range of k: the cost and the bound for each, in one run."""

import math
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import islice, pairwise
from typing import Any

import numpy as np

from ferrers.api.run import Limits, Watcher, conclude, report_progress
from ferrers.core.arguments import whole_number
from ferrers.core.errors import InputError, TooLargeError
from ferrers.core.instance import Question
from ferrers.core.result import Result
from ferrers.core.running import supervise
from ferrers.core.search import Search

_MOST_VALUES = 200
_STRETCH = r"\s*\d{1,18}\s*(-\s*\d{1,18}\s*)?"


def range_of(k: object) -> list[int] | None:
    """The rising values that "1-8", "2,5,10", a range or a list stands for; else None."""
    values: list[object] = []
    if isinstance(k, str) and re.fullmatch(f"{_STRETCH}(,{_STRETCH})*", k) and not k.isdecimal():
        for stretch in k.split(","):
            ends = [int(end) for end in stretch.split("-")]
            if ends[0] > ends[-1]:
                raise InputError(f"a range of k must rise, as in 1-8, but it is {stretch!r}")
            values += islice(range(ends[0], ends[-1] + 1), _MOST_VALUES + 1)
    elif isinstance(k, range | list | tuple) or (isinstance(k, np.ndarray) and k.ndim == 1):
        values += islice(k, _MOST_VALUES + 1)
    else:
        return None
    if not 0 < len(values) <= _MOST_VALUES:
        raise InputError(f"a range of k must hold from 1 to {_MOST_VALUES} values")
    return sorted({whole_number("k", value, 1) for value in values})


def solve_each(
    question: Question,
    values: list[int],
    name: str,
    task: Callable[[Search], object],
    limits: Limits,
    settings: Mapping[str, Any] | None = None,
    progress: Watcher | None = None,
) -> list[Result]:
    """A result for each k of `values`, the largest of which is the question's.

    After Ctrl-C, the values that were not begun are left out.
    """
    root = limits.search(question, settings)
    sweep = _Sweep(root, values, task)
    interrupted = supervise(
        root, sweep.run, lambda: report_progress(progress, question, sweep.current, limits)
    )
    sweep.share()
    return [
        replace(
            conclude(replace(question, k=k), search, name, limits, interrupted),
            seconds=round(sweep.seconds.get(k, 0.0), 6),
        )
        for k, search in sweep.searches.items()
        if k in sweep.seconds or k == values[0] or not interrupted
    ]


class _Sweep:
    """A search for each k, from the smallest up."""

    def __init__(self, root: Search, values: list[int], task: Callable[[Search], object]) -> None:
        self.root, self.task, instance = root, task, root.instance
        self.searches = {k: root.sub(replace(instance, k=min(k, instance.k))) for k in values}
        for search in self.searches.values():
            search.notes, search.provers = [], set()
        self.current = self.searches[values[0]]
        self.seconds: dict[int, float] = {}

    def run(self) -> None:
        """Share the time out evenly. What the quick ones leave goes to those that ran out."""
        late = self._round(list(self.searches))
        late = [k for k in late if not self.searches[k].closed]
        while late and self.root.remaining / len(late) <= self.seconds[late[-1]]:
            late.pop()  # A run starts afresh, so it is worth repeating only with more time.
        self._round(late)

    def _round(self, values: list[int]) -> list[int]:
        late = []
        for place, k in enumerate(values):
            if self.root.stopped:
                break
            self.share()
            search = self.current = self.searches[k]
            share, started = self.root.remaining / (len(values) - place), time.monotonic()
            turn = search.slice(
                None if math.isinf(share) else share, iterations=self.root.iterations
            )
            try:
                if not search.closed:
                    self.task(turn)
            except TooLargeError as error:
                if search.best is None:
                    raise
                search.note(f"k = {k} keeps the solution of a smaller k: {error}")
            self.seconds[k] = self.seconds.get(k, 0.0) + time.monotonic() - started
            late += [k] * turn.stopped
        return late

    def share(self) -> None:
        """A solution also serves every larger k, and a bound holds for every smaller one.

        So does a solution that leaves enough of its parts unused.
        """
        pairs = list(pairwise(self.searches.values()))
        for smaller, larger in pairs:
            if smaller.best is not None:
                larger.offer(smaller.best)
        for smaller, larger in reversed(pairs):
            smaller.prove(larger.bound)
            best = larger.best
            if best and len(best.tiles or best.blocks) <= smaller.instance.k:
                smaller.offer(best)


def joined(results: list[Result], limits: Limits) -> Result:
    """The last of the results, carrying them all as its curve."""
    last = results[-1]
    notes = [
        note if note.startswith("k = ") else f"k = {result.k}: {note}"
        for result in results
        for note in result.notes
    ]
    return replace(
        last,
        seconds=round(limits.elapsed, 6),
        interrupted=any(result.interrupted for result in results),
        notes=tuple(notes),
        curve=tuple(results),
    )
