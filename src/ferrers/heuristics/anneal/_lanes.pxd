from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from ferrers.core.random cimport below
from ferrers.core.watch cimport peek


cdef extern from "ferrers/core/vector.h":
    # The return type of a function whose loops vectorise best when it is not inlined.
    ctypedef void vectorised "FERRERS_APART void"

ctypedef fused number:
    int32_t
    int64_t

cdef enum:
    NOISE_BITS = 11
    BLOCK = 512  # Lanes that are scanned together, so that their sums stay in the nearest cache.
    VECTOR = 16  # Every stride is a multiple of this.


cdef struct Table:
    # Gains, line after line. Each line has `lanes` cells, padded with zeros to `stride`.
    void *cells
    Py_ssize_t lines, lanes, stride
    bint wide  # int64 and not int32


cdef struct Heat:
    float temperature
    int64_t cap  # No cell counts for more than this.
    uint64_t random
    const float *gumbel


cdef struct Picks:
    # For each lane: its choice, what that gains, and the same with the noise that made it win.
    int32_t *first
    int32_t *second
    int64_t *gain
    int64_t *noisy


cdef const float *gumbel_table() noexcept nogil
cdef void pick_gaps(
    const Table *table, const int32_t *events, Py_ssize_t count, Heat *heat, Picks *picks
) noexcept nogil
cdef void pick_runs(
    const Table *table, const int32_t *order, bint holes, Heat *heat, Picks *picks
) noexcept nogil


cdef inline Py_ssize_t vectors(const int64_t *lanes) noexcept nogil:
    # The length of a loop over lanes. The compiler learns that it is whole vectors, but not that it
    # is the same each time: GCC would fuse two turns of the outer loop into one scalar loop.
    return peek(lanes) & -VECTOR


cdef inline int32_t event(Py_ssize_t line, bint leaves) noexcept nogil:
    return <int32_t>(2 * line + leaves)


cdef inline int64_t cell(
    const Table *table, Py_ssize_t line, Py_ssize_t lane, int64_t cap
) noexcept nogil:
    cdef Py_ssize_t at = line * table.stride + lane
    cdef int64_t gain
    if table.wide:
        gain = (<const int64_t *>table.cells)[at]
    else:
        gain = (<const int32_t *>table.cells)[at]
    return min(max(gain, -cap), cap)


cdef inline int64_t noise(Heat *heat) noexcept nogil:
    return <int64_t>(heat.gumbel[below(&heat.random, 1 << NOISE_BITS)] * heat.temperature)


cdef inline const float *noise_at(const Heat *heat, uint32_t salt, uint32_t step) noexcept nogil:
    # Noise for a block of lanes at one step of a scan. It can be looked up again afterwards.
    return heat.gumbel + (<uint32_t>((salt + step) * 0x9E3779B1U) >> (32 - NOISE_BITS))
