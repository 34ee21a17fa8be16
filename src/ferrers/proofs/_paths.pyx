"""Longest paths through the subsets of the items; searches.py has the lemmas."""

import numpy as np

from libc.stdint cimport INT64_MIN, int64_t

from ferrers.core.watch cimport Watch, stopped, watch_of


cdef class Paths:
    """Item x moves lane i by moves[i, x] from its origin, and earns earned[level, x] from it.

    A level below a lane's floor counts as the floor. future[S] is the most that the items outside
    S can earn after it.
    """

    cdef readonly int64_t longest
    cdef const int64_t[:, ::1] moves, earned
    cdef const int64_t[::1] floor, paid, unpaid
    cdef int64_t[:, ::1] level, peak, reach  # A row for each depth.
    cdef int64_t[::1] future
    cdef int items, lanes, steps
    cdef Watch watch
    cdef bint halted

    def __init__(self, moves, origin, floor, earned, clock):
        self.lanes, self.items = moves.shape
        self.moves, self.earned = np.ascontiguousarray(moves.T), np.ascontiguousarray(earned)
        self.level, self.peak, self.reach = (
            np.tile(start, (self.items + 1, 1))
            for start in (origin, np.maximum(origin, floor), origin + np.maximum(moves, 0).sum(1))
        )
        self.floor, self.watch = floor, watch_of(clock)
        self.future = np.zeros(1 << self.items, np.int64)
        with nogil:
            self.fill(0, 0)
        self.longest = self.future[0]

    cdef bint halts(self) noexcept nogil:
        self.steps = (self.steps + 1) % 256
        self.halted |= self.steps == 0 and stopped(&self.watch)
        return self.halted

    cdef void fill(self, int depth, int64_t subset) noexcept nogil:
        # Decide the items from the highest down, in before out, so that supersets come first.
        cdef int item = self.items - 1 - depth, i, inside
        cdef int64_t earns[32]
        cdef const int64_t *row
        cdef int64_t most = INT64_MIN
        if self.halts():
            return
        if item >= 0:
            for inside in range(1, -1, -1):
                for i in range(self.lanes):
                    self.level[depth + 1, i] = self.level[depth, i] + inside * self.moves[item, i]
                self.fill(depth + 1, subset | <int64_t>inside << item)
            return
        for item in range(self.items):
            earns[item] = 0
        for i in range(self.lanes):
            row = &self.earned[max(self.level[depth, i], self.floor[i]), 0]
            for item in range(self.items):
                earns[item] += row[item]
        for item in range(self.items):
            if not subset >> item & 1:
                most = max(most, earns[item] + self.future[subset | 1LL << item])
        self.future[subset] = 0 if most == INT64_MIN else most

    def reaches(self, paid, unpaid, int64_t goal):
        """Whether the lanes' peaks can be worth `goal`, a level being worth paid + unpaid."""
        cdef bint found
        self.paid, self.unpaid = paid, unpaid
        with nogil:
            found = self.extends(0, 0, goal)
        return found

    cdef bint extends(self, int depth, int64_t subset, int64_t goal) noexcept nogil:
        cdef int64_t total = self.future[subset], move
        cdef int item, i
        for i in range(self.lanes):
            total += self.paid[self.peak[depth, i]]
            total += self.unpaid[max(self.peak[depth, i], self.reach[depth, i])]
        if total < goal or self.halts():
            return False
        for item in range(self.items):
            if not subset >> item & 1:
                for i in range(self.lanes):
                    move = self.moves[item, i]
                    self.level[depth + 1, i] = self.level[depth, i] + move
                    self.peak[depth + 1, i] = max(self.peak[depth, i], self.level[depth + 1, i])
                    self.reach[depth + 1, i] = self.reach[depth, i] + min(move, 0)
                if self.extends(depth + 1, subset | 1LL << item, goal):
                    return True
        return depth == self.items
