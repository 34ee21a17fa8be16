"""What `auto` does at its edges: many small tiles, no time, and no OR-Tools."""

import networkx
import numpy as np
import pytest

import ferrers
from ferrers.exact import presolve
from ferrers.exact.auto import solver
from ferrers.exact.sat import cpsat
from ferrers.reductions import reduce

NOISE = np.random.default_rng(0).random((60, 60)) < 0.3


def until_bounded(seconds, cost, bound):
    if bound:
        raise KeyboardInterrupt


def test_an_exact_tiling_by_many_small_tiles_is_found():
    target = reduce("hampath-obmf", networkx.bull_graph()).target
    assert ferrers.solve(target.matrix, "obmf", target.k).cost == 0


def test_the_lack_of_one_is_proved():
    target = reduce("hampath-obmf", networkx.Graph([(0, 1), (1, 2), (2, 3), (2, 4)])).target
    assert ferrers.solve(target.matrix, "obmf", target.k, progress=until_bounded).lower_bound > 0


@pytest.mark.parametrize(("problem", "k"), [("k-nested", 3), ("ordinal2", None), ("obmf", 12)])
def test_a_large_noisy_matrix_gets_a_bound(problem, k):
    assert ferrers.solve(NOISE, problem, k, progress=until_bounded).lower_bound > 0


def test_a_run_without_time_to_search_says_so(monkeypatch):
    monkeypatch.setattr(solver, "SET_UP_SECONDS", 1.0)
    result = ferrers.solve(NOISE, "obmf", 12)
    assert (result.cost, result.lower_bound) == (NOISE.sum(), 0)
    assert "time ran out before any search" in result.notes[0]
    assert ferrers.solve(np.ones((3, 3)), "c1p", time_limit=0).notes == ()


def test_a_huge_matrix_is_not_copied_by_presolve(monkeypatch):
    expected = ferrers.solve(twins := NOISE[:8, :8].repeat(2, 0), "c1p").cost
    monkeypatch.setattr(presolve, "HUGE_CELLS", 100)
    monkeypatch.setattr(presolve, "shrink", None)
    assert ferrers.solve(twins, "c1p").cost == expected


def test_without_or_tools(monkeypatch):
    values = NOISE[:9, :9]
    expected = ferrers.solve(values, "ordinal2", method="cpsat").cost
    monkeypatch.setattr(cpsat, "find_spec", lambda name: None)
    assert ferrers.solve(values, "ordinal2").lower_bound == expected
    with pytest.raises(ferrers.InputError, match="OR-Tools"):
        ferrers.solve(values, "ordinal2", method="cpsat")
