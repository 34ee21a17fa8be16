"""Check a proof: a tree of steps, each of which gives a lower bound for its subject.

Everything rests on two facts. A cost is a sum over cells, so lowering a weight lowers no cost. And
the patterns are hereditary: deleting a line from a fitted matrix leaves a fitted matrix (for the
symmetric problems, a row together with its column).
"""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ferrers.core.archive import read_archive
from ferrers.core.arrays import Ints
from ferrers.core.errors import CheckError, StoppedError
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.core.witnesses import need
from ferrers.proofs import clauses, counting, searches
from ferrers.proofs.steps import LARGE, Step, Subject

DOCUMENT, VERSION = "proof.json", 1
_MAX_DEPTH = 60


class _RefusedError(CheckError):
    """A refusal that names its step already."""


def certified(
    question: Question,
    path: str | os.PathLike[str],
    clock: Search,
    on_step: Callable[[str], object],
    folder: Path,
) -> int:
    """The bound that a proof shows, in units. CheckError refuses it; StoppedError does not."""
    document = read_archive(path, DOCUMENT, VERSION)
    if difference := question.difference(document.get("question")):
        raise CheckError(f"the proof is for {difference}")
    matrix, costs = question.matrix, question.costs
    # A forbidden flip gets a finite weight, which can only lower the optimum.
    forbidden = costs.forbidden(matrix)
    weights = np.where(forbidden, int(costs.weights[~forbidden].sum()) + 1, costs.weights)
    need(weights.sum(dtype=float) <= LARGE, "the weights are too large to check")
    gain = np.where(matrix.values > 0, weights, -weights)
    subject = Subject(question.problem.name, question.k or 0, gain, clock, on_step, folder)
    claimed = Step(document).number("bound")
    shown = bound(subject, document.get("step")) if claimed else 0
    need(shown >= claimed, f"the proof claims {claimed} units, but its first step shows {shown}")
    return claimed


def bound(subject: Subject, fields: object) -> int:
    try:
        step = Step(fields)
        rule = step.word("rule", RULES)
        subject = replace(subject, place=f"{subject.place}/{rule}")
        need(subject.place.count("/") <= _MAX_DEPTH, "the steps are nested too deeply")
        subject.on_step(subject.place)
        shown = RULES[rule](subject, step)
    except _RefusedError:
        raise
    except CheckError as error:
        raise _RefusedError(
            f"the proof fails at step {subject.place[-200:] or '/'}: {error}"
        ) from None
    if subject.clock.stopped:  # Every loop just ends at the stop, so what it showed is void.
        raise StoppedError
    return shown


def by_sum(subject: Subject, step: Step) -> int:
    """Submatrices that share no cell each pay at least their own optimum."""
    used, total = np.zeros(subject.gain.shape, bool), 0
    for index, part in enumerate(step.steps("parts")):
        sides = (("rows", subject.gain.shape[0]), ("columns", subject.gain.shape[1]))
        rows, columns = (part.numbers(name, 0, size - 1) for name, size in sides)
        # Lines keep their order, which columns-banded needs.
        rising = all(len(lines) and (np.diff(lines) > 0).all() for lines in (rows, columns))
        need(rising, f"the lines of part {index} do not rise")
        need(not subject.symmetric or np.array_equal(rows, columns), f"part {index} is lopsided")
        cells = np.ix_(rows, columns)
        need(not used[cells].any(), f"part {index} overlaps an earlier one")
        used[cells] = True
        inner = replace(subject, gain=subject.gain[cells], place=f"{subject.place}[{index}]")
        total += bound(inner, part.get("step"))
    return total


def by_twins(subject: Subject, step: Step) -> int:
    """Lines may be dropped, and lines in proportion may be added up, first rows and then columns.

    Let the lines of a group be shares of their sum, where cells that weigh `cap` count as lowered
    into the same proportion. They then cost a weighted mean of what the sum would cost with each of
    their fitted lines, which is at least the least of those. Keep that line, and delete the others.
    """
    need(not subject.symmetric, "a symmetric problem has no twins")
    cap, (height, width) = step.number("cap", 1), subject.gain.shape
    rows = step.numbers("rows", -1, height - 1, height)
    columns = step.numbers("columns", -1, width - 1, width)
    moved = (columns != np.arange(width)).any()
    need(not (moved and subject.problem == "columns-banded"), "it moves the columns")
    merged = _merged(_merged(np.clip(subject.gain, -cap, cap), rows, cap).T, columns, cap).T
    return bound(subject.on(merged), step.get("step"))


def _merged(lines: Ints, groups: Ints, cap: int) -> Ints:
    lines, groups = lines[groups >= 0], groups[groups >= 0]
    names, first = np.unique(groups, return_index=True)
    need(len(names) and names[-1] == len(names) - 1, "its groups are not numbered from 0")
    soft = np.where(np.abs(lines) < cap, lines, 0)
    shapes = lines - soft + soft // np.maximum(np.gcd.reduce(soft, 1, keepdims=True), 1)
    need((shapes == shapes[first][groups]).all(), "the lines of a group are not in proportion")
    sums = np.zeros((len(names), lines.shape[1]), np.int64)
    np.add.at(sums, groups, lines)
    return np.clip(sums, -cap, cap)


def by_relaxing(subject: Subject, step: Step) -> int:
    """The rows of a band or an sc1p matrix are runs, and so are its columns. And k mirrored tiles
    are 2k tiles."""
    need(subject.symmetric or subject.problem in ("banded", "sc1p"), "there is nothing to relax")
    problem = step.word("problem", ["bmf" if subject.symmetric else "c1p"])
    gain = subject.gain.T if step.word("transposed", (False, True)) else subject.gain
    return bound(replace(subject, problem=problem, k=2 * subject.k, gain=gain), step.get("step"))


RULES: dict[str, Callable[[Subject, Step], int]] = {
    "sum": by_sum,
    "twins": by_twins,
    "relax": by_relaxing,
    "dolls": searches.by_dolls,
    "subsets": searches.by_subsets,
    "one-way": searches.by_one_way,
    "cuts": counting.by_cuts,
    "tours": counting.by_tours,
    "isolated": counting.by_isolated_ones,
    "cores": clauses.by_cores,
}
