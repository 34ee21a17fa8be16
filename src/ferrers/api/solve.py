"""`ferrers.solve`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any, TypeAlias

from ferrers.api.curve import joined, range_of, solve_each
from ferrers.api.orders import time_to_tidy, with_tidy_orders
from ferrers.api.registry import method_named
from ferrers.api.run import Limits, Watcher, run
from ferrers.api.services import FilePath, Services
from ferrers.api.ties import require_ties, with_ties
from ferrers.core.diagonal import without_diagonal
from ferrers.core.instance import Question
from ferrers.core.method import Method, resolve
from ferrers.core.result import Result
from ferrers.core.search import Search

_HARD_FIT_SECONDS = 5.0
_Step: TypeAlias = Callable[[Result], Result]


def solve(
    matrix: Any,
    problem: str,
    k: int | str | Sequence[int] | None = None,
    *,
    method: str = "auto",
    weights: Any = None,
    one_weight: Any = 1,
    flips: str = "both",
    ignore_diagonal: bool = False,
    time_limit: float | None = 60,
    threads: int | None = None,
    seed: int = 0,
    iterations: int | None = None,
    options: Mapping[str, object] | None = None,
    ties: bool = False,
    cross_check: bool = False,
    proof: FilePath | None = None,
    checkpoint: FilePath | None = None,
    scheduler: str | None = None,
    progress: Watcher | None = None,
) -> Result:
    """Find the cheapest flips after which `matrix`, reordered, shows the pattern `problem`.

    At the time limit, or on Ctrl-C, the best result so far is returned with its proved bound.

    Args:
        matrix: A Matrix, array, nested lists, DataFrame, SciPy sparse matrix or NetworkX graph.
        problem: The pattern, such as "nested", "c1p", "banded" or "obmf"; see docs/problems.md.
        k: The number of tiles or blocks. With a range, such as "1-8" or `range(1, 9)`, the
            result is the largest k's, and its `curve` holds one for each. For k-nested, "auto"
            chooses k by description length.
        method: One of `ferrers.methods(problem)`.
        weights: A table of what flipping each cell costs; 1 each if left out.
        one_weight: Multiplies the cost of deleting a one.
        flips: The flips allowed: "both", "add" or "delete".
        ignore_diagonal: Let the diagonal of a graph's matrix take any values, at no cost.
        time_limit: Seconds for the whole call, or None for no limit.
        threads: How many to use; by default one a core, up to 8.
        seed: For the random choices.
        iterations: A heuristic's budget of work, which makes its run repeatable.
        options: The method's own settings, by name.
        ties: Also find which cells flip in every optimum and which in some, in the time that is
            left. They go to `details["ties"]`. The method must be exact.
        cross_check: Have a second engine prove an optimum again, in the time that is left.
        proof: A file to write the proof of the lower bound to, for `check`.
        checkpoint: A file in which to save the search as it goes, and to go on from if it exists.
        scheduler: The address of a Dask scheduler, whose workers then share the search.
        progress: Called as `progress(seconds, cost, bound)` a few times a second. If it has a
            parameter `needed`, that gets the estimated seconds to a proof, or None.

    >>> solve([[1, 1, 0], [0, 1, 1], [1, 0, 1]], "c1p")
    <Result c1p: cost 1, bound 1, optimal>
    """
    limits = Limits.of(time_limit, threads, seed, iterations)
    entry = method_named(method, problem)
    settings = entry.settings(options)
    task = partial(apply_method, entry)
    automatic = isinstance(k, str) and (problem, k) == ("k-nested", "auto")
    values = range_of(k)
    largest = 1 if automatic else values[-1] if values else k
    question = Question.of(matrix, problem, largest, weights, one_weight, flips)
    if ignore_diagonal:
        question = without_diagonal(question)
    if ties:
        require_ties(entry, question.matrix)
    services = Services(proof, checkpoint, scheduler)
    services.require(entry, problem, one_k=not (automatic or values))
    tidying = time_to_tidy(entry, question.matrix.shape, limits, len(values or [k]))
    searching = limits.sooner(tidying or 0)
    if automatic:
        from ferrers.api.choose_k import choose_k

        results = [choose_k(question, entry.name, task, searching, settings, progress)]
    elif values:
        results = solve_each(question, values, entry.name, task, searching, settings, progress)
    else:
        results = [run(question, entry.name, task, searching, settings, progress, services)]
    steps: list[_Step] = [] if tidying is None else [with_tidy_orders]
    if cross_check:
        from ferrers.api.cross_check import cross_checked

        steps.append(partial(cross_checked, limits=limits, progress=progress))
    if ties:
        steps.append(
            partial(with_ties, task=task, limits=limits, settings=settings, progress=progress)
        )
    results = _finished(results, steps)
    return joined(results, limits) if values else results[0]


def _finished(results: list[Result], steps: list[_Step]) -> list[Result]:
    """The results after each step in turn. Ctrl-C cuts the steps short for all, and loses none."""
    stopped = any(result.interrupted for result in results)
    try:
        for step, place in product(steps, range(len(results))):
            results[place] = step(replace(results[place], interrupted=stopped))
            stopped = results[place].interrupted
    except KeyboardInterrupt:
        results[-1] = replace(results[-1], interrupted=True)
    return results


def apply_method(method: Method, search: Search) -> None:
    """Run a method's solver, or else fit the orders that it finds."""
    if method.solver:
        resolve(method.solver)(search)
    elif method.orderer:
        from ferrers.exact.fixed import fit_orders

        orders = resolve(method.orderer)(search)
        # Where the fit is itself hard, a quick method should not wait out the limit for a proof.
        easy = search.instance.problem.easy_fit
        fit_orders(search if easy else search.slice(_HARD_FIT_SECONDS), *orders)
