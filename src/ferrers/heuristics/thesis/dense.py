"""Dense linear algebra in pieces short enough to honour a time limit."""

import inspect
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from ferrers.core.arrays import Floats
from ferrers.core.errors import StoppedError
from ferrers.core.search import Search

_PIECE_PRODUCTS = 2**30
_PIECE_CELLS = 2**20
# A full eigendecomposition cannot be interrupted, so larger matrices go to an iterative solver.
MAX_DIRECT = 1000


def poll(search: Search) -> None:
    if search.stopped:
        raise StoppedError


def pieces(rows: int, inner: int, columns: int, search: Search) -> Iterator[slice]:
    """Slices over the rows of the product of a rows x inner and an inner x columns matrix."""
    step = max(1, min(_PIECE_PRODUCTS // (inner * columns), _PIECE_CELLS // columns))
    for start in range(0, rows, step):
        poll(search)
        yield slice(start, start + step)


def leading_eigenpairs(
    matrix: Floats, count: int, which: Literal["LA", "LM"], search: Search
) -> tuple[Floats, Floats]:
    """A symmetric matrix's largest eigenvalues, by value (LA) or magnitude (LM), and vectors."""
    poll(search)
    if len(matrix) > MAX_DIRECT:
        values, vectors = _lanczos(matrix, count, which, search)
    else:
        values, vectors = np.linalg.eigh(matrix)
    chosen = np.argsort(-(np.abs(values) if which == "LM" else values), kind="stable")[:count]
    return values[chosen], vectors[:, chosen]


def _lanczos(
    matrix: Floats, count: int, which: Literal["LA", "LM"], search: Search
) -> tuple[Floats, Floats]:
    from scipy.sparse.linalg import LinearOperator, eigsh

    def multiply(vector: Floats) -> Floats:
        poll(search)
        return matrix @ vector

    size = len(matrix)
    if not matrix.any():  # ARPACK cannot start on it, and every vector is an eigenvector.
        return np.zeros(count), np.eye(size, count)
    # Newer versions of SciPy draw their restarts from the system's entropy unless given a seed.
    seeded: dict[str, Any] = {"rng": 0} if "rng" in inspect.signature(eigsh).parameters else {}
    operator = LinearOperator(shape=matrix.shape, matvec=multiply, dtype=np.float64)
    start = np.random.default_rng(0).normal(size=size)
    basis = max(3 * count, 64)
    values, vectors = eigsh(operator, count, which=which, v0=start, ncv=basis, tol=1e-12, **seeded)
    return values, vectors
