"""Satisfiability. A solution is the list of the true literals, one for each variable."""

from itertools import product
from math import prod
from random import Random
from typing import Any

from ferrers.core.witnesses import need
from ferrers.reductions.effort import Effort
from ferrers.reductions.problem import DecisionProblem, Planted
from ferrers.reductions.sources.clauses import Clauses
from ferrers.reductions.sources.formulas import FORMULAS, Cnf, padded, random_clause

_SMALLEST_PARITY = 8


class Satisfiability(DecisionProblem):
    name = "3sat"
    family = FORMULAS
    smallest_planted = 2

    def solve(self, instance: Cnf, effort: Effort) -> list[int] | None:
        model = Clauses()
        variables = [model.variable(x) for x in range(instance.variables)]
        for clause in instance.clauses:
            model.add(*clause)
        true = model.solve(effort)
        return None if true is None else [x if x in true else -x for x in variables]

    def check(self, instance: Cnf, solution: Any) -> None:
        true = set(solution)
        variables = list(range(1, instance.variables + 1))
        need(sorted(map(abs, true)) == variables, "it does not give each variable one value")
        for number, clause in enumerate(instance.clauses, 1):
            need(true.intersection(clause), f"clause {number} is false")

    def plant(self, size: int, answer: bool, random: Random) -> Planted:
        if size < _SMALLEST_PARITY:
            clauses, reason = _chain(min(size - 1, 3), answer)
        else:
            clauses, reason = _parities(size // _SMALLEST_PARITY * 2, answer, random)
        variables = max(abs(literal) for clause in clauses for literal in clause)
        # So far a yes is satisfied by making every variable true; the signs are hidden below.
        while len(clauses) < size:
            if max(clause := random_clause(variables, random)) > 0:
                clauses.append(clause)
        names = [random.choice((x, -x)) for x in random.sample(range(1, variables + 1), variables)]
        renamed = [[names[abs(x) - 1] * (1 if x > 0 else -1) for x in c] for c in clauses]
        formula = Cnf.of(random.sample(renamed, size))
        if answer:
            return Planted(formula, names, "a satisfying assignment was planted")
        return Planted(formula, None, reason)


def _chain(variables: int, answer: bool) -> tuple[list[list[int]], str]:
    """x1 is true, each variable implies the next, and the last has the value `answer`."""
    steps = [[-x, x + 1] for x in range(1, variables)]
    last = [variables, -1] if answer else [-variables]
    reason = "unit propagation refutes the source"
    return [padded(clause) for clause in ([1], *steps, last)], reason


def _parities(count: int, answer: bool, random: Random) -> tuple[list[list[int]], str]:
    """An even number of parity equations on three variables each, every variable being in two.

    All of them hold when every variable is true. With one turned round, their sum reads 0 = 1.
    """
    ring = [[index + 1, (index + 1) % count + 1] for index in range(count)]
    for slot, index in enumerate(random.sample(range(count), count)):
        ring[index].append(count + 1 + slot // 2)
    clauses = [
        [sign * x for sign, x in zip(signs, equation, strict=True)]
        for index, equation in enumerate(ring)
        for signs in product((1, -1), repeat=3)
        if (prod(signs) > 0) == (answer or index > 0)
    ]
    return clauses, f"the source's clauses include {count} parity equations that add up to 0 = 1"


SATISFIABILITY = Satisfiability()
