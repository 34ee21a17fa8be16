import datetime

import openpyxl
import pytest

import ferrers
from ferrers import InputError

TABLE = [["site", "a", "b"], ["p", 1, 0], ["q", 0, 2.5]]


@pytest.fixture
def workbook(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book")
        return tmp_path / "book"

    return save


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (TABLE, "p q|a b|10 01"),
        ([["Survey"], [], *TABLE], "p q|a b|10 01"),
        ([[], [None, "Survey"], *([None, *row] for row in TABLE)], "p q|a b|10 01"),
        ([[None, 2001, 2002], [7, True, False], [3, "0", "1"]], "7 3|2001 2002|10 01"),
        ([[None, "a", "b"], [datetime.datetime(2024, 5, 1), None, "x"]], "2024-05-01|a b|01"),
        ([[1, 0], ["1", "1"]], "||10 11"),
        ([["1", "0"], [1, 1]], "||10 11"),
        ([["x", None], [], [None, "x"]], "||10 00 01"),
        ([["site", "species"], ["p", "a"], ["p", "b"]], "p|a b|11"),
    ],
)
def test_layouts(workbook, spelled, rows, expected):
    assert spelled(ferrers.read(workbook(data=rows))) == expected


def test_choosing_a_sheet(workbook):
    path = workbook(empty=[], first=TABLE, second=[[1, 0, 1]])
    assert "--sheet" in ferrers.read(path).notes[0]
    assert ferrers.read(path).shape == (2, 2)
    assert ferrers.read(path, sheet="Second").shape == ferrers.read(path, sheet=3).shape == (1, 3)
    with pytest.raises(InputError, match="choose from: empty, first, second"):
        ferrers.read(path, sheet="third")


@pytest.mark.parametrize("prose", [[["About"], ["See the next sheet"]], [["a", "b"], ["a", "c"]]])
def test_a_first_sheet_of_prose_names_the_others(workbook, prose):
    try:
        said = ferrers.read(workbook(info=prose, birds=TABLE, bats=TABLE)).notes[-1]
    except InputError as error:
        said = str(error)
    assert said.endswith("the other sheets are 'birds', 'bats'")


def test_a_formula_without_its_value_is_no_blank(workbook):
    with pytest.raises(InputError, match="row 4, column 2 holds a formula"):
        ferrers.read(workbook(data=[*TABLE, ["r", "=B2", 0]]))


def test_labels_are_never_formulas(tmp_path):
    matrix = ferrers.Matrix([[1]], ["=1+1"], ["@SUM(A1)"])
    ferrers.write(matrix, tmp_path / "a.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    ferrers.write(matrix, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == ',"\'@SUM(A1)"\n"\'=1+1",1\n'
