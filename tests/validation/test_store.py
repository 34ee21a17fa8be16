import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import pytest

import ferrers
from ferrers.core.instance import Question
from ferrers.validation.store import Store

MATRIX = np.array([[1, 0], [0, 1]])


def query(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def test_an_optimum_is_found_only_under_its_own_question(tmp_path):
    questions = [
        Question.of(MATRIX, "nested"),
        Question.of(MATRIX, "c1p"),
        Question.of(MATRIX.reshape(1, 4), "nested"),
        Question.of([[1, None], [0, 1]], "nested"),
        Question.of(MATRIX, "obmf", 1),
        Question.of(MATRIX, "obmf", 10**30),
        Question.of(MATRIX, "nested", flips="add"),
        Question.of(MATRIX, "nested", one_weight=0.1),
        Question.of(MATRIX, "nested", weights=np.full((2, 2), 2)),
        Question.of(MATRIX, "nested", weights=[[1, 2], [3, 4]]),
    ]
    with closing(Store(tmp_path / "s")) as store:
        for number, question in enumerate(questions):
            assert store.get(question) is None
            store.add(question, number)
    with closing(Store(tmp_path / "s")) as store:
        assert list(map(store.get, questions)) == list(range(len(questions)))
        assert store.get(Question.of(MATRIX, "nested", weights=[[0.1, 1], [1, 0.1]])) == 7


def test_the_rows_of_format_1_stay_as_they_are(tmp_path):
    with closing(Store(tmp_path / "s")) as store:
        store.add(Question.of(MATRIX, "obmf", 1, one_weight=0.5), 1)
    assert query(tmp_path / "s", "SELECT * FROM optima")[0][:6] == (
        *("obmf", "1"),
        "sha256:267701aeaa951ad3b1efb16bc4380c80b3f89b5b47c0c94e0964260a981b846d",
        "both",
        "1/2*sha256:4ff8ce1dd9258ef46321f9fb12e38f4efed2eb402d51db622746dd58b3c91c9a",
        "1/2",
    )


def test_other_files_are_refused_untouched(tmp_path):
    query(tmp_path / "other", "CREATE TABLE notes (text)")
    Store(tmp_path / "newer").close()
    query(tmp_path / "newer", "PRAGMA user_version = 2")
    (tmp_path / "text").write_text("some notes\n" * 20)
    for name, message in {
        "other": "not a store",
        "newer": "format 2",
        "text": "cannot use",
    }.items():
        before = (tmp_path / name).read_bytes()
        with pytest.raises(ferrers.InputError, match=message):
            Store(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before


def test_a_stored_optimum_that_is_beaten_stops_the_run(tmp_path):
    options = {"method": "auto", "count": 1, "store": tmp_path / "s", "workers": 1}
    ferrers.validate("nested", **options)
    query(tmp_path / "s", "UPDATE optima SET optimum = '99'")
    with pytest.raises(ferrers.CheckError, match="the store is damaged"):
        ferrers.validate("nested", **options)


STALLS_ON_THE_FIRST = """
import time, ferrers

def stall(matrix):
    time.sleep(300 if len(matrix) == 3 else 0)
    return {"column_order": range(matrix.shape[1])}

options = {"sizes": range(3, 9), "noise": 0.1, "count": 6}
ferrers.validate("c1p", stall, time_limit=None, store="s", workers=2, **options)
"""


def test_a_killed_run_loses_no_finished_solve(tmp_path):
    Store(tmp_path / "s").close()
    with subprocess.Popen([sys.executable, "-c", STALLS_ON_THE_FIRST], cwd=tmp_path) as run:
        deadline = time.monotonic() + 100
        while len(query(tmp_path / "s", "SELECT 1 FROM optima")) < 5:
            if run.poll() is not None or time.monotonic() > deadline:
                break
            time.sleep(0.05)
        run.kill()
    options = {"sizes": range(3, 9), "noise": 0.1, "count": 6, "workers": 1}
    report = ferrers.validate("c1p", "auto", store=tmp_path / "s", **options)
    assert (report.reused, report.proved, report.hits) == (5, 6, 6)
