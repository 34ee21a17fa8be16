"""A bound for consecutive ones from the travelling salesman problem.

Frame an order of the columns by zeros. A row that changes value b times along it needs at least
(b - 2) / 2 flips to become a run, since a flip removes at most two changes. Changes between two
neighbouring columns add up to a distance, so the changes of all rows are the length of a tour, and
Held and Karp's trees bound that. On sparse matrices this is far above what groups can show.
"""

import numpy as np

from ferrers.core.instance import Instance
from ferrers.core.search import Claim, Search
from ferrers.exact.bounds._trees import best_tolls
from ferrers.exact.bounds.relaxing import relaxed_claim
from ferrers.exact.engine import Engine, Turn

_SCALE = 1024  # Tolls are whole multiples of this part of the lightest weight.
_MOST_CITIES = 3000
_EDGES_PER_SECOND, _PRODUCTS_PER_SECOND = 5e8, 1e10
_ROUNDS = (40, 300, 1500)


def tours(search: Search) -> list["Tours"]:
    """An engine for each side whose lines must be runs."""
    instance = search.instance
    sides = {"c1p": 1, "circular": 1, "sc1p": 2, "banded": 2}.get(instance.problem.name, 0)
    fits = not instance.fixed and instance.gain.size <= _MOST_CITIES**2
    return [
        Tours(search, transposed)
        for transposed in (False, True)[: sides * fits]
        if 3 <= instance.shape[not transposed] <= _MOST_CITIES
    ]


class Tours(Engine):
    name = "tours"

    def __init__(self, search: Search, transposed: bool) -> None:
        super().__init__(search)
        self._transposed, self._rounds = transposed, list(_ROUNDS)
        self._gain = search.instance.gain.T if transposed else search.instance.gain
        self._foresee()

    def _foresee(self) -> None:
        rows, cities = self._gain.shape
        self.finished = not self._rounds
        rounds = self._rounds[0] if self._rounds else 0
        self.step = cities**2 * (rows / _PRODUCTS_PER_SECOND + rounds / _EDGES_PER_SECOND)

    def work(self, turn: Turn) -> None:
        instance: Instance = self.search.instance
        ones, zeros = self._gain > 0, self._gain < 0
        # Each row counts its flips at the weight of its lightest cell, and ignores missing ones.
        weights = np.where(ones | zeros, np.abs(self._gain), instance.hard).min(1) * ones.any(1)
        unit = int(weights[weights > 0].min(initial=instance.hard))
        shares = np.minimum(weights // unit, 2**20)
        if not instance.problem.cyclic:
            ones, zeros = (
                np.pad(ones, ((0, 0), (0, 1))),
                np.pad(zeros, ((0, 0), (0, 1)), constant_values=True),
            )
        changes = np.rint((ones.T * shares.astype(float)) @ zeros).astype(np.int64)
        distance = np.ascontiguousarray(_SCALE * (changes + changes.T))
        step = _SCALE * max(1.0, float(shares.mean()), 0.03 * float(changes.mean()))
        length, tolls = best_tolls(distance, step, self._rounds.pop(0), self.search)
        claim: Claim = {
            "rule": "tours",
            "unit": unit,
            "shares": shares,
            "scale": _SCALE,
            "tolls": tolls,
        }
        if instance.problem.name in ("sc1p", "banded"):
            claim = relaxed_claim("c1p", self._transposed, claim)
        flips = -(-length // (2 * _SCALE)) - int(shares.sum())
        self.prove(max(0, flips * unit), claim)
        self._foresee()
