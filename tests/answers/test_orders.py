from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given

import ferrers
from ferrers.api.registry import method_named
from ferrers.api.run import Limits, run
from ferrers.api.solve import apply_method
from ferrers.core.check import check_result
from ferrers.core.instance import Question
from ferrers.core.problems import PROBLEMS
from ferrers.core.witnesses import broken_rows
from ferrers.patterns.equivalent.tidy import tidied
from ferrers.patterns.equivalent.untangle import crossings, untangled

from support.strategies import generators


def span(ones, order):
    return sum(np.ptp(np.flatnonzero(row)) for row in ones[:, list(order)] if row.any())


def as_found(matrix, problem, k=None, method="anneal"):
    """A method's result before its orders are tidied."""
    entry, limits = method_named(method), Limits.of(None, 1, 0, 30)
    question = Question.of(matrix, problem, k)
    return run(question, method, lambda s: apply_method(entry, s), limits, entry.settings(None))


def sparse(rng, problem, largest=16):
    shape = rng.integers(1, largest, 2)
    cells = rng.random(shape) < rng.uniform(0.05, 0.5)
    if PROBLEMS[problem].symmetric:
        cells = np.triu(cells[: min(shape), : min(shape)])
        cells |= cells.T
    return cells, int(rng.integers(1, 5)) if PROBLEMS[problem].takes_k else None


@pytest.mark.parametrize("problem", PROBLEMS)
@given(rng=generators())
def test_tidy_orders_show_the_same_fit(problem, rng):
    ones, k = sparse(rng, problem)
    found, entry = as_found(ones, problem, k), PROBLEMS[problem]
    tidy = replace(found, solution=tidied(entry, found.solution, ones))
    check_result(tidy)
    assert np.array_equal(tidy.fitted, found.fitted)
    if entry.easy_fit and entry.parts != "factors":
        orders = {"row_order": tidy.row_order, "column_order": tidy.column_order}
        assert ferrers.score(ones, problem, k, **orders).cost <= found.cost
    if problem in ("c1p", "sc1p", "banded"):
        assert span(ones, tidy.column_order) <= span(ones, found.column_order)
    if entry.parts == "tiles" and not entry.symmetric:
        plain = untangled(entry, found.solution, ones)
        check_result(replace(found, solution=plain))
        before = crossings(found.fitted > 0, found.row_order, found.column_order)
        assert crossings(plain.fitted, plain.row_order, plain.column_order) <= before


@given(rng=generators())
def test_few_columns_get_the_closest_order_of_all(rng):
    ones = rng.random((9, 5)) < 0.4
    result = ferrers.solve(ones, "c1p", flips="delete", threads=1)
    fitted = result.fitted > 0
    valid = (o for o in permutations(range(5)) if not broken_rows(fitted[:, o]).any())
    assert span(ones, result.column_order) == min(span(ones, order) for order in valid)


def test_pieces_are_put_in_sequence_by_the_ones_that_were_deleted():
    count, rng = 40, np.random.default_rng(0)
    pairs = np.kron(np.eye(count, dtype=int), [[1, 1]])
    links = np.roll(pairs, 1, axis=1)[:-1]
    shuffle = rng.permutation(2 * count)
    ones = np.vstack([pairs, links])[:, shuffle]
    weights = np.vstack([np.ones_like(pairs), np.zeros_like(links)])
    saved = ferrers.solve(ones, "c1p", weights=weights, method="anneal", iterations=1).to_dict()
    saved |= {"flips": [cell for cell in np.argwhere(ones).tolist() if cell[0] >= count]}
    scattered = np.argsort(shuffle).reshape(-1, 2)[rng.permutation(count)]
    saved |= {"column_order": scattered.ravel().tolist(), "cost": 0, "status": "optimal"}
    result = ferrers.load(ones, saved)
    assert len(result.pieces) == count
    tidy = tidied(PROBLEMS["c1p"], result.solution, ones > 0)
    assert set(np.diff(shuffle[list(tidy.column_order)])) in ({1}, {-1})


def test_the_graves_of_munsingen_come_out_in_sequence(data_folder):
    graves = ferrers.read(data_folder / "data" / "real" / "munsingen.csv")
    rows, columns = map(np.random.default_rng(0).permutation, graves.shape)
    result = ferrers.solve(graves.take(rows, columns), "c1p", method="anneal", iterations=3000)
    assert abs(np.corrcoef(rows[list(result.row_order)], range(len(rows)))[0, 1]) > 0.7


def test_methods_that_are_defined_by_their_orders_keep_them():
    ones = np.random.default_rng(1).random((12, 12)) < 0.2
    for method in ("pqr-sort", "barycentric", "spectral"):
        result = ferrers.solve(ones, "c1p", method=method, iterations=30)
        assert result.column_order == as_found(ones, "c1p", method=method).column_order
    assert ferrers.score(ones, "c1p").column_order == tuple(range(12))


def test_pieces_are_named_and_ruled_off():
    matrix = ferrers.Matrix([[1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 0, 0]], "xyz", "abcd")
    result = ferrers.solve(matrix, "c1p")
    assert [(piece.rows, piece.columns) for piece in result.pieces] == [
        ((0,), (0, 2)),
        ((1,), (1, 3)),
    ]
    text = str(result)
    assert "x  # #|. ." in text
    assert "falls into 2 pieces" in text
    assert "orders the columns" in text
    assert "piece" not in str(ferrers.solve([[1, 1, 0], [0, 1, 1]], "c1p"))
    assert ferrers.solve(matrix, "nested").pieces == ()


@given(rng=generators())
def test_crossings_are_counted_by_their_definition(rng):
    cells = rng.random((4, 5)) < 0.5
    pairs = combinations(np.argwhere(cells), 2)
    assert crossings(cells, range(4), range(5)) == sum((a - b).prod() < 0 for a, b in pairs)


def test_separate_tiles_are_untangled_completely():
    ones = np.kron(np.eye(6, dtype=bool), np.ones((2, 2), bool))
    found = ferrers.solve(ones, "obmf", 6).solution
    tangled = replace(found, row_order=(4, 5, 10, 11, 0, 1, 8, 9, 2, 3, 6, 7))
    plain = untangled(PROBLEMS["obmf"], tangled, ones)
    assert crossings(ones, plain.row_order, plain.column_order) == 6  # One inside each tile.
