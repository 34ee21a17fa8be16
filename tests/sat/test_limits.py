"""Time limits, size limits and the child process."""

import os
import subprocess
import sys
import threading
import time

import numpy as np
import psutil
import pytest

import ferrers
from ferrers.core.errors import TooLargeError
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.exact.sat import cores, cpsat, maxsat, size
from ferrers.workers.stopping import in_child

from support.enumeration import optimum

BACK_ENDS = ["maxsat", "cpsat", "maxsat-textbook"]


def noise(rows, columns):
    return np.random.default_rng(1).integers(0, 2, (rows, columns))


def crash(search):
    search.prove(1)
    os._exit(3)


def run_out_of_memory(search):
    raise MemoryError


def workers(process):
    return [c for c in process.children() if "ferrers.workers" in " ".join(c.cmdline())]


@pytest.mark.parametrize(
    ("back_end", "size"), [(cores, "SMALL_CLAUSES"), (cpsat, "_SMALL_CLAUSES")]
)
def test_a_child_process_reports_the_optimum(back_end, size, monkeypatch):
    monkeypatch.setattr(back_end, size, 0)
    search = Search(Question.of(np.eye(4), "nested").instance())
    back_end.prove(search)
    assert search.cost == search.bound == optimum("nested", np.eye(4))
    assert not workers(psutil.Process())


@pytest.mark.parametrize(
    ("engine", "bound", "note"), [(crash, 1, "status 3"), (run_out_of_memory, 0, "MemoryError")]
)
def test_a_failed_child_proves_nothing_more(engine, bound, note):
    search = Search(Question.of(np.eye(4), "nested").instance())
    in_child(search, engine)
    assert (search.best, search.bound) == (None, bound)
    assert note in search.notes[0]


@pytest.mark.parametrize("method", BACK_ENDS)
@pytest.mark.parametrize("shape", [(42, 14), (50, 50)])
def test_a_time_limit_leaves_an_answer_and_nothing_running(method, shape):
    threads = threading.active_count()
    result = ferrers.solve(noise(*shape), "c1p", method=method, time_limit=0.3)
    assert result.status == "feasible"
    assert threading.active_count() == threads
    assert not workers(psutil.Process())


def test_a_bound_at_the_time_limit_is_true():
    values = noise(9, 9)
    best = ferrers.solve(values, "c1p", method="maxsat")
    assert best.status == "optimal"
    for seconds in (0.002, 0.005, 0.01, 0.02, 0.05):
        for engine in (maxsat.prove, maxsat.solve_textbook, cpsat.prove):
            search = Search(Question.of(values, "c1p").instance(), seconds=seconds)
            engine(search)
            assert search.bound <= best.cost


@pytest.mark.parametrize("method", BACK_ENDS)
def test_a_model_too_large_is_refused(method):
    with pytest.raises(TooLargeError, match="auto or anneal"):
        ferrers.solve(noise(400, 400), "banded", method=method)


@pytest.mark.parametrize("method", ["maxsat", "cpsat"])
@pytest.mark.parametrize("problem", ["obmf", "cobmf-sym", "k-nested"])
def test_a_huge_k_needs_no_model(problem, method):
    values = noise(150, 150)
    assert ferrers.solve(values | values.T, problem, 10**9, method=method).cost == 0


def test_the_child_ends_with_a_killed_parent():
    script = (
        "import ferrers, numpy\n"
        "values = numpy.random.default_rng(0).integers(0, 2, (70, 70))\n"
        "def progress(seconds, cost, bound): bound and print(flush=True)\n"
        "ferrers.solve(values, 'c1p', method='maxsat', progress=progress, threads=2)\n"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        (child,) = workers(psutil.Process(parent.pid))
        parent.kill()
    # An orphan stays a zombie where no init process reaps it.
    for _ in range(1000):
        try:
            if child.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.02)
    child.kill()
    pytest.fail("the child outlived its parent")


def test_a_small_maxsat_solve_loads_no_heavy_library():
    script = (
        "import ferrers, sys\n"
        "ferrers.solve([[1, 1, 0], [0, 1, 1], [1, 0, 1]], 'c1p', method='maxsat')\n"
        "assert not {'ortools', 'pandas'} & set(sys.modules)\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(("problem", "k"), [("obmf", 3), ("sc1p", None)])
def test_orders_too_large_for_an_exact_fit_still_get_a_good_one(problem, k, monkeypatch):
    monkeypatch.setattr(size, "_MEMORY", 1000)
    values = np.kron(np.eye(3), np.ones((30, 30)))
    values[5, 70] = 1
    result = ferrers.score(values, problem, k)
    assert (result.cost, result.details["order_bound"]) == (1, 0)
    assert "too large" in result.notes[0]


def test_the_bound_for_fixed_orders_is_no_bound_for_free_ones():
    result = ferrers.score([[1, 0, 1], [1, 0, 1]], "obmf", 1)
    assert (result.cost, result.details["order_bound"], result.lower_bound) == (2, 2, 0)
