"""Every engine's bound is certified, for every problem and cost model."""

import json
import sys

import dratify
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers.api.check import certify
from ferrers.proofs import clauses

from support import by_items
from support.enumeration import optimum
from support.proofs import ENGINES, FINISHING, proved_by, read_proof
from support.strategies import PROBLEMS, generators, questions

NOISE = np.random.default_rng(0).random((14, 11)) < 0.45
FEW = settings(max_examples=max(3, settings().max_examples // 10))


@pytest.mark.parametrize(("name", "problem"), [(n, p) for n in ENGINES for p in ENGINES[n][0]])
@settings(max_examples=settings().max_examples // 5)
@given(rng=generators())
def test_each_engine_alone(name, problem, rng, tmp_path):
    arguments, question, search = proved_by(name, rng, tmp_path / "proof.zip", problem)
    assert certify(question, tmp_path / "proof.zip", None, threads=2) == search.bound
    assert question.costs.number(search.bound) <= by_items.optimum(**arguments)
    assert search.closed or name not in FINISHING


@pytest.mark.parametrize("method", ["auto", "maxsat"])
@pytest.mark.parametrize("problem", PROBLEMS)
@FEW
@given(data=st.data())
def test_each_problem_through_the_interface(method, problem, data, tmp_path):
    question, proof = data.draw(questions(problem, ((4, 4),))), tmp_path / "proof.zip"
    result = ferrers.solve(**question, method=method, proof=proof)
    assert ferrers.check(question["matrix"], result, proof=proof) == optimum(**question)


@pytest.mark.parametrize(
    ("problem", "k", "method"),
    [
        *[(problem, k, "bnb") for problem in ("obmf-sym", "cobmf-sym") for k in (1, 2, 3)],
        *[(problem, k, "bnb") for problem in ("obmf", "cobmf", "bmf") for k in (4, 5)],
        ("obmf-sym", 2, "maxsat"),
        ("ordinal2", None, "maxsat"),
    ],
)
def test_larger_tilings(problem, k, method, tmp_path):
    size = 7 if method == "maxsat" else 9
    half = np.triu(np.random.default_rng(k).random((size, size)) < 0.5) if k else np.eye(size) > 0
    result = ferrers.solve(half | half.T, problem, k, method=method, proof=tmp_path / "p")
    assert ferrers.check(half | half.T, result, proof=tmp_path / "p") == result.cost > 0


def test_presolve_and_parts_are_covered(tmp_path):
    values = np.kron(np.eye(2), np.kron(NOISE[:7, :6], np.ones((2, 1))))
    result = ferrers.solve(values, "banded", one_weight="2/3", proof=tmp_path / "p")
    assert ferrers.check(values, result, proof=tmp_path / "p") == result.cost
    step = read_proof(tmp_path / "p")["step"]
    assert (step["rule"], step["step"]["rule"]) == ("twins", "sum")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_bound_at_the_time_limit_is_certified(problem, tmp_path):
    half = np.random.default_rng(1).random((50, 50)) < 0.2
    values, k = half | half.T, 3 if "bmf" in problem or problem == "k-nested" else None
    result = ferrers.solve(values, problem, k, time_limit=0.25, proof=tmp_path / "p")
    assert ferrers.check(values, result, proof=tmp_path / "p") == result.lower_bound < result.cost


def test_a_proof_serves_any_result_for_its_question(tmp_path):
    best = ferrers.solve(NOISE, "c1p", proof=tmp_path / "p")
    other = ferrers.solve(NOISE, "c1p", method="barycentric")
    assert ferrers.check(NOISE, other, proof=tmp_path / "p") == best.cost < other.cost


def test_a_no_of_decide_is_certified(tmp_path):
    values = np.eye(12)
    assert not ferrers.decide(values, "obmf", 0, 11, proof=tmp_path / "p")
    result = ferrers.solve(values, "obmf", 11, method="greedy")
    assert ferrers.check(values, result, proof=tmp_path / "p") == 1


@pytest.mark.parametrize("method", ["cpsat", "maxsat-textbook", "anneal"])
def test_a_method_that_cannot_certify_says_which_can(method, tmp_path):
    with pytest.raises(ferrers.InputError, match=r"cannot write a proof.*auto, bnb, maxsat"):
        ferrers.solve(NOISE, "c1p", method=method, proof=tmp_path / "p")
    assert not (tmp_path / "p").exists()


@pytest.fixture
def solved(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ferrers.write(NOISE[:8, :8], "m.csv")
    assert (
        command("solve", "c1p", "m.csv", "--method", "maxsat", "--proof", "p", "-o", "r.json")[0]
        == 0
    )


@pytest.mark.usefixtures("solved")
def test_the_command(command, tmp_path):
    status, out, _ = command("check", "m.csv", "r.json", "--proof", "p", "--unpack", "clauses")
    assert status == 0
    assert "certified optimal" in out
    formula = dratify.parse_dimacs((tmp_path / "clauses" / "cores-0.cnf").read_text(), strict=True)
    assert dratify.check_proof(formula, (tmp_path / "clauses" / "cores-0.drat").read_text()).ok
    command("solve", "c1p", "m.csv", "--method", "barycentric", "-o", "poor.json")
    answer = json.loads(command("check", "m.csv", "poor.json", "--proof", "p", "--json")[1])
    assert 0 < answer["certified_bound"] < answer["cost"]
    assert not answer["certified_optimal"]


@pytest.mark.usefixtures("solved")
def test_an_unfinished_check_accepts_nothing(command):
    status, out, err = command("check", "m.csv", "r.json", "--proof", "p", "--time-limit", 0)
    assert (status, out) == (1, "")
    assert "time ran out" in err


@pytest.mark.usefixtures("solved")
def test_clauses_need_their_extra(command, monkeypatch):
    monkeypatch.setattr(clauses, "find_spec", lambda name: None)
    status, _, err = command("check", "m.csv", "r.json", "--proof", "p")
    assert status == 2
    assert "ferrers[proofs]" in " ".join(err.split())


def test_ctrl_c_accepts_nothing(tmp_path, monkeypatch):
    from ferrers.proofs import checker

    def interrupt(seconds, step):
        raise KeyboardInterrupt

    def endless(subject, step):
        while not subject.clock.stopped:
            sys.getswitchinterval()
        return 10**6

    result = ferrers.solve(NOISE, "c1p", proof=tmp_path / "p")
    monkeypatch.setitem(checker.RULES, "dolls", endless)
    with pytest.raises(KeyboardInterrupt):
        ferrers.check(NOISE, result, proof=tmp_path / "p", progress=interrupt)


def test_verify_and_validate_count_only_what_has_passed(monkeypatch):
    from ferrers.proofs import checker

    runs = {"store": False, "workers": 1, "count": 6, "method": "greedy-nested", "shrink_limit": 0}
    report = ferrers.verify("hampath-c1p", 4, certify=True, workers=1)
    assert (report.status, report.certified, report.no) == ("verified", True, 9)
    assert ferrers.validate("nested", certify=True, **runs).proved == 6
    monkeypatch.setattr(checker, "bound", lambda subject, step: 0)
    with pytest.raises(ferrers.CheckError, match="the proof claims"):
        ferrers.verify("hampath-c1p", 4, certify=True, workers=1)
    with pytest.raises(ferrers.CheckError, match="the proof claims"):
        ferrers.validate("nested", certify=True, **runs)
