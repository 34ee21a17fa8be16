"""The loops of the columns-banded algorithms (Junttila 2011, Algorithms 15 to 17).

Row i is the run [start[i], end[i]), and an empty row is [0, 0). Two rows conflict when one lies
strictly inside the other at both ends. Every function changes the runs in place.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libc.stdlib cimport llabs

from ferrers.core.watch cimport Watch, stopped, watch_of


cdef int64_t weight_of(const int64_t *gain, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef int64_t total = 0
    cdef Py_ssize_t j
    for j in range(first, last):
        total += llabs(gain[j])
    return total


def resolve_conflicts(const int64_t[:, ::1] gain, int64_t[::1] start, int64_t[::1] end, search):
    """Algorithm 15: a row inside another grows to one of its ends or empties, as is lightest.

    These are the three maximum subvectors that leave the row consecutive. One pass is enough: a
    row grows only within another, so it never comes to hold a row that was free of conflicts.
    """
    cdef Watch watch = watch_of(search)
    cdef Py_ssize_t m = gain.shape[0], i, j
    cdef int64_t left, inside, right
    with nogil:
        for i in range(m):
            if stopped(&watch):
                break
            for j in range(m if start[i] else 0):
                if start[j] < start[i] and end[i] < end[j]:
                    left = weight_of(&gain[i, 0], start[j], start[i])
                    inside = weight_of(&gain[i, 0], start[i], end[i])
                    right = weight_of(&gain[i, 0], end[i], end[j])
                    if inside <= min(left, right):
                        start[i] = end[i] = 0
                    elif right <= left:
                        end[i] = end[j]
                    else:
                        start[i] = start[j]


cdef inline int64_t forbidden(int64_t s, int64_t e, int64_t t, int64_t f) noexcept nogil:
    # The forbidden submatrices on the runs [s, e) and [t, f): one term of Algorithm 17.
    if s < t and f < e:
        return (t - s) * (f - t) * (e - f)
    if t < s and e < f:
        return (s - t) * (e - s) * (f - e)
    return 0


# The four border flips of a run, as changes to its start and its end.
cdef int[4] START_STEP = [-1, 1, 0, 0]
cdef int[4] END_STEP = [0, 0, -1, 1]


cdef class Borders:
    cdef const int64_t[:, ::1] gain
    cdef int64_t hard
    cdef int64_t[::1] start, end
    cdef int64_t[:, ::1] removed  # The forbidden submatrices that each border flip would remove.

    cdef void count(self, Py_ssize_t i, int64_t t, int64_t f, int64_t sign) noexcept nogil:
        # Add or take away what the run [t, f) contributes to the flips of row i.
        cdef int64_t s = self.start[i], e = self.end[i], now
        cdef int move
        if e < t or f < s:
            return
        now = forbidden(s, e, t, f)
        for move in range(4):
            self.removed[i, move] += sign * (
                now - forbidden(s + START_STEP[move], e + END_STEP[move], t, f)
            )

    cdef void count_row(self, Py_ssize_t i) noexcept nogil:
        cdef Py_ssize_t j
        for j in range(4):
            self.removed[i, j] = 0
        for j in range(self.start.shape[0]):
            if j != i:
                self.count(i, self.start[j], self.end[j], 1)

    cdef double efficiency(self, Py_ssize_t i, int move) noexcept nogil:
        # 0 for a flip that removes nothing, lies outside the matrix or is not allowed.
        cdef Py_ssize_t cell
        cdef int64_t weight
        if self.removed[i, move] <= 0:
            return 0
        cell = (self.start[i] if move < 2 else self.end[i]) - 1 + move % 2
        if not 0 <= cell < self.gain.shape[1]:
            return 0
        weight = llabs(self.gain[i, cell])
        if weight == self.hard:
            return 0
        return <double>self.removed[i, move] / weight if weight else INFINITY

    cdef bint flip_best(self) noexcept nogil:
        cdef Py_ssize_t i, row = 0
        cdef int move, chosen = 0
        cdef double best = 0, efficiency
        cdef int64_t s, e
        for i in range(self.start.shape[0]):
            for move in range(4):
                efficiency = self.efficiency(i, move)
                if efficiency > best:
                    best, row, chosen = efficiency, i, move
        if best == 0:
            return False
        s, e = self.start[row], self.end[row]
        self.start[row] += START_STEP[chosen]
        self.end[row] += END_STEP[chosen]
        if self.start[row] == self.end[row]:
            self.start[row] = self.end[row] = 0
        for i in range(self.start.shape[0]):
            self.count(i, s, e, -1)
            self.count(i, self.start[row], self.end[row], 1)
        self.count_row(row)
        return True


def flip_borders(const int64_t[:, ::1] gain, int64_t[::1] start, int64_t[::1] end, search):
    """Algorithm 16: make the most efficient border flip while one removes forbidden submatrices.

    Their number falls with every flip, so the loop ends. Conflicts remain only if some flips are
    not allowed, since shortening an outermost run that holds another always removes some.
    """
    cdef Watch watch = watch_of(search)
    cdef Borders borders = Borders()
    cdef Py_ssize_t i
    borders.gain, borders.hard, borders.start, borders.end = gain, search.instance.hard, start, end
    borders.removed = np.zeros((gain.shape[0], 4), np.int64)
    with nogil:
        for i in range(gain.shape[0]):
            if stopped(&watch):
                break
            borders.count_row(i)
        while not stopped(&watch) and borders.flip_best():
            pass
