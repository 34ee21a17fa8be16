import json
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from ferrers import CheckError, InputError, Matrix, recognize
from ferrers.core.problems import PROBLEMS
from ferrers.patterns.recognition import RECOGNISABLE, Obstruction, nested_margins, witness
from ferrers.patterns.recognition.certificates import check_obstruction

from support.enumeration import cells, has_pattern
from support.strategies import generators

WITHOUT_K = ("c1p", "circular", "sc1p", "nested", "banded", "columns-banded")


def shuffled(values, rng):
    return rng.permutation(rng.permutation(values), axis=1)


def deletions(values):
    for axis in (0, 1):
        for line in range(values.shape[axis] if values.shape[axis] > 1 else 0):
            yield np.delete(values, line, axis)


def tucker(family, size):
    """Tucker's matrix of family 1, 2 or 3 whose path has `size` columns."""
    path = np.eye(size - 1, size, dtype=bool) | np.eye(size - 1, size, 1, dtype=bool)
    if family == 1:
        return np.vstack([path, np.isin(np.arange(size), [0, size - 1])])
    lacking = [[0], [size - 1]] if family == 2 else [[0, size - 1]]
    long = [~np.isin(np.arange(size + 1), ends) for ends in lacking]
    return np.vstack([np.pad(path, ((0, 0), (0, 1))), *long])


def planted(problem, size, rng):
    starts, ends = np.sort(rng.integers(0, size + 1, (2, size)), axis=0)
    if problem in ("banded", "columns-banded", "sc1p"):
        starts, ends = np.sort(starts), np.sort(ends)
    if problem == "nested":
        starts[:] = 0
    values = (starts[:, None] <= np.arange(size)) & (np.arange(size) < ends[:, None])
    if problem == "circular":
        values ^= rng.random((size, 1)) < 0.5
    return rng.permutation(values) if problem == "columns-banded" else shuffled(values, rng)


@pytest.mark.parametrize("problem", RECOGNISABLE)
def test_answers_and_obstructions_agree_with_enumeration(problem):
    rng = np.random.default_rng(0)
    for _ in range(120):
        shape = [(4, 4), (4, 4), (3, 4), (4, 3), (1, 3), (3, 1)][rng.integers(6)]
        values = rng.random(shape) < rng.uniform(0.3, 0.7)
        k = int(rng.integers(1, 3)) if problem == "k-nested" else None
        answer = recognize(values, problem, k)
        assert bool(answer) == has_pattern(problem, values, k), values
        assert bool(answer) == bool(witness(values, PROBLEMS[problem], k or 0))
        if not answer:
            found = answer.obstruction
            part = values[np.ix_(found.rows, found.columns)]
            assert not has_pattern(problem, part, k)
            assert found.cycle or all(has_pattern(problem, less, k) for less in deletions(part))


@pytest.mark.slow
@pytest.mark.parametrize("problem", WITHOUT_K)
def test_every_three_by_four_matrix_and_its_transpose(problem):
    for values in cells(np.arange(2**12), 3, 4):
        for matrix in (values, values.T):
            assert bool(recognize(matrix, problem)) == has_pattern(problem, matrix)


@pytest.mark.parametrize("problem", WITHOUT_K)
@given(rng=generators())
def test_planted_patterns_are_found_and_a_flip_is_explained(problem, rng):
    values = planted(problem, int(rng.integers(2, 140)), rng)
    assert recognize(values, problem)
    values[tuple(rng.integers(len(values), size=2))] ^= True
    if not (answer := recognize(values, problem)):
        assert_minimal(answer.obstruction.matrix.values, problem)


def assert_minimal(part, problem):
    assert witness(part, PROBLEMS[problem]) is None
    assert all(witness(less, PROBLEMS[problem]) for less in deletions(part))


@pytest.mark.parametrize("problem", ["c1p", "circular", "sc1p", "banded"])
@given(rng=generators())
def test_long_obstructions_among_other_columns(problem, rng):
    core = tucker(int(rng.integers(1, 4)), int(rng.integers(3, 16)))
    # Columns that differ a little from those of the path are the likeliest to mislead.
    extra = core[:, rng.integers(core.shape[1], size=rng.integers(1, 12))]
    extra &= rng.random(extra.shape) < 0.7
    extra[-2:, 0] ^= rng.random(2) < 0.3
    values = np.pad(np.hstack([core, extra]), 1)
    if problem == "circular":
        values ^= rng.random((len(values), 1)) < 0.5
    answer = recognize(shuffled(values, rng), problem)
    assert_minimal(answer.obstruction.matrix.values, problem)


@pytest.mark.parametrize("family", [1, 2, 3])
def test_a_large_tucker_matrix_is_its_own_obstruction(family):
    values = shuffled(tucker(family, 600), np.random.default_rng(0))
    assert recognize(values, "c1p").obstruction.matrix.shape == values.shape


@given(rng=generators())
def test_interval_matrices_that_are_not_bands(rng):
    answer = recognize(planted("c1p", 40, rng), "banded")
    assert_minimal(answer.obstruction.matrix.values, "banded")


@given(rng=generators())
def test_the_least_k_is_the_size_of_a_largest_antichain(rng):
    values = rng.random((rng.integers(2, 7), 9)) < rng.uniform(0.2, 0.8)
    sets = [frozenset(np.flatnonzero(column)) for column in values.T]
    width = max(
        size
        for size in range(1, 10)
        for some in combinations(sets, size)
        if not any(a <= b or b <= a for a, b in combinations(some, 2))
    )
    answer = recognize(values, "k-nested")
    assert (answer.k, answer.least_k, len(answer.blocks)) == (width, width, width)
    assert recognize(values, "k-nested", 10**30).least_k == width
    if width > 1:
        refusal = recognize(values, "k-nested", width - 1)
        assert (bool(refusal), refusal.least_k) == (False, width)
        part = refusal.obstruction.matrix.values
        assert all(recognize(less, "k-nested", width - 1) for less in deletions(part))


def test_planted_blocks_are_counted():
    rng = np.random.default_rng(0)
    values = np.hstack([planted("nested", 150, rng) for _ in range(5)])
    assert recognize(shuffled(values, rng), "k-nested").least_k == 5


def test_margins_decide_nestedness():
    for values in cells(np.arange(2**9), 3, 3):
        assert nested_margins(values.sum(1), values.sum(0)) == has_pattern("nested", values)


@pytest.mark.parametrize(
    ("rows", "columns", "message"),
    [
        ([1, 1], [1, 0], "rows sum to 2"),
        ([3], [1, 1], "row 0 sums to 3"),
        ([0.5], [1], "whole numbers"),
        ([1], [], "column_sums"),
        ("ab", [1], "row_sums"),
    ],
)
def test_bad_margins(rows, columns, message):
    with pytest.raises(InputError, match=message):
        nested_margins(rows, columns)


@pytest.mark.parametrize("problem", RECOGNISABLE)
@pytest.mark.parametrize("matrix", [[[0]], [[1]], np.zeros((3, 70)), np.ones((70, 3))])
def test_uniform_matrices_have_every_pattern(problem, matrix):
    assert recognize(matrix, problem)


@pytest.mark.parametrize(
    ("problem", "values", "message"),
    [
        ("c1p", tucker(1, 4)[1:], "c1p itself"),
        ("c1p", np.pad(tucker(1, 3), (0, 1)), "not minimal"),
        ("c1p", tucker(2, 12)[1:], "not a minimal forbidden"),
        ("c1p", np.kron(np.eye(2), tucker(1, 5)), "not a minimal forbidden"),
        ("circular", tucker(1, 12), "not a minimal forbidden"),
        ("banded", tucker(3, 12), "not a minimal forbidden"),
        ("k-nested", np.tri(2), "not an antichain"),
        ("ordinal2", np.eye(2), "not odd"),
    ],
)
def test_false_obstructions_fail_the_check(problem, values, message):
    whole = Obstruction.of(*map(range, values.shape))
    with pytest.raises(CheckError, match=message):
        check_obstruction(values > 0, PROBLEMS[problem], 1, whole)


def test_an_obstruction_comes_by_label():
    matrix = Matrix([[1, 1, 1], [1, 0, 1], [0, 1, 1]], "abc", "xyz")
    saved = json.loads(json.dumps(recognize(matrix, "nested").to_dict()))
    assert (saved["answer"], saved["row_order"]) == (False, None)
    assert saved["obstruction"] == {
        "rows": [1, 2],
        "columns": [0, 1],
        "row_labels": ["b", "c"],
        "column_labels": ["x", "y"],
        "values": [[1, 0], [0, 1]],
    }
    cycle = recognize(Matrix(np.eye(3), "abc", "xyz"), "ordinal2").obstruction.cycle_labels
    assert sorted(cycle) == [("a", "x"), ("b", "y"), ("c", "z")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1]], "obmf", 1), "ferrers.decide"),
        (([[1, None]], "c1p"), r"cell \(0, 1\) is missing"),
        (([[1]], "c1p", 2), "takes no k"),
        (([[1]], "k-nested", 0), "at least 1"),
        (([[1]], "bands"), "did you mean 'banded'"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        recognize(*arguments)
