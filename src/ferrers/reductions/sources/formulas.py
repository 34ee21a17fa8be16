"""CNF formulas. The size of a formula is the larger of its variables and its clauses."""

from collections.abc import Iterable
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from numbers import Integral
from random import Random
from typing import Any, NamedTuple

import numpy as np

from ferrers.core.errors import InputError
from ferrers.reductions.families import Family, distinct_multisets


class Cnf(NamedTuple):
    """Clauses over the variables 1 .. `variables`; a negative literal is a negated variable."""

    variables: int
    clauses: tuple[tuple[int, ...], ...]

    @classmethod
    def of(cls, clauses: Iterable[Iterable[int]], variables: int = 0) -> "Cnf":
        listed = tuple(tuple(map(int, clause)) for clause in clauses)
        return cls(max([variables, *(abs(x) for clause in listed for x in clause)]), listed)


Formula = Cnf  # Its name in release 0.1.


def random_clause(variables: int, random: Random, width: int = 3) -> list[int]:
    """Three literals, on `width` distinct variables."""
    chosen = random.sample(range(1, variables + 1), min(width, variables))
    return padded([random.choice((x, -x)) for x in chosen])


def padded(literals: list[int]) -> list[int]:
    return (literals * 3)[:3]


@cache
def _distinct(variables: int, count: int) -> list[Cnf]:
    """The formulas of `count` different clauses in which just these variables occur."""
    literals = [x for x in range(-variables, variables + 1) if x]
    clauses: list[tuple[int, ...]] = list(combinations_with_replacement(literals, 3))
    number = {clause: index for index, clause in enumerate(clauses)}
    images = []
    for names, signs in product(
        permutations(range(1, variables + 1)), product((1, -1), repeat=variables)
    ):
        new = {s * x: s * signs[x - 1] * names[x - 1] for x in names for s in (1, -1)}
        images.append([number[tuple(sorted(new[x] for x in clause))] for clause in clauses])
    found = distinct_multisets(np.array(images), count).tolist()
    chosen = ([clauses[index] for index in row] for row in found if len(set(row)) == count)
    return [
        Cnf.of(entry)
        for entry in chosen
        if len({abs(x) for clause in entry for x in clause}) == variables
    ]


def _every(size: int) -> list[Cnf]:
    return [
        formula
        for count, variables in product(range(1, size + 1), repeat=2)
        if max(count, variables) == size
        for formula in _distinct(variables, count)
    ]


def _draw(size: int, random: Random) -> Cnf:
    """Few variables and some repeated literals, or nearly every draw would be satisfiable."""
    variables = random.randint(2, max(3, size // 2))
    widths = (random.choice((1, 2, 2, 3, 3)) for _ in range(size))
    clauses = [random_clause(variables, random, width) for width in widths]
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    new = {sign * x: sign * number for number, x in enumerate(used, 1) for sign in (1, -1)}
    return Cnf.of([new[literal] for literal in clause] for clause in clauses)


def _convert(data: Any) -> Cnf:
    """A Cnf, a list of clauses, or an object that has one as `clauses`, as PySAT's CNF has."""
    try:
        clauses = [list(clause) for clause in getattr(data, "clauses", data)]
    except TypeError:
        raise InputError(
            f"the source must be a list of clauses, not {type(data).__name__}"
        ) from None
    for number, clause in enumerate(clauses, 1):
        for literal in clause:
            if isinstance(literal, bool) or not isinstance(literal, Integral) or not literal:
                raise InputError(f"clause {number}: {literal!r} is not a non-zero whole number")
    if not clauses:
        raise InputError("the source has no clauses")
    return Cnf.of(clauses, data.variables if isinstance(data, Cnf) else 0)


def _describe(formula: Cnf) -> dict[str, Any]:
    return {"variables": formula.variables, "clauses": [list(c) for c in formula.clauses]}


FORMULAS = Family(
    "3-CNF formulas",
    "variables or clauses, whichever is more",
    3,
    _every,
    _draw,
    _describe,
    _convert,
    "formula",
)
