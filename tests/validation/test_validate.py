import csv
import os
import signal
import sys
from collections import namedtuple
from itertools import product

import numpy as np
import pytest

import ferrers
from ferrers.validation import assert_heuristic
from ferrers.validation.answers import score_answer

from support import enumeration


def validate(*arguments, **options):
    return ferrers.validate(*arguments, **{"workers": 1, "sizes": 4, "count": 12, **options})


def as_given(matrix):
    return {"row_order": range(len(matrix)), "column_order": range(matrix.shape[1])}


def by_sums(matrix):
    rows, columns = (np.argsort(-matrix.sum(axis), kind="stable") for axis in (1, 0))
    return {"row_order": rows, "column_order": columns}


def costs(problem, heuristic, matrix, **question):
    orders = [list(order) for order in heuristic(matrix).values()]
    fixed = enumeration.optimum(problem, matrix, **question, orders=orders)
    return fixed, enumeration.optimum(problem, matrix, **question)


def array(strings):
    return np.array([list(map(int, row)) for row in strings])


def test_the_numbers_are_those_of_enumeration(tmp_path):
    rng = np.random.default_rng(1)
    matrices = [rng.integers(0, 2, (4, 3 + index % 2)) for index in range(40)]
    log = tmp_path / "trials.csv"
    report = validate(
        "nested", [by_sums, as_given], matrices=matrices, sizes=None, count=None, trials=log
    )
    gaps = {
        heuristic.__name__: np.array(
            [np.subtract(*costs("nested", heuristic, m)) for m in matrices]
        )
        for heuristic in (by_sums, as_given)
    }
    assert (report.instances, report.proved) == (40, 40)
    rows = list(csv.DictReader(log.read_text().splitlines()))
    for name, gap in gaps.items():
        standing = report[name]
        assert standing.hits == (gap == 0).sum()
        assert standing.mean_gap == pytest.approx((gap.mean(),) * 2)
        assert standing.worst_gap == (gap.max(),) * 2
        assert standing.by_size["4x3"].hits == (gap[::2] == 0).sum()
        assert [int(row["gap_high"]) for row in rows if row["heuristic"] == name] == gap.tolist()
    pairs = np.array([costs("nested", as_given, matrix) for matrix in matrices])
    for factor, share in report["as_given"].profile:
        assert share == np.mean(pairs[:, 0] <= factor * pairs[:, 1] + 1e-9)
    assert len(report["as_given"].profile) > 2
    difference, pair = gaps["by_sums"] - gaps["as_given"], report.comparisons[0]
    assert (pair.wins, pair.losses) == ((difference < 0).sum(), (difference > 0).sum())
    assert pair.difference.value == pytest.approx(difference.mean())
    assert pair.p_holm < 0.01


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        ("c1p", {}),
        ("banded", {"max_weight": 4}),
        ("nested", {"flips": "add"}),
        ("obmf-sym", {"k": 1}),
    ],
)
def test_no_row_or_column_of_the_counterexample_can_go(problem, options):
    example = validate(problem, as_given, **options).counterexample
    matrix = array(example.matrix)
    weights = np.array(example.weights or np.ones_like(matrix))
    question = {"k": options.get("k"), "flips": options.get("flips", "both")}
    found = costs(problem, as_given, matrix, weights=weights, **question)
    assert found == (example.heuristic_cost, example.optimum)
    assert example.minimal
    assert example.gap > 0
    for axes in [(0, 1)] if problem.endswith("-sym") else [(0,), (1,)]:
        size = matrix.shape[axes[0]]
        for line in range(size if size > 1 else 0):
            smaller = [matrix, weights]
            for axis in axes:
                smaller = [np.delete(cells, line, axis) for cells in smaller]
            cost, optimum = costs(problem, as_given, smaller[0], weights=smaller[1], **question)
            assert cost == optimum


def fewest_cells(problem, heuristic, **question):
    for cells in range(1, 10):
        for rows in (rows for rows in range(1, cells + 1) if cells % rows == 0):
            for bits in product((0, 1), repeat=cells):
                matrix = np.reshape(bits, (rows, -1))
                if problem.endswith("-sym") and not np.array_equal(matrix, matrix.T):
                    continue
                if np.subtract(*costs(problem, heuristic, matrix, **question)):
                    return cells
    return None


@pytest.mark.parametrize(
    ("problem", "heuristic", "question"),
    [
        ("nested", by_sums, {}),
        ("nested", as_given, {"flips": "add"}),
        ("obmf-sym", as_given, {"k": 1}),
    ],
)
def test_the_smallest_counterexample_is_that_of_enumeration(problem, heuristic, question):
    example = validate(problem, heuristic, sizes=5, shrink_limit=600, **question).counterexample
    matrix, saved = array(example.matrix), example.to_dict()
    assert (example.smallest, example.minimal) == (True, True)
    assert matrix.size == fewest_cells(problem, heuristic, **question)
    assert saved["answer"]["row_order"] == list(heuristic(matrix)["row_order"])
    for key, cost in (("answer", example.heuristic_cost), ("optimal", example.optimum)):
        assert score_answer(example.question, saved[key], None).cost == cost


def wrong_on_two_matrices(matrix):
    if matrix.tolist() in ([[1, 1, 1, 0]] * 2, [[1], [0], [0]]):
        return {"flips": np.argwhere(matrix)}
    return ferrers.solve(matrix, "nested", threads=1)


def test_a_smaller_failure_is_found_that_no_deletion_leads_to():
    def found(**options):
        matrices = [["1110", "1110"]]
        return validate("nested", wrong_on_two_matrices, matrices=matrices, sizes=None, **options)

    shrunk, swept = found(smallest=False), found()
    assert (shrunk.counterexample.matrix, shrunk.counterexample.smallest) == (["1110"] * 2, False)
    assert "only minimal" in str(shrunk)
    assert (swept.counterexample.matrix, swept.counterexample.smallest) == (["1", "0", "0"], True)
    assert "the smallest" in str(swept)
    assert "its answer, cost 1    an optimum, cost 0" in str(swept)
    assert "0 | -" in str(swept)


@pytest.mark.parametrize("options", [{"max_weight": 5}, {"shrink_limit": 0}])
def test_an_example_is_not_called_the_smallest_unless_all_were_tried(options):
    assert not validate("c1p", as_given, **options).counterexample.smallest


def misspelt(matrix):
    return namedtuple("Answer", "row_order col_order")(*by_sums(matrix).values())


@pytest.mark.parametrize(("count", "instances"), [(3, 3), (500, 10)])
def test_a_heuristic_that_always_fails_ends_the_run_with_its_cause(count, instances):
    report = validate("nested", misspelt, count=count, hunt=5)
    standing = report.heuristics[0]
    assert (report.failed, report.instances, report.invalid) == (True, instances, instances)
    assert "'col_order' and no column_order" in report.notes[0]
    assert (standing.counterexample, standing.invalid_example, standing.hunt_tries) == (None,) * 3


def test_the_others_go_on_when_one_is_given_up():
    report = validate("nested", [misspelt, by_sums], count=30, workers=2, shrink_limit=0)
    assert (report.failed, report["misspelt"].instances, report.instances) == (True, 10, 30)
    assert report["by_sums"].hits == validate("nested", by_sums, count=30, shrink_limit=0).hits


def test_no_heuristic_is_given_up_before_it_has_met_every_size():
    def only_on_small_ones(matrix):
        assert len(matrix) < 3
        return by_sums(matrix)

    matrices = [np.eye(3)] * 11 + [np.eye(2)] * 2
    report = validate(
        "nested", only_on_small_ones, matrices=matrices, sizes=None, count=None, smallest=False
    )
    assert (report.failed, report.instances, report.invalid) == (False, 13, 11)


def test_a_large_failure_shrinks_too():
    example = validate("c1p", as_given, sizes="40x14", count=1, noise=0).counterexample
    assert (example.matrix, example.minimal) == (["101"], True)


def test_bad_behaviour_is_counted_and_the_run_goes_on(capfd):
    def unruly(matrix):
        print("chatter")
        match matrix.shape[1]:
            case 1:
                return 1 // 0
            case 2:
                sys.exit(3)
            case 3:
                os._exit(4)
            case 4:
                os.kill(os.getpid(), signal.SIGKILL)
            case 5:
                sum(range(10**15))
            case 6:
                return [0, 1]
        matrix[:] = 0
        return {"flips": [], "cost": 0}

    triangle = np.pad([[1, 1, 0], [0, 1, 1], [1, 0, 1]], ((0, 0), (0, 4)))
    matrices = [np.ones((2, n)) for n in range(1, 7)] + [triangle, np.ones((2, 8))]
    report = validate("c1p", unruly, matrices=matrices, sizes=None, time_limit=1.5)
    reasons = report.heuristics[0].reasons
    assert (report.instances, report.proved, report.hits, report.invalid) == (8, 8, 1, 7)
    counts = {kind: count for kind, (count, _) in reasons.items()}
    assert counts == {"crashed": 2, "died": 2, "timeout": 1, "wrong": 2}
    assert "ZeroDivisionError" in reasons["crashed"][1]
    assert ", line " in reasons["crashed"][1]
    assert "status 4" in reasons["died"][1]
    assert report.heuristics[0].invalid_example.matrix == ["1"]
    assert capfd.readouterr().out == ""


def test_a_function_gets_the_arguments_that_it_names():
    method = "maxsat"

    def exact(matrix, weights, k, *, flips):
        return ferrers.solve(matrix, "k-nested", k, weights=weights, flips=flips, method=method)

    report = validate("k-nested", exact, k=1, max_weight=5, one_weight=0.5, flips="delete")
    assert report.hits == 12
    with pytest.raises(ferrers.InputError, match="needs the argument 'rank'"):
        validate("obmf", lambda matrix, rank: None)


def test_an_unproved_optimum_gives_a_range_and_no_hit(tmp_path):
    options = {"sizes": 30, "count": 2, "noise": 0.3, "proof_limit": 0, "shrink_limit": 0}
    for _ in range(2):
        report = validate("c1p", by_sums, **options)
        low, high = report.heuristics[0].mean_gap
        assert (report.proved, report.hits, report.reused) == (0, 0, 0)
        assert (low < high, report.heuristics[0].hit_rate) == (True, None)
        assert report.counterexample is None
    with pytest.raises(AssertionError, match="worst gap of"):
        assert_heuristic("c1p", by_sums, workers=1, **options)


def test_the_planted_order_is_recovered_without_noise():
    report = validate("nested", [by_sums, as_given], sizes=60, count=3, noise=0, shrink_limit=0)
    assert report["by_sums"].row_recovery > 0.99
    assert abs(report["as_given"].column_recovery) < 0.3


def test_the_hunt_finds_a_failure_that_the_campaign_lacks():
    report = validate("nested", by_sums, count=2, noise=0, hunt=2)
    hunted = report.heuristics[0].hunted
    assert report.hits == 2
    assert np.shape(array(hunted.matrix)) == (4, 4)
    assert costs("nested", by_sums, array(hunted.matrix)) == (hunted.heuristic_cost, hunted.optimum)
    assert hunted.ratio > 1
    assert report.counterexample.minimal


def test_a_reductions_answer_narrows_the_range_but_is_not_stored():
    options = {"reduction": "hampath-c1p", "sizes": 12, "count": 4, "shrink_limit": 0}
    report = validate("c1p", as_given, proof_limit=0, **options)
    standing = report.heuristics[0]
    assert (standing.yes_cases, standing.yes_found, standing.hits) == (2, 0, 0)
    assert standing.mean_gap[0] < standing.mean_gap[1]
    assert validate("c1p", "auto", proof_limit=0, time_limit=0.01, **options).reused == 0
    with pytest.raises(ferrers.InputError, match="makes c1p cases, not nested"):
        validate("nested", as_given, **options)


def test_the_assertion_passes_or_shows_the_counterexample():
    options = {"workers": 1, "sizes": 4, "count": 8}
    assert assert_heuristic("nested", by_sums, noise=0, **options).hits == 8
    assert assert_heuristic("c1p", as_given, max_gap=9, **options).hits < 8
    with pytest.raises(AssertionError, match=r"(?s)below 1.*counterexample: 1 x 3.*101"):
        assert_heuristic("c1p", as_given, min_hit_rate=1, **options)


def test_ctrl_c_returns_the_report_so_far():
    def interrupt(done, total):
        if done == 5:
            raise KeyboardInterrupt

    report = validate("c1p", as_given, progress=interrupt)
    assert (report.interrupted, report.instances) == (True, 4)
    assert validate("c1p", "auto").reused == 5


def test_all_methods_run_by_default_and_the_exact_ones_always_hit():
    report = validate("nested", count=4, smallest=False)
    methods = ferrers.methods("nested")
    assert [standing.name for standing in report.heuristics] == [each.name for each in methods]
    assert all(report[method.name].hits == 4 for method in methods if method.exact)
    assert not any(standing.invalid for standing in report.heuristics)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": 0}, "count must be"),
        ({"sizes": "4x"}, "a size is"),
        ({"method": {"Ours": "all"}}, "one name cannot"),
        ({"noise": 2}, "noise must be"),
        ({"k": 2}, "takes no k"),
        ({"method": "alternating"}, "does not solve c1p"),
        ({"method": "spectral:similarity=nice"}, "unknown similarity"),
        ({"family": "nesting"}, "did you mean 'nested'"),
        ({"folder": "."}, "size is for generated"),
        ({"folder": ".", "matrices": []}, "one source"),
        ({"heuristic": "absent.py:f"}, "cannot read absent.py"),
        ({"heuristic": "absent.py"}, "FILE.py:FUNCTION"),
        ({"command": "no-such-program {}"}, "a program that can be run"),
        ({"time_limit": 0}, "more than 0"),
        ({"hunt": float("inf")}, "finite"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ferrers.InputError, match=message):
        validate("c1p", **options)
