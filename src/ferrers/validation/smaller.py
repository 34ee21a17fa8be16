"""Go through all matrices that are smaller than a counterexample."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ferrers.core.arrays import Bits
from ferrers.core.instance import Question
from ferrers.core.problems import Problem
from ferrers.validation.cases import Case
from ferrers.validation.judging import Judge, Trial
from ferrers.workers.runner import Progress

# The matrices of one size that are tried before their pace is trusted to say that time is short.
_SAMPLE = 500
# Odd, so that its multiples visit every pattern of bits once, with all densities from the start.
_STRIDE = 0x9E3779B97F4A7C15
_MOST_CELLS = 36


@dataclass
class Sweep:
    """Tries a judge's only contestant on matrices of ever more cells, until `deadline`.

    Every order of the lines is tried, since a heuristic may depend on it. `complete` says
    afterwards that no matrix with fewer cells than the last one was left out or undecided.
    """

    judge: Judge
    fails: Callable[[Trial], bool | None]
    deadline: float
    progress: Progress | None = None
    complete: bool = True
    _optima: dict[object, int] = field(default_factory=dict)

    def first_failure(self, known: Question) -> Trial | None:
        """The first failure with fewer cells than `known`, for the same problem and costs."""
        symmetric, most = known.problem.symmetric, known.matrix.values.size
        for cells in range(1, min(most, _MOST_CELLS + 1)):
            shapes = _shapes(cells, symmetric)
            count = sum(2 ** _free_cells(shape, symmetric) for shape in shapes)
            started, decided = time.monotonic(), True
            for done, values in enumerate(_matrices(shapes, symmetric)):
                now = time.monotonic()
                hopeless = (
                    done >= _SAMPLE and started + (now - started) * count / done > self.deadline
                )
                if hopeless or (trial := self._try(unweighted(known, values))) is None:
                    self.complete = False
                    return None
                if verdict := self.fails(trial):
                    return trial
                decided &= verdict is not None
            self.complete &= decided
            if self.progress:
                self.progress(cells, most - 1)
        self.complete &= most <= _MOST_CELLS + 1
        return None

    def _try(self, question: Question) -> Trial | None:
        key = _sorted(question.matrix.values, question.problem), question.costs.unit
        case = Case("the smaller matrices", question, stored=self._optima.get(key))
        trial = self.judge.before(self.deadline, case)
        if trial and trial.proved:
            self._optima[key] = trial.lower
        return trial


def unweighted(question: Question, values: Bits) -> Question:
    """The same question on other cells, without missing ones or weights of their own."""
    costs = question.costs
    return Question.of(
        values, question.problem.name, question.k, one_weight=costs.one_weight, flips=costs.flips
    )


def _shapes(cells: int, symmetric: bool) -> list[tuple[int, int]]:
    shapes = [(rows, cells // rows) for rows in range(1, cells + 1) if cells % rows == 0]
    return [shape for shape in shapes if not symmetric or shape[0] == shape[1]]


def _free_cells(shape: tuple[int, int], symmetric: bool) -> int:
    return shape[0] * (shape[0] + 1) // 2 if symmetric else shape[0] * shape[1]


def _matrices(shapes: list[tuple[int, int]], symmetric: bool) -> Iterator[Bits]:
    """Every matrix of these shapes, which have equally many cells and take turns."""
    if not shapes:
        return
    places = np.arange(_free_cells(shapes[0], symmetric))
    for index in range(2 ** len(places)):
        bits = (index * _STRIDE % 2 ** len(places) >> places & 1).astype(np.int8)
        for shape in shapes:
            if symmetric:
                upper = np.zeros(shape, np.int8)
                upper[np.triu_indices(shape[0])] = bits
                yield upper | upper.T
            else:
                yield bits.reshape(shape)


def _sorted(values: Bits, problem: Problem) -> tuple[tuple[int, ...], ...]:
    """A reordering that keeps the optimum, and that many matrices share."""
    rows = [tuple(row) for row in values.tolist()]
    if problem.symmetric:
        return tuple(rows)
    if not problem.keeps_columns:
        rows = list(zip(*sorted(zip(*sorted(rows), strict=True)), strict=True))
    return tuple(sorted(rows))
