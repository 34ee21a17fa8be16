"""Rounds of finding cuts and raising their weights. Arrays of cells are [item, lane]."""

import numpy as np

from libc.stdint cimport int8_t, int16_t, int32_t, uint64_t

from ferrers.core.random cimport below, stream
from ferrers.core.watch cimport Watch, stopped, watch_of
from ferrers.exact.flows._pool cimport (
    Cell,
    Pool,
    cells_of,
    charge,
    limit_of,
    purge,
    share_of,
    sweep,
)
from ferrers.exact.flows._separation cimport ONE, VECTOR, Shares, grow_fence, separate_pairs

PADDING = VECTOR

cdef enum:
    CENTRINGS = 2  # In a round, and sweeps between them.
    SWEEPS = 3
    MOST_CUTS = 1 << 22  # With weights of 31 bits, sums then stay within 63.


def most_gained(const long long[:, ::1] gain, cuts):
    """The bound that the cuts give on any solution's gain, exactly."""
    cdef const int8_t[::1] sizes = cuts[0]
    cdef const int16_t[:, ::1] cells = cuts[1]
    cdef const int32_t[::1] weights = cuts[2]
    cdef long long[::1] left = np.array(gain).ravel()
    cdef Py_ssize_t cut, at = 0
    cdef long long total = 0, weight
    with nogil:
        for cut in range(sizes.shape[0]):
            weight = weights[cut]
            charge(&left[0], gain.shape[1], sizes[cut], <Cell *>&cells[at, 0], weight)
            total += weight * limit_of(sizes[cut])
            at += cells_of(sizes[cut])
        for at in range(left.shape[0]):
            total += max(left[at], 0)
    return total


cdef class Ascent:
    """The method of multipliers on one node, from the shares and the cuts that it is given.

    A cell's level is its last share plus what is left of its gain, in units of `width`. Weights
    have that unit too. No bound rests on this arithmetic, since any weights are valid.
    """

    cdef readonly object centre
    cdef object search, sizes, cells, weights
    cdef Pool pool
    cdef Shares shares
    cdef const long long[:, ::1] gain
    cdef const int8_t[:, ::1] before
    cdef float[::1] last
    cdef double[::1] level
    cdef int16_t[:, ::1] rounded
    cdef int32_t[::1] doubtful
    cdef double width
    cdef uint64_t state
    cdef Watch watch

    def __init__(self, gain, int lanes, double width, centre, cuts, before, seed, search):
        self.gain, self.before, self.width, self.centre = gain, before, width, centre.copy()
        self.search, self.watch, self.state = search, watch_of(search), stream(seed, 0)
        cdef Py_ssize_t count = len(cuts[0]), used = len(cuts[1]), size = gain.size, at = 0, cut
        cdef Py_ssize_t room = min(max(count, used // 4) + size, MOST_CUTS)
        self.sizes, self.weights = np.empty(room, np.int8), np.empty(room)
        self.cells = np.empty((4 * room, 2), np.int16)
        self.sizes[:count], self.cells[:used] = cuts[:2]
        self.weights[:count] = cuts[2] / width
        self.pool = Pool(
            <int8_t *><size_t>self.sizes.ctypes.data, <Cell *><size_t>self.cells.ctypes.data,
            <double *><size_t>self.weights.ctypes.data, count, used, room, gain.shape[1],
        )
        self.last, self.level = self.centre.reshape(-1), (gain / width + centre).reshape(-1)
        self.rounded, self.doubtful = np.empty((2, size), np.int16), np.empty(size, np.int32)
        cdef Pool *pool = &self.pool
        cdef double *level = &self.level[0]
        self.shares = Shares(
            &self.rounded[0, 0], &self.rounded[1, 0], len(gain), lanes, pool.stride
        )
        with nogil:
            for cut in range(count):
                charge(level, pool.stride, pool.sizes[cut], pool.cells + at, pool.weights[cut])
                at += cells_of(pool.sizes[cut])

    def run(self, int fewest, int most, double effort, double patience, double goal):
        """Make between `fewest` and `most` rounds, and stop once nothing gains more than `goal`.

        A round grows `effort` fences for each cut. Beyond the fewest, it is made if `patience`
        times the last round's progress would reach the goal. Returns the cuts that have weight.
        """
        cdef double gap = 1e300, was
        cdef int made, _centring, _sweep
        with nogil:
            for made in range(1, most + 1):
                self.separate(effort)
                was = gap
                for _centring in range(CENTRINGS):
                    for _sweep in range(SWEEPS):
                        if not stopped(&self.watch):
                            sweep(&self.pool, &self.level[0])
                    gap = min(gap, self.recentre() - goal)
                    if gap < 0:
                        break
                if gap < 0 or stopped(&self.watch):
                    break
                if made >= fewest and (was - gap) * patience < gap:
                    break
            purge(&self.pool)
        weights = np.minimum(self.weights[: self.pool.count] * self.width + 0.5, 2**31 - 1)
        sizes, cells = self.sizes[: self.pool.count], self.cells[: self.pool.used]
        return sizes.copy(), cells.copy(), weights.astype(np.int32)

    cdef double recentre(self) noexcept nogil:
        # Take the shares as the next centre, and return about the most that any solution gains.
        cdef double total = 0, left
        cdef Py_ssize_t at
        for at in range(self.level.shape[0]):
            left = self.level[at] - self.last[at]
            total += left if left > 0 else 0
            self.last[at] = <float>share_of(self.level[at])
            self.level[at] = self.last[at] + left
        for at in range(self.pool.count):
            total += self.pool.weights[at] * limit_of(self.pool.sizes[at])
        return total * self.width

    cdef Py_ssize_t round_shares(self) noexcept nogil:
        # Returns how many cells are in doubt.
        cdef int16_t *ones = &self.rounded[0, 0]
        cdef int16_t *zeros = &self.rounded[1, 0]
        cdef const float *last = &self.last[0]
        cdef int32_t *doubtful = &self.doubtful[0]
        cdef Py_ssize_t at, count = 0, size = self.last.shape[0]
        for at in range(size):
            ones[at] = <int16_t>(last[at] * ONE)
            zeros[at] = ONE - ones[at]
        for at in range(size):
            doubtful[count] = <int32_t>at
            count += (ones[at] > ONE // 10) & (zeros[at] > ONE // 10)
        return count

    cdef void separate(self, double effort) noexcept nogil:
        purge(&self.pool)
        cdef Py_ssize_t count = self.round_shares(), at, item, lane
        cdef Py_ssize_t tries = 3 + <Py_ssize_t>(effort * self.pool.count)
        for item in range(self.shares.items):
            if item % 32 == 31 and stopped(&self.watch):
                return
            separate_pairs(&self.pool, &self.shares, &self.before[0, 0], <int>item, &self.state)
        while count and tries and not (tries % 64 == 0 and stopped(&self.watch)):
            at, tries = self.doubtful[below(&self.state, count)], tries - 1
            item, lane = at // self.pool.stride, at % self.pool.stride
            grow_fence(
                &self.pool, &self.shares, Cell(lane, item), self.gain[item, lane] < 0, &self.state
            )

    def doubtful_pair(self):
        """The undecided items for which either order would hurt most; None if there are none."""
        cdef int a, b, i, first = -1, second = -1
        cdef int16_t difference, up, down
        cdef int32_t ups, downs
        cdef double most = -1
        cdef const int16_t *x
        cdef const int16_t *y
        with nogil:
            self.round_shares()
            for a in range(self.shares.items):
                for b in range(a):
                    if self.before[a, b] or self.before[b, a]:
                        continue
                    x = self.shares.ones + a * self.pool.stride
                    y = self.shares.ones + b * self.pool.stride
                    ups = downs = 1
                    for i in range(self.pool.stride):
                        difference = <int16_t>(x[i] - y[i]) >> 3
                        up = difference if difference > 0 else 0
                        down = up - difference
                        ups, downs = ups + up * up, downs + down * down
                    if <double>ups * downs > most:
                        most, first, second = <double>ups * downs, a, b
        return None if first < 0 else (first, second)
