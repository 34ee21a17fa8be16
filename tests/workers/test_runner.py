import itertools
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import closing

import psutil
import pytest

from ferrers.core.errors import InputError
from ferrers.workers.child import WorkerDiedError
from ferrers.workers.runner import run_tasks


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before


def square(number):
    print("noise on standard output")
    time.sleep(0.2 if number == 0 else 0)
    return number * number


@pytest.mark.parametrize("workers", [1, 2])
def test_values_come_in_task_order(workers):
    calls, finished = [], []
    values = run_tasks(
        square,
        range(30),
        workers=workers,
        progress=lambda *call: calls.append(call),
        on_finish=finished.append,
    )
    assert list(values) == sorted(finished) == [n * n for n in range(30)]
    assert calls == [(done, 30) for done in range(1, 31)]


def test_endless_tasks_are_drawn_lazily():
    tasks = itertools.count()
    with closing(run_tasks(square, tasks, workers=2)) as values:
        assert list(itertools.islice(values, 3)) == [0, 1, 4]
    assert next(tasks) < 600


def test_a_value_is_announced_while_an_earlier_task_still_runs(tmp_path):
    gate = tmp_path / "gate"

    def wait_for_the_second(number):
        while number == 0 and not gate.exists():
            time.sleep(0.01)
        return number

    values = run_tasks(wait_for_the_second, [0, 1], workers=2, on_finish=lambda _: gate.touch())
    assert list(values) == [0, 1]


def test_a_dead_workers_task_runs_again(tmp_path):
    def die_once(number):
        if number == 3 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return number

    assert list(run_tasks(die_once, range(8), workers=2)) == list(range(8))
    assert (tmp_path / "died").exists()


def test_a_task_that_always_kills_its_worker_is_named():
    with pytest.raises(WorkerDiedError, match=r"task 1 ended 3 workers.*status 7"):
        list(run_tasks(lambda n: os._exit(7) if n else n, [0, 1], workers=2))


def test_an_exception_is_raised_in_its_turn():
    values = run_tasks(lambda n: 6 // n, [3, 2, 0, 1], workers=2)
    assert [next(values), next(values)] == [2, 3]
    with pytest.raises(ZeroDivisionError):
        next(values)


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="workers"):
        run_tasks(abs, [1], workers=0)
    lock = threading.Lock()
    with pytest.raises(InputError, match="cannot be sent"):
        list(run_tasks(lambda n: lock.locked(), [1, 2], workers=2))


SCRIPT = """
import os, pathlib, re
from ferrers.workers.runner import run_tasks

def hang(task):
    pathlib.Path(f"{os.getpid()}.pid").touch()
    re.match("(a*)*b", "a" * 99) if task else sum(range(10**15))

list(run_tasks(hang, [0, 1], workers=2))
"""


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_busy_workers_end_with_a_script_that_has_no_main_guard(tmp_path, number):
    (tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, "script.py"],
        cwd=tmp_path,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as script:
        while len(pids := [int(path.stem) for path in tmp_path.glob("*.pid")]) < 2:
            assert script.poll() is None
            time.sleep(0.02)
        script.send_signal(number)
    deadline = time.monotonic() + 20
    while any(map(alive, pids)) and time.monotonic() < deadline:
        time.sleep(0.02)
    left = list(filter(alive, pids))
    for pid in left:
        os.kill(pid, signal.SIGKILL)
    assert not left
