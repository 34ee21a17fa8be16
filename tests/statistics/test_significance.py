import json
import tracemalloc

import numpy as np
import pytest
from hypothesis import given

import ferrers
from ferrers.statistics import null_matrices
from ferrers.statistics.canonical import canonical
from ferrers.statistics.nulls import NULLS
from ferrers.statistics.scales import INDICES

from support import enumeration
from support.strategies import PROBLEMS, generators

NOISY = np.tri(12, 10, dtype=bool) ^ (np.random.default_rng(0).random((12, 10)) < 0.2)


@pytest.mark.parametrize("measure", INDICES)
def test_the_figures_are_those_of_the_stored_draws(measure):
    test = ferrers.significance(NOISY, measure, "swaps", 150, seed=3)
    stack = np.array(list(null_matrices(canonical(NOISY), "swaps", 150, seed=3))) > 0
    values, observed = (INDICES[measure].values(each) for each in (stack, NOISY[None]))
    far, own = (100 - values, 100 - observed) if "nodf" in measure else (values, observed)
    assert test.observed == pytest.approx(observed[0])
    assert (test.null_mean, test.null_sd) == pytest.approx((values.mean(), values.std(ddof=1)))
    assert test.z == pytest.approx((observed[0] - values.mean()) / values.std(ddof=1))
    assert test.intensity == pytest.approx(own[0] / far.mean())
    assert test.p_value == (1 + (far <= own + 1e-9).sum()) / 151
    assert test.p_reverse == (1 + (far >= own - 1e-9).sum()) / 151
    assert list(test.histogram.counts) == np.histogram(values, test.histogram.edges)[0].tolist()


@pytest.mark.parametrize(("measure", "draws"), [("nodf", 600), ("banded", 9)])
def test_threads_and_workers_change_nothing(measure, draws):
    effort = {"iterations": 8} if measure == "banded" else {}
    first, *others = (
        ferrers.significance(NOISY, measure, "swaps", draws, **effort, **how)
        for how in ({"threads": 1}, {"threads": 3}, {"workers": 1}, {"workers": 2})
    )
    assert others == [first] * 3
    assert ferrers.significance(NOISY, measure, "swaps", draws, seed=1, **effort) != first


@given(generators())
def test_the_order_of_the_input_changes_nothing(rng):
    ones = rng.random(rng.integers(2, 14, 2)) < rng.choice([0.1, 0.5])
    shuffled = rng.permutation(rng.permutation(ones), axis=1)
    assert ferrers.significance(shuffled, draws=9) == ferrers.significance(ones, draws=9)


@pytest.mark.parametrize("null", NULLS)
@pytest.mark.parametrize("matrix", [["110"], ["111", "110", "100"], ["00", "00"], ["11", "11"]])
def test_every_model_ends_on_matrices_with_nothing_to_swap(matrix, null):
    for measure in ("nodf", "temperature", "hamming"):
        test = ferrers.significance(matrix, measure, null, 5)
        json.dumps(test.to_dict(), allow_nan=False)
        assert 0 < test.p_value <= 1
        if null == "swaps":
            assert (test.vacuous, test.p_value, test.z) == (True, 1, None)
            assert "vacuous" in test.notes[0]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_measure_may_be_the_distance_to_any_pattern(problem):
    square = np.array([[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 1]])
    k = 1 if "bmf" in problem or problem == "k-nested" else None
    test = ferrers.significance(square, problem, "fill", 3, k=k, method="maxsat")
    assert test.observed == enumeration.optimum(problem, square, k)
    assert (test.details["observed_proved"], test.details["draws_proved"]) == (True, 3)


def test_a_search_that_the_time_limit_ends_is_reported():
    assert "ended 3 of 3" in ferrers.significance(NOISY, "c1p", draws=2, time_limit=0).notes[-1]


def test_an_interrupt_keeps_the_finished_draws():
    def interrupt(done, total):
        if done and not calls:
            calls.append(done)
            raise KeyboardInterrupt

    calls = []
    test = ferrers.significance(NOISY, draws=10**9, progress=interrupt)
    assert test.interrupted
    assert calls[0] <= test.draws == sum(test.histogram.counts) < 10**9


def test_memory_does_not_grow_with_the_draws():
    def peak(draws):
        tracemalloc.start()
        ferrers.significance(NOISY, "nodf", "fill", draws, threads=1)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(20_000) < peak(500) + 60_000


@pytest.mark.parametrize(("null", "mean", "sd"), [("swaps", 58.86, 0.13), ("r1", 53.47, 0.72)])
def test_the_null_distributions_of_bci_are_those_of_vegan(data_folder, null, mean, sd):
    test = ferrers.significance(ferrers.read(data_folder / "data/real/bci.csv"), "nodf", null)
    assert (test.null_mean, test.null_sd) == pytest.approx((mean, sd), abs=sd / 8)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"measure": "NODF"}, "did you mean 'nodf'"),
        ({"null": "r3"}, r"'r3'; choose from: fill \(r00\), r0"),
        ({"null": "quasiswap"}, "curveball.* the same sums"),
        ({"null": ["r0", "r1"], "trades": 5}, "trades belong"),
        ({"null": []}, "empty"),
        ({"draws": 0}, "draws must be"),
        ({"k": 2}, "k applies to distances"),
        ({"measure": "obmf"}, "needs k"),
        ({"null": "r0", "trades": 5}, "trades belong"),
        ({"measure": "obmf-sym", "k": 1, "null": "r1"}, "symmetric"),
        ({"matrix": [[1, 0]], "measure": "nodf_rows"}, "no pair"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ferrers.InputError, match=message):
        ferrers.significance(**{"matrix": np.eye(3), **arguments})


def test_the_command_prints_the_test_and_draws_its_histogram(command, tmp_path):
    arguments = ("significance", "southern-women", "--measure", "n0", "--null", "r1", "--draws", 50)
    status, out, _ = command(*arguments, "--plot", tmp_path / "null.svg")
    report = json.loads(command(*arguments, "--json")[1])
    assert status == 0
    assert out.count("<- observed") == 1
    assert f"{report['p_value']:.4g}" in out
    assert sum(report["histogram"]["counts"]) == 50
    assert "<svg" in (tmp_path / "null.svg").read_text()


def test_several_models_give_the_tests_that_each_gives_alone():
    calls = []
    options = {"draws": 19, "threads": 1}
    names = ["r00", "c0", "curveball", "swaps"]
    found = ferrers.significance(
        NOISY, null=names, trades=50, progress=lambda *call: calls.append(call), **options
    )
    alone = [ferrers.significance(NOISY, null=null, **options) for null in ("fill", "c0")]
    assert list(found) == [*alone, ferrers.significance(NOISY, trades=50, **options)]
    assert found["r00"] is found["fill"] is found[0]
    assert calls[-1] == (57, 57)


def test_the_command_compares_models_and_says_what_each_holds_fixed(command, tmp_path):
    np.savetxt(tmp_path / "m.csv", np.tri(8), "%d", ",")
    arguments = ("significance", tmp_path / "m.csv", "--null", "r00,r0", "--null", "curveball")
    status, out, err = command(*arguments, "--draws", 39, "--plot", tmp_path / "null.svg")
    assert (status, out.count("holds")) == (0, 3)
    assert "under fill, r0 but not under swaps" in err
    assert "swaps: the test is vacuous" in err
    tests = json.loads(command(*arguments, "--draws", 39, "--json")[1])["tests"]
    assert [(t["null"], t["p_value"]) for t in tests] == [
        ("fill", 0.025),
        ("r0", 0.025),
        ("swaps", 1),
    ]
    assert "row sums fixed" in tests[1]["null_summary"]
