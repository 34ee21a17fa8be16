"""The verifier passes what is right, and catches what is wrong."""

import json
from copy import copy
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import ferrers
from ferrers.reductions import REDUCTIONS, Bounded, Precondition

# The smallest ranges that hold a yes and a tight no.
SIZES = {
    "hampath-obmf": 4,
    "hampath-banded": 4,
    "hampath-c1p": 4,
    "3sat-daisy": 2,
    "daisy-knested": 4,
    "dimension-ordinal2": 6,
    "biclique-obmf": 4,
    "fas-nested": 4,
}
BANDED = REDUCTIONS["hampath-banded"]


def verify(reduction, size=4, **arguments):
    return ferrers.verify(reduction, size, **{"workers": 1, **arguments})


def kinds(report):
    return {finding.kind for finding in report.counterexamples}


def mutant(name, change):
    """The reduction with its targets changed; of the many posets, only the regular ones."""
    reduction = REDUCTIONS[name]
    source = copy(reduction.source)
    if name == "dimension-ordinal2":
        every = source.family.every
        source.family = replace(
            source.family,
            every=lambda size: [p for p in every(size) if nx.is_regular(p.to_undirected())],
        )
    return replace(reduction, source=source, build=lambda x: change(reduction.build(x)))


@pytest.mark.parametrize(
    ("name", "size", "yes", "no"),
    [
        ("hampath-obmf", 4, 9, 9),
        ("hampath-banded", 5, 27, 25),
        ("hampath-c1p", 5, 27, 25),
        ("3sat-daisy", 2, 36, 1),
        ("daisy-knested", 5, 56, 9),
        ("biclique-obmf", 5, 59, 59),
        ("fas-nested", 5, 59, 7),
        ("dimension-ordinal2", 4, 24, 0),
    ],
)
def test_the_shipped_reductions_hold(name, size, yes, no):
    report = verify(name, size)
    assert (report.status, report.yes, report.no, report.sampled) == ("verified", yes, no, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("hampath-obmf", 5),
        ("hampath-banded", 6),
        ("hampath-c1p", 6),
        ("daisy-knested", 6),
        ("dimension-ordinal2", 7),
        ("3sat-daisy", 8),
        ("biclique-obmf", 8),
        ("fas-nested", 8),
    ],
)
def test_the_shipped_reductions_hold_on_larger_ranges(name, size):
    assert verify(name, size, workers=None).status == "verified"


@pytest.mark.parametrize("name", REDUCTIONS)
@pytest.mark.parametrize(("step", "kind"), [(0, None), (1, "unsound"), (-1, "incomplete")])
def test_a_threshold_that_is_off_by_one_is_caught(name, step, kind):
    def shifted(target):
        if isinstance(target, Bounded):
            return target._replace(bound=target.bound + step)
        return replace(target, threshold=target.threshold + step)

    report = verify(mutant(name, shifted), 3 if name == "hampath-obmf" else SIZES[name])
    assert kind in kinds(report) if step else report.status == "verified"
    sizes = [finding.size for finding in report.counterexamples]
    assert sizes == sorted(sizes)


@pytest.mark.parametrize(("step", "kind"), [(1, "unsound"), (-1, "incomplete")])
def test_a_tile_too_many_or_too_few_is_caught(step, kind):
    changed = mutant("hampath-obmf", lambda target: replace(target, k=max(1, target.k + step)))
    assert kind in kinds(verify(changed))


@pytest.mark.parametrize("name", REDUCTIONS)
def test_a_damaged_gadget_breaks_the_equivalence(name):
    def damaged(target):
        if isinstance(target, Bounded):
            target.structure.remove_edge("c1p1", next(iter(target.structure["c1p1"])))
            return target
        matrix = np.array(target.matrix)
        matrix[-1 if name.startswith("hampath") else 0] = False
        return replace(target, matrix=matrix)

    assert kinds(verify(mutant(name, damaged), SIZES[name])) & {"unsound", "incomplete"}


def test_a_gadget_with_a_triangle_is_no_valid_target():
    def with_triangle(target):
        target.structure.add_edge("x1", "-x1")
        return target

    finding = verify(mutant("3sat-daisy", with_triangle), 1).counterexamples[0]
    assert finding.kind == "build"
    assert "triangle-free" in finding.reason


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"forward": lambda graph, path: BANDED.forward(graph, list(graph))}, "forward"),
        ({"forward": lambda graph, path: path}, "forward"),
        ({"backward": lambda graph, witness: list(graph)}, "backward"),
        ({"backward": lambda graph, witness: None}, "backward"),
        ({"build": lambda graph: graph.no_such_thing}, "build"),
        ({"build": lambda graph: [[1]]}, "build"),
        ({"preconditions": [Precondition("broken", lambda graph: 1 / 0)]}, "build"),
    ],
)
def test_a_wrong_map_is_named(changes, kind):
    assert kinds(verify(replace(BANDED, **changes))) == {kind}


def test_a_map_cannot_pass_by_changing_its_instance():
    def backward(graph, witness):
        graph.add_edges_from(nx.complete_graph(graph).edges)
        return list(graph)

    assert kinds(verify(replace(BANDED, backward=backward))) == {"backward"}


def test_refused_inputs_are_counted_by_name():
    assert verify("daisy-knested").refused == {
        "triangle-free": 5,
        "k from 1 to the number of edges": 4,
    }
    nothing = verify(replace(BANDED, preconditions=[Precondition("never", lambda graph: False)]))
    assert (nothing.status, nothing.checked, nothing.refused) == ("undecided", 0, {"never": 18})


@pytest.mark.parametrize("name", ["hampath-obmf", "fas-nested", "ordinal-question-1"])
def test_a_time_out_is_undecided(name):
    report = verify(name, 3, time_limit=0)
    assert (report.status, report.yes, report.no) == ("undecided", 0, 0)
    assert report.undecided == report.checked > 0


def test_an_undecided_target_is_not_verified_by_the_source_alone(monkeypatch):
    def hurried(*arguments, **options):
        return replace(ferrers.decide(*arguments, **options), answer=None, result=None)

    monkeypatch.setattr("ferrers.reductions.target.decide", hurried)
    report = verify("hampath-c1p", 3)
    assert (report.status, report.undecided, report.checked) == ("undecided", 7, 7)


def test_larger_sizes_are_sampled_and_the_report_says_so():
    source = copy(REDUCTIONS["3sat-daisy"].source)
    source.family = replace(source.family, complete=1)
    reduction = replace(REDUCTIONS["3sat-daisy"], source=source)
    first, second = (verify(reduction, 8, samples=3, seed=5) for _ in range(2))
    assert (first.status, first.sampled, first.structures) == ("verified", True, 2 + 7 * 3)
    assert first.no >= 7
    assert "a sample of 3 of each size from 2 to 8 (seed 5)" in first.coverage
    assert replace(first, seconds=0) == replace(second, seconds=0)


def test_ctrl_c_gives_the_report_so_far():
    def progress(done, total):
        assert total == 18
        if done == 6:
            raise KeyboardInterrupt

    report = verify(BANDED, progress=progress)
    assert (report.interrupted, report.status, report.checked) == (True, "undecided", 5)


MINE = """
from dataclasses import replace
from ferrers.reductions import REDUCTIONS

good = REDUCTIONS["hampath-c1p"]

def build(graph):
    print("building")
    target = good.build(graph)
    return replace(target, threshold=target.threshold + 1)

reduction = replace(good, name="mine", build=build)
"""


@pytest.mark.parametrize("workers", [1, 2])
def test_a_users_file_is_verified(command, tmp_path, workers):
    (path := tmp_path / "mine.py").write_text(MINE)
    arguments = ("--max-size", 3, "--json", "--workers", workers)
    status, out, _ = command("verify", f"{path}:reduction", *arguments)
    report = json.loads(out)
    assert (status, report["checked"], report["yes"], report["no"]) == (1, 7, 4, 3)
    assert report["counterexamples"][0]["source"]["graph6"] == "A?"


def test_workers_need_not_be_able_to_import_the_reduction():
    changed = mutant("hampath-c1p", lambda target: replace(target, threshold=-1))
    assert len(verify(changed, 3, workers=2).counterexamples) == 4


def test_the_text_report(command):
    status, out, _ = command("verify", "hampath-c1p", "--max-size", 3, "--workers", 1)
    assert status == 0
    assert "checked  7: 4 yes, 3 no, 0 undecided" in out
    assert all(name in command("verify")[1] for name in REDUCTIONS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hampath-bandd"], "did you mean 'hampath-banded'"),
        (["hampath-c1p", "--max-size", "0"], "at least 1"),
        (["hampath-c1p", "--max-size", "1000000000"], "limited to"),
        (["hampath-c1p", "--method", "anneal"], "exact method"),
        (["hampath-c1p+daisy-knested"], "does not compose"),
        (["absent.py:reduction"], "cannot read absent.py"),
        (["mine.py"], "mine.py:reduction"),
        (["mine.py:other"], "it has: good, reduction"),
        (["broken.py:reduction"], "ZeroDivisionError: division by zero (broken.py, line 2)"),
    ],
)
def test_bad_usage(command, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "broken.py").write_text("\n1 / 0")
    status, _, error = command("verify", *arguments)
    assert status == 2
    assert message in error
