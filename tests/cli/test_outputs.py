import json
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import ferrers
from ferrers.cli.main import COMMANDS
from ferrers.files.results import write_result


@pytest.fixture(autouse=True)
def birds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    Path("birds.csv").write_text("site,wren,owl,=jay\nnorth,1,1,0\neast,0,1,1\nsouth,1,0,1\n")
    return ferrers.read("birds.csv")


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.XLSX", "out.cxt"])
def test_a_table_name_gets_the_reordered_table(command, birds, name):
    status, out, _ = command("solve", "nested", "birds.csv", "-o", name, "--json")
    assert (status, ferrers.read(name)) == (0, ferrers.load(birds, json.loads(out)).reordered)


@pytest.mark.parametrize(
    ("problem", "k", "parts"),
    [
        ("obmf", "1-2", ["tiles", "row factors", "column factors", "curve"]),
        ("k-nested", 2, ["blocks"]),
        ("ordinal2", None, ["factors"]),
    ],
)
def test_a_workbook_has_everything_by_name(birds, problem, k, parts):
    result = ferrers.solve(birds, problem, k, ties=True)
    write_result(result, "out.xlsx")
    book = sheets("out.xlsx")
    assert [name for name in book if name != "pieces"] == [
        "reordered",
        "fitted",
        "flips",
        *parts,
        "summary",
    ]
    assert book["flips"][1:] == list(result.to_frame().itertuples(index=False, name=None))
    assert ("cost", result.cost) in book["summary"]
    assert "=jay" in [row[-1] for row in book[parts[0]]]
    cells = (cell for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet for cell in row)
    assert all(cell.data_type != "f" for cell in cells)


def test_a_workbook_spells_out_control_characters():
    write_result(ferrers.solve(ferrers.Matrix([[1]], ["a\x07"], ["b"]), "c1p"), "out.xlsx")
    assert sheets("out.xlsx")["reordered"][1] == ("a\\x07", 1)


def test_save_warns_that_it_writes_no_table(birds):
    with pytest.warns(UserWarning, match="write_result"):
        ferrers.solve(birds, "c1p").save("out.csv")
    assert ferrers.load(birds, "out.csv").problem == "c1p"


def test_print_shows_what_the_command_shows(command, birds):
    out = command("solve", "obmf", "birds.csv", "-k", 2, "-o", "r.json")[1]
    assert out == f"{ferrers.load(birds, 'r.json')}\n"


@pytest.mark.parametrize("order", ["owl, =jay,wren", "1,2,0", "order.txt", "order.json"])
def test_score_takes_an_order_in_several_forms(command, birds, order):
    Path("order.txt").write_text("owl\n=jay\n\nwren \n")
    moved = {"column_order": [2, 0, 1], "column_labels": ["=jay", "wren", "owl"]}
    Path("order.json").write_text(json.dumps(moved))
    status, out, _ = command("score", "c1p", "birds.csv", "--column-order", order, "-o", "r.json")
    assert (status, ferrers.load(birds, "r.json").column_order) == (0, (1, 2, 0))
    assert "no fit is cheaper (proved)" in out


@pytest.mark.parametrize(
    ("words", "answer"),
    [([0], False), (["1/3", "--one-weight", "1/3"], True), ([0, "--method", "anneal"], None)],
)
def test_decide_exits_with_0_for_every_answer(command, words, answer):
    status, out, _ = command("decide", "c1p", "birds.csv", *words, "--json", "-o", "r.json")
    assert (status, json.loads(out)["answer"]) == (0, answer)
    assert Path("r.json").exists() == bool(answer)
    word = {True: "yes", False: "no", None: "undecided"}[answer]
    assert re.match(rf"answer +{word}\b", command("decide", "c1p", "birds.csv", *words)[1])


@pytest.mark.parametrize(
    ("words", "fault"),
    [
        ("score c1p birds.csv --row-order north,east", "leaves out 'south'"),
        ("score c1p birds.csv --row-order north,east,west", "no row is 'west'"),
        ("score c1p birds.csv --row-order north,east,east,south", "repeats 'east'"),
        ("score c1p birds.csv --row-order absent.txt", "neither a file nor a list"),
        ("decide c1p birds.csv much", "finite number"),
        ("solve c1p birds.csv --title x", "add --plot"),
        ("solve c1p birds.csv --plot a.png --size wide", "takes inches"),
        ("solve c1p birds.csv --plot a.png --size 0x4", "from 1.5 to 100"),
        ("solve c1p birds.csv --plot a.png --kind curve", "range of k"),
        ("solve c1p birds.csv -o a.csv --table a.csv", "two outputs"),
    ],
)
def test_bad_usage_is_refused_before_the_search(command, words, fault):
    status, out, err = command(*words.split())
    assert (status, out) == (2, "")
    assert fault in err


@pytest.mark.parametrize(
    "words",
    [
        *(f"{name} --help" for name in COMMANDS),
        "methods",
        "generate",
        "solve obmf southern-women -k 2",
        "recognize c1p lesmis",
        "reorder lesmis",
        "measure southern-women",
        "significance southern-women --draws 9",
        "submatrix nested birds.csv",
    ],
)
def test_nothing_wraps_at_eighty_columns(command, words):
    status, out, err = command(*words.split())
    assert status == 0
    assert [line for line in (out + err).splitlines() if len(line) > 80] == []


def test_a_closed_pipe_loses_no_file():
    reader, writer = os.pipe()
    os.close(reader)
    words = ["solve", "c1p", "birds.csv", "-o", "r.json", "--plot", "r.svg", "--table", "t.csv"]
    subprocess.run([sys.executable, "-m", "ferrers", *words], stdout=writer, stderr=writer)
    os.close(writer)
    assert {path.name for path in Path().iterdir()} == {"birds.csv", "r.json", "r.svg", "t.csv"}


def test_a_file_that_fails_costs_neither_the_others_nor_the_text(command):
    words = ["--plot", "a.png", "--size", "1.5x1.5", "-o", "r.json"]
    status, out, err = command("solve", "c1p", "birds.csv", *words)
    assert (status, Path("r.json").exists(), Path("a.png").exists()) == (2, True, False)
    assert "optimal" in out
    assert "more room" in err
