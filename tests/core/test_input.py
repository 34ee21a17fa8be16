from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ferrers
from ferrers.core.atomic import replacing

SWITCH = [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"matrix": [[1, "owl"]]}, "row 0, column 1 holds 'owl'"),
        ({"matrix": [[1, 0], [1]]}, "row 1 has 1 cells"),
        ({"matrix": [[1, -1]]}, "row 0, column 1 holds -1"),
        ({"matrix": [[np.inf]]}, "holds inf"),
        ({"matrix": [[1j]]}, "not a number"),
        ({"matrix": []}, "empty"),
        ({"matrix": [1, 0]}, "two dimensions"),
        ({"matrix": None}, "table of numbers"),
        ({"matrix": "birds.csv"}, "ferrers.read"),
        ({"matrix": scipy.sparse.coo_array((10**6, 10**6))}, "size limit"),
        ({"weights": [[1, 1], [-2, 1]]}, r"cell \(1, 0\) is -2; .*negative"),
        ({"weights": [[1, np.nan], [1, 1]]}, r"cell \(0, 1\) is NaN"),
        ({"weights": [[1, np.inf], [1, 1]]}, "finite"),
        ({"weights": [[1, "x"], [1, 1]]}, "'x', not a number"),
        ({"weights": [[1, 1, 1]]}, "shape 1 x 3"),
        ({"weights": [[1, 1 / 3], [1, 0.1]]}, "cannot be scaled"),
        ({"weights": [[1, 1e30], [1, 1]]}, "cannot be scaled"),
        ({"weights": [[2**50, 2**50], [2**50, 1]]}, "cannot be scaled"),
        ({"one_weight": -1}, "negative"),
        ({"one_weight": "1e999999999"}, "finite"),
        ({"k": 2}, "takes no k"),
        ({"problem": "obmf"}, "needs k"),
        ({"problem": "obmf", "k": 0}, "at least 1"),
        ({"problem": "obmf", "k": 1.5}, "whole number"),
        ({"problem": "obmf", "k": "auto"}, "whole number"),
        ({"problem": "nestd"}, "did you mean 'nested'"),
        ({"method": "magic"}, "choose from: auto"),
        ({"problem": "sc1p", "method": "flows"}, "does not solve sc1p"),
        ({"method": "anneal", "options": {"heat": 3}}, "takes no options"),
        ({"options": {"heat": 3}}, "unknown option of auto"),
        ({"flips": "up"}, "both, add, delete"),
        ({"problem": "ordinal2", "flips": "add"}, "only deletes"),
        ({"problem": "obmf-sym", "k": 1, "matrix": [[1, 1], [0, 1]]}, r"cell \(0, 1\) differs"),
        ({"problem": "obmf-sym", "k": 1, "weights": [[1, 2], [3, 1]]}, "symmetric weights"),
        ({"problem": "cobmf-sym", "k": 1, "matrix": [[1, 1]]}, "square"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(ferrers.InputError, match=message):
        ferrers.solve(**{"matrix": SWITCH, "problem": "nested"} | arguments)


@pytest.mark.parametrize(
    ("weights", "cost"),
    [
        ([[0.3, 0.1], [0.2, 0.7]], 0.1),
        (np.array([[0.3, 0.1], [0.2, 0.7]], np.float32), 0.1),
        ([[1.000000001, 1.000000002], [1.000000003, 2]], 1.000000001),
        ([[Fraction(1, 3), Fraction(1, 7)], [1, 1]], 1 / 7),
        ([[Decimal("2.5"), 3], [4, 5]], 2.5),
        (np.full((2, 2), 1 / 3), 1 / 3),
        (np.full((2, 2), 10**30), 10**30),
        ([[10**14 + 1, 10**14], [10**14 + 2, 10**14 + 3]], 10**14),
        (np.zeros((2, 2)), 0),
        (np.ones((2, 2), bool), 1),
    ],
)
@pytest.mark.parametrize("method", ["auto", "maxsat"])
def test_weights_are_exact(weights, cost, method):
    result = ferrers.solve(SWITCH, "nested", weights=weights, method=method)
    assert (result.cost, result.status) == (cost, "optimal")
    ferrers.check(SWITCH, result.to_dict())


def test_one_weight_multiplies_the_ones():
    assert ferrers.solve(SWITCH, "nested", one_weight=0.25).cost == 0.25
    assert ferrers.solve(SWITCH, "nested", one_weight=4).cost == 1
    assert ferrers.solve(SWITCH, "nested", one_weight=2, weights=[[3, 9], [9, 4]]).cost == 6


def test_a_missing_cell_is_free_whatever_its_weight_and_the_flips():
    result = ferrers.solve(
        [[1, None], [0, 1]], "nested", flips="delete", weights=[[1, np.nan], [1, 1]]
    )
    assert (result.cost, result.flips) == (0, ((0, 1),))


def test_labelled_weights_are_matched_by_label():
    frame = pd.DataFrame(SWITCH, index=["a", "b"], columns=["x", "y"])
    weights = pd.DataFrame([[9, 9], [1, 9]], index=["b", "a"], columns=["y", "x"])
    assert ferrers.solve(frame, "nested", weights=weights).flips == ((0, 1),)
    with pytest.raises(ferrers.InputError, match="no row labelled 'a'"):
        ferrers.solve(frame, "nested", weights=weights.rename(index={"a": "c"}))


def test_other_libraries_keep_their_labels_and_gaps():
    frame = pd.DataFrame({"x": pd.array([1, None], "Int64"), 7: [False, True]}, index=[10, 20])
    matrix = ferrers.solve(frame, "c1p").matrix
    assert (matrix.row_labels, matrix.column_labels) == (("10", "20"), ("x", "7"))
    assert (matrix.values.tolist(), matrix.missing.tolist()) == (SWITCH, [[0, 0], [1, 0]])
    assert ferrers.solve(scipy.sparse.csr_matrix(SWITCH), "c1p").matrix == ferrers.Matrix(SWITCH)
    assert ferrers.Matrix(np.ma.masked_equal(SWITCH, 0)).missing.sum() == 2


def test_graphs_give_adjacency_or_two_mode_matrices():
    def matrix(graph):
        return ferrers.score(graph, "c1p").matrix

    assert matrix(nx.Graph([("a", "b")])).values.tolist() == [[0, 1], [1, 0]]
    assert matrix(nx.DiGraph([("a", "b")])).values.tolist() == [[0, 1], [0, 0]]
    women = matrix(nx.davis_southern_women_graph())
    assert (women.shape, women.ones, women.column_labels[0]) == ((18, 14), 89, "E1")


def test_the_callers_array_is_left_alone():
    values, weights = np.eye(3, dtype=np.int8), np.full((3, 3), 2)
    ferrers.solve(values, "nested", weights=weights, one_weight=3, flips="add")
    assert values.flags.writeable
    assert (values == np.eye(3)).all()
    assert (weights == 2).all()


def test_a_failed_write_keeps_the_old_file(tmp_path):
    target = tmp_path / "result.json"
    target.write_text("old")

    def write_half():
        with replacing(target) as draft:
            draft.write_text("half")
            raise OSError(28, "No space left on device")

    with pytest.raises(ferrers.InputError, match="No space left"):
        write_half()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
