"""Test cases: their answers, witnesses and files."""

import json
import shlex
from dataclasses import replace
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF

import ferrers
from ferrers.patterns.fits.ordinal2 import from_factors
from ferrers.reductions import REDUCTIONS, SOURCES, Bounded, PreconditionError, reduce, suite
from ferrers.reductions.cases import to_matrix
from ferrers.reductions.effort import Effort

INSTANCES = Path(__file__).parents[2] / "instances" / "reductions"
CROWN = nx.DiGraph((a, b) for a in "abc" for b in "ABC" if a != b.lower())


def decide(case, **arguments):
    question = (case.matrix, case.problem, case.threshold, case.k)
    return ferrers.decide(*question, flips=case.flips, threads=1, **arguments)


@pytest.mark.parametrize("name", sorted(set(REDUCTIONS) - {"3sat-daisy"}))
def test_the_engines_agree_with_small_shuffled_suites(name):
    cases = list(suite(name, 4, 4 if name == "hampath-obmf" else 8, seed=3, shuffle=True))
    assert [decide(case).answer for case in cases] == [c.answer for c in cases] == [True, False] * 2


@pytest.mark.parametrize("name", REDUCTIONS)
def test_large_witnesses_pass_the_check_and_come_back(name):
    size = 8 if name == "3sat-daisy" else 60
    yes, no = (json.loads(json.dumps(c.to_dict())) for c in suite(name, 2, size, shuffle=True))
    assert (yes["answer"], no["answer"], no["witness"]) == (True, False, None)
    assert ferrers.load(yes["matrix"], yes["witness"]).cost <= yes["threshold"]
    reduction = to_matrix(name)
    instance, solution, _ = reduction.source.plant(size, True, Random(0))
    back = reduction.backward(instance, reduction.forward(instance, solution))
    reduction.source.check(instance, back)


def test_a_suite_follows_its_seed():
    first, again, other = ([c.to_dict() for c in suite("fas-nested", 2, 20, s)] for s in (1, 1, 2))
    assert first == again != other


def test_shuffling_moves_the_lines():
    plain, mixed = (reduce("hampath-c1p", nx.petersen_graph(), shuffle=s) for s in (False, True))
    assert plain.matrix != mixed.matrix
    assert (plain.matrix.ones, plain.witness.cost) == (mixed.matrix.ones, mixed.witness.cost)


@pytest.mark.parametrize(
    ("name", "source", "bound", "expected"),
    [
        ("hampath-obmf", nx.star_graph(3), None, ((8, 10), 7, 0, False)),
        ("hampath-obmf", nx.empty_graph(3), None, ((4, 1), 1, -1, False)),
        ("hampath-banded", nx.grid_2d_graph(5, 6), None, ((30, 49), None, 20, True)),
        ("hampath-c1p", nx.empty_graph(1), None, ((1, 1), None, 0, True)),
        ("3sat-daisy", CNF(from_clauses=[[1, -2, 3]]), None, ((36, 37), 5, 32, True)),
        ("3sat-daisy+daisy-knested", [[1] * 3, [-1] * 3], None, ((57, 64), 5, 59, False)),
        ("daisy-knested", nx.cycle_graph(7), None, ((7, 7), 3, 4, True)),
        ("daisy-knested", nx.cycle_graph(7), 2, ((7, 7), 2, 5, False)),
        ("dimension-ordinal2", CROWN, None, ((6, 6), None, 1, True)),
        ("dimension-ordinal2", CROWN, 0, ((6, 6), None, 0, False)),
        ("biclique-obmf", nx.cycle_graph(6), 4, ((3, 3), 1, 2, False)),
        ("fas-nested", nx.cycle_graph(4, nx.DiGraph), None, ((2, 2), None, 1, True)),
    ],
)
def test_known_cases(name, source, bound, expected):
    case = reduce(name, source, bound)
    assert (case.matrix.shape, case.k, case.threshold, case.answer) == expected


def test_the_daisy_gadget_has_the_size_that_the_thesis_gives():
    graph, k = REDUCTIONS["3sat-daisy"].build(SOURCES["3sat"].admit([[1, 2, 3], [-1, 2, 4]]))
    leaves = 2 * (2 * k + 1)
    assert (k, len(graph), len(graph.edges)) == (8, 12 + 2 * (5 + leaves), 8 + 2 * (9 + leaves))


def test_all_eight_clauses_need_exactly_one_more_piece():
    signs = [[a, 2 * b, 3 * c] for a in (1, -1) for b in (1, -1) for c in (1, -1)]
    target = REDUCTIONS["3sat-daisy"].build(SOURCES["3sat"].admit(signs))
    cover = SOURCES["daisy-cover"]
    assert cover.solve(target, Effort()) is None
    assert cover.solve(target._replace(bound=target.bound + 1), Effort()) is not None


def test_the_complement_of_a_factor_need_not_be_transitive():
    """The proof of the ordinal paper's Lemma 3 assumes that it is."""
    reduction, instance = (
        REDUCTIONS["dimension-ordinal2"],
        Bounded(nx.empty_graph(3, nx.DiGraph), 4),
    )
    factor = np.zeros((3, 3), bool)
    factor[0, 2] = True  # The complement has (0, 1) and (1, 2), but not (0, 2).
    witness = from_factors(factor, factor.T)
    reduction.target.check(reduction.build(instance), witness)
    reduction.source.check(instance, reduction.backward(instance, witness))


@pytest.mark.parametrize(
    ("name", "source", "bound", "precondition"),
    [
        ("daisy-knested", nx.complete_graph(3), 1, "triangle-free"),
        ("daisy-knested", nx.path_graph(3), 3, "k from 1 to the number of edges"),
        ("hampath-c1p", nx.Graph([(0, 0)]), None, "simple graph"),
        ("hampath-c1p", nx.MultiGraph([(0, 1), (0, 1)]), None, "simple graph"),
        ("3sat-daisy", [[1, 2]], None, "three literals a clause"),
        ("3sat-daisy", [[1, 2, 4]], None, "every variable occurs"),
        ("dimension-ordinal2", nx.cycle_graph(3, nx.DiGraph), 0, "partial order"),
        ("biclique-obmf", nx.cycle_graph(5), 1, "bipartite"),
        ("biclique-obmf", nx.Graph([(0, 1, {"weight": 3})]), 1, "unweighted"),
        ("fas-nested", nx.path_graph(4, nx.DiGraph), 0, "bipartite tournament"),
    ],
)
def test_an_input_outside_the_theorem_is_refused_by_name(name, source, bound, precondition):
    with pytest.raises(PreconditionError, match=precondition) as caught:
        reduce(name, source, bound)
    assert caught.value.name == precondition


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reduce("hampath-c1p", [[0, 1]]), "NetworkX graph"),
        (lambda: reduce("hampath-c1p", nx.Graph()), "no vertices"),
        (lambda: reduce("hampath-c1p", CROWN), "undirected"),
        (lambda: reduce("hampath-c1p", nx.path_graph(2), 1), "takes no bound"),
        (lambda: reduce("3sat-daisy", [[1, 0, 2]]), "clause 1"),
        (lambda: reduce("3sat-daisy", [[1, 2, 3]] * 500), "limit"),
        (lambda: reduce("hampath-obmf", nx.path_graph(9000)), "limit"),
        (lambda: reduce("dimension-ordinal2", CROWN, time_limit=0), "give a bound"),
        (lambda: suite("dimension-ordinal2", 2, 5), "at least 6"),
        (lambda: suite("fas-nested", 2, 10**9), "limited"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ferrers.InputError, match=message):
        call()


def test_an_undecided_source_gives_no_answer():
    case = reduce("hampath-banded", nx.petersen_graph(), time_limit=0)
    assert (case.answer, case.witness, case.threshold) == (None, None, 6)


def test_a_wrong_witness_is_never_written():
    good = REDUCTIONS["hampath-c1p"]
    wrong = replace(good, forward=lambda graph, path: good.forward(graph, list(graph)))
    with pytest.raises(ferrers.CheckError, match="above the threshold"):
        reduce(wrong, nx.Graph([(0, 1), (0, 2)]))


def test_the_command_writes_every_form(command, tmp_path):
    (source := tmp_path / "claw.txt").write_text("a b\na c\na d\n")
    arguments = ("-o", tmp_path / "x.json", "--csv", "--wcnf", tmp_path / "y.wcnf", "--json")
    status, out, _ = command("reduce", "hampath-c1p", source, "--shuffle", *arguments)
    case = json.loads(out)
    assert (status, case["answer"], case["flips"], case["threshold"]) == (0, False, "delete", 0)
    assert json.loads((tmp_path / "x.json").read_text()) == case
    rows = ferrers.read(tmp_path / "x.csv").values.tolist()
    assert ["".join(map(str, row)) for row in rows] == case["matrix"]
    with RC2(WCNF(from_file=str(tmp_path / "y.wcnf"))) as solver:
        solver.compute()
        assert solver.cost == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "either a SOURCE"),
        (["g.txt", "--suite", "2"], "either a SOURCE"),
        (["g.txt", "--size", "9"], "goes with --suite"),
        (["g.txt", "-o", "g.txt"], "also an input"),
        (["g.txt", "--csv"], "need a file name"),
        (["g.txt", "-o", "a.json", "--csv", "a.json"], "same name"),
        (["--suite", "2", "--csv"], "-o FOLDER"),
        (["--suite", "2", "-o", "g.txt"], "cannot make the folder"),
    ],
)
def test_bad_usage(command, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("g.txt").write_text("0 1\n")
    status, _, error = command("reduce", "hampath-c1p", *arguments)
    assert (status, Path("g.txt").read_text()) == (2, "0 1\n")
    assert message in error


def test_the_shipped_suite_is_what_its_commands_make(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in (INSTANCES / "README.md").read_text().splitlines():
        if line.startswith("ferrers "):
            assert command(*shlex.split(line)[1:])[0] == 0
    made, shipped = (
        {path.name: path.read_text() for path in folder.glob("*.json")}
        for folder in (tmp_path / "instances" / "reductions", INSTANCES)
    )
    assert len(made) == 2 * len(REDUCTIONS)
    assert made == shipped
