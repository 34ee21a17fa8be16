from libc.stdint cimport int32_t, int64_t, uint64_t

from ferrers.patterns.pqr._nodes cimport Node


cdef class Tree:
    cdef readonly Py_ssize_t size
    cdef readonly bint conflict
    cdef Node *nodes  # The first `size` are the leaves.
    cdef int32_t *members
    cdef int32_t *pending
    cdef int32_t root, used, first_free
    cdef int64_t stamp

    cdef void assign(self, Tree other) noexcept nogil
    cdef void add_words(self, const uint64_t *words) noexcept nogil
    cdef void add_members(self, const int32_t *members, Py_ssize_t count) noexcept nogil
