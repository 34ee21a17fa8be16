"""The recursion over subsets; solver.py gives the argument."""

import numpy as np

from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.string cimport memset

from ferrers.core.bitsets cimport take_lowest
from ferrers.core.watch cimport Watch, stopped, watch_of


cdef enum:
    LOW_BITS = 7  # The subsets that differ only in this many items are priced together.


cdef inline void add(int64_t *to, const int64_t *row, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count):
        to[i] += row[i]


cdef inline void sum_over_subsets(int64_t *table, int bits, Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t half, first
    cdef int bit
    for bit in range(bits):
        half, first = width << bit, 0
        while first < width << bits:
            add(table + first + half, table + first, half)
            first += 2 * half


def cheapest_completions(
    const int64_t[::1] needed, const int64_t[:, ::1] weights, both_ends, search
):
    """For each subset, the least that the other items cost after it; None if the search stops.

    Lane i needs the items in the mask needed[i], which is not empty. It pays weights[i, x] for the
    item x if it needs one after x and, with `both_ends`, also one before. So an item costs all its
    weights, less those of the lanes whose needs lie wholly before it or wholly after it, and those
    two sums are subset sums.
    """
    cdef Py_ssize_t lanes = weights.shape[0], items = weights.shape[1], i, item
    cdef int bits = min(items, LOW_BITS), after = both_ends
    cdef int64_t size = 1 << bits, everything = (1LL << items) - 1, high, low, subset, least
    table = np.empty(everything + 1, np.int64)
    cdef int64_t[::1] completion = table, whole = np.sum(weights, axis=0)
    cdef int64_t[:, :, ::1] spared = np.zeros((2, size, items), np.int64)
    cdef const int64_t *done
    cdef const int64_t *waiting
    cdef uint64_t outside
    cdef Watch watch = watch_of(search)
    high = everything + 1
    with nogil:
        while high and not stopped(&watch):
            high -= size
            memset(&spared[0, 0, 0], 0, (1 + after) * size * items * sizeof(int64_t))
            for i in range(lanes):
                if needed[i] & ~high < size:
                    add(&spared[0, needed[i] & (size - 1), 0], &weights[i, 0], items)
                if after and not needed[i] & high:
                    add(&spared[1, needed[i] & (size - 1), 0], &weights[i, 0], items)
            for i in range(1 + after):
                sum_over_subsets(&spared[i, 0, 0], bits, items)
            for low in range(size - 1, -1, -1):
                subset = high + low
                done, waiting = &spared[0, low, 0], &spared[1, size - 1 - low, 0]
                outside, least = everything ^ subset, INT64_MAX if subset < everything else 0
                while outside:
                    item = take_lowest(&outside, 0)
                    least = min(
                        least,
                        whole[item] - done[item] - waiting[item] + completion[subset | 1LL << item],
                    )
                completion[subset] = least
    return None if high else table
