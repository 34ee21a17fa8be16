from itertools import permutations

import numpy as np
import pytest

from ferrers.heuristics.tiling._greedy import best_set
from ferrers.heuristics.tiling.planes import split
from ferrers.heuristics.tiling.tiling import Lines
from ferrers.patterns.pqr.packing import unpack

from support.enumeration import intervals


def compatible_sets(size, family, cyclic):
    """As bit masks: every interval of every order that keeps the family contiguous."""
    codes = (1 << np.array(list(permutations(range(size))))) @ intervals(size, cyclic).T
    for members in family:
        codes = codes[(codes == members @ (1 << np.arange(size))).any(1)]
    return np.unique(codes)


def lines_with(size, family, cyclic):
    lines = Lines.of(size, 1, cyclic, [])
    for members in family:
        lines.cover(members, np.ones(1, bool))
    return lines


@pytest.mark.parametrize("cyclic", [False, True])
def test_the_step_finds_the_heaviest_compatible_set(cyclic):
    rng = np.random.default_rng(0)
    for _ in range(120):
        size = int(rng.integers(1, 8))
        spans = intervals(size, cyclic)[:, rng.permutation(size)]
        family = spans[rng.integers(len(spans), size=rng.integers(6))]
        codes = compatible_sets(size, family, cyclic)
        tree = lines_with(size, family, cyclic).tree
        for weights in rng.integers(-4, 5, (15, size)):
            weight, words = best_set(tree, weights, cyclic)
            assert int(words[0]) in codes
            assert weight == weights[unpack(words, size)].sum()
            assert weight == ((codes[:, None] >> np.arange(size) & 1) @ weights).max()


def test_the_cyclic_step_finds_a_set_that_the_papers_step_misses():
    # On a line these force 0 1 2 3; on a circle they also allow 0 1 3 2.
    family = np.array([[0, 0, 1, 1], [0, 1, 1, 1], [1, 1, 1, 0]], bool)
    weights = np.array([-1, 1, -1, 1])
    line = lines_with(4, family, False).tree
    inside, outside = (best_set(line, sign * weights, False)[0] for sign in (1, -1))
    papers = max(inside, weights.sum() + outside)
    assert (papers, best_set(lines_with(4, family, True).tree, weights, True)[0]) == (1, 2)


@pytest.mark.parametrize("spread", [1, 2, 4, 50, 2**59])
def test_the_planes_add_up_to_the_gains(spread):
    gain = np.random.default_rng(0).integers(-spread, spread, (9, 11))
    base, planes = split(gain)
    assert np.array_equal(base + sum(factor * plane for factor, plane in planes), gain)
