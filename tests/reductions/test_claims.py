"""The papers' smaller claims, and that their checks can fail."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ferrers
from ferrers.patterns.ordinal.incompatibility import incompatibility_graph
from ferrers.reductions import CLAIMS
from ferrers.reductions.claims import bands, daisies, inclusions, ordinal
from ferrers.reductions.claims.claim import RefutedError
from ferrers.reductions.claims.covers import splits_in_two
from ferrers.reductions.effort import Effort
from ferrers.reductions.sources.matrices import bits, from_strings

SMALLEST = from_strings("1000/1000/1000/0110/0101/0011")


def examine(name, structure):
    return CLAIMS[name].examine(structure, Effort())


@pytest.mark.parametrize(
    ("name", "size", "yes", "no"),
    [
        ("lemma-6.7", 7, 6, 0),
        ("lemma-6.8", 7, 4, 0),
        ("lemma-6.9", 5, 13, 9),
        ("theorem-7.5", 5, 59, 0),
        ("theorem-7.9", 5, 93, 15),
        ("theorem-7.12", 5, 59, 0),
        ("inclusions-8.1", 4, 23, 0),
        ("inclusions-8.2", 7, 4, 1),
        ("ordinal-theorem-1", 6, 97, 1),
        ("ordinal-question-1", 9, 2024, 285),
        ("ordinal-question-1-strong", 9, 2024, 285),
    ],
)
def test_the_claims_hold(name, size, yes, no):
    report = ferrers.verify(name, size, workers=1)
    assert (report.status, report.yes, report.no) == ("verified", yes, no)


@pytest.mark.parametrize("name", ["theorem-7.5", "theorem-7.12"])
def test_the_forbidden_matrices_are_no_instances(name):
    for part in bands.FORBIDDEN:
        assert examine(name, part[::-1]) is examine(name, part.T) is False


def test_each_forbidden_matrix_is_needed(monkeypatch):
    first, second = bands.FORBIDDEN
    monkeypatch.setattr(bands, "FORBIDDEN", (first,))
    with pytest.raises(RefutedError, match="not that it is banded"):
        examine("theorem-7.5", second)


def test_lemma_6_9_fails_with_triangles(monkeypatch):
    allowed = replace(daisies.graphs.TRIANGLE_FREE, holds=lambda graph: True)
    monkeypatch.setattr(daisies.graphs, "TRIANGLE_FREE", allowed)
    report = ferrers.verify("lemma-6.9", 4, workers=1)
    assert report.counterexamples[0].source["graph6"] == "Bw"


def test_a_wrong_chain_of_inclusions_is_refuted(monkeypatch):
    monkeypatch.setattr(inclusions, "CLASSES", ("banded", "nested", *inclusions.CLASSES[2:]))
    report = ferrers.verify("inclusions-8.1", 4, workers=1)
    assert "it is banded, but not nested" in [f.reason for f in report.counterexamples]


def test_two_factors_cannot_always_be_disjoint():
    """The example of Das et al., which the ordinal paper shows as its Figure 4."""
    context = from_strings("0001111/0000011/0000001/1000000/1000010/1100111/1110010")
    assert examine("ordinal-theorem-1", context)
    assert not splits_in_two(context, Effort(), np.zeros_like(context))


@given(st.lists(st.integers(0, 15), min_size=4, max_size=4))
def test_every_smallest_deletion_is_listed_once(codes):
    context = bits(np.array(codes), 4) | np.eye(4, dtype=bool)
    graph = incompatibility_graph(context)
    found = sorted(ordinal.smallest_deletions(context, Effort()))
    expected = [
        list(cells)
        for size in range(len(found[0]) + 1)
        for cells in combinations(graph, size)
        if nx.is_bipartite(graph.subgraph(set(graph) - set(cells)))
    ]
    assert found == expected


@pytest.mark.parametrize("context", [SMALLEST, from_strings("11011/00100/10101/01010/01001/00111")])
def test_open_question_1_has_the_answer_yes(context):
    with pytest.raises(RefutedError, match="not two-factorisable"):
        examine("ordinal-question-1", context)
    assert examine("ordinal-question-1-strong", context) is False


def test_the_search_finds_the_smallest_example():
    report = ferrers.verify("ordinal-question-1", 10, workers=1)
    assert np.array_equal(
        from_strings("/".join(report.counterexamples[0].source["matrix"])), SMALLEST
    )
