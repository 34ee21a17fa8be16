"""The compiled engines that can finish an instance."""

from ferrers.core.search import Search
from ferrers.exact.bnb.insertion import Insertion, usable_views
from ferrers.exact.engine import Engine


def searches(search: Search, insertion: Insertion | None = None) -> list[Engine]:
    """Those that suit the instance, which has an incumbent, and can tell how long they need."""
    instance = search.instance
    engines: list[Engine] = [insertion or Insertion(search)] if usable_views(search) else []
    if instance.problem.name in ("c1p", "nested") and not instance.fixed:
        from ferrers.exact.oneway.solver import Recursion, can_recurse
        from ferrers.exact.subsets.solver import MOST_ITEMS, Subsets

        if can_recurse(instance):
            engines.append(Recursion(search))
        elif instance.problem.name == "nested" and min(instance.shape) <= MOST_ITEMS:
            engines.append(Subsets(search))
    return engines
