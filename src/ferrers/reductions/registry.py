"""The shipped reductions and claims by name, and users' own by `file.py:name`."""

from collections.abc import Mapping
from functools import reduce
from pathlib import Path
from types import MappingProxyType

from ferrers.core.errors import InputError, unknown_name
from ferrers.reductions import (
    biclique_obmf,
    daisy_knested,
    dimension_ordinal2,
    fas_nested,
    hampath_banded,
    hampath_c1p,
    hampath_obmf,
    sat_daisy,
)
from ferrers.reductions.claims import bands, daisies, inclusions, ordinal
from ferrers.reductions.claims.claim import Claim
from ferrers.reductions.problem import DecisionProblem
from ferrers.reductions.reduction import Reduction
from ferrers.workers.loading import Code, failure

_SHIPPED = (
    hampath_obmf.REDUCTION,
    hampath_banded.REDUCTION,
    hampath_c1p.REDUCTION,
    sat_daisy.REDUCTION,
    daisy_knested.REDUCTION,
    dimension_ordinal2.REDUCTION,
    biclique_obmf.REDUCTION,
    fas_nested.REDUCTION,
)
REDUCTIONS: Mapping[str, Reduction] = MappingProxyType({entry.name: entry for entry in _SHIPPED})
SOURCES: Mapping[str, DecisionProblem] = MappingProxyType(
    {entry.source.name: entry.source for entry in _SHIPPED}
)
CLAIMS: Mapping[str, Claim] = MappingProxyType(
    {c.name: c for c in (*daisies.CLAIMS, *bands.CLAIMS, *inclusions.CLAIMS, *ordinal.CLAIMS)}
)


def subject_named(name: object) -> Reduction | Claim:
    """A claim, or a reduction as `reduction_named` finds it."""
    if isinstance(name, str) and not {":", "+"} & set(name) and name not in REDUCTIONS:
        if name in CLAIMS:
            return CLAIMS[name]
        if not name.endswith(".py"):
            raise unknown_name("reduction or claim", name, [*REDUCTIONS, *CLAIMS])
    return name if isinstance(name, Claim) else reduction_named(name)


def reduction_named(name: object) -> Reduction:
    """A Reduction itself, a shipped one, `file.py:name`, `module:name`, or `first+second`."""
    if isinstance(name, Reduction):
        return name
    if not isinstance(name, str):
        raise InputError(f"expected a Reduction or its name, not {type(name).__name__}")
    place, _, attribute = name.rpartition(":")
    if "+" in name and not (attribute.isidentifier() and Path(place).is_file()):
        return reduce(Reduction.then, map(reduction_named, name.split("+")))
    if place:
        return _users(place, attribute)
    if name.endswith(".py"):
        raise InputError(f"name the reduction in the file too, as in {name}:reduction")
    if name not in REDUCTIONS:
        raise unknown_name("reduction", name, REDUCTIONS)
    return REDUCTIONS[name]


def _users(place: str, attribute: str) -> Reduction:
    code = Code.at(place)
    try:
        module = code.load()
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {place}: {failure(error)}") from error
    found = {key: value for key, value in vars(module).items() if isinstance(value, Reduction)}
    if attribute not in found:
        others = f"; it has: {', '.join(found)}" if found else ""
        raise InputError(f"{place} has no Reduction called {attribute!r}{others}")
    return found[attribute]
