"""Which engines `auto` takes for a part, and what share of the time each gets.

The engines share one Search, so each sees the others' solutions and bounds, and all stop when those
meet. The shares depend on the instance, the bounds so far and the engines' estimates, and never on
the time limit. exact/constants.py has the numbers.
"""

import numpy as np

from ferrers.core.search import Search
from ferrers.exact import constants
from ferrers.exact.annealing import Annealing
from ferrers.exact.bnb.insertion import Insertion
from ferrers.exact.bounds.groups import Groups, groupings
from ferrers.exact.bounds.tours import tours
from ferrers.exact.compiled import searches
from ferrers.exact.engine import Engine, Restarts
from ferrers.exact.flows.solver import Flows, can_bound
from ferrers.exact.isolated.solver import Isolated, parts_of
from ferrers.exact.rota import Team
from ferrers.exact.sat import tight
from ferrers.exact.sat.cores import cores
from ferrers.exact.sat.size import clause_count, fits_in_memory


class Schedule(Team):
    def __init__(self, search: Search, insertion: Insertion | None) -> None:
        instance = search.instance
        self._searches = searches(search, insertion)
        self._clauses: list[Engine] = []
        self._exactly: list[Engine] = []  # Those that ask only whether the cost can be 0.
        if fits_in_memory(instance):
            self._clauses.append(cores(search))
            if not self._searches and clause_count(instance) <= constants.CPSAT_CLAUSES:
                self._clauses.append(Restarts(search, "cpsat", _cpsat, constants.CPSAT_SECONDS))
            if instance.problem.parts == "tiles" and not search.bound:
                strict = tight.below(search, 1)
                self._exactly.append(cores(strict))
                self._exactly += [tight.Guesses(strict)] * (
                    search.aided and tight.can_guess(instance)
                )
        engines = [*[Annealing(search, tireless=True)] * search.aided, *tours(search)]
        engines += [*self._searches, *groupings(search), *self._clauses, *self._exactly]
        engines += [Flows(search)] if can_bound(instance) else []
        engines += [Isolated(search)] if parts_of(instance) else []
        super().__init__(search, engines)
        self._counted = (-1, 0)  # An incumbent's cost and its number of flips.

    def shares(self) -> dict[Engine, float]:
        favourite, active, age = self.favourite(), self.active, self.age
        shares = {engine: self._share(engine, age) for engine in active}
        # The ways to make groups are one idea, and take one share between them.
        groups = [engine for engine in active if isinstance(engine, Groups)]
        if groups:
            best = max(groups, key=lambda engine: engine.bound)
            weights = {g: shares[g] * (1 if g is best else constants.RIVAL_GROUPS) for g in groups}
            scale = max(shares[best], constants.GROUPS) / sum(weights.values())
            shares |= {engine: weight * scale for engine, weight in weights.items()}
        if favourite:
            aside = constants.ASIDE if favourite.seconds > age else constants.FINISHING
            shares = {engine: aside * share for engine, share in shares.items()}
            shares[favourite] = 1.0
        return shares

    def _share(self, engine: Engine, age: float) -> float:
        search = self.search
        if isinstance(engine, Annealing):
            return engine.share * (1 if self._searches else constants.UNSEARCHED)
        if engine in self._exactly:
            engine.finished = search.bound > 0
            return (
                0.0
                if engine.finished
                else 1.0
                if self._flips <= constants.FEW_FLIPS
                else constants.BEHIND
            )
        if engine in self._searches and not isinstance(engine, Insertion):
            return 0.0  # It shows nothing until most of its work is done.
        share = 1.0
        if engine.spent and engine.bound < search.bound:
            lag = (search.cost - search.bound) / (search.cost - engine.bound)
            share = max(min(lag, engine.bound / search.bound) ** constants.LAG, constants.BEHIND)
        if isinstance(engine, Flows):
            if not engine.assessed:
                return max(share, constants.ROOTING)
            return 1.0 if engine.seconds <= constants.HOPEFUL * age else share
        if isinstance(engine, Insertion):
            least = 0.0 if engine.assessed else constants.UNASSESSED
            return 1.0 if engine.is_hopeful(age) else max(share, least)
        if engine in self._clauses:
            # With the columns in place, most cores lie within one row and come quickly.
            if self._flips <= constants.FEW_FLIPS or search.instance.problem.keeps_columns:
                return max(share, constants.FEW_FLIPS_CORES)
            return share if engine.bound or not self._searches else constants.BEHIND
        return share

    @property
    def _flips(self) -> int:
        cost, best, gain = self.search.cost, self.search.best, self.search.instance.gain
        if best is not None and cost != self._counted[0]:
            self._counted = cost, int(np.count_nonzero((best.fitted != (gain > 0)) & (gain != 0)))
        return self._counted[1]


def _cpsat(search: Search) -> None:
    from ferrers.exact.sat import cpsat

    cpsat.prove(search)
