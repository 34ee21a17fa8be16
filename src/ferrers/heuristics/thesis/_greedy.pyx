"""The loop of GreedyNested (Junttila 2011, Algorithm 11).

A flip changes only the boxes through its cell, which bit-packed rows list quickly. Each row keeps
an upper bound on its best efficiency, so that most rows need no scan for the next flip.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int8_t, int64_t, uint64_t

from ferrers.core.bitsets cimport lowest
from ferrers.core.watch cimport Watch, stopped, watch_of


cdef class Greedy:
    cdef int8_t[:, ::1] signs
    cdef int64_t[:, ::1] counts
    cdef double[:, ::1] worth
    cdef uint64_t[:, :, ::1] bits  # bits[i, 1] marks the ones of row i, and bits[i, 0] its zeros.
    cdef double[::1] ceiling  # No cell of row i has counts * worth above ceiling[i].

    cdef void pack(self) noexcept nogil:
        cdef Py_ssize_t i, j
        for i in range(self.signs.shape[0]):
            for j in range(self.signs.shape[1]):
                if self.signs[i, j]:
                    self.bits[i, <int>(self.signs[i, j] > 0), j >> 6] |= 1ULL << (j & 63)

    cdef bint choose(self, Py_ssize_t *row, Py_ssize_t *column) noexcept nogil:
        # The first cell of the highest efficiency; false if no cell in a box may flip.
        cdef double best = 0, peak, efficiency
        cdef Py_ssize_t i, j, place = 0
        for i in range(self.signs.shape[0]):
            if self.ceiling[i] > best:
                peak = 0
                for j in range(self.signs.shape[1]):
                    efficiency = self.counts[i, j] * self.worth[i, j]
                    if efficiency > peak:
                        peak, place = efficiency, j
                self.ceiling[i] = peak
                if peak > best:
                    best, row[0], column[0] = peak, i, place
        return best > 0

    cdef void recount(self, Py_ssize_t row, Py_ssize_t column, Py_ssize_t other) noexcept nogil:
        # Update the boxes on these two rows through a cell that is about to flip. If the rows
        # agree in its column, the flip makes those boxes; otherwise it removes them.
        cdef int side = self.signs[other, column] > 0
        cdef int64_t change = self.signs[row, column] * self.signs[other, column], total = 0
        cdef int64_t *near = &self.counts[row, 0]
        cdef int64_t *far = &self.counts[other, 0]
        cdef double ceiling = self.ceiling[other]
        cdef Py_ssize_t word, j
        cdef uint64_t partners
        for word in range(self.bits.shape[2]):
            partners = self.bits[row, side, word] & self.bits[other, 1 - side, word]
            while partners:
                j = 64 * word + lowest(partners)
                partners &= partners - 1
                near[j] += change
                far[j] += change
                total += change
                if change > 0:
                    ceiling = max(ceiling, far[j] * self.worth[other, j])
        near[column] += total
        far[column] += total
        if total > 0:
            self.ceiling[other] = max(ceiling, far[column] * self.worth[other, column])

    cdef void flip(self, Py_ssize_t row, Py_ssize_t column) noexcept nogil:
        cdef Py_ssize_t other, side
        for other in range(self.signs.shape[0]):
            if other != row and self.signs[other, column]:
                self.recount(row, column, other)
        for side in range(2):
            self.bits[row, side, column >> 6] ^= 1ULL << (column & 63)
        self.signs[row, column] = -self.signs[row, column]
        self.worth[row, column] = 0
        self.ceiling[row] = INFINITY


def flip_greedily(int8_t[:, ::1] signs, int64_t[:, ::1] counts, double[:, ::1] worth, search):
    """Flip the cell with the highest count * worth, each at most once, while that is positive.

    `counts` must hold each cell's switch boxes, and still does on return.
    """
    cdef Greedy greedy = Greedy()
    cdef Watch watch = watch_of(search)
    cdef Py_ssize_t row = 0, column = 0
    greedy.signs, greedy.counts, greedy.worth = signs, counts, worth
    greedy.bits = np.zeros((signs.shape[0], 2, (signs.shape[1] + 63) // 64), np.uint64)
    greedy.ceiling = np.full(signs.shape[0], np.inf)
    with nogil:
        greedy.pack()
        while not stopped(&watch) and greedy.choose(&row, &column):
            greedy.flip(row, column)
