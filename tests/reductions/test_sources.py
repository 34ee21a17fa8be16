"""The source solvers and planted instances, against enumeration from the definitions."""

from functools import cache
from itertools import combinations, pairwise, permutations, product
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ferrers import CheckError
from ferrers.reductions import SOURCES, Bounded
from ferrers.reductions.effort import Effort
from ferrers.reductions.sources.bipartite import from_matrix
from ferrers.reductions.sources.daisies import partition
from ferrers.reductions.sources.formulas import Cnf

PATH, SAT, DAISY, DIMENSION, BICLIQUE, FEEDBACK = SOURCES.values()
randoms = st.integers(0, 10**6).map(Random)


def optimum(problem, structure):
    return problem.instance(structure, None, Effort()).bound


def matrix_of(random, rows, columns):
    return np.array([[random.random() < 0.5 for _ in range(columns)] for _ in range(rows)])


@given(randoms)
def test_hamiltonian_path(random):
    graph = PATH.family.draw(7, random)
    exists = any(all(graph.has_edge(*e) for e in pairwise(p)) for p in permutations(graph))
    path = PATH.solve(graph, Effort())
    assert (path is not None) == exists
    assert path is None or nx.is_simple_path(graph, path)


def test_a_long_path_needs_no_recursion():
    assert len(PATH.solve(nx.path_graph(1100), Effort())) == 1100


@given(randoms)
def test_satisfiability(random):
    formula = SAT.family.draw(8, random)
    choices = product(*((x, -x) for x in range(1, formula.variables + 1)))
    exists = any(all(set(true) & set(clause) for clause in formula.clauses) for true in choices)
    assert (SAT.solve(formula, Effort()) is not None) == exists


@given(randoms)
def test_daisy_cover_is_the_smallest_partition(random):
    def is_piece(edges):
        tree = nx.Graph(edges)
        degree = max(d for _, d in tree.degree)
        return nx.is_tree(tree) and degree >= len(edges) - 1

    @cache
    def fewest(edges):
        if not edges:
            return 0
        first, *rest = sorted(edges)
        pieces = ({first, *more} for n in range(len(edges)) for more in combinations(rest, n))
        return 1 + min(fewest(edges - piece) for piece in pieces if is_piece(list(piece)))

    edges = list(DAISY.family.draw(8, random).edges)[:6]
    graph = nx.Graph(edges)
    assert optimum(DAISY, graph) == fewest(frozenset(edges))


@given(randoms)
def test_any_cover_becomes_a_partition(random):
    graph = DAISY.family.draw(9, random)
    cover = []
    while {frozenset(e) for piece in cover for e in piece} != set(map(frozenset, graph.edges)):
        centre, leaf = random.sample(random.choice(list(graph.edges)), 2)
        stems = [edge for edge in graph.edges(leaf) if centre not in edge]
        cover.append([*graph.edges(centre), *random.sample(stems, min(1, len(stems)))])
    pieces = partition(graph, cover)
    assert DAISY.value(graph, pieces) <= len(cover)
    assert sum(map(len, pieces)) == graph.number_of_edges()


@given(randoms)
def test_two_dimension_extension(random):
    poset = DIMENSION.plant_optimum(7, random).instance
    poset.remove_edges_from(random.sample(list(poset.edges), random.randint(0, 1)))
    pairs = nx.transitive_closure(poset).number_of_edges()
    places = np.argsort(list(nx.all_topological_sorts(poset)))
    before = (places[:, :, None] < places[:, None, :]).reshape(len(places), -1).astype(float)
    assert optimum(DIMENSION, poset) == (before @ before.T).min() - pairs


@given(randoms)
def test_biclique(random):
    matrix = matrix_of(random, random.randint(1, 4), random.randint(1, 4))
    rows, columns = (np.array(list(product((0, 1), repeat=side))) for side in matrix.shape)
    assert optimum(BICLIQUE, from_matrix(matrix)) == (rows @ (2 * matrix - 1) @ columns.T).max()


@given(randoms)
def test_feedback_arc_set(random):
    tournament = from_matrix(matrix_of(random, 3, 4), directed=True)
    places = np.array(list(permutations(range(7))))
    backwards = sum(places[:, u] > places[:, v] for u, v in tournament.edges)
    assert optimum(FEEDBACK, tournament) == backwards.min()


@pytest.mark.parametrize("problem", SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize("answer", [True, False])
def test_planted_answers_are_right(problem, answer):
    for size, seed in product(range(problem.smallest_planted, 15), range(2)):
        instance, solution, _ = problem.plant(size, answer, Random(seed))
        problem.admit(problem.structure_of(instance))
        assert (problem.solve(instance, Effort()) is not None) == answer == (solution is not None)
        if answer:
            problem.check(instance, solution)


P5, P3 = nx.path_graph(5), nx.path_graph(3)
CYCLE = from_matrix(np.eye(2, dtype=bool), directed=True)


@pytest.mark.parametrize(
    ("problem", "instance", "solution", "message"),
    [
        (PATH, P3, [0, 2, 1], "not joined"),
        (PATH, P3, [0, 1], "each vertex once"),
        (PATH, P3, [0, 1, 2, 1], "each vertex once"),
        (SAT, Cnf.of([[1, 2]]), [-1, -2], "clause 1 is false"),
        (SAT, Cnf.of([[1], [-1]]), [1, -1], "one value"),
        (DAISY, Bounded(P5, 1), [list(P5.edges)], "neither"),
        (DAISY, Bounded(P5, 2), [[(0, 1), (3, 4)], [(1, 2), (2, 3)]], "neither"),
        (DAISY, Bounded(P3, 1), [[(0, 1)]], "in no piece"),
        (DAISY, Bounded(P3, 1), [[(0, 1), (0, 2)]], "non-edge"),
        (DAISY, Bounded(P3, 1), [[(0, 1)], [(1, 2)]], "misses 1"),
        (DIMENSION, Bounded(nx.DiGraph([(0, 1)]), 5), [[0, 1], [1, 0]], "do not extend"),
        (DIMENSION, Bounded(nx.empty_graph(2, nx.DiGraph), 0), [[0, 1], [0, 1]], "misses 0"),
        (BICLIQUE, Bounded(nx.path_graph(4), 3), [0, 1, 2, 3], "value 2 misses 3"),
        (FEEDBACK, Bounded(CYCLE, 0), [0, 2, 1, 3], "value 1 misses 0"),
    ],
)
def test_wrong_solutions_are_rejected(problem, instance, solution, message):
    with pytest.raises(CheckError, match=message):
        problem.check(instance, solution)
