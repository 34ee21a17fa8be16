import inspect
import re
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ferrers
from ferrers.core.text import shortened, span, table, wrapped


@pytest.fixture(autouse=True)
def _eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


@given(st.lists(st.text("ab~#1", max_size=16).map(lambda end: "x" * 6 + end), max_size=30))
def test_shortened_labels_stay_distinct(labels):
    short = shortened(labels, 8, "~")
    assert all(len(text) <= 8 for text in short)
    assert len(set(short)) == len(set(labels)) == len(set(zip(labels, short, strict=True)))


def test_a_shortened_label_keeps_what_sets_it_apart():
    labels = [f"Transect of the northern {site} in the spring of 1998" for site in ("bog", "fen")]
    assert shortened(labels, 24, "~") == ["Transect~bog in the spr~", "Transect~fen in the spr~"]


@given(st.text("ab ,語", max_size=60), st.integers(2, 20))
def test_wrapping_loses_nothing(text, width):
    lines = wrapped(text, width)
    assert all(span(line) <= width for line in lines)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")


def test_a_wide_table_wraps_its_widest_column():
    lines = table([("name", "word " * 20), ("語", "\x1b[2J")]).splitlines()
    assert lines == [
        "name  " + "word " * 14 + "word",
        "      " + "word " * 4 + "word",
        "語    \\x1b[2J",
    ]


@pytest.mark.parametrize("columns", [30, 45, 70, 90])
@pytest.mark.parametrize(
    "word", ["a label that goes on for rather long", "語" * 30], ids=["long", "wide"]
)
@pytest.mark.parametrize(("problem", "k"), [("c1p", None), ("obmf", 3), ("ordinal2", None)])
def test_a_result_fits_eighty_columns(problem, k, word, columns):
    values = np.random.default_rng(0).random((6, columns)) < 0.3
    matrix = ferrers.Matrix(values, *([f"{word}{i}" for i in range(n)] for n in values.shape))
    text = str(ferrers.solve(matrix, problem, k, method="anneal", iterations=5, threads=1))
    assert max(map(span, text.splitlines())) <= 80
    assert columns > 30 or "too large" not in text


def test_a_matrix_too_large_to_draw_gets_its_orders():
    matrix = ferrers.Matrix(np.tri(120)[:, ::-1], [f"site{i}" for i in range(120)])
    text = str(ferrers.solve(matrix, "nested"))
    assert "--plot" in text
    assert re.findall(r"site(\d+)", text) == [str(i) for i in range(119, -1, -1)]


def test_frames_carry_the_labels():
    matrix = ferrers.Matrix([[0, 0, 1], [1, 1, 0], [None, 1, 1]], "xyz", "abc")
    assert ferrers.read(matrix.to_frame()) == matrix
    assert ferrers.read(ferrers.Matrix([[1]]).to_frame()).labelled == (False, False)
    result = ferrers.solve(matrix, "nested", weights=[[9, 9, 0.5], [9, 9, 9], [9, 9, 9]])
    assert result.to_frame().values.tolist() == [
        ["x", "c", "deleted", 0.5],
        ["z", "a", "filled", 0],
    ]
    assert result.reordered.row_labels == ("z", "y", "x")
    assert result.reordered.ones == matrix.ones


def test_frames_say_that_they_need_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ferrers.InputError, match="pip install pandas"):
        ferrers.Matrix([[1]]).to_frame()


@pytest.mark.parametrize(
    "name", ["solve", "score", "decide", "reorder", "recognize", "export", "check", "load"]
)
def test_help_names_every_parameter(name):
    function = getattr(ferrers, name)
    described = ", ".join(re.findall(r"^ {4}([\w, ]+):", inspect.getdoc(function), re.MULTILINE))
    assert set(described.split(", ")) == set(inspect.signature(function).parameters)


def test_a_result_explains_its_attributes():
    result = ferrers.solve([[1]], "c1p")
    public = [name for name in dir(result) if not name.startswith("_")]
    attributes = {name for name in public if not callable(getattr(result, name))}
    assert attributes <= set(re.findall(r"\w+", ferrers.Result.__doc__))
