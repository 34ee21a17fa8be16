import numpy as np
import pytest

import ferrers
from ferrers.exact.auto import solver as auto

VALUES = np.random.default_rng(3).random((8, 8)) < 0.45


@pytest.mark.parametrize(
    ("problem", "method"),
    [("nested", "auto"), ("c1p", "auto"), ("banded", "maxsat"), ("sc1p", "auto")],
)
def test_another_engine_confirms_the_optimum(problem, method):
    result = ferrers.solve(VALUES, problem, method=method, cross_check=True)
    second = result.details["cross_check"]
    assert second["outcome"] == "confirmed"
    assert second["engines"]
    assert result.details.get("proved_by") or method != "auto"
    assert not set(second["engines"]) & {method, *result.details.get("proved_by", ())}


def test_a_false_proof_is_caught(monkeypatch):
    def too_sure(search):
        search.offer(search.instance.uniform())
        search.prove(search.cost)

    monkeypatch.setattr(auto, "solve", too_sure)
    with pytest.raises(ferrers.CheckError, match="a second engine put it between"):
        ferrers.solve(VALUES, "c1p", cross_check=True)


def test_there_is_nothing_to_confirm_without_a_proof():
    result = ferrers.solve(VALUES, "c1p", method="anneal", cross_check=True)
    assert result.details["cross_check"]["outcome"] == "skipped"
