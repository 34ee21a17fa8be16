"""Prove an optimum again, without presolve and without the engines that proved it first."""

from collections.abc import Collection
from contextlib import closing

from ferrers.core.search import Search
from ferrers.exact.annealing import Assisted, offer_annealed
from ferrers.exact.compiled import searches
from ferrers.exact.engine import Restarts
from ferrers.exact.flows.solver import Flows, can_branch
from ferrers.exact.rota import Rota
from ferrers.exact.sat import cpsat
from ferrers.exact.sat.cores import cores
from ferrers.exact.sat.size import fits_in_memory

_CPSAT_SECONDS = 2.0


def prove_without(search: Search, used: Collection[str]) -> None:
    """Run the two most promising engines that are not in `used`, compiled ones first."""
    instance = search.instance
    search.offer(instance.uniform())
    offer_annealed(search)
    if search.stopped:
        return
    engines = searches(search)
    engines += [Flows(search)] if can_branch(instance) else []
    engines.sort(key=lambda engine: engine.name == "bnb")
    engines += [cores(search)] if fits_in_memory(instance) else []
    if fits_in_memory(instance, "cpsat"):
        engines.append(Restarts(search, "cpsat", cpsat.prove, _CPSAT_SECONDS))
    # The bounds of groups are those of the compiled searches.
    barred = {*used, *(("bnb", "subsets", "recursion") if "groups" in used else ())}
    chosen = [engine for engine in engines if engine.name not in barred][:2]
    if chosen:
        with closing(Rota(search, [Assisted(search, chosen)])) as rota:
            rota.run()
