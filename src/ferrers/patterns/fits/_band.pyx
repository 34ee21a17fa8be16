"""The best band for fixed orders, in O(mn^2) time and O(n^2) memory.

Rows take runs [s, e) whose starts and ends never decrease. In place of a table for every row,
a sweep from each end finds the middle row's run, and that splits the problem (Hirschberg).
"""

import numpy as np

from libc.stdint cimport int64_t

from ferrers.core.watch cimport Watch, stopped, watch_of


cdef struct Box:
    # The starts and ends that are still possible, bounds included; s0 <= e0 and s1 <= e1.
    Py_ssize_t s0, s1, e0, e1


cdef class Band:
    cdef const int64_t[:, ::1] gain
    cdef int64_t[:, ::1] above, below
    cdef int64_t[::1] prefix, start, end
    cdef Watch watch
    cdef bint watched

    cdef bint sum_row(self, Py_ssize_t row, Box box) noexcept nogil:
        cdef Py_ssize_t j
        self.prefix[box.s0] = 0
        for j in range(box.s0, box.e1):
            self.prefix[j + 1] = self.prefix[j] + self.gain[row, j]
        return not (self.watched and stopped(&self.watch))

    cdef void sweep_down(self, Box box) noexcept nogil:
        # above[s, e]: the most that the rows so far gain with runs no later than [s, e).
        cdef Py_ssize_t s, e
        cdef int64_t best
        for s in range(box.s0, box.s1 + 1):
            e = max(s, box.e0)
            best = self.above[s, e] + self.prefix[e] - self.prefix[s]
            for e in range(max(s, box.e0), box.e1 + 1):
                best = max(best, self.above[s, e] + self.prefix[e] - self.prefix[s])
                if s > box.s0:
                    best = max(best, self.above[s - 1, e])
                self.above[s, e] = best

    cdef void sweep_up(self, Box box) noexcept nogil:
        # below[s, e]: the same for the last rows, with runs no earlier than [s, e).
        cdef Py_ssize_t s, e
        cdef int64_t best
        for s in range(box.s1, box.s0 - 1, -1):
            best = self.below[s, box.e1] + self.prefix[box.e1] - self.prefix[s]
            for e in range(box.e1, max(s, box.e0) - 1, -1):
                best = max(best, self.below[s, e] + self.prefix[e] - self.prefix[s])
                if s < box.s1 and s < e:
                    best = max(best, self.below[s + 1, e])
                self.below[s, e] = best

    cdef bint solve(self, Py_ssize_t first, Py_ssize_t last, Box box) noexcept nogil:
        # Fit the rows first .. last - 1 within the box; false if the search stopped.
        cdef Py_ssize_t middle = (first + last) // 2, row, s, e
        cdef int64_t best = 0, total
        cdef Box upper = box, lower = box
        if first >= last:
            return True
        for s in range(box.s0, box.s1 + 1):
            for e in range(max(s, box.e0), box.e1 + 1):
                self.above[s, e] = self.below[s, e] = 0
        for row in range(first, middle):
            if not self.sum_row(row, box):
                return False
            self.sweep_down(box)
        for row in range(last - 1, middle, -1):
            if not self.sum_row(row, box):
                return False
            self.sweep_up(box)
        self.sum_row(middle, box)
        for s in range(box.s0, box.s1 + 1):
            for e in range(max(s, box.e0), box.e1 + 1):
                total = self.above[s, e] + self.below[s, e] + self.prefix[e] - self.prefix[s]
                if total > best or (s == box.s0 and e == box.e0):
                    best, self.start[middle], self.end[middle] = total, s, e
        upper.s1 = lower.s0 = self.start[middle]
        upper.e1 = lower.e0 = self.end[middle]
        return self.solve(first, middle, upper) and self.solve(middle + 1, last, lower)


def best_band(const int64_t[:, ::1] gain, search):
    """Each row's start and end, or None if `search` is given and stops first."""
    cdef Py_ssize_t m = gain.shape[0], n = gain.shape[1]
    cdef Band band = Band()
    cdef Box box = Box(0, n, 0, n)
    cdef bint finished
    if search is not None:
        if search.stopped:
            return None
        band.watch, band.watched = watch_of(search), True
    starts, ends = np.empty((2, m), np.int64)
    band.gain, band.start, band.end = gain, starts, ends
    band.above, band.below = np.empty((2, n + 1, n + 1), np.int64)
    band.prefix = np.empty(n + 1, np.int64)
    with nogil:
        finished = band.solve(0, m, box)
    return (starts, ends) if finished else None


def extend_runs(const int64_t[:, ::1] gain, int64_t[::1] start, int64_t[::1] end):
    """Give each run, in place, its cheapest extension that lies strictly inside no given run."""
    cdef Py_ssize_t n = gain.shape[1], i, x, y, first, last
    # A run that starts at x must end at reach[x] or later. The thesis's options A, B and C are
    # the corners of this staircase.
    cdef int64_t[::1] reach = np.zeros(n + 1, np.int64)
    # zeros[x]: the weight of the row's zeros before x.
    cdef int64_t[::1] zeros = np.zeros(n + 1, np.int64)
    with nogil:
        for i in range(gain.shape[0]):
            reach[start[i] + 1] = max(reach[start[i] + 1], end[i])
        for x in range(n):
            reach[x + 1] = max(reach[x + 1], reach[x])
        for i in range(gain.shape[0]):
            if reach[start[i]] <= end[i]:
                continue
            for x in range(n):
                zeros[x + 1] = zeros[x] + max(-gain[i, x], 0)
            first, last = start[i], reach[start[i]]
            # Ties go to the latest start. The run then stays within one that held it before,
            # and so cannot come to hold a row that was free of conflicts.
            for x in range(start[i] - 1, -1, -1):
                y = max(end[i], reach[x])
                if zeros[y] - zeros[x] < zeros[last] - zeros[first]:
                    first, last = x, y
            start[i], end[i] = first, last
