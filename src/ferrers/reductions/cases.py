"""Test cases with known answers: from one source instance, or as a seeded suite."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from ferrers.core.arguments import whole_number
from ferrers.core.errors import CheckError, FerrersError, InputError, TooLargeError
from ferrers.core.matrix import Matrix
from ferrers.core.result import Result
from ferrers.reductions.effort import Effort, UndecidedError
from ferrers.reductions.reduction import Reduction
from ferrers.reductions.registry import REDUCTIONS, reduction_named
from ferrers.reductions.target import PATTERN, Target, reordered_witness
from ferrers.workers.loading import failure

FORMAT = 1
MAX_SIZE = 1000


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """Can flips that cost at most `threshold` give `matrix` the pattern `problem`?

    `answer` is True, False, or None if the source stayed undecided; `reason` says how it is
    known. A yes has a checked `witness`. A no rests on the reduction's theorem. `source` is the
    source instance in JSON's types.
    """

    reduction: str
    target: Target
    source: dict[str, Any]
    answer: bool | None
    reason: str
    witness: Result | None = None

    @property
    def matrix(self) -> Matrix:
        return self.target.question.matrix

    @property
    def problem(self) -> str:
        return self.target.problem

    @property
    def k(self) -> int | None:
        return self.target.question.k

    @property
    def flips(self) -> str:
        return self.target.question.costs.flips

    @property
    def weights(self) -> Any:
        return self.target.weights

    @property
    def threshold(self) -> int:
        return self.target.threshold

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, which docs/reductions.md describes."""
        return {
            "format": FORMAT,
            "reduction": self.reduction,
            "answer": self.answer,
            "reason": self.reason,
            **self.target.to_dict(),
            "witness": self.witness and self.witness.to_dict(),
            "source": self.source,
        }

    def __repr__(self) -> str:
        answer = {True: "yes", False: "no", None: "unknown"}[self.answer]
        shape = "{} x {}".format(*self.matrix.shape)
        return f"<Case {self.problem}, {shape}, threshold {self.threshold}: {answer}>"


def reduce(
    name: str | Reduction,
    source: Any,
    bound: int | None = None,
    *,
    shuffle: bool = False,
    time_limit: float | None = 10,
    seed: int = 0,
) -> Case:
    """The test case that the reduction `name` makes of `source`: a graph, an order or clauses.

    Graphs and orders are NetworkX objects. `bound` is the number that the source problem asks
    about, if any; by default its optimum. The answer comes from solving the source for at most
    `time_limit` seconds. `shuffle` permutes the matrix by `seed`. A reduction that ends in a graph
    is continued to a matrix.

    >>> import networkx
    >>> reduce("hampath-banded", networkx.petersen_graph())
    <Case banded, 10 x 15, threshold 6: yes>
    """
    reduction, effort = to_matrix(name), Effort.of(time_limit, seed=seed)
    problem = reduction.source
    try:
        instance = problem.instance(problem.admit(source), bound, effort)
    except UndecidedError as error:
        raise InputError(f"give a bound, as the source's optimum is unknown: {error}") from None
    case = _unanswered(reduction, instance)
    try:
        solution = problem.solve(instance, effort.renewed())
    except UndecidedError as error:
        case = replace(case, reason=f"the source is undecided: {error}")
    else:
        reason = f"the source has {'no' if solution is None else 'a'} solution, by exact search"
        case = _answered(case, reduction, instance, solution, reason)
    return _shuffled(case, Random(effort.seed)) if shuffle else case


def suite(
    name: str | Reduction, count: int, size: int, seed: int = 0, *, shuffle: bool = False
) -> Iterator[Case]:
    """`count` cases of the reduction `name`: a planted yes and a certain no in turn.

    Their sources have this `size` and are drawn from `seed`; `shuffle` permutes each matrix. No
    solver runs, so the cases may be far too large for one.

    >>> [case.answer for case in suite("hampath-obmf", 3, 50)]
    [True, False, True]
    """
    reduction = to_matrix(name)
    problem = reduction.source
    if problem.smallest_planted is None:
        raise InputError(f"{problem.name} cannot plant instances, so there is no suite of it")
    count, seed = whole_number("count", count, 1), whole_number("seed", seed, 0)
    size = whole_number(f"the size ({problem.family.unit})", size, problem.smallest_planted)
    if size > MAX_SIZE:
        raise TooLargeError(f"the size of a suite's sources is limited to {MAX_SIZE:,}")

    def case(index: int) -> Case:
        random = Random(f"{seed} {size} {index}")
        instance, solution, reason = problem.plant(size, index % 2 == 0, random)
        made = _answered(_unanswered(reduction, instance), reduction, instance, solution, reason)
        return _shuffled(made, random) if shuffle else made

    return map(case, range(count))


def to_matrix(name: str | Reduction) -> Reduction:
    """The reduction, continued by a shipped one if it does not end in a matrix."""
    reduction = reduction_named(name)
    if reduction.target.name == PATTERN.name:
        return reduction
    for second in REDUCTIONS.values():
        if second.source.name == reduction.target.name:
            return to_matrix(reduction.then(second))
    raise InputError(f"{reduction.name} ends in {reduction.target.name}, which is not a matrix")


def _unanswered(reduction: Reduction, instance: Any) -> Case:
    source = reduction.source.describe(instance)
    try:
        reduction.require(instance)
        target = PATTERN.admit(reduction.build(instance))
    except (FerrersError, MemoryError):
        raise
    except Exception as error:
        raise CheckError(f"{reduction.name} built no target: {failure(error)}") from error
    return Case(reduction.name, target, source, None, "")


def _answered(case: Case, reduction: Reduction, instance: Any, solution: Any, reason: str) -> Case:
    if solution is None:
        return replace(case, answer=False, reason=reason)
    reduction.source.check(instance, solution)
    try:
        witness = case.target.result(reduction.forward(instance, solution), reduction.name)
    except MemoryError:
        raise
    except Exception as error:
        raise CheckError(f"the witness of {reduction.name} fails: {failure(error)}") from error
    return replace(case, answer=True, reason=reason, witness=witness)


def _shuffled(case: Case, random: Random) -> Case:
    problem = case.target.question.problem
    rows, columns = (random.sample(range(side), side) for side in case.matrix.shape)
    if problem.symmetric:
        columns = rows
    elif problem.keeps_columns:
        columns.sort()
    target = case.target.reordered(rows, columns)
    witness = case.witness and target.result(
        reordered_witness(case.witness.solution, rows, columns), case.reduction
    )
    return replace(case, target=target, witness=witness)
