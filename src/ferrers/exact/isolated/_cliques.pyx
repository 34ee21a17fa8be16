"""Find sets of ones that keep one another apart; __init__.py gives the argument."""

import numpy as np

from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint64_t

from ferrers.core.random cimport below, stream


cdef enum:
    MEMBER = 10000  # Added to a member's count of clashes, so that it is never drawn again.
    EITHER = 2  # The side of a pair whose two zeros both give weight.


cdef class _Walk:
    """A set of ones kept free of clashes, and for each one the members that clash with it."""

    cdef const uint8_t[:, ::1] free, turned
    cdef const int32_t[::1] row, column
    cdef int16_t[::1] clashes
    cdef int32_t[::1] members, drawn, rested
    cdef Py_ssize_t size
    cdef bint both

    cdef inline bint apart(self, Py_ssize_t a, Py_ssize_t b) noexcept nogil:
        cdef int zeros = self.free[self.row[a], self.column[b]]
        zeros += self.free[self.row[b], self.column[a]]
        return zeros > self.both

    cdef void count(self, Py_ssize_t one, int16_t change) noexcept nogil:
        cdef const uint8_t *across = &self.free[self.row[one], 0]
        cdef const uint8_t *down = &self.turned[self.column[one], 0]
        cdef const int32_t *row = &self.row[0]
        cdef const int32_t *column = &self.column[0]
        cdef int16_t *clashes = &self.clashes[0]
        cdef int both = self.both
        cdef Py_ssize_t i
        for i in range(self.row.shape[0]):
            clashes[i] += change * (across[column[i]] + down[row[i]] <= both)
        clashes[one] += change * MEMBER

    cdef Py_ssize_t draw(self, int16_t clashes, int step, uint64_t *state) noexcept nogil:
        # A one with this many clashes that has not just left the set, or -1.
        cdef Py_ssize_t found = 0, i
        cdef int32_t *drawn = &self.drawn[0]
        for i in range(self.row.shape[0]):
            drawn[found] = i
            found += (self.clashes[i] == clashes) & (self.rested[i] <= step)
        return drawn[below(state, found)] if found else -1

    cdef Py_ssize_t search(self, int32_t[::1] best, int steps, uint64_t state) noexcept nogil:
        # Tabu search: add a one if any fits, or else swap one in for the members that it clashes
        # with.
        cdef Py_ssize_t largest = 0, one, i
        cdef int step
        for step in range(steps):
            one = self.draw(0, step, &state)
            if one < 0:
                one = self.draw(1, step, &state)
            if one < 0:
                one = self.draw(2, step, &state)
            if one < 0:
                break
            for i in range(self.size - 1, -1, -1):
                if not self.apart(one, self.members[i]):
                    self.count(self.members[i], -1)
                    self.rested[self.members[i]] = step + 4 + below(&state, 8)
                    self.size -= 1
                    self.members[i] = self.members[self.size]
            self.count(one, 1)
            self.members[self.size] = one
            self.size += 1
            if self.size > largest:
                largest = self.size
                best[:largest] = self.members[:largest]
                if largest == best.shape[0]:
                    break
        return largest


def take_set(left, int64_t least, int k, int most, bint both, int steps, uint64_t seed):
    """Find more than k isolated ones, at most `most`, among the cells with at least `least` left.

    Their weight is taken off the gains `left`. Returns it with their rows, their columns, and for
    each pair a < b the zero that keeps it apart: 0 in row a, 1 in row b, 2 for both; or else None.
    """
    rows, columns = (side.astype(np.int32) for side in np.nonzero(left >= least))
    if len(rows) <= k:
        return None
    free = (left <= -least).view(np.uint8)
    cdef _Walk walk = _Walk()
    walk.free, walk.turned, walk.both = free, np.ascontiguousarray(free.T), both
    walk.row, walk.column, walk.clashes = rows, columns, np.zeros(len(rows), np.int16)
    walk.members, walk.drawn, walk.rested = np.zeros((3, len(rows) + 1), np.int32)
    chosen = np.zeros(most, np.int32)
    cdef int32_t[::1] best = chosen
    cdef Py_ssize_t size
    with nogil:
        size = walk.search(best, steps, stream(seed, 0))
    if size <= k:
        return None
    rows, columns = rows[chosen[:size]].astype(np.int64), columns[chosen[:size]].astype(np.int64)
    cdef const int64_t[::1] r = rows, c = columns
    cdef int64_t[:, ::1] gain = left
    # A zero is worth keeping in proportion to the ones that are left in its row and its column.
    cdef const int64_t[::1] across = np.bincount(walk.row), down = np.bincount(walk.column)
    sides = np.zeros(size * (size - 1) // 2, np.int8)
    cdef int8_t[::1] side = sides
    cdef int64_t weight = gain[r[0], c[0]], first, second
    cdef Py_ssize_t a, b, pair = 0
    for a in range(size):
        weight = min(weight, gain[r[a], c[a]])
        for b in range(a + 1, size):
            first, second = -gain[r[a], c[b]], -gain[r[b], c[a]]
            if both:
                side[pair], weight = EITHER, min(weight, first, second)
            else:
                side[pair] = first < least or (
                    second >= least
                    and across[r[b]] * down[c[a]] * <double>first
                    < across[r[a]] * down[c[b]] * <double>second
                )
                weight = min(weight, second if side[pair] else first)
            pair += 1
    give_back(left, -weight, rows, columns, sides)
    return weight, rows, columns, sides


def give_back(
    int64_t[:, ::1] left,
    int64_t weight,
    const int64_t[::1] rows,
    const int64_t[::1] columns,
    const int8_t[::1] sides,
):
    """Return a set's weight to its cells."""
    cdef Py_ssize_t a, b, pair = 0
    for a in range(rows.shape[0]):
        left[rows[a], columns[a]] += weight
        for b in range(a + 1, rows.shape[0]):
            left[rows[a], columns[b]] -= weight * (sides[pair] != 1)
            left[rows[b], columns[a]] -= weight * (sides[pair] != 0)
            pair += 1
