"""However a proof is edited, the checker refuses it or certifies no more than the optimum."""

import copy
import json
import pickle
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrers
from ferrers.api.services import Services
from ferrers.core.errors import CheckError
from ferrers.core.instance import Question
from ferrers.core.search import Search
from ferrers.exact.bnb import dolls
from ferrers.exact.bnb.plan import Plan
from ferrers.exact.bnb.views import views_of
from ferrers.exact.bounds import tours
from ferrers.exact.flows import relaxation
from ferrers.exact.isolated import solver as isolated
from ferrers.exact.oneway import solver as oneway
from ferrers.exact.presolve import lines
from ferrers.exact.subsets import solver as subsets
from ferrers.proofs import checker

from support import by_items, enumeration
from support.proofs import ENGINES, certify_document, proved_by, read_proof
from support.strategies import PROBLEMS, generators, questions
from support.tall import unaided_search

NOISE = np.random.default_rng(0).random((12, 9)) < 0.45
ODD_VALUES = (None, -1, 0, 2**70, 1.5, "rows", "band", "nested", [], [[]], {}, True)


def places(value):
    """Every (container, key) within a step."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def edited(document, rng):
    document = copy.deepcopy(document)
    for _ in range(rng.integers(1, 4)):
        found = list(places(document["step"]))
        fields = [place for place in found if isinstance(place[0], dict)]
        holder, key = (chosen := found if rng.random() < 0.5 else fields)[rng.integers(len(chosen))]
        value, kind = holder[key], rng.integers(6)
        if isinstance(value, list) and value and kind < 5:
            i, j = rng.integers(len(value), size=2)
            if kind < 2:
                value[i], value[j] = value[j], value[i]
            elif kind == 2:
                del value[i]
            elif kind == 3:
                value.insert(j, copy.deepcopy(value[i]))
            else:
                value[: i + 1] = [x + 1 if type(x) is int else x for x in value[: i + 1]]
        elif type(value) is int and kind < 5:
            holder[key] = (value + 1, value - 1, 2 * value, -value, value // 2)[kind]
        elif isinstance(value, bytes):
            holder[key] = value[: rng.integers(len(value) + 1)]
        else:
            holder[key] = copy.deepcopy(ODD_VALUES[rng.integers(len(ODD_VALUES))])
    return document


def inflated(document, bound):
    """The proof with every claim of its own bound raised, as a forger would."""
    document = copy.deepcopy(document) | {"bound": bound}
    for holder, key in places(document["step"]):
        if key == "bound":
            holder[key] = bound
        elif key == "rest" and isinstance(holder[key], list) and holder[key]:
            holder[key][0] = bound
    return document


def units(question, cost):
    return int(cost / question.costs.unit)


@pytest.mark.parametrize("name", ENGINES)
@settings(max_examples=settings().max_examples // 2)
@given(rng=generators())
def test_an_edited_proof_never_shows_more_than_the_optimum(name, rng, tmp_path):
    arguments, question, _ = proved_by(name, rng, path := tmp_path / "proof.zip")
    document, beyond = read_proof(path), units(question, by_items.optimum(**arguments)) + 1
    for attempt in range(0 if document["step"] is None else 3 if name == "cores" else 15):
        forged = inflated(edited(document, rng) if attempt else document, beyond)
        with pytest.raises(CheckError):
            certify_document(question, forged, path)


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=settings().max_examples // 5)
@given(rng=generators(), data=st.data())
def test_a_proof_relabelled_for_another_question(problem, rng, data, tmp_path):
    arguments, path = data.draw(questions(problem, ((4, 4),))), tmp_path / "proof.zip"
    ferrers.solve(**arguments, proof=path)
    document = read_proof(path)
    for other in PROBLEMS if document["step"] else ():
        changed = data.draw(questions(other, ((4, 4),)))
        if other.endswith("-sym") == problem.endswith("-sym") and rng.random() < 0.7:
            changed["matrix"] = arguments["matrix"]
        question = Question.of(**changed)
        beyond = units(question, enumeration.optimum(**changed)) + 1
        forged = inflated(document, beyond) | {"question": question.identity()}
        with pytest.raises(CheckError):
            certify_document(question, forged, path)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"matrix": NOISE[::-1]}, "another matrix"),
        ({"problem": "bmf"}, "its problem is obmf, not bmf"),
        ({"k": 3}, "its k is 2, not 3"),
        ({"flips": "add"}, "its flips is both"),
        ({"one_weight": 2}, "another cost model"),
        ({"weights": np.full(NOISE.shape, 3)}, "another cost model"),
    ],
)
def test_a_proof_for_another_question_is_named(change, named, tmp_path):
    arguments = {"matrix": NOISE, "problem": "obmf", "k": 2}
    ferrers.solve(**arguments, proof=tmp_path / "p")
    result = ferrers.solve(**arguments | change)
    with pytest.raises(CheckError, match=named):
        ferrers.check(result.matrix, result, proof=tmp_path / "p")


def wrapped(patch, owner, name, change):
    real = getattr(owner, name)
    patch.setattr(owner, name, lambda *given: change(real, *given))


def lose_a_subtree(real, tree, nodes, order, rest, upper, budget):
    left, *found = real(tree, nodes, order, rest, upper, 100)
    return left[1:] if len(left) > 1 else left, *found


def overstate_the_table(real, *given):
    return real(*given) + 1


FAULTS = {
    "dolls": (dolls, "_descend", lose_a_subtree),
    "subsets": (subsets.Subsets, "_explore", lambda real, *given: True),
    "flows": (relaxation, "most_gained", lambda real, *given: real(*given) - 2**15),
    "tours": (tours, "best_tolls", lambda real, *g: (real(*g)[0] + 2048, real(*g)[1])),
    "isolated": (isolated, "parts_of", lambda real, instance: max(real(instance) - 1, 1)),
    "one-way": (oneway, "cheapest_completions", overstate_the_table),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_planted_in_an_engine_is_caught(name, tmp_path, monkeypatch):
    wrapped(monkeypatch, *FAULTS[name])
    # The engines' own checks would catch most of these first.
    monkeypatch.setattr(Search, "offer_leaf", lambda self, solution, cost: self.offer(solution))
    monkeypatch.setattr(Search, "_improved", lambda self: self.closed and self.stop())
    caught = 0
    for seed in range(12):
        arguments, question, _ = proved_by(name, np.random.default_rng(seed), tmp_path / "p")
        try:
            shown = certify_document(question, read_proof(tmp_path / "p"), tmp_path / "p")
            assert shown <= units(question, by_items.optimum(**arguments))
        except CheckError as error:
            caught += "the proof" in str(error)
    assert caught


def test_a_false_core_is_caught(tmp_path):
    result = ferrers.solve(NOISE[:7, :7], "nested", method="maxsat", proof=tmp_path / "p")
    document = read_proof(tmp_path / "p")
    cores = next(holder[key] for holder, key in places(document) if key == "cores")
    del cores[0]["terms"][:2]
    with pytest.raises(CheckError, match=r"step .*/cores: "):
        certify_document(result.question, document, tmp_path / "p")


def test_false_twins_are_caught(tmp_path, monkeypatch):
    def by_signs(real, gain, free, hard):
        _, place = real(np.sign(gain), free, hard)
        return np.array([gain[place == group].sum(0) for group in range(place.max() + 1)]), place

    wrapped(monkeypatch, lines, "_merge_twins", by_signs)
    values = np.vstack([NOISE[:6, :6]] * 2)
    weights = np.random.default_rng(0).integers(1, 9, values.shape)
    result = ferrers.solve(values, "banded", weights=weights, proof=tmp_path / "p")
    with pytest.raises(CheckError, match="step /twins: the lines of a group are not in proportion"):
        ferrers.check(values, result, proof=tmp_path / "p")


@pytest.fixture
def valid(tmp_path):
    return ferrers.solve(NOISE, "nested", proof=tmp_path / "p"), tmp_path / "p"


def test_a_damaged_archive_is_refused_or_unharmed(valid):
    result, path = valid
    whole, rng, refused = path.read_bytes(), np.random.default_rng(0), 0
    for _ in range(200):
        damaged = bytearray(whole[: rng.integers(len(whole))] if rng.random() < 0.2 else whole)
        if len(damaged) == len(whole):
            damaged[rng.integers(len(whole))] ^= 1 << rng.integers(8)
        path.write_bytes(damaged)
        refused += 1
        with suppress(CheckError):
            assert ferrers.check(NOISE, result, proof=path) == result.cost
            refused -= 1
    assert refused > 150


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a proof was unpickled",)


@pytest.mark.parametrize(
    ("contents", "reason"),
    [
        (b"[" * 200_000, "nested too deeply"),
        (b" " * (2**26 + 1), "past the size limit"),
        (pickle.dumps(Trap()), "not a whole proof"),
        (b'{"format": "ferrers-proof", "version": 2}', "format 2, but this ferrers reads 1"),
        (b'{"part": "int8.bin", "start": 0, "count": 1}', "not a whole proof"),
        (b"[]", "not a proof"),
    ],
    ids=range(6),
)
def test_an_archive_that_is_no_proof(contents, reason, valid):
    result, path = valid
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("proof.json", contents)
    with pytest.raises(CheckError, match=reason):
        ferrers.check(NOISE, result, proof=path)


def test_steps_that_are_nested_too_deeply(valid):
    result, path = valid
    document = read_proof(path)
    whole = {"rows": [*range(12)], "columns": [*range(9)]}
    for _ in range(checker._MAX_DEPTH + 1):
        document["step"] = {"rule": "sum", "parts": [whole | {"step": document["step"]}]}
    with pytest.raises(CheckError, match="nested too deeply"):
        certify_document(result.question, document, path)


def test_the_command_names_the_step(command, valid, tmp_path):
    result, path = valid
    result.save(tmp_path / "r.json")
    ferrers.write(NOISE, tmp_path / "m.csv")
    with zipfile.ZipFile(path, "r") as archive:
        document = inflated(json.loads(archive.read("proof.json")), result.cost + 1)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("proof.json", json.dumps(document))
    status, out, err = command("check", tmp_path / "m.csv", tmp_path / "r.json", "--proof", path)
    assert (status, out) == (1, "")
    assert "/dolls" in err


@pytest.mark.parametrize("problem", ["bmf", "obmf-sym"])
def test_a_floor_is_accepted_only_for_what_it_shows(problem, tmp_path):
    values = np.eye(7, dtype=bool)[::-1] if problem == "obmf-sym" else np.eye(7, dtype=bool)
    question, search = unaided_search({"matrix": values, "problem": problem, "k": 1})
    with Services(tmp_path / "p").serving(question, search):
        plan = Plan(search, views_of(search.instance)[0])
        state = dolls.Dolls(plan, np.arange(7), search.prove)
        for _ in values:
            state.raise_floor(10)
        search.prove(int(state.rest[0]), state._claim())
    document = read_proof(tmp_path / "p")
    assert document["step"]["floors"]
    assert certify_document(question, document, tmp_path / "p") == search.bound > 0
    beyond = ferrers.solve(values, problem, 1).cost + 1
    with pytest.raises(CheckError, match="can cost less"):
        certify_document(question, inflated(document, beyond), tmp_path / "p")
