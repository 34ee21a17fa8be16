import ctypes
import importlib.util
import os
import signal
import subprocess
import sys
from contextlib import closing, suppress
from unittest.mock import MagicMock

import psutil
import pytest

from ferrers.workers import system
from ferrers.workers.child import Child
from ferrers.workers.loading import Code, failure
from ferrers.workers.packing import dumps, pack
from ferrers.workers.serving import tell


def chatter(number):
    os.write(1, b"noise from C")
    tell(sys.stdin.read())
    return number + 1


def test_nothing_that_is_printed_or_read_disturbs_the_messages(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with closing(Child(pack(chatter))) as child:
        child.send(dumps(1))
        assert [child.receive(60), child.receive(60)] == [(None, ""), (True, 2)]


def start_a_sleeper(_):
    return subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(99)"]).pid


def test_closing_a_child_ends_what_it_started():
    with closing(Child(pack(start_a_sleeper))) as child:
        child.send(dumps(None))
        sleeper = psutil.Process(child.receive(60)[1])
    with suppress(psutil.NoSuchProcess):
        for _ in range(1000):
            if sleeper.status() == psutil.STATUS_ZOMBIE:  # Where no init process reaps it.
                return
            psutil.wait_procs([sleeper], 0.02)
        sleeper.kill()
        pytest.fail("the child's own process outlived it")


def test_on_windows_a_group_is_a_job_that_dies_with_its_handle(monkeypatch):
    kernel, start = MagicMock(), MagicMock()
    kernel.CreateJobObjectW.return_value, kernel.OpenProcess.return_value = 11, 12
    spec = importlib.util.spec_from_file_location("windows", system.__file__)
    windows = importlib.util.module_from_spec(spec)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(ctypes, "WinDLL", lambda name: kernel, raising=False)
        patch.setattr(signal, "SIGBREAK", 21, raising=False)
        patch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
        patch.setattr(subprocess, "Popen", start)
        spec.loader.exec_module(windows)
        windows.Group(["python"]).close()
    start.assert_called_once_with(["python"], creationflags=512)
    _, kind, limits, size = kernel.SetInformationJobObject.call_args.args
    assert (kind, bytes(limits)[16:20], size) == (9, b"\0\x20\0\0", 144)
    assert [handle.value for handle in kernel.AssignProcessToJobObject.call_args.args] == [11, 12]
    assert [call.args[0].value for call in kernel.CloseHandle.call_args_list] == [12, 11]


def test_commands_are_split_as_each_system_would():
    line = r'"C:\Program Files\R\Rscript.exe" C:\Users\O' + r"'Neil\fit.R {} #1"
    words = [r"C:\Program Files\R\Rscript.exe", r"C:\Users\O'Neil\fit.R", "{}", "#1"]
    assert system.split_command(line, windows=True) == words
    assert system.split_command(r"a\ b 'c d' #1", windows=False) == ["a b", "c d", "#1"]


def test_a_users_file_hides_no_module_and_its_errors_name_the_line(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "near_by.py").write_text("ZERO = 0")
    (tmp_path / "wave.py").write_text("from near_by import ZERO\ndef f():\n    return 1 / ZERO")
    code = Code.at(str(tmp_path / "wave.py"))
    (tmp_path / "wave.py").rename(tmp_path / "moved.txt")
    with pytest.raises(ZeroDivisionError) as caught:
        code.load().f()
    assert failure(caught.value) == "ZeroDivisionError: division by zero (wave.py, line 3)"
    assert not hasattr(importlib.import_module("wave"), "f")
