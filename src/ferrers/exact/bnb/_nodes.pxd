from libc.stdint cimport int64_t, uint8_t

from ferrers.core.watch cimport Watch
from ferrers.exact.bnb._admissible cimport Family
from ferrers.exact.bnb._structure cimport Kernels, Node, Sieve, Slot, Table, Use
from ferrers.exact.bnb._tight cimport Tidiness


cdef class Nodes:
    cdef readonly int most_slots
    cdef readonly Py_ssize_t words  # Of a node.
    cdef Table table
    cdef Kernels kernels
    cdef Watch watch
    cdef Sieve sieve
    cdef Tidiness tidy
    cdef int64_t work, polled
    cdef const int64_t[::1] ones
    cdef const int64_t[:, ::1] pairs
    cdef Slot *places
    cdef Slot *slots
    cdef Use *uses
    cdef int64_t *costs
    cdef void *scratch
    cdef Family *families
    cdef uint8_t *barred
    cdef uint8_t *waiting
    cdef int64_t *waiting_ones
    cdef bint looks_ahead, strains
    cdef int lane_bytes
    cdef list memory

    cdef void *allocate(self, Py_ssize_t size) except NULL
    cdef void follow(self, const int64_t *order, Py_ssize_t count) noexcept nogil
    cdef int expand(self, const Node *node, int item, int64_t limit, bint distinct) noexcept nogil
    cdef int64_t strained(self, const Node *node, int64_t limit) noexcept nogil
    cdef int admit(self, const Node *node, int item, int count, bint distinct) noexcept nogil
    cdef void price_mirrored(self, const Node *node, int item) noexcept nogil
    cdef int64_t own_cost(self, const Node *node, int item, int mask) noexcept nogil
    cdef void make_child(self, const Node *node, int item, int s, Node *out) noexcept nogil
    cdef void take_out(self, const Node *node, int item, Node *out) noexcept nogil
    cdef int64_t true_cost(self, const Node *node, int64_t limit, bint any) noexcept nogil
    cdef bint out_of_time(self) noexcept nogil


cdef inline Node *node_at(const int64_t[:, ::1] nodes, Py_ssize_t row) noexcept nogil:
    return <Node *>&nodes[row, 0]
