"""SpectralOrdering (Junttila 2011, Algorithm 5)."""

from contextlib import suppress

import numpy as np

from ferrers.core.arrays import Floats, Indices, Ints, Mask, permuted
from ferrers.core.errors import StoppedError
from ferrers.core.search import Search
from ferrers.heuristics.thesis.dense import leading_eigenpairs, poll
from ferrers.heuristics.thesis.similarity import correlation, dot, jaccard
from ferrers.heuristics.thesis.two_phase import columns_then_rows

_SIMILARITIES = {"dot": dot, "correlation": correlation, "jaccard": jaccard}
# Entries of a unit eigenvector that are closer than this differ only by rounding.
_TIE = 1e-10


def orders(search: Search) -> tuple[Indices, Indices]:
    return columns_then_rows(search, _SIMILARITIES[search.options["similarity"]], fiedler_order)


def fiedler_order(similarity: Floats, search: Search) -> Ints:
    """The indices sorted by a Fiedler vector; as far as they are sorted if the search stops.

    The thesis leaves ties open. Here each tied group is ordered again on its own, which also
    serves disconnected graphs: their Fiedler vectors are constant on each component.
    """
    order = np.arange(len(similarity))
    pending = [order]  # Views of `order`, which are rearranged in place.
    with suppress(StoppedError):
        while pending:
            group = pending.pop()
            group.sort()  # Rounding must not decide among ties.
            if len(group) > 2:
                poll(search)
                vector = _fiedler_vector(permuted(similarity, group, group), search)
                rank = np.argsort(vector, kind="stable")
                group[:] = group[rank]
                pending += np.split(group, np.flatnonzero(np.diff(vector[rank]) > _TIE) + 1)
    return order


def _fiedler_vector(weights: Floats, search: Search) -> Floats:
    """A Fiedler vector, up to scale and shift. Overwrites `weights`."""
    # Lowering every edge alike changes no eigenvector, and shows when the vector is not unique.
    np.fill_diagonal(weights, np.inf)
    weights -= weights.min()
    np.fill_diagonal(weights, 0)
    component = _components(weights > 0)
    if component.any():
        return component.astype(np.float64)
    # Reflect the Laplacian's spectrum and remove its constant vector, so that Fiedler's leads.
    degrees = weights.sum(1)
    ceiling = 2 * degrees.max()
    np.fill_diagonal(weights, ceiling - degrees)
    weights -= ceiling / len(weights)
    vector = leading_eigenpairs(weights, 1, "LA", search)[1][:, 0]
    # An eigenvector's sign is arbitrary and differs between builds of LAPACK.
    return -vector if vector[np.argmax(np.abs(vector) > _TIE)] > 0 else vector


def _components(adjacent: Mask) -> Ints:
    """For each vertex, the first vertex of its component."""
    component = np.where(adjacent.any(1), -1, np.arange(len(adjacent)))
    while (unseen := component < 0).any():
        root = unseen.argmax()
        frontier = np.array([root])
        while len(frontier):
            component[frontier] = root
            frontier = np.flatnonzero(adjacent[frontier].any(0) & (component < 0))
    return component
