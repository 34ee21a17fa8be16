import json
import os
import pty
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest

BIRDS = "site,wren,owl,=jay\nnorth,1,1,0\neast,0,1,1\nsouth,1,0,1\n"


@pytest.fixture
def birds(tmp_path):
    path = tmp_path / "birds.csv"
    path.write_text(BIRDS)
    return path


def test_the_default_output_is_for_people(command, birds):
    status, out, _ = command("solve", "c1p", birds, "--flips", "add")
    assert status == 0
    assert "cost         1 (1 added, 0 deleted)" in out
    assert "optimal" in out
    rows = [
        line.split()
        for line in out.splitlines()
        if line.split()[:1] in (["north"], ["east"], ["south"])
    ]
    assert sorted(mark for row in rows for mark in row[1:]) == sorted("######+..")


def test_a_saved_result_is_checked_with_its_own_cost_model(command, birds, tmp_path):
    saved, weights = tmp_path / "result.json", tmp_path / "weights.csv"
    weights.write_text("0.5,2,2\n2,2,2\n2,2,0.25\n")
    status, out, _ = command("solve", "c1p", birds, "--weights", weights, "--json", "-o", saved)
    assert (status, json.loads(out)["cost"]) == (0, 0.25)
    assert json.loads(out) == json.loads(saved.read_text())
    weights.unlink()
    assert json.loads(command("check", birds, saved, "--json")[1])["valid"]

    birds.write_text(BIRDS.replace("1,0,1", "1,1,1"))
    status, out, err = command("check", birds, saved, "--json")
    assert (status, json.loads(out)["valid"]) == (1, False)
    assert "another matrix" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "obmf", "BIRDS"], "needs k"),
        (["solve", "obmf", "BIRDS", "-k", "two"], "whole number"),
        (["solve", "band", "BIRDS"], "did you mean 'banded'"),
        (["solve", "c1p", "absent.csv"], "absent.csv"),
        (["solve", "c1p", "BIRDS", "--time-limit", "-3"], "time_limit"),
        (["solve", "c1p", "BIRDS", "--option", "x"], "NAME=VALUE"),
        (["solve", "c1p", "BIRDS", "-o", "absent/result.json"], "no folder"),
        (["solve", "c1p", "BIRDS", "-o", "BIRDS"], "also an input"),
        (["solve", "c1p", "BIRDS", "--colour"], "No such option"),
        (["check", "BIRDS", "BIRDS"], "not JSON"),
        (["slove"], "did you mean 'solve'"),
    ],
)
def test_bad_usage_exits_with_2(command, birds, arguments, message):
    status, out, err = command(*(birds if word == "BIRDS" else word for word in arguments))
    assert (status, out) == (2, "")
    assert message in err
    assert birds.read_text() == BIRDS


def test_methods_lists_what_serves_a_problem(command):
    listed = json.loads(command("methods", "sc1p", "--json")[1])
    names = [method["name"] for method in listed["methods"]]
    assert "maxsat" in names
    assert "flows" not in names
    assert "obmf -k K" in command("methods")[1]


def test_every_command_has_help(command):
    from ferrers.cli.main import COMMANDS

    for name in COMMANDS:
        status, out, _ = command(name, "--help")
        assert (status, out.split()[:3]) == (0, ["Usage:", "ferrers", name])


def test_a_small_solve_loads_no_heavy_library(birds):
    script = (
        "import sys; from ferrers.cli.main import run; run(['solve', 'nested', sys.argv[1]]);"
        "print({'ortools', 'scipy', 'matplotlib', 'networkx', 'rich', 'pysat'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, birds], capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "set()"


@pytest.mark.parametrize("method", ["auto", "maxsat", "cpsat", "bnb"])
def test_a_terminal_shows_progress_and_ctrl_c_gives_the_best_so_far(method, tmp_path):
    hard, saved = tmp_path / "hard.csv", tmp_path / "result.json"
    np.savetxt(hard, np.random.default_rng(0).random((40, 40)) < 0.4, "%d", ",")
    arguments = ["solve", "banded", hard, "--method", method, "--time-limit", "inf", "-o", saved]
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "ferrers", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"lower bound" not in shown:
            shown += os.read(screen, 1024)
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    os.close(screen)
    result = json.loads(saved.read_text())
    assert (result["interrupted"], result["status"]) == (True, "feasible")
    assert not any(child.is_running() for child in children)
