"""A real Dask scheduler and its workers, all started here on the loopback address."""

import os
import shlex
import subprocess
import sys
import time
from contextlib import ExitStack, closing

import psutil
import pytest

import ferrers
from ferrers.workers import cluster as connecting
from ferrers.workers.runner import run_tasks

distributed = pytest.importorskip("distributed")

WORKER = """
import asyncio, sys
from distributed import Worker

async def main():
    options = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Worker(sys.argv[1], nthreads=1, silence_logs=50, **options) as worker:
        await worker.finished()

asyncio.run(main())
"""


def scheduler():
    return distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


def join(stack, local, folder):
    line = [sys.executable, "-c", WORKER, local.scheduler_address]
    worker = stack.enter_context(subprocess.Popen(line, cwd=folder))
    stack.callback(worker.kill)
    return worker


@pytest.fixture(scope="module")
def one_worker(tmp_path_factory):
    with ExitStack() as stack:
        local = stack.enter_context(scheduler())
        worker = join(stack, local, tmp_path_factory.mktemp("worker"))
        local.wait_for_workers(1, timeout=120)
        yield local, worker


@pytest.fixture
def address(one_worker):
    return one_worker[0].scheduler_address


@pytest.fixture
def cluster(one_worker, tmp_path):
    local, staying = one_worker
    with ExitStack() as stack:
        passing = join(stack, local, tmp_path)
        local.wait_for_workers(2, timeout=120)
        yield local, [passing, staying]


@pytest.fixture
def on_the_worker(address):
    """Run a statement there; the worker's version of ferrers is put back afterwards."""
    with distributed.Client(address, set_as_default=False) as client:

        def run(statement):
            client.run(exec, f"import sys; {statement}", {})

        run("import ferrers; sys.kept = ferrers")
        yield run
        run(f"sys.modules['ferrers'] = sys.kept; sys.kept.__version__ = {ferrers.__version__!r}")


def without_times(value):
    if isinstance(value, dict):
        return {key: without_times(v) for key, v in value.items() if "seconds" not in key}
    return list(map(without_times, value)) if isinstance(value, list) else value


def by_sums(matrix):
    time.sleep(0.01)
    return {"row_order": (-matrix.sum(1)).argsort(), "column_order": (-matrix.sum(0)).argsort()}


def test_the_numbers_equal_the_serial_run_although_a_worker_is_killed(cluster):
    local, workers = cluster
    options = {"method": "greedy-nested", "count": 40, "sizes": (5, 6), "store": False}
    options["smallest"] = False  # How far that search gets depends on the clock.

    def kill_one(done, total):
        if (done, total) == (10, 40):
            workers[0].kill()

    address = local.scheduler_address
    report = ferrers.validate("nested", by_sums, scheduler=address, progress=kill_one, **options)
    assert workers[0].poll() is not None
    assert not psutil.Process(workers[1].pid).children()
    serial = ferrers.validate("nested", by_sums, workers=1, **options)
    pooled = ferrers.validate("nested", by_sums, workers=2, **options)
    assert (serial.instances, serial.proved) == (40, 40)
    assert without_times(report.to_dict()) == without_times(serial.to_dict())
    assert without_times(pooled.to_dict()) == without_times(serial.to_dict())

    values = run_tasks(lambda n: 6 // n, [3, 0], scheduler=address)
    assert next(values) == 2
    with pytest.raises(ZeroDivisionError):
        next(values)


COMMANDS = [
    ("validate", "nested", "--method", "greedy-nested", "--count", 4),
    ("verify", "hampath-c1p", "--max-size", 3),
    ("significance", "southern-women", "--draws", 9),
]


@pytest.mark.parametrize(("measure", "null"), [("nodf", "swaps"), ("nested", "r1")])
def test_significance_on_a_cluster_equals_that_on_threads(address, measure, null):
    matrix = ferrers.generate("nested", rows=8, noise=0.2).matrix
    arguments = matrix, measure, null, 300 if measure == "nodf" else 9
    there = ferrers.significance(*arguments, scheduler=address)
    assert there.to_dict() == ferrers.significance(*arguments, threads=1).to_dict()


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_a_cluster_without_workers_is_reported(command, words, monkeypatch):
    monkeypatch.setenv("FERRERS_WORKER_WAIT", "0.1")
    with scheduler() as local:
        status, out, err = command(*words, "--scheduler", local.scheduler_address)
    assert (status, out) == (2, "")
    assert "has no workers" in err


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_a_worker_with_another_version_is_reported(command, words, address, on_the_worker):
    on_the_worker("sys.kept.__version__ = '0.0.1'")
    status, out, err = command(*words, "--scheduler", address)
    assert (status, out) == (2, "")
    assert "worker tcp://127.0.0.1" in err
    assert "has ferrers 0.0.1" in err


def test_a_worker_without_ferrers_is_reported(address, on_the_worker):
    on_the_worker("sys.modules['ferrers'] = None")
    with pytest.raises(ferrers.InputError, match="cannot import ferrers"):
        connecting.Cluster(address)


def test_a_worker_that_no_check_has_seen_yet_refuses_tasks(address, on_the_worker):
    with closing(connecting.Cluster(address)) as connection:
        assert connection.submit(abs, -1).result() == 1
        on_the_worker("sys.kept.__version__ = '0.0.1'")
        with pytest.raises(connecting.UnfitWorkerError, match=r"has ferrers 0\.0\.1"):
            connection.submit(abs, -2).result()


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--command", "./fit {}", "there is no program ./fit"),
        ("--command", f"{shlex.quote(sys.executable)} fit {{}}", "there is no file fit"),
        ("--heuristic", "only_here:fit", "No module named 'only_here'"),
    ],
    ids=["program", "script", "module"],
)
def test_a_worker_without_the_users_code_is_reported(
    command, address, tmp_path, monkeypatch, option, value, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fit").touch(0o700)
    (tmp_path / "only_here.py").write_text("def fit(matrix): pass")
    status, out, err = command("validate", "c1p", option, value, "--scheduler", address)
    assert (status, out) == (2, "")
    assert "on the Dask worker tcp://127.0.0.1" in err
    assert message in err


def test_the_loss_of_the_last_worker_is_told_and_then_ends_the_run(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(connecting, "_RETURN_SECONDS", 0)
    monkeypatch.setenv("FERRERS_WORKER_WAIT", "0")
    with ExitStack() as stack:
        local = stack.enter_context(scheduler())
        join(stack, local, tmp_path)
        local.wait_for_workers(1, timeout=120)
        with pytest.raises(ferrers.InputError, match="has no workers"):
            list(run_tasks(os._exit, [1], scheduler=local.scheduler_address))
    assert "no workers left" in caplog.text
