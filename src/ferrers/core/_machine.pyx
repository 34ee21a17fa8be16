"""What the processor can do, and the clock that compiled loops read."""

from ferrers.core.watch cimport monotonic_ns


cdef extern from "ferrers/core/processor.h":
    bint ferrers_has_avx2()


def has_avx2():
    """Whether the processor and the system run every instruction of the `_avx2` builds."""
    return ferrers_has_avx2()


def now():
    """Nanoseconds on the clock of deadlines."""
    return monotonic_ns()
