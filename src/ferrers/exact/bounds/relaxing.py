"""A bound for an easier problem is a bound for a harder one."""

from dataclasses import replace

from ferrers.core.instance import Instance
from ferrers.core.problems import PROBLEMS
from ferrers.core.search import Claim, OnBound, Search


def relaxed_claim(problem: str, transposed: bool, claim: Claim) -> Claim:
    return {"rule": "relax", "problem": problem, "transposed": transposed, "step": claim}


def easier_instance(instance: Instance, problem: str, transposed: bool) -> Instance:
    """For a problem that every solution also solves. Mirrored tiles become twice as many."""
    k = instance.k << instance.problem.symmetric
    return replace(
        instance.transposed() if transposed else instance, problem=PROBLEMS[problem], k=k
    )


def relaxed(search: Search, problem: str, transposed: bool, prove: OnBound) -> Search:
    """A search on the easier instance, whose bounds go to `prove`."""

    def carry(bound: int, claim: Claim | None) -> None:
        prove(bound, claim and relaxed_claim(problem, transposed, claim))

    return search.sub(easier_instance(search.instance, problem, transposed), on_bound=carry)
