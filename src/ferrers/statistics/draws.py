"""Score a null model's draws in batches, on threads or on workers."""

import threading
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from ferrers.core.running import in_parallel
from ferrers.core.search import Search, unlimited
from ferrers.statistics.nulls import Sampler
from ferrers.statistics.scorers import Scorer
from ferrers.statistics.tally import Scores, Tally

# Batches in one task of a campaign, so that sending the task is a small part of its time.
_BATCHES_A_TASK = 4


@dataclass(frozen=True)
class Sample:
    """The draws of one test. A batch depends only on the number of its first draw."""

    sampler: Sampler
    scorer: Scorer
    draws: int
    cells: int

    @cached_property
    def batches(self) -> range:
        return range(0, self.draws, self.scorer.batch_size(self.cells))

    def score(self, first: int, search: Search) -> Scores:
        count = min(self.batches.step, self.draws - first)
        return self.scorer.score(self.sampler.draw(first, count, search), search)

    def score_many(self, start: int) -> list[Scores]:
        search = unlimited()
        return [self.score(first, search) for first in self.batches[start:][:_BATCHES_A_TASK]]

    def run_on_threads(self, tally: Tally, search: Search, threads: int) -> None:
        """Add batches to the tally until none is left or the search stops."""
        waiting, lock = iter(self.batches), threading.Lock()

        def work() -> None:
            while not search.stopped:
                with lock:
                    first = next(waiting, None)
                if first is None:
                    return
                scores = self.score(first, search)
                with lock:
                    if not search.stopped:
                        tally.add(scores)

        in_parallel(search, [work] * min(threads, len(self.batches)))

    def run_as_campaign(
        self, tally: Tally, workers: int | None, scheduler: str | None, tick: Callable[[], object]
    ) -> None:
        """Add batches to the tally until none is left or Ctrl-C is pressed."""
        from ferrers.workers.runner import run_tasks

        starts = range(0, len(self.batches), _BATCHES_A_TASK)
        outcomes = run_tasks(self.score_many, starts, workers=workers, scheduler=scheduler)
        with suppress(KeyboardInterrupt), closing(outcomes):
            for scores in chain.from_iterable(outcomes):
                tally.add(scores)
                tick()
