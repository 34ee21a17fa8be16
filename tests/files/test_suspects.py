"""Totals, identifiers and measurements never pass as data in silence, and data is never lost."""

import warnings

import numpy as np
import pandas
import pytest
import scipy.sparse

import ferrers
from ferrers import InputError
from ferrers.core.convert import InputWarning

BIRDS = ["wren", "owl", "tit", "jay", "crow", "rook", "lark", "dove", "swan"]
SITES = ["Ash", "Bay", "Box", "Elm", "Fig", "Fir", "Gum", "Ivy", "Lime", "Oak", "Pine", "Yew"]


def survey(seed, counts=True):
    random = np.random.default_rng(seed)
    values = (random.random((12, 9)) < 0.4) * random.integers(1, 2 + 8 * counts, (12, 9))
    return pandas.DataFrame(values, SITES, BIRDS)


def with_column(frame, place, name, values):
    wider = frame.copy()
    wider.insert(place % (frame.shape[1] + 1), name, values)
    return wider


def assert_same(matrix, frame):
    assert matrix == ferrers.Matrix(frame.to_numpy(), frame.index, frame.columns)


@pytest.mark.parametrize("transpose", [False, True])
@pytest.mark.parametrize("place", [0, 4, -1])
@pytest.mark.parametrize("kind", ["sum", "richness", "binary"])
def test_totals_are_left_out_under_any_name_in_any_place(read, kind, place, transpose):
    for seed in range(4):
        frame = survey(seed, counts=kind != "binary")
        given = with_column(
            frame, place, "Yhteensä", (frame if kind == "sum" else frame > 0).sum(axis=1)
        )
        matrix = read((given.T if transpose else given).to_csv(), transpose=transpose)
        assert_same(matrix, frame)
        assert "left out the totals in" in matrix.notes[1]
        assert "'Yhteensä'" in matrix.notes[1]


def test_several_margins_and_an_identifier_at_once(read):
    frame = survey(0)
    given = frame.assign(N=frame.sum(axis=1), S=(frame > 0).sum(axis=1))
    given.loc["Alla"] = given.sum()
    assert_same(read(given.to_csv()), frame)
    given = with_column(frame.assign(N=frame.sum(axis=1)), 0, "Kenttä", range(31, 43))
    assert_same(read(given.to_csv()), frame)


def test_a_mistyped_total_and_a_subtotal_are_found(read):
    frame = survey(1)
    assert_same(read(frame.assign(N=frame.sum(axis=1) + np.eye(12)[3]).to_csv()), frame)
    given = with_column(frame, 5, "Passerines", frame.iloc[:, :5].sum(axis=1))
    assert_same(read(given.to_csv()), frame)


def test_totals_do_not_turn_blanks_into_missing_cells(read, spelled):
    text = ",a,b,c,d\np,x,x,,\nq,x,,x,\nr,x,x,,\nTotal,3,2,1,0\n"
    assert spelled(read(text)) == "p q r|a b c d|1100 1010 1100"


def test_choosing_a_line_keeps_it(read):
    frame = survey(2)
    matrix = read(frame.assign(N=frame.sum(axis=1)).to_csv(), columns="2-")
    assert matrix.shape == (12, 10)
    assert "'N' may not be data: totals" in matrix.notes[-1]


MEASURED = {
    "fractions": np.linspace(60.1, 61.7, 12)[np.arange(12) * 5 % 12].round(2),
    "negative": [-3, -8, -2, -5, -9, -1, -4, -4, -7, -2, -6, -3],
    "large": [140, 182, 95, 210, 77, 140, 301, 56, 98, 120, 77, 45],
    "narrow": [5, 7, 6, 6, 8, 5, 7, 7, 6, 8, 5, 6],
    "sorted": [2, 2, 3, 3, 3, 4, 6, 6, 7, 7, 9, 9],
}


@pytest.mark.parametrize("transpose", [False, True])
@pytest.mark.parametrize("counts", [False, True])
@pytest.mark.parametrize("kind", MEASURED)
def test_the_advice_on_a_measurement_gives_the_data(follow, kind, counts, transpose):
    frame = survey(3, counts)
    for place in (0, -1):
        given = with_column(frame, place, "Syvyys", MEASURED[kind])
        assert_same(follow((given.T if transpose else given).to_csv(), transpose=transpose), frame)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",a,b,c\nSize (ha),31,7.5,2\np,1,1,0\nq,1,0,0\nr,1,1,1\n", "p q r|a b c|110 100 111"),
        (
            ",a,b,c\nFlowers,9,30,12\nsp 1,0,4,1\nsp 2,2,0,0\nsp 3,0,8,0\n",
            "sp 1 sp 2 sp 3|a b c|011 100 010",
        ),
        ("taxon,storey,51,52,53\np,0,,+,1\nq,3,2,,\nr,0,,,+\n", "p q r|51 52 53|011 100 001"),
        ("site,a,b\nunit,kg,cm\np,1,0\nq,0,1\n", "p q|a b|10 01"),
        ("site,a,b\n-,-,-\np,1,0\nq,1,1\n", "p q|a b|10 11"),
        ("site,a,b\n,1,1\np,1,0\nq,1,1\n", "p q|a b|10 11"),
        ("a,b,bird\n1,0,p\n0,1,q\n", "p q|a b|10 01"),
        ("year,site,a,b\n2020,p,1,0\n2020,q,0,1\n2021,r,0,0\n", "p q r|a b|10 01 00"),
        (",a,,c\np,1,1,0\nq,0,1,1\n", "p q|a c|10 01"),
        (",family,a,b\np,Paridae,1,0\nq,Strigidae,0,1\n", "p q|a b|10 01"),
        ("id,depth,a,b,notes\n7,0.8,1,0,\n9,1.5,0,2,child\n4,2.5,0,1,\n", "7 9 4|a b|10 01 01"),
        (",1,2,3,notes\np,1,0,1,\nq,0,1,1,wet\nr,0,0,1,\n", "p q r|1 2 3|101 011 001"),
        (",a,b\n1,kg,cm\n2,1,0\n3,0,1\n4,1,1\n", "2 3 4|a b|10 01 11"),
    ],
)
def test_the_advice_on_a_line_gives_the_data(follow, spelled, text, expected):
    assert spelled(follow(text)) == expected


IDENTIFIERS = {
    "count": range(1, 13),
    "shuffled": np.arange(12) * 5 % 12 + 1,
    "gaps": [3, 4, 7, 12, 13, 18, 21, 22, 30, 41, 44, 45],
    "decimals": [1.01, 1.02, 1.07, 2.03, 2.04, 2.11, 3.01, 3.05, 3.06, 4.02, 4.08, 5.01],
}


@pytest.mark.parametrize("kind", IDENTIFIERS)
def test_a_data_frame_gives_up_its_identifiers(kind):
    frame = survey(4).set_axis(list(IDENTIFIERS[kind]))
    with pytest.warns(InputWarning, match="column 'Huone' read as row labels"):
        assert_same(ferrers.score(frame.reset_index(names="Huone"), "nested").matrix, frame)
    assert ferrers.read(frame.reset_index(names="Huone"), row_labels=False).shape == (12, 10)


@pytest.mark.parametrize("kind", ["count", "decimals"])
def test_a_file_gives_up_its_identifiers(read, kind):
    frame = survey(4).set_axis(list(IDENTIFIERS[kind]))
    matrix = read(frame.to_csv(index_label="Huone"))
    assert_same(matrix, frame)
    assert "column 'Huone' read as row labels" in matrix.notes


@pytest.mark.parametrize(
    "verb",
    [
        lambda data: ferrers.solve(data, "nested"),
        lambda data: ferrers.measure(data),
        lambda data: ferrers.significance(data, draws=9),
        lambda data: ferrers.recognize(data, "c1p"),
        lambda data: ferrers.reorder(data),
    ],
)
@pytest.mark.parametrize("kind", [list, np.array, pandas.DataFrame, scipy.sparse.csr_array])
def test_every_verb_warns_its_caller_of_counts(verb, kind):
    with pytest.warns(InputWarning, match="counts made binary") as caught:
        verb(kind([[3, 0], [1, 1]]))
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error", category=InputWarning):
        verb(kind([[1, 0], [1, 1]]))


def test_an_array_keeps_its_lines_and_names_the_doubtful():
    values = survey(5).to_numpy()
    given = np.vstack([values, values.sum(0)])
    matrix = ferrers.read(given)
    assert matrix.shape == (13, 9)
    assert 'row 13 may not be data: totals (ferrers.read(data, rows="1-12")' in matrix.notes[-1]
    assert ferrers.read(given, rows="1-12") == ferrers.Matrix(values)


def test_data_frames_with_text(spelled):
    frame = survey(6)
    assert_same(ferrers.read(frame.reset_index()), frame)
    long = pandas.DataFrame({"site": list("ppq"), "species": list("abb"), "count": [2, 1, 4]})
    with pytest.raises(InputError, match=r"column 'site' holds 'p'.*ferrers\.read"):
        ferrers.measure(long)
    assert spelled(ferrers.read(long)) == "p q|a b|11 01"
    marks = pandas.DataFrame({"a": ["x", None], "b": [None, "x"]}, index=["p", "q"])
    assert spelled(ferrers.read(marks)) == "p q|a b|10 01"


def test_a_frame_of_the_dune_data_has_its_published_nodf(data_folder):
    path = data_folder / "data" / "real" / "dune.csv"
    with pytest.warns(InputWarning, match="row labels"):
        assert round(ferrers.measure(pandas.read_csv(path), time_limit=0).nodf, 2) == 44.36


def test_chance_takes_no_line_and_makes_no_note():
    random = np.random.default_rng(0)
    for _ in range(150):
        rows, columns = shape = random.integers(2, 9, 2)
        stairs = np.add.outer(np.arange(rows) / rows, np.arange(columns) / columns) < 1
        for values in (
            random.poisson(random.choice([0.5, 1, 3]), shape),
            stairs * random.integers(1, 20, shape),
            np.outer(np.arange(1, rows + 1), np.arange(1, columns + 1)),
        ):
            frame = pandas.DataFrame(values, [f"r{i}" for i in range(rows)]).add_prefix("c")
            matrix = ferrers.read(frame)
            assert (matrix.shape, set(matrix.notes) - {"counts made binary"}) == (
                values.shape,
                set(),
            )


def test_public_data_is_not_suspected(data_folder):
    for path in (data_folder / "data").glob("*/*.csv"):
        if path.name != "matuskovo.csv":
            said = "; ".join(ferrers.read(path).notes)
            assert not any(words in said for words in ("left out", "not be data", "as row")), path


def test_the_advice_on_a_cemetery_leaves_only_its_finds(data_folder, follow):
    content = (data_folder / "data" / "formats" / "matuskovo.csv").read_bytes()
    assert follow(content).column_labels[::25] == ("ceramics_general", "misc_clay_tuyere")
