import csv
import json
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from scipy.linalg import block_diag

import ferrers
from ferrers.statistics import counts
from ferrers.statistics.scales import INDICES
from ferrers.statistics.temperature import temperature

from support import enumeration
from support.strategies import generators


def overlaps(lines):
    pairs = (sorted(pair, key=sum) for pair in combinations(lines.tolist(), 2))
    return [
        100 * np.dot(a, b) / sum(a) if 0 < sum(a) < sum(b) else 0
        for a, b in np.array(list(pairs), int)
    ]


def surprises(ones, value, poorer):
    sizes = ones.sum(1) * (1 if poorer else -1)
    cells = np.argwhere(ones == value)
    return sum(((sizes < sizes[i]) & (ones[:, j] != value)).any() for i, j in cells)


def least_discrepancy(ones):
    packed = np.arange(ones.shape[1]) < ones.sum(1)[:, None]
    shown = (ones[:, order] for order in permutations(range(ones.shape[1])))
    return min((packed & ~cells).sum() for cells in shown if (np.diff(cells.sum(0)) <= 0).all())


def all_values(ones):
    return {name: index.values(ones[None])[0] for name, index in INDICES.items()}


@given(generators())
def test_the_counts_follow_their_definitions(rng):
    ones = rng.random(rng.integers(2, 7, 2)) < rng.random()
    found, rows, columns = all_values(ones), overlaps(ones), overlaps(ones.T)
    assert found["nodf_rows"] == pytest.approx(np.mean(rows))
    assert found["nodf_columns"] == pytest.approx(np.mean(columns))
    assert found["nodf"] == pytest.approx(np.mean(rows + columns))
    assert (found["n0"], found["n1"]) == (surprises(ones, 0, True), surprises(ones, 1, False))
    assert found["discrepancy"] == least_discrepancy(ones)


@given(generators())
def test_no_measure_depends_on_the_order_of_the_input(rng):
    ones = rng.random(rng.integers(2, 15, 2)) < rng.choice([0.1, 0.5, 0.9])
    assert all_values(rng.permutation(rng.permutation(ones), axis=1)) == all_values(ones)


def test_many_tied_columns_get_the_same_discrepancy(monkeypatch):
    matrices = np.random.default_rng(0).random((5, 6, 120)) < 0.4
    expected = [counts.discrepancy(ones) for ones in matrices]
    monkeypatch.setattr(counts, "_LARGEST_ASSIGNMENT", 1)
    assert [counts.discrepancy(ones) for ones in matrices] == expected


# vegan finds the isocline only to about four digits.
ROUNDING = 0.01


@pytest.mark.parametrize(
    ("rows", "least", "most"),
    [
        ("100/010/001", 47.21, 47.21),
        ("110/101", 40.25, 40.25),
        ("001/010/111/110/100", 28.26, 31.2),
    ],
)
def test_tied_lines_give_a_temperature_that_vegan_gives(rows, least, most):
    ones = np.array([list(row) for row in rows.split("/")]) == "1"
    assert least - ROUNDING <= temperature(ones) <= most + ROUNDING


def test_every_atmar_temperature_is_within_the_range_of_vegan(data_folder):
    """benchmarks/vegan_temperatures.R made the table."""
    table = Path(__file__).with_name("vegan_temperatures.tsv").read_text().splitlines()
    assert len(table) == 291
    for name, least, most in csv.reader(table[1:], delimiter="\t"):
        ones = ferrers.read(data_folder / "data/atmar" / name).values > 0
        assert float(least) - ROUNDING <= temperature(ones) <= float(most) + ROUNDING, name


@given(generators())
def test_the_temperature_of_a_regular_matrix_does_not_depend_on_its_order(rng):
    cycles = (np.eye(n) + np.roll(np.eye(n), 1, 0) for n in rng.integers(2, 7, 3))
    ones = block_diag(*cycles) > 0
    assert temperature(rng.permutation(rng.permutation(ones), axis=1)) == temperature(ones)


def test_a_large_matrix_is_packed_once_and_in_pieces(monkeypatch):
    ones = ferrers.generate("nested", rows=60, columns=90, noise=0.1).matrix.values > 0
    usual = temperature(ones)
    monkeypatch.setattr("ferrers.statistics.temperature._CELLS_IN_ALL", 1)
    monkeypatch.setattr("ferrers.statistics.temperature._CELLS_AT_A_TIME", 1000)
    assert temperature(ones) == pytest.approx(usual, rel=0.01)


def test_a_staircase_is_cold_and_noise_is_hot():
    assert temperature(np.tri(40, dtype=bool)) < 0.1
    assert 50 < temperature(np.random.default_rng(0).random((40, 40)) < 0.5) < 100


@pytest.mark.parametrize("name", ["sipoo", "dune", "bci", "mite"])
def test_the_measures_are_those_of_vegan(data_folder, name):
    vegan = json.loads((data_folder / "cases/vegan_reference.json").read_text())[name]
    found = ferrers.measure(ferrers.read(data_folder / f"data/real/{name}.csv"), time_limit=0)
    nodf = {"total": found.nodf, "rows": found.nodf_rows, "columns": found.nodf_columns}
    assert nodf == pytest.approx(vegan["nodf"], abs=1e-9)
    assert (found.n0, found.discrepancy) == (vegan["n0"], vegan["discrepancy"])
    assert found.temperature == pytest.approx(np.mean(vegan["temperature"]), rel=0.01)


@given(generators())
def test_hamming_is_the_true_distance_with_missing_cells_free(rng):
    matrix = rng.choice([0, 1, np.nan], (4, 4), p=[0.45, 0.45, 0.1])
    found = ferrers.measure(matrix, time_limit=None)
    assert found.hamming == found.hamming_lower_bound == enumeration.optimum("nested", matrix)
    assert any("missing" in note for note in found.notes) == np.isnan(matrix).any()


@pytest.mark.parametrize(
    "matrix", [[[1]], [[1, 1, 0]], [[1], [0]], np.zeros((2, 3)), np.ones((3, 2))]
)
def test_degenerate_matrices_give_valid_json(matrix):
    report = json.loads(json.dumps(ferrers.measure(matrix).to_dict(), allow_nan=False))
    assert (report["nodf_rows"] is None) == (len(matrix) == 1)
    assert report["hamming"] == report["discrepancy"] == report["n0"] == report["n1"] == 0


def test_the_command_shows_every_scale(command):
    status, out, _ = command("measure", "southern-women", "--time-limit", 30)
    report = json.loads(command("measure", "southern-women", "--json", "--time-limit", 30)[1])
    assert status == 0
    assert out.count("most nested") == len(report["scales"]) == 8
    assert f"{report['nodf']:.2f}" in out
    assert report["hamming"] == report["hamming_lower_bound"]


@given(generators())
def test_an_empty_line_changes_no_count(rng):
    ones = rng.random((6, 5)) < 0.5
    before, after = all_values(ones), all_values(np.pad(ones, ((0, 1), (0, 1))))
    assert all(before[name] == after[name] for name in ("n0", "n1", "discrepancy"))
