"""Search by mutation for the matrix of one size on which a heuristic does worst."""

import time
from collections.abc import Iterator

import numpy as np

from ferrers.core.arrays import Bits
from ferrers.validation.cases import Case, Model
from ferrers.validation.counterexamples import is_proved_miss
from ferrers.validation.judging import Judge, Trial
from ferrers.workers.runner import Progress

# Mutations without progress after which a climb starts afresh, per line of the matrix.
_PATIENCE = 8
_PATIENCE_WITHOUT_A_MISS = 1


def badness(trial: Trial) -> tuple[float, int]:
    """The ratio and then the gap of a trial's only contestant; an unproved miss counts as none."""
    outcome = trial.outcomes[0]
    return (trial.ratio(outcome), trial.gap(outcome)[0]) if is_proved_miss(trial) else (1.0, 0)


def hunt(
    judge: Judge, model: Model, starts: Iterator[Case], seconds: float, progress: Progress | None
) -> Iterator[Trial]:
    """Yield every trial of a hill climb that accepts ties and restarts from `starts`."""
    rng = np.random.default_rng(judge.budget.seed)
    deadline = time.monotonic() + seconds
    current, stale = None, 0
    while (left := deadline - time.monotonic()) > 0:
        if current is None:
            case = next(starts)
        else:
            question, weights = current.case.question, current.case.weights
            values = _mutated(question.matrix.values, question.problem.symmetric, rng)
            case = Case("the hunt", model.question(values, weights), weights=weights)
        if (trial := judge.before(deadline, case)) is None:
            return
        yield trial
        stale = 0 if current is None or badness(trial) > badness(current) else stale + 1
        if current is None or (trial.proved and badness(trial) >= badness(current)):
            current = trial
        patience = _PATIENCE if is_proved_miss(current) else _PATIENCE_WITHOUT_A_MISS
        if stale > patience * sum(case.question.matrix.shape):
            current = None
        if progress:
            progress(int(seconds - left), int(np.ceil(seconds)))


def _mutated(values: Bits, symmetric: bool, rng: np.random.Generator) -> Bits:
    """A copy with a few cells flipped, two lines exchanged, or one line copied over another."""
    cells = values.copy()
    if rng.random() < 0.75:
        for _ in range(rng.geometric(0.6)):
            row, column = rng.integers(cells.shape)
            cells[row, column] ^= 1
            if symmetric:
                cells[column, row] = cells[row, column]
        return cells
    side = int(rng.integers(2))
    order = np.arange(cells.shape[side])
    first, second = rng.integers(len(order), size=2)
    order[first], order[second] = second, first if rng.random() < 0.5 else second
    return cells[order][:, order] if symmetric else cells.take(order, side)
