import csv
import json
from pathlib import Path

import openpyxl
import pytest

import ferrers
from ferrers.api.batch import for_each


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data/inner").mkdir(parents=True)
    Path("data/a.csv").write_text(",x,y\nr,1,0\ns,0,1\n")
    Path("data/b.csv").write_text(",x,y\nr,1,oops\ns,0,1\nt,1,1,1,1\n")
    Path("data/c.csv").write_text(",x,y\nr,1,1\ns,1,0\n")
    Path("data/.hidden").write_text("?")


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


@pytest.mark.parametrize(
    ("words", "column", "values"),
    [
        (["solve", "nested"], "cost", ["1", "", "0"]),
        (["measure"], "hamming", ["1", "", "0"]),
        (["recognize", "nested"], "answer", ["no", "", "yes"]),
    ],
)
def test_a_bad_file_costs_no_other_row(command, words, column, values):
    status, out, err = command(*words, "data", "--table", "all.csv")
    rows = rows_of("all.csv")
    assert (status, [row[column] for row in rows]) == (2, values)
    assert [(Path(row["file"]).stem, bool(row["error"])) for row in rows] == [
        ("a", False),
        ("b", True),
        ("c", False),
    ]
    assert "3/3" in err
    assert [line.split()[0] for line in out.splitlines()] == ["file", "a.csv", "b.csv", "c.csv"]


def test_several_files_as_json_and_as_a_workbook(command):
    Path("data/c.csv").rename("=c.csv")
    status, out, _ = command("solve", "c1p", "data/a.csv", "=c.csv", "--json", "--table", "t.xlsx")
    assert status == 0
    for answer in json.loads(out):
        ferrers.check(ferrers.read(answer["file"]), answer)
    cell = openpyxl.load_workbook("t.xlsx").active["A3"]
    assert (cell.value, cell.data_type) == ("=c.csv", "s")
    assert command("measure", "=c.csv", "--table", "t.csv")[0] == 0
    assert rows_of("t.csv")[0]["file"] == "'=c.csv"


def test_a_range_has_a_row_for_each_k(command):
    assert (
        command("solve", "obmf", "data/a.csv", "-k", "1-2", "--table", "t.csv", "-o", "r.json")[0]
        == 0
    )
    assert [(row["k"], row["cost"]) for row in rows_of("t.csv")] == [("1", "1"), ("2", "0")]
    assert command("check", "data/a.csv", "r.json")[0] == 0


@pytest.mark.parametrize("name", ["data/all.csv", "data/all.xlsx"])
def test_an_earlier_table_is_not_taken_for_an_input(name):
    for _ in range(2):
        assert len(for_each("data", lambda matrix: {}, table=name).entries) == 3


@pytest.mark.parametrize(
    ("words", "fault"),
    [
        (["obmf", "data"], "needs k"),
        (["c1p", "data", "--flips", "some"], "unknown kind of flips"),
        (["c1p", "data", "-o", "r.json"], "-o is for one input"),
        (["c1p", "data", "--table", "t.json"], "end the name in .csv"),
        (["c1p", "data", "--table", "data/a.csv"], "also an input"),
        (["c1p", "data/inner"], "no file to read"),
    ],
)
def test_bad_usage_is_refused_once(command, words, fault):
    status, out, err = command("solve", *words)
    assert (status, out, err.count(fault)) == (2, "", 1)
    assert Path("data/a.csv").read_text().startswith(",x,y")


def test_ctrl_c_keeps_the_finished_rows(command, monkeypatch):
    def read(file):
        if file.endswith("c.csv"):
            raise KeyboardInterrupt
        return ferrers.read(file)

    monkeypatch.setattr("ferrers.api.batch.read", read)
    status, _, err = command("solve", "nested", "data", "--table", "all.csv")
    assert (status, [row["cost"] for row in rows_of("all.csv")]) == (130, ["1", ""])
    assert "interrupted" in err


def test_python_gets_the_answers_and_the_table():
    batch = for_each("data", lambda m: ferrers.significance(m, draws=9), transpose=True)
    assert batch.entries[0].answer.draws == 9
    assert isinstance(batch.entries[1].error, ferrers.InputError)
    assert batch.to_frame()["p_value"].notna().tolist() == [True, False, True]


def test_each_null_model_has_its_row():
    batch = for_each("data/a.csv", lambda m: ferrers.significance(m, null=["r0", "r1"], draws=9))
    assert [row["null"] for row in batch.rows()] == ["r0", "r1"]


def test_a_fault_in_the_work_costs_one_row():
    rows = for_each(["data/a.csv", "data/c.csv"], lambda m: {"x": 1 // (m.ones - 2)}).rows()
    assert rows[0]["error"].startswith("ZeroDivisionError")
    assert rows[1]["x"] == 1
