"""`ferrers.measure`."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from ferrers.api.run import Limits, Watcher
from ferrers.api.solve import solve
from ferrers.core.convert import as_matrix
from ferrers.statistics.scales import HAMMING_SCALE, INDICES

FORMAT = 1


@dataclass(frozen=True)
class Measures:
    """The nestedness measures of one matrix. An NODF with no pair of lines to compare is None.

    `hamming` is the true distance to nestedness when it equals `hamming_lower_bound`; otherwise
    the distance lies between the two.
    """

    nodf: float | None
    nodf_rows: float | None
    nodf_columns: float | None
    n0: int
    n1: int
    discrepancy: int
    temperature: float
    hamming: int
    hamming_lower_bound: int
    interrupted: bool = False
    notes: tuple[str, ...] = ()

    @property
    def scales(self) -> dict[str, str]:
        """Each measure's scale and direction, in words."""
        scales = {name: index.scale.text for name, index in INDICES.items()}
        return scales | {"hamming": HAMMING_SCALE.text}

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        return {"format": FORMAT, **asdict(self), "notes": list(self.notes), "scales": self.scales}


def measure(
    matrix: Any,
    *,
    time_limit: float | None = 2,
    threads: int | None = None,
    seed: int = 0,
    progress: Watcher | None = None,
) -> Measures:
    """NODF, N0, N1, discrepancy, temperature and the Hamming distance to nestedness.

    The rows of `matrix` are sites and its columns are species. Only the Hamming distance needs a
    search, which runs for at most `time_limit` seconds on `threads` from `seed`, and calls
    `progress(seconds, cost, bound)` as `solve` does. It takes a missing cell as free, while the
    other measures take it as an absence.

    >>> found = measure([[1, 1, 1], [1, 1, 0], [1, 0, 0]])
    >>> found.nodf, found.discrepancy, found.hamming
    (100.0, 0, 0)
    """
    Limits.of(time_limit, threads, seed)
    data = as_matrix(matrix)
    ones = data.values > 0
    values: dict[str, Any] = {}
    for name, index in INDICES.items():
        value = float(index.values(ones[None])[0])
        values[name] = None if math.isnan(value) else int(value) if index.scale.whole else value
    result = solve(
        data, "nested", time_limit=time_limit, threads=threads, seed=seed, progress=progress
    )
    notes = []
    if missing := int(data.missing.sum()):
        notes.append(f"missing cells ({missing}) count as absences, except in hamming")
    if empty := int((~ones.any(0)).sum() + (~ones.any(1)).sum()):
        notes.append(f"empty lines ({empty}) are kept, which changes NODF and temperature")
    if result.status != "optimal":
        notes.append("hamming is not proved; a longer time limit may narrow its range")
    return Measures(
        **values,
        hamming=int(result.cost),
        hamming_lower_bound=int(result.lower_bound),
        interrupted=result.interrupted,
        notes=tuple(notes),
    )
