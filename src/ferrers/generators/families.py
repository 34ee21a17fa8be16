"""The registry of families."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ferrers.core.problems import PROBLEMS
from ferrers.core.solution import Solution
from ferrers.generators import papers, patterns
from ferrers.generators.patterns import Recipe


@dataclass(frozen=True)
class MatrixKind:
    """A kind of matrix. `problem` is the pattern that it has before noise, if any.

    `shape` and `k` are the defaults, and `options` the further arguments that it understands.
    """

    name: str
    summary: str
    draw: Callable[[Recipe], Solution]
    problem: str | None = None
    shape: tuple[int, int] = (20, 20)
    k: int | None = None
    options: tuple[str, ...] = ()
    ordered: bool = True  # Whether the orders in which it is drawn mean anything.


def _planted(name: str, draw: Callable[[Recipe], Solution], *options: str) -> MatrixKind:
    problem = PROBLEMS[name]
    k = 2 if problem.takes_k else None
    return MatrixKind(name, f"planted: {problem.summary}", draw, name, k=k, options=options)


_wrapping = partial(patterns.obmf, cyclic=True)

_ENTRIES = (
    _planted("c1p", patterns.c1p),
    _planted("circular", patterns.circular),
    _planted("sc1p", patterns.sc1p),
    _planted("nested", patterns.nested),
    _planted("k-nested", patterns.k_nested, "block_sizes"),
    _planted("banded", patterns.banded),
    _planted("columns-banded", patterns.banded),
    _planted("obmf", patterns.obmf),
    _planted("cobmf", _wrapping),
    _planted("obmf-sym", patterns.obmf, "symmetric"),
    _planted("cobmf-sym", _wrapping, "symmetric"),
    _planted("bmf", patterns.bmf),
    _planted("ordinal2", patterns.ordinal2),
    MatrixKind(
        "rasch",
        "cell (i, j) is one with chance r[i] * c[j] (Junttila 2011)",
        papers.rasch,
        shape=(100, 100),
        options=("symmetric",),
    ),
    MatrixKind(
        "walk-band",
        "a band around a random walk (Junttila 2011)",
        papers.walk_band,
        "banded",
        (50, 55),
        options=("width",),
    ),
    MatrixKind(
        "block",
        "every pattern of k bits, as blocks (Silva et al. 2014)",
        papers.block,
        shape=(100, 100),
        k=3,
    ),
    MatrixKind(
        "rectnoise",
        "k random rectangles (Silva et al. 2014)",
        papers.rectnoise,
        "obmf",
        (100, 100),
        k=10,
        options=("symmetric",),
    ),
    MatrixKind(
        "overlapping-blocks",
        "k overlapping blocks on the diagonal (Tatti and Miettinen 2019)",
        papers.overlapping_blocks,
        "obmf",
        (95, 95),
        k=6,
        options=("symmetric",),
    ),
    MatrixKind(
        "uniform",
        "independent cells of one density",
        papers.uniform,
        options=("density", "symmetric"),
        ordered=False,
    ),
)

FAMILIES = {family.name: family for family in _ENTRIES}
