"""The models. Each family of problems has a module here that is an `Encoding`."""

from dataclasses import dataclass, field
from typing import Protocol, cast

from ferrers.core.arrays import Mask
from ferrers.core.errors import CheckError
from ferrers.core.instance import Instance
from ferrers.core.problems import Problem
from ferrers.core.solution import Solution
from ferrers.exact.sat.formula import Formula, Names, Values, evaluate


class Encoding(Protocol):
    def encode(self, formula: Formula, instance: Instance) -> Names:
        """Add the clauses, and name the arrays of literals that docs/encodings.md describes."""

    def decode(self, instance: Instance, values: Values) -> Solution:
        """From those arrays' values, a solution that costs no more than the broken soft clauses."""

    def clause_count(self, instance: Instance) -> int:
        """A bound on the number of hard clauses, from the shape alone."""


@dataclass(frozen=True, kw_only=True)
class EncodedProblem(Problem):
    """A problem from outside the registry, which brings its own model to the back ends."""

    encoding: Encoding = field(compare=False)


def encoding_of(problem: Problem) -> Encoding:
    if isinstance(problem, EncodedProblem):
        return problem.encoding
    return cast(Encoding, problem.module_in(__name__))


def encode(instance: Instance, every_solution: bool = False) -> Formula:
    """The chain encoding of an instance."""
    formula = Formula(every_solution)
    formula.names = encoding_of(instance.problem).encode(formula, instance)
    return formula


def decode(instance: Instance, names: Names, truth: Mask) -> Solution:
    """The solution that a model stands for, where `truth[v - 1]` is the value of variable v."""
    values = {name: evaluate(literals, truth) for name, literals in names.items()}
    return encoding_of(instance.problem).decode(instance, values)


def checked_decode(instance: Instance, formula: Formula, truth: Mask) -> Solution:
    """The solution of a model that our own solvers found, which must cost no more than it said."""
    solution = decode(instance, formula.names, truth)
    said = int(formula.weights[~evaluate(formula.soft, truth)].sum())
    if (cost := instance.cost(solution.fitted)) > said:
        raise CheckError(
            f"a model of cost {said} decodes to cost {cost}; this is a fault in ferrers"
        )
    return solution
