from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from ferrers.patterns.pqr._tree cimport Tree


cdef class Side:
    cdef readonly Tree tree
    cdef readonly object order
    cdef int64_t base
    cdef const int64_t[::1] factors
    cdef const uint64_t[:, :, ::1] planes
    cdef const uint64_t[:, ::1] uncovered
    cdef int32_t[::1] lines, places, slots, run_starts
    cdef Py_ssize_t runs

    cdef void weigh_uncovered(self, const uint64_t *across, int64_t *weights) noexcept nogil
    cdef void add_planes(
        self, int32_t *across, Py_ssize_t count, uint32_t *counts, int64_t *weights
    ) noexcept nogil
