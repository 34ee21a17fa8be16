"""What ferrers assumes of python-sat's RC2, and what happens when that no longer holds."""

import hashlib
import inspect
import io
import tokenize

import numpy as np
import pytest
from pysat.examples.rc2 import RC2

import ferrers
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.exact.sat import encodings
from ferrers.exact.sat.rc2 import PlainRC2, TunedRC2
from ferrers.heuristics.ordinal.bipartite import smallest_deletion
from ferrers.workers import rc2

from support.enumeration import optimum

# The code of the members that workers/rc2.py and exact/sat/rc2.py override, call or rely on.
REVIEWED = {
    "__init__": "86e5f639",
    "init": "e74cdb3f",
    "_call_oracle": "af23db1c",
    "compute_": "37a5b7c9",
    "active_assumps": "afff4946",
    "get_core": "9e8b7ca0",
    "minimize_core": "ac400672",
    "process_core": "ebf5599e",
    "process_sels": "be166ea0",
    "process_sums": "26207563",
    "create_sum": "5d468814",
    "update_sum": "88ccd428",
    "set_bound": "cfcc6b41",
    "filter_assumps": "1ac97a9a",
}
VALUES = np.random.default_rng(5).integers(0, 2, (6, 5))
WEIGHTS = np.random.default_rng(6).integers(1, 6, (6, 5))


def fingerprint(function):
    """A hash of the code, without its comments, strings and layout."""
    tokens = tokenize.generate_tokens(io.StringIO(inspect.getsource(function)).readline)
    code = [t.string for t in tokens if t.type in (tokenize.NAME, tokenize.OP, tokenize.NUMBER)]
    return hashlib.sha256(" ".join(code).encode()).hexdigest()[:8]


def test_the_members_that_we_lean_on_are_as_they_were_reviewed():
    """If this fails, read RC2's change against both modules, then update this and KNOWN_VERSION."""
    assert {name: fingerprint(getattr(RC2, name)) for name in REVIEWED} == REVIEWED


def overcharging(self, original):
    original(self)
    self.cost += 1


def keeping_weights(self, original):
    self.rels = [-literal for literal in self.core_sels]


def dropping_a_literal(self, original):
    original(self)
    self.core = self.core[1:] or self.core


def bypassing_the_hook(self, original):
    while not self.oracle.solve(self.active_assumps()):
        self.get_core()
        self.process_core()
    return True


def giving_up(self, original):
    return False


def tightening_sums(self, original, total, bound, weight=None):
    original(self, total, bound - 1, weight)


@pytest.fixture
def change(monkeypatch):
    def apply(name, changed, rehearsed):
        rc2._passes_rehearsal.cache_clear()
        if rehearsed:  # The fault shows only on other formulas than the rehearsal's.
            assert rc2._passes_rehearsal()
        original = getattr(RC2, name)
        monkeypatch.setattr(RC2, name, lambda self, *rest: changed(self, original, *rest))

    yield apply
    rc2._passes_rehearsal.cache_clear()


@pytest.mark.parametrize(
    ("name", "changed", "rehearsed", "solver"),
    [
        *(
            (*fault, rehearsed, solver)
            for fault in [
                ("process_core", overcharging),
                ("process_sels", keeping_weights),
                ("minimize_core", dropping_a_literal),
            ]
            for rehearsed in (False, True)
            for solver in (PlainRC2, TunedRC2)
        ),
        ("compute_", bypassing_the_hook, True, PlainRC2),
        ("compute_", giving_up, True, PlainRC2),
        ("set_bound", tightening_sums, False, TunedRC2),
    ],
)
def test_a_changed_rc2_gives_a_note_and_no_false_bound(change, name, changed, rehearsed, solver):
    change(name, changed, rehearsed)
    search = Search(Question.of(VALUES, "nested", weights=WEIGHTS).instance(), seconds=60)
    solver(search, encodings.encode(search.instance)).solve()
    assert search.bound <= optimum("nested", VALUES, weights=WEIGHTS)
    assert "does not work as ferrers expects" in search.notes[0]


def test_the_user_is_told_of_a_changed_rc2(change):
    change("process_core", overcharging, False)
    result = ferrers.solve(VALUES, "nested", weights=WEIGHTS, method="maxsat", time_limit=0.2)
    assert f"python-sat=={rc2.KNOWN_VERSION}" in " ".join(result.notes)
    with pytest.raises(rc2.SolverChangedError):
        smallest_deletion(np.eye(4))
