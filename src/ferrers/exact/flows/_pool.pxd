# Weighted cuts, and coordinate ascent on their weights. relaxation.py says what a cut is.

from libc.math cimport fabs
from libc.stdint cimport int8_t, int16_t
from libc.string cimport memmove


cdef enum:
    LINK = 1  # In place of a size.
    LARGEST_FENCE = 12


cdef struct Cell:
    int16_t lane, item


cdef struct Pool:
    int8_t *sizes  # Negative for a fence of zeros.
    Cell *cells  # Those of all cuts, one after another.
    double *weights
    Py_ssize_t count, used  # Of cuts and of cells.
    Py_ssize_t room  # For cuts, and for four times as many cells.
    Py_ssize_t stride  # From one item's lanes to the next item's.


cdef inline int cells_of(int size) noexcept nogil:
    return 2 if size == LINK else size if size > 0 else -size


cdef inline int limit_of(int size) noexcept nogil:
    # The most that a cut's sum is in a nested matrix.
    return 0 if size == LINK else 1 if size > 0 else 1 + size * (size + 2)


cdef inline void add(Pool *pool, int size, const Cell *cells) noexcept nogil:
    cdef int count = cells_of(size)
    if pool.count < pool.room and pool.used + count <= 4 * pool.room:
        memmove(pool.cells + pool.used, cells, count * sizeof(Cell))
        pool.sizes[pool.count], pool.weights[pool.count] = size, 0
        pool.count, pool.used = pool.count + 1, pool.used + count


cdef inline void purge(Pool *pool) noexcept nogil:
    # Drop the cuts that have no weight.
    cdef Py_ssize_t cut, at = 0, count = pool.count
    cdef int t, length
    pool.count = pool.used = 0
    for cut in range(count):
        length = cells_of(pool.sizes[cut])
        if pool.weights[cut] > 1e-5:
            for t in range(length):
                pool.cells[pool.used + t] = pool.cells[at + t]
            pool.sizes[pool.count], pool.weights[pool.count] = pool.sizes[cut], pool.weights[cut]
            pool.count, pool.used = pool.count + 1, pool.used + length
        at += length


ctypedef fused Gain:
    double
    long long


cdef inline void charge(
    Gain *gain, Py_ssize_t stride, int size, const Cell *cells, Gain weight
) noexcept nogil:
    # Take a cut's coefficients, times a weight, from the gains.
    cdef int count = cells_of(size), t, u
    if size == LINK:
        gain[cells[0].item * stride + cells[0].lane] += weight
        gain[cells[1].item * stride + cells[1].lane] -= weight
        return
    weight = weight if size > 0 else -weight
    for u in range(count):
        for t in range(count):
            gain[cells[u].item * stride + cells[t].lane] += -weight if t == u else weight


cdef extern from *:
    """
    static inline double ferrers_share(double level) {
        level = level > 0 ? level : 0;
        return level < 1 ? level : 1;
    }
    """
    # A cell's level is a softened gain. Between 0 and 1 it is the share in which the cell is a one.
    double share_of "ferrers_share"(double level) noexcept nogil


cdef inline void adjust(
    double *level, Py_ssize_t stride, int size, const Cell *cells, double *weight
) noexcept nogil:
    # A damped Newton step to the weight at which the shares just meet the cut.
    cdef int count = cells_of(size), moving = 0, t, u
    cdef double total = 0, here, share
    for u in range(count):
        for t in range(1 if size == LINK else count):  # A link's cells share their lane.
            here = level[cells[u].item * stride + cells[t].lane]
            share = share_of(here)
            total, moving = total + (share if t == u else -share), moving + (share == here)
    total = (total if size > LINK else -total) - limit_of(size)
    cdef double step = 1.1 * total / (moving + 1 + (moving < 2))
    step = step if step > -weight[0] else -weight[0]
    if fabs(step) > 2e-5:
        weight[0] += step
        charge(level, stride, size, cells, step)


cdef inline void sweep(Pool *pool, double *level) noexcept nogil:
    cdef const Cell *cells = pool.cells
    cdef Py_ssize_t cut, stride = pool.stride
    cdef double *weight
    cdef int size
    for cut in range(pool.count):
        size, weight = pool.sizes[cut], pool.weights + cut
        # The common sizes get loops of constant length.
        if size == LINK:
            adjust(level, stride, LINK, cells, weight)
        elif size == 2:
            adjust(level, stride, 2, cells, weight)
        elif size == 3:
            adjust(level, stride, 3, cells, weight)
        else:
            adjust(level, stride, size, cells, weight)
        cells += cells_of(size)
