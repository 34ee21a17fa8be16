"""Fits in which every row takes a run or a prefix of a given column order."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t

from ferrers.core.watch cimport Watch, stopped, watch_of


cdef int64_t heaviest_run(
    const int64_t *row, const int64_t[::1] order, int64_t sign, int64_t *start, int64_t *end
) noexcept nogil:
    # The run with the largest sum of sign * row, which may be empty (Junttila, Algorithm 2).
    cdef int64_t best = 0, running = 0
    cdef Py_ssize_t position, opened = 0
    start[0] = end[0] = 0
    for position in range(order.shape[0]):
        running += sign * row[order[position]]
        if running <= 0:
            running, opened = 0, position + 1
        elif running > best:
            best, start[0], end[0] = running, opened, position + 1
    return best


def best_runs(const int64_t[:, ::1] gain, const int64_t[::1] columns, bint cyclic):
    """Each row's best run (Junttila, Algorithm 4). A start past its end wraps around."""
    starts, ends = np.empty((2, gain.shape[0]), np.int64)
    cdef int64_t[::1] start = starts, end = ends
    cdef int64_t best, around, hole_start, hole_end
    cdef Py_ssize_t i, j
    with nogil:
        for i in range(gain.shape[0]):
            best = heaviest_run(&gain[i, 0], columns, 1, &start[i], &end[i])
            if cyclic:
                # A run that wraps is the whole row less a run, which must not be empty.
                around = heaviest_run(&gain[i, 0], columns, -1, &hole_start, &hole_end)
                for j in range(columns.shape[0]):
                    around += gain[i, columns[j]]
                if around > best and hole_start < hole_end:
                    start[i], end[i] = hole_end, hole_start
    return starts, ends


def best_prefixes(const int64_t[:, ::1] gain, const int64_t[::1] columns):
    """The length of each row's best prefix of `columns`, which may be only some of them."""
    lengths = np.zeros(gain.shape[0], np.int64)
    cdef int64_t[::1] length = lengths
    cdef int64_t best, running
    cdef Py_ssize_t i, position
    with nogil:
        for i in range(gain.shape[0]):
            best = running = 0
            for position in range(columns.shape[0]):
                running += gain[i, columns[position]]
                if running > best:
                    best, length[i] = running, position + 1
    return lengths


def best_staircase(const int64_t[:, ::1] gain, const int64_t[::1] rows, const int64_t[::1] columns):
    """Each row's prefix length, never growing down the row order (Junttila, Algorithm 8)."""
    cdef Py_ssize_t m = rows.shape[0], n = columns.shape[0], r, t
    lengths = np.empty(m, np.int64)
    cdef int64_t[::1] length = lengths
    # best[t]: the most that the rows from r down gain when row r has at most t ones.
    cdef int64_t[::1] best = np.zeros(n + 1, np.int64)
    cdef uint8_t[:, ::1] shorter = np.zeros((m, n + 1), np.uint8)
    cdef int64_t running
    with nogil:
        for r in range(m - 1, -1, -1):
            running = 0
            for t in range(1, n + 1):
                running += gain[rows[r], columns[t - 1]]
                shorter[r, t] = best[t - 1] >= best[t] + running
                best[t] = max(best[t - 1], best[t] + running)
        t = n
        for r in range(m):
            while shorter[r, t]:
                t -= 1
            length[rows[r]] = t
    return lengths


def best_cuts(const int64_t[:, ::1] by_column, Py_ssize_t k, search):
    """Where to cut the columns into at most k stretches, each nested from left to right.

    Once the search stops, no later cut is tried.
    """
    cdef Py_ssize_t n = by_column.shape[0], m = by_column.shape[1], first, last, i, used
    cdef Watch watch = watch_of(search)
    # best[t, used]: the most that the first t columns gain in at most that many stretches.
    cdef int64_t[:, ::1] best = np.full((n + 1, k + 1), -1, np.int64)
    cdef int64_t[:, ::1] cut = np.zeros((n + 1, k + 1), np.int64)
    cdef int64_t[::1] running = np.empty(m, np.int64), peak = np.empty(m, np.int64)
    cdef int64_t total
    best[0, :] = 0
    with nogil:
        for first in range(n):
            if first and stopped(&watch):
                break
            running[:] = 0
            peak[:] = 0
            for last in range(first + 1, n + 1):
                total = 0
                for i in range(m):
                    running[i] += by_column[last - 1, i]
                    peak[i] = max(peak[i], running[i])
                    total += peak[i]
                for used in range(k):
                    if best[first, used] >= 0 and best[first, used] + total > best[last, used + 1]:
                        best[last, used + 1] = best[first, used] + total
                        cut[last, used + 1] = first
    cuts = []
    while cut[n, k]:
        n, k = cut[n, k], k - 1
        cuts.append(n)
    cuts.reverse()
    return cuts
