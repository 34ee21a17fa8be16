"""Hypothesis strategies for small questions."""

import numpy as np
from hypothesis import strategies as st

PROBLEMS = (
    *("c1p", "circular", "sc1p", "nested", "k-nested", "banded", "columns-banded"),
    *("obmf", "cobmf", "obmf-sym", "cobmf-sym", "bmf", "ordinal2"),
)
ORDERED = tuple(problem for problem in PROBLEMS if problem != "bmf")
SHAPES = ((4, 4), (4, 4), (3, 5), (5, 3), (4, 3), (3, 4), (3, 3), (2, 4), (1, 3), (3, 1), (1, 1))


def generators():
    return st.integers(0, 2**32).map(np.random.default_rng)


@st.composite
def questions(draw, problem, shapes=SHAPES, plain=False):
    """Keyword arguments that both `solve` and `enumeration.optimum` take.

    Unless `plain`, they come with weights, one-way flips and missing cells, each now and then.
    """
    rng = draw(generators())
    m, n = shapes[rng.integers(len(shapes))]
    symmetric = problem.endswith("-sym")

    def table(values):
        return np.triu(values) + np.triu(values, 1).T if symmetric else values

    shape = (max(m, n),) * 2 if symmetric else (m, n)
    question = {
        "problem": problem,
        "matrix": table(1 * (rng.random(shape) < rng.uniform(0.3, 0.7))),
    }
    if "bmf" in problem or problem == "k-nested":
        question["k"] = int(rng.integers(1, 3 if symmetric else 4))
    if plain:
        return question
    if rng.random() < 0.5:
        question["weights"] = table(rng.integers(0, 6, shape))
    if rng.random() < 0.4:
        question["flips"] = "delete" if problem == "ordinal2" or rng.random() < 0.5 else "add"
    if rng.random() < 0.25:
        missing = table(1 * (rng.random(shape) < 0.2))
        question["matrix"] = np.where(missing, np.nan, question["matrix"])
    return question
