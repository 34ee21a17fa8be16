import copy
import math
from functools import cache
from itertools import combinations, islice, permutations

import numpy as np
import pytest

from ferrers import InputError, Matrix, PQRTree
from ferrers.patterns.pqr.packing import pack_columns, pack_rows, unpack


@cache
def keeping(size, members):
    """The orders in which `members` are consecutive."""
    return frozenset(
        order
        for order in permutations(range(size))
        if len(members) < 2 or any(set(order[i : i + len(members)]) == members for i in range(size))
    )


def valid_orders(size, family):
    return keeping(size, frozenset()).intersection(*(keeping(size, frozenset(s)) for s in family))


def completion(size, family):
    """The closure under the union, intersection and differences of overlapping sets."""
    sets = {frozenset(s) for s in [*family, range(size), *zip(range(size))] if len(s)}
    while True:
        pairs = [(a, b) for a, b in combinations(sets, 2) if a & b and a - b and b - a]
        new = {c for a, b in pairs for c in (a | b, a & b, a - b, b - a)} - sets
        if not new:
            return sets
        sets |= new


def spanned(tree):
    """The sets that the tree stands for, which must be the completion."""
    nodes, leaves, sets = tree.nodes(), {}, set()
    for position, (kind, children, element) in reversed(list(enumerate(nodes))):
        assert len(children) >= {"leaf": 0, "P": 2, "Q": 3, "R": 3}[kind]
        parts = [leaves[child] for child in children]
        leaves[position] = frozenset([element] if kind == "leaf" else []).union(*parts)
        sets.add(leaves[position])
        for count in range(2, len(parts)):
            if kind == "Q":
                runs = (parts[i : i + count] for i in range(len(parts) - count + 1))
                sets.update(frozenset().union(*run) for run in runs)
            if kind == "R":
                sets.update(frozenset().union(*some) for some in combinations(parts, count))
    return sets


def assert_holds_the_valid_orders(size, family):
    tree, valid = PQRTree(size, family), valid_orders(size, family)
    assert sorted(tree.orders()) == sorted(valid), family
    assert (tree.count_orders(), tree.consecutive) == (len(valid), bool(valid))
    assert not valid or tree.frontier() in valid


def proper_sets(size):
    return [s for count in range(2, size) for s in combinations(range(size), count)]


def test_every_family_on_four_elements():
    for count in range(11):
        for family in combinations(proper_sets(4), count):
            assert_holds_the_valid_orders(4, family)


def test_every_three_sets_on_five_elements():
    for family in combinations(proper_sets(5), 3):
        assert_holds_the_valid_orders(5, family)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "count"), [(5, 4), (6, 3)])
def test_every_sequence_of_sets(size, count):
    for family in permutations(proper_sets(size), count):
        assert_holds_the_valid_orders(size, family)


def test_the_tree_is_the_completion_whatever_the_order_or_repetition():
    rng = np.random.default_rng(0)
    for _ in range(400):
        size = int(rng.integers(1, 9))
        hidden = rng.permutation(size).tolist()
        spans = np.sort(rng.integers(0, size + 1, (rng.integers(1, 7), 2)))
        family = [hidden[start:end] for start, end in spans]
        family += [rng.permutation(size)[: rng.integers(2, 5)].tolist()] * int(rng.integers(2))
        again = [family[i] for i in rng.permutation(2 * len(family)) % len(family)]
        first, second = PQRTree(size, family), PQRTree(size, again)
        assert spanned(first) == spanned(second) == completion(size, family), family
        assert not first.consecutive or str(first) == str(second)


def test_families_that_other_trees_get_wrong():
    assert PQRTree.from_matrix(["1100", "1110", "1011"]).consecutive
    assert_holds_the_valid_orders(5, [{3, 4}, {0, 2}, {1, 2, 3, 4}, {1, 3}, {1, 2, 3, 4}])


def test_the_trees_of_silva_figure_4():
    tree = PQRTree("abcdefg", ["ace", "bfg", "acd"])
    assert (str(tree), tree.count_orders()) == ("([d (a c) e] (b f g))", 48)
    assert {tuple("dacegfb"), tuple("dcaebgf"), tuple("fgbecad")} <= set(tree.orders())
    tree = PQRTree("abcdefg", ["ace", "bf", "bg", "fg", "acd"])
    nodes = tree.nodes()
    (conflict,) = (node for node in nodes if node.kind == "R")
    assert sorted(nodes[child].element for child in conflict.children) == list("bfg")


def test_a_deep_tree_needs_no_recursion():
    size = 3000
    tree = PQRTree.from_matrix(np.tri(size, dtype=bool))
    assert tree.count_orders() == 2 ** (size - 1)
    assert str(tree).startswith("(" * (size - 1) + "0 1) 2)")
    assert next(tree.orders()) == tree.frontier() == tuple(range(size))


def test_a_long_path_in_any_order():
    size = 20_000
    tree = PQRTree(size, ((i, i + 1) for i in np.random.default_rng(1).permutation(size - 1)))
    assert (tree.frontier(), tree.count_orders()) == (tuple(range(size)), 2)


def test_orders_come_lazily():
    tree = PQRTree(50)
    assert tree.count_orders() == math.factorial(50)
    assert len(set(islice(tree.orders(), 100))) == 100


@pytest.mark.parametrize("duplicate", [PQRTree.copy, copy.copy, copy.deepcopy])
def test_a_copy_is_independent(duplicate):
    tree = PQRTree(3, [(0, 1), (1, 2)])
    assert not duplicate(tree).add((0, 2))
    assert tree.consecutive


def test_labels_stay_text():
    matrix = Matrix([[1, 0, 1]], column_labels=["a b", "\x1b[2J", "(c)"])
    assert str(PQRTree.from_matrix(matrix, labels=True)) == r"(('a b' '(c)') '\x1b[2J')"
    assert repr(PQRTree(["x"])) == "<PQRTree x>"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0,), "at least 1"),
        ((2.5,), "whole number"),
        ((10**12,), "at most"),
        (([],), "at least one element"),
        (("aba",), "'a' is listed twice"),
        (([[1]],), "hashable"),
        ((3, [[0, 3]]), "3 is not an element"),
        ((3, [0, 1]), "collection of elements"),
        ((3, 1), "collection of sets"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        PQRTree(*arguments)


@pytest.mark.parametrize("shape", [(1, 1), (7, 64), (65, 9), (130, 129)])
def test_packing_round_trips(shape):
    values = np.random.default_rng(0).random(shape) < 0.5
    assert np.array_equal(unpack(pack_rows(values), shape[1]), values)
    assert np.array_equal(pack_columns(values), pack_rows(values.T))
