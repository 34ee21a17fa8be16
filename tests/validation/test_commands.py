import csv
import io
import json
import re
import shlex
import sys

import pytest

import ferrers
import ferrers.reductions

HEURISTICS = """
print("loading")

def as_given(matrix):
    return {"column_order": list(range(matrix.shape[1]))}
"""
PROGRAM = """
import json, sys
rows = [line.split(",") for line in open(sys.argv[1])]
if len(rows) == 3:
    sys.exit("three is too many")
print("thinking")
print(json.dumps({"column_order": list(range(len(rows[0])))}) if len(rows) < 3 else "oops")
"""
SMALL = ("--count", 8, "--size", "4,5", "--workers", 1)


@pytest.fixture(autouse=True)
def in_a_folder_with_heuristics(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(HEURISTICS)
    (tmp_path / "self.py").write_text("import ferrers\nferrers.validate('c1p', 'self.py:f')")
    (tmp_path / "my program.py").write_text(PROGRAM)


def test_one_heuristic_has_its_numbers_at_the_top_level(command):
    status, out, _ = command("validate", "c1p", "--heuristic", "mine.py:as_given", *SMALL, "--json")
    report = json.loads(out)
    assert (status, report["instances"], report["proved"], report["invalid"]) == (0, 8, 8, 0)
    assert report["hits"] == sum(group["hits"] for group in report["groups"]) < 8
    example = report["counterexample"]
    assert (example["matrix"], example["heuristic_cost"], example["optimum"]) == (["101"], 1, 0)


def test_a_program_is_run_without_a_shell(command, tmp_path):
    line = f"{shlex.quote(sys.executable)} -S 'my program.py' {{}} ; touch made"
    options = ("--size", "2x3,3x3,4x3", "--noise", 0.1, "--count", 3, "--workers", 1, "--json")
    report = json.loads(command("validate", "c1p", "--command", line, *options)[1])
    reasons = {entry["kind"]: entry["reason"] for entry in report["reasons"]}
    assert report["invalid"] == 2
    assert reasons["crashed"] == "the program exited with status 1: three is too many"
    assert "not JSON" in reasons["wrong"]
    assert not (tmp_path / "made").exists()


def test_every_form_is_written_and_names_stay_text(command, tmp_path):
    (tmp_path / "mine.py").rename(tmp_path / "=<b>$.py")
    status, out, err = command(
        *("validate", "c1p", "--heuristic", "=<b>$.py:as_given", "--method", "auto", *SMALL),
        *("--csv", "r.csv", "--html", "r.html", "-o", "r.json", "--min-hit-rate", 1),
    )
    assert status == 1
    assert "below 1" in err
    assert re.search(r"auto +8/8 +100%", out)
    saved = json.loads((tmp_path / "r.json").read_text())
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert len(rows) == 2 * (1 + 2 + 2 + 4)
    assert rows[0]["heuristic"] == "'=<b>$.py:as_given"
    assert int(rows[0]["hits"]) == saved["heuristics"][0]["hits"]
    page = (tmp_path / "r.html").read_text()
    assert page.count('src="data:image/svg+xml') == page.count("src=") == 4
    assert "=&lt;b&gt;$.py" in page
    assert not re.search("=<b>|<script|href=", page)


def test_the_table_and_figure_for_a_paper_carry_display_names(command, tmp_path):
    name = r"[_a] $x^2$ & 5% \b--{c}"
    status, _, _ = command(
        *("validate", "c1p", "--method", "auto", "--name", "Exact", "--method", "spectral"),
        *("--heuristic", "mine.py:as_given", "--name", name, *SMALL, "--shrink-limit", 0),
        *("--latex", "r.tex", "--plot", "r.svg", "--trials", "t.csv"),
    )
    assert status == 0
    table = (tmp_path / "r.tex").read_text()
    assert "\n" + r"Exact & 8/8 & 100\% &" in table
    assert "\n" + r"{[}\_a] \$x\textasciicircum{}2\$ \& 5\% \textbackslash{}b-{}-\{c\} &" in table
    figure = (tmp_path / "r.svg").read_text()
    assert all(text in figure for text in ("Performance profile", "chance of a flip", "Exact"))
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    assert {row["heuristic"] for row in rows} == {name, "Exact", "spectral"}
    assert {row["reason"] for row in rows} == {""}


def test_a_heuristic_that_is_never_understood_exits_with_1(command, tmp_path):
    (tmp_path / "mine.py").write_text(HEURISTICS.replace("column_order", "col_order"))
    status, out, err = command("validate", "c1p", "--heuristic", "mine.py:as_given", *SMALL)
    assert status == 1
    assert "did you mean 'column_order'" in err
    assert "invalid on" not in out


@pytest.mark.parametrize(
    ("reduction", "asked", "note"),
    [
        ("hampath-obmf", ("obmf", "-k", 1), "own k"),
        ("hampath-c1p", ("nested",), "own problem (c1p)"),
        ("fas-nested", (), ""),
        ("dimension-ordinal2", ("ordinal2",), ""),
    ],
)
def test_a_suite_brings_its_own_question(command, tmp_path, reduction, asked, note):
    size = max(4, ferrers.reductions.REDUCTIONS[reduction].source.smallest_planted)
    command("reduce", reduction, "--suite", 2, "--size", size, "-o", "suite", "--csv")
    yes, no = (json.loads(path.read_text()) for path in sorted(tmp_path.glob("suite/*.json")))
    options = ("--folder", "suite", "--workers", 1, "--shrink-limit", 0, "--trials", "t.csv")
    limits = ("--method", "anneal:iterations=20", "--proof-limit", 0, "--json")
    status, out, err = command("validate", *asked, *options, *limits)
    report = json.loads(out)
    assert (status, report["problem"], report["instances"]) == (0, yes["problem"], 2)
    assert (report["k"], report["yes_cases"]) == (yes["k"] if yes["k"] == no["k"] else None, 1)
    assert note in err if note else "in place of" not in err
    first, second = csv.DictReader((tmp_path / "t.csv").read_text().splitlines())
    assert int(first["optimum_high"]) <= yes["threshold"]
    assert int(second["optimum_low"]) > no["threshold"]


def test_a_suite_keeps_its_flips_and_weights_and_a_damaged_case_is_named(command, tmp_path):
    case = {"format": 1, "reduction": "mine", "answer": None, "problem": "nested", "k": None}
    case |= {"flips": "add", "threshold": 0, "matrix": ["10", "01"], "weights": [[1, 7], [5, 1]]}
    (tmp_path / "case.json").write_text(json.dumps(case))
    words = ("validate", "--folder", ".", "--method", "auto", "--workers", 1)
    assert "add only" in command(*words, "--trials", "t.tsv")[1]
    assert next(csv.DictReader((tmp_path / "t.tsv").read_text().splitlines()))["cost"] == "5"
    assert "is an input" in command(*words, "-o", "case.json")[2]
    (tmp_path / "case.json").write_text(json.dumps(case)[:-9])
    status, _, err = command(*words)
    assert status == 2
    assert "case.json: the case is damaged" in err


def test_a_folder_brings_its_weights_and_missing_cells(command, tmp_path):
    (tmp_path / "a.csv").write_text("1,1,0\n0,1,1\n1,0,1\n")
    (tmp_path / "a.weights.csv").write_text("3,3,3\n3,0.5,3\n3,3,3\n")
    (tmp_path / "b.csv").write_text("1,1,0\n0,1,1\n1,NA,1\n")
    (tmp_path / "README.txt").write_text("Not a matrix.")
    (tmp_path / "out").mkdir()
    options = ("--folder", ".", "--workers", 1, "--trials", "out/trials.csv")
    assert command("validate", "c1p", "--heuristic", "mine.py:as_given", *options)[0] == 0
    rows = csv.DictReader((tmp_path / "out/trials.csv").read_text().splitlines())
    found = [(row["instance"], row["cost"], row["optimum_low"]) for row in rows]
    assert found == [("a.csv", "3", "0.5"), ("b.csv", "0", "0")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--heuristic", "mine.py:absent"), "no attribute 'absent'"),
        (("--heuristic", "mine.py:as_given", "--csv", "mine.py"), "is an input"),
        (("--heuristic", "self.py:f"), "its file calls validate"),
        (("--html", "nowhere/r.html"), "no folder"),
        (("--store", "mine.py"), "not a database"),
        (("--folder", "."), "no matrix file"),
        (("--plot", "r.jpg"), "must end in"),
        (("--name", "Mine", "--method", "auto"), "must follow one"),
        (("--method", "auto,anneal", "--name", "Both"), "must follow one"),
        (("--noise", "much"), "not a valid float"),
    ],
)
def test_bad_usage_exits_with_2(command, options, message):
    status, out, err = command("validate", "c1p", *options)
    assert (status, out) == (2, "")
    assert message in err


def test_generate_writes_a_matrix_whose_truth_checks(command):
    options = ("obmf", "--size", "9x7", "-k", 3, "--noise", 0.1, "--seed", 5)
    assert command("generate", *options, "-o", "m.csv", "--truth", "t.json")[:2] == (0, "")
    made = ferrers.generate("obmf", rows=9, columns=7, k=3, noise=0.1, seed=5)
    assert ferrers.read("m.csv").digest == made.matrix.digest
    assert json.loads(command("generate", *options, "--json")[1]) == made.to_dict()
    assert command("check", "m.csv", "t.json")[0] == 0
    assert ferrers.read(io.StringIO(command("generate", *options)[1])).digest == made.matrix.digest
