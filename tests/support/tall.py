"""Random questions with few columns and many rows, and what exact engines must make of them."""

import numpy as np

from ferrers.core.check import check_solution
from ferrers.core.instance import Question
from ferrers.core.search import Search

from support import by_items

# The most columns that enumeration manages quickly, for each k.
SIZES = {
    "c1p": {None: 8},
    "circular": {None: 7},
    "nested": {None: 8},
    "banded": {None: 6},
    "columns-banded": {None: 8},
    "sc1p": {None: 5},
    "k-nested": {2: 7, 3: 6},
    "bmf": {1: 8, 2: 8, 3: 6, 4: 4},
    "obmf": {1: 6, 2: 6, 3: 5},
    "cobmf": {2: 6, 3: 5},
}
# A lane's weights add up to the most that an integer width holds, or to one more.
EDGES = (127, 128, 32767, 32768, 2**31, 10**13)


def tall_question(problem, rng):
    """Keyword arguments for `solve` and `by_items.optimum`, with twins and every kind of cost."""
    k, most = list(SIZES[problem].items())[rng.integers(len(SIZES[problem]))]
    shape = rng.choice([5, 9, 17, 33, 40]), most - rng.choice([0, 0, 1])
    values = 1.0 * (rng.random(shape) < rng.uniform(0.25, 0.6))
    weights = rng.integers(0, 5, shape) if rng.random() < 0.4 else np.ones(shape, np.int64)
    if rng.random() < 0.3:
        values[rng.random(shape) < 0.15] = np.nan
    for lines, scales in ((values, weights), (values.T, weights.T)):
        if rng.random() < 0.35:
            lines[0], scales[0] = lines[1], scales[1] * rng.integers(1, 4)
    if rng.random() < 0.35:
        total = int(rng.choice(EDGES))
        weights = rng.integers(0, total // shape[1], shape)
        values[2], weights[2, 0] = rng.integers(2), total - weights[2, 1:].sum()
    flips = str(rng.choice(["both", "both", "add", "delete"]))
    return {"problem": problem, "matrix": values, "k": k, "weights": weights, "flips": flips}


def unaided_search(arguments, threads=1):
    question = Question.of(**arguments)
    search = Search(question.instance(), threads=threads, options={"unaided": True})
    search.offer(search.instance.uniform())
    return question, search


def assert_solved(arguments, question, search):
    assert search.bound == search.cost == check_solution(question, search.best)
    assert question.costs.number(search.cost) == by_items.optimum(**arguments)
