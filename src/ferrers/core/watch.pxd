# How a loop without the GIL follows its Search. The Search must outlive the Watch.

from libc.stdint cimport int64_t


cdef extern from "ferrers/core/clock.h":
    int64_t monotonic_ns "ferrers_now"() noexcept nogil


cdef extern from *:
    """
    #ifndef FERRERS_DEBUG
    #define FERRERS_DEBUG 0
    #endif
    #define ferrers_peek(cell) (*(const volatile int64_t *)(cell))
    """
    # True in a debug build, where loops recount what they update incrementally.
    const bint DEBUG "FERRERS_DEBUG"
    # Read a cell that another thread may write.
    int64_t peek "ferrers_peek"(const int64_t *cell) noexcept nogil


cdef struct Watch:
    const int64_t *deadline
    const int64_t *upper


cdef inline Watch watch_of(object search) except *:
    cdef size_t deadline = search.deadline.ctypes.data
    cdef size_t upper = search.upper.ctypes.data
    cdef Watch watch
    watch.deadline = <const int64_t *>deadline
    watch.upper = <const int64_t *>upper
    return watch


cdef inline bint stopped(const Watch *watch) noexcept nogil:
    # Reads the clock, so call it once in some microseconds of work and not in an inner loop.
    return monotonic_ns() >= peek(watch.deadline)


cdef inline int64_t best_cost(const Watch *watch) noexcept nogil:
    return peek(watch.upper)
