"""Checkpoints, clusters, and the schedule's independence of the time limit."""

import json
import signal
import subprocess
import sys
import time
import zipfile

import numpy as np
import pytest

import ferrers
from ferrers.core.archive import read_archive
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.exact import checkpoint, dealing
from ferrers.exact.bnb import dolls, insertion
from ferrers.exact.flows import dives
from ferrers.exact.subsets import solver as subsets

UNAIDED = {"unaided": True}


def noise(rows, columns, seed=0):
    return np.random.default_rng(seed).random((rows, columns)) < 0.4


def stop_every(patch, owner, name, calls):
    """Make each solve stop after this many calls of a method, as if its time were up."""
    real, counted, searches = getattr(owner, name), [0], []
    init = Search.__init__

    def noting(self, *given, **named):
        init(self, *given, **named)
        if named.get("options") is not None and "iterations" in named:
            searches.append(self)

    def counting(*given):
        found = real(*given)
        counted[0] += 1
        if counted[0] % calls == 0:
            searches[-1].stop()
        return found

    patch.setattr(Search, "__init__", noting)
    patch.setattr(owner, name, counting)
    return counted


@pytest.mark.parametrize("proof", [False, True])
@pytest.mark.parametrize(
    ("method", "problem", "k", "values", "step", "calls"),
    [
        ("bnb", "c1p", None, noise(20, 14), (dolls, "_descend"), 12),
        ("bnb", "obmf", 3, noise(14, 13), (dolls, "_descend"), 12),
        ("bnb", "banded", None, np.kron(np.eye(2), noise(12, 9)), (dolls, "_descend"), 12),
        ("subsets", "nested", None, noise(30, 12), (subsets.Subsets, "_explore"), 30),
        ("flows", "nested", None, noise(11, 11), (dives.Diver, "_branch"), 12),
    ],
    ids=["c1p", "obmf", "parts", "subsets", "flows"],
)
def test_a_proof_made_in_slices(method, problem, k, values, step, calls, proof, tmp_path):
    expected = ferrers.solve(values, problem, k).cost
    files = {"checkpoint": tmp_path / "c", "proof": tmp_path / "p" if proof else None}
    results = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dolls, "_LOCAL_BATCH", 200_000)
        stop_every(patch, *step, calls)
        while not results or results[-1].status != "optimal":
            assert len(results) < 200
            threads = 1 + len(results) % 3
            results.append(
                ferrers.solve(
                    values, problem, k, method=method, options=UNAIDED, threads=threads, **files
                )
            )
            if proof:
                assert ferrers.check(values, results[-1], files["proof"]) == results[-1].lower_bound
    assert len(results) > 1
    assert results[-1].cost == expected
    assert sorted(r.lower_bound for r in results) == [r.lower_bound for r in results]
    assert sorted((r.cost for r in results), reverse=True) == [r.cost for r in results]


def test_a_finished_checkpoint_answers_at_once_and_can_still_give_a_proof(tmp_path):
    values = noise(18, 12)
    first = ferrers.solve(values, "c1p", checkpoint=tmp_path / "c")
    again = ferrers.solve(values, "c1p", checkpoint=tmp_path / "c", time_limit=0)
    assert (again.cost, again.status) == (first.cost, "optimal")
    proved = ferrers.solve(values, "c1p", checkpoint=tmp_path / "c", proof=tmp_path / "p")
    assert ferrers.check(values, proved, tmp_path / "p") == first.cost


@pytest.mark.parametrize("problem", ["k-nested", "ordinal2", "cobmf-sym", "bmf"])
def test_every_kind_of_witness_is_kept(problem, tmp_path):
    values, k = noise(40, 40) & noise(40, 40).T, None if problem == "ordinal2" else 3
    first = ferrers.solve(values, problem, k, checkpoint=tmp_path / "c", time_limit=0.2)
    again = ferrers.solve(values, problem, k, checkpoint=tmp_path / "c", time_limit=0)
    assert (again.cost, again.lower_bound) == (first.cost, first.lower_bound)
    ferrers.solve(values, problem, k, checkpoint=tmp_path / "c", time_limit=0.1)


def test_a_file_that_does_not_suit_is_refused_and_left(command, tmp_path):
    path = tmp_path / "run.ckpt"
    assert command("solve", "nested", "southern-women", "--checkpoint", path)[0] == 0
    whole = path.read_bytes()
    assert zipfile.ZipFile(path).namelist()[0] == "checkpoint.json"
    flipped = whole[:80] + bytes([whole[80] ^ 4]) + whole[81:]
    for contents, problem, words in (
        (whole, "c1p", "its problem is nested"),
        (whole[:-30], "nested", "not a whole checkpoint"),
        (flipped, "nested", "not a whole checkpoint"),
        (b"my notes", "nested", "not a whole checkpoint"),
    ):
        path.write_bytes(contents)
        status, _, err = command("solve", problem, "southern-women", "--checkpoint", path)
        assert status == 2
        assert words in err
        assert path.name in err
        assert path.read_bytes() == contents


def test_two_runs_cannot_share_a_checkpoint(tmp_path):
    with (
        checkpoint.opened(tmp_path / "c", Question.of(noise(5, 5), "c1p")),
        pytest.raises(ferrers.InputError, match="in use by another run"),
    ):
        ferrers.solve(noise(5, 5), "c1p", checkpoint=tmp_path / "c")


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never came about")


@pytest.mark.skipif(sys.platform == "win32", reason="signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_killed_run_leaves_its_work(name, tmp_path):
    values, path = noise(40, 30), tmp_path / "c"
    ferrers.write(values, tmp_path / "m.csv")
    script = (
        "import ferrers.exact.checkpoint as c, ferrers.cli.main as m; c.INTERVAL = 0.1; m.main()"
    )
    words = ["solve", "c1p", tmp_path / "m.csv", "--checkpoint", path, "--json"]
    with subprocess.Popen([sys.executable, "-c", script, *words], stdout=subprocess.PIPE) as run:
        wait_for(
            lambda: path.exists() and read_archive(path, "checkpoint.json", 1)["whole"]["bound"]
        )
        run.send_signal(getattr(signal, name))
        out = run.stdout.read()
    resumed = ferrers.solve(values, "c1p", checkpoint=path, time_limit=0)
    assert 0 < resumed.lower_bound < resumed.cost < values.sum()
    if name == "SIGTERM":
        assert run.returncode == 130
        assert json.loads(out)["lower_bound"] == resumed.lower_bound


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as running:
        yield running


@pytest.fixture
def eager_dealing(monkeypatch):
    monkeypatch.setattr(insertion, "SMALL_BATCH", 1000)
    monkeypatch.setattr(dolls, "_REMOTE_BATCH", 4_000_000)


@pytest.mark.usefixtures("eager_dealing")
@pytest.mark.parametrize(
    ("method", "problem", "values"),
    [("bnb", "c1p", noise(20, 14)), ("flows", "nested", noise(15, 15))],
    ids=["bnb", "flows"],
)
def test_a_cluster_shares_the_search(method, problem, values, cluster, tmp_path):
    files = {"proof": tmp_path / "p", "checkpoint": tmp_path / "c"}
    result = ferrers.solve(
        values,
        problem,
        method=method,
        options=UNAIDED,
        scheduler=cluster.scheduler_address,
        **files,
    )
    assert result.details["remote_batches"] > 0
    assert ferrers.check(values, result, files["proof"]) == result.cost


@pytest.mark.usefixtures("eager_dealing")
def test_no_subtree_is_lost_with_a_worker(cluster, tmp_path, monkeypatch):
    import psutil

    values, calls = noise(20, 14, seed=1), []
    call = dealing._Dealer._call

    def with_a_killing(self, function, *arguments):
        calls.append(function)
        if len(calls) == 4:
            psutil.Process(next(iter(cluster.workers.values())).pid).kill()
        if len(calls) % 5 == 0:
            raise dealing._LostError
        return call(self, function, *arguments)

    monkeypatch.setattr(dealing._Dealer, "_call", with_a_killing)
    address, proof = cluster.scheduler_address, tmp_path / "p"
    result = ferrers.solve(
        values, "c1p", method="bnb", options=UNAIDED, scheduler=address, proof=proof
    )
    assert len(calls) > 5
    assert ferrers.check(values, result, proof) == result.cost == ferrers.solve(values, "c1p").cost


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"method": "anneal", "checkpoint": "c"}, "cannot keep a checkpoint"),
        ({"method": "maxsat", "scheduler": "tcp://127.0.0.1:1"}, "cannot use a cluster"),
        ({"k": "1-3", "checkpoint": "c"}, "give one k"),
        ({"proof": "c", "checkpoint": "c"}, "cannot both be"),
    ],
)
def test_what_cannot_be_done_is_refused(keywords, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ferrers.InputError, match=words):
        ferrers.solve(noise(5, 5), "obmf", **{"k": 2} | keywords)


def test_an_unfinished_result_says_how_long_a_proof_needs():
    def progress(seconds, cost, bound, needed):
        if needed:
            raise KeyboardInterrupt

    result = ferrers.solve(noise(40, 24), "c1p", progress=progress)
    assert result.details["seconds_needed"] >= 10
    assert "a proof needs" in str(result)


def test_without_a_limit_every_part_gets_its_turn():
    def progress(seconds, cost, bound):
        if bound > alone.cost:  # More than the first part could ever show.
            raise KeyboardInterrupt

    hard = noise(60, 40)
    alone = ferrers.solve(hard, "c1p", method="anneal", iterations=200)
    values = np.kron(np.eye(3), hard)
    assert ferrers.solve(values, "c1p", time_limit=None, threads=1, progress=progress).interrupted


@pytest.mark.parametrize("weight", ["1/3", "2/3", "1/7", 0.1])
def test_decide_accepts_the_cost_that_solve_reports(weight):
    arguments = {"matrix": np.eye(2), "problem": "nested", "one_weight": weight}
    cost = ferrers.solve(**arguments).cost
    assert ferrers.decide(**arguments, threshold=cost).answer
    assert not ferrers.decide(**arguments, threshold=cost * (1 - 1e-12)).answer
