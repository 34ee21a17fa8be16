"""The loops of the subset search; solver.py gives the argument and builds the tables.

steps[item, lane] is what an item adds to a lane's level. Levels are indices into tables that all
lanes share: a lane starts at its `origin`, and every level below its `floor` counts as the floor.
"""

import numpy as np

from libc.math cimport exp, sqrt
from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t

from ferrers.core.bitsets cimport lowest as lowest_bit
from ferrers.core.random cimport below, stream, uniform
from ferrers.core.watch cimport Watch, stopped, watch_of


cdef extern from "ferrers/exact/subsets/rows.h" nogil:
    enum: ROW_WIDTH
    void move_and_sum(
        int lanes,
        int32_t *level,
        const int32_t *change,
        const int32_t *floor,
        int32_t *rows,
        const uint16_t *table,
        uint16_t *out,
    ) noexcept

WIDTH = ROW_WIDTH


def learn_prices(
    const int32_t[:, ::1] steps,
    const int32_t[::1] origin,
    const int32_t[::1] floor,
    const double[::1] worth,
    start,
    int sweeps,
    double heat,
    search,
):
    """For each level, the share of its worth to pay at each climb, so that no order earns much.

    This is stochastic gradient descent on a softened longest path: a heat-bath walk samples
    orders that earn a lot, and levels that they climb more than once become cheaper.
    """
    cdef Py_ssize_t n = steps.shape[0], m = steps.shape[1], size = worth.shape[0]
    cdef Py_ssize_t sweep, _move, i, t, at
    cdef int64_t[::1] order = np.array(start, np.int64)
    average = np.zeros(size)
    cdef double[::1] mean = average, price = np.ones(size), paid = np.zeros(size)
    cdef double[::1] earned = np.zeros(n)
    cdef Watch watch = watch_of(search)
    cdef uint64_t state = stream(search.seed, 0)
    cdef int32_t level, shift, step, low, rung
    cdef int64_t item
    cdef double rate, mass, top, here, there, next_here, next_there
    with nogil:
        for sweep in range(sweeps):
            if stopped(&watch):
                break
            for t in range(1, size):
                paid[t] = paid[t - 1] + price[t] * worth[t]
            for _move in range(n):
                at = below(&state, n)
                item = order[at]
                for t in range(at, n - 1):
                    order[t] = order[t + 1]
                # earned[t + 1]: how much more the item earns after order[t] than before it.
                earned[:] = 0
                for i in range(m):
                    level, shift, low = origin[i], steps[item, i], floor[i]
                    here, there = paid[max(level, low)], paid[max(level + shift, low)]
                    for t in range(n - 1):
                        step = steps[order[t], i]
                        level += step
                        next_here, next_there = paid[max(level, low)], paid[max(level + shift, low)]
                        # Only a climb and a fall that change places alter the total climbed.
                        if step > 0 > shift:
                            earned[t + 1] += next_here - here - (next_there - there)
                        elif shift > 0 > step:
                            earned[t + 1] += next_there - next_here - (there - here)
                        here, there = next_here, next_there
                top = mass = 0
                for t in range(1, n):
                    earned[t] += earned[t - 1]
                    top = max(top, earned[t])
                for t in range(n):
                    earned[t] = exp((earned[t] - top) / heat)
                    mass += earned[t]
                    if uniform(&state) * mass <= earned[t]:
                        at = t
                for t in range(n - 1, at, -1):
                    order[t] = order[t - 1]
                order[at] = item
            rate = 0.25 / sqrt(sweep + 4.0)
            for i in range(m):
                level = origin[i]
                for t in range(n):
                    step = steps[order[t], i]
                    for rung in range(max(level, floor[i]) + 1, level + step + 1):
                        price[rung] -= rate
                    level += step
            for t in range(size):
                price[t] = min(1.0, max(0.0, price[t] + rate))
                if sweep >= sweeps // 2:
                    mean[t] += price[t] / (sweeps - sweeps // 2)
    return average


cdef struct Walk:
    # One thread's depth-first search. The arrays of lanes hold a row for each depth.
    int32_t *level
    int32_t *peak
    int32_t *reach
    int32_t *rows
    int64_t *order
    int64_t *best
    int64_t *left  # The prefixes that were not searched, each after its length.
    int64_t goal, unit, budget, lefts
    bint found


cdef class Lattice:
    """The most that the items outside each subset can earn, and the search that this guides."""

    cdef const int32_t[:, ::1] steps
    cdef const int32_t[::1] origin, floor, ceiling, paid, unpaid
    cdef const uint16_t[:, ::1] edges
    cdef int32_t[:, ::1] carries
    cdef int32_t[::1] future
    cdef int n, m
    cdef Watch watch
    cdef object search

    def __init__(self, steps, origin, floor, ceiling, paid, unpaid, edges, search):
        self.steps, self.origin, self.floor, self.ceiling = steps, origin, floor, ceiling
        self.paid, self.unpaid, self.edges = paid, unpaid, edges
        self.n, self.m = steps.shape
        # Counting down by one clears a subset's lowest bit and sets all those below it.
        self.carries = (steps.cumsum(0) - 2 * steps).astype(np.int32)
        self.future = np.empty(1 << self.n, np.int32)
        self.search, self.watch = search, watch_of(search)

    @property
    def longest(self):
        return self.future[0]

    def fill(self, int64_t first, int64_t count):
        """Fill in these subsets. All their supersets outside the range must be done."""
        cdef int64_t subset = first + count - 1, everything = (1LL << self.n) - 1
        cdef uint64_t outside
        cdef int32_t[:, ::1] lanes = np.zeros((3, self.m), np.int32)
        cdef const int32_t *change = &lanes[2, 0]
        cdef uint16_t earned[ROW_WIDTH]
        cdef int32_t *future = &self.future[0]
        cdef int32_t most
        cdef int item, i
        with nogil:
            for i in range(self.m):
                lanes[0, i] = self.origin[i]
                for item in range(self.n):
                    lanes[0, i] += self.steps[item, i] * (subset >> item & 1)
            while subset & 1023 != 1023 or not stopped(&self.watch):
                move_and_sum(
                    self.m, &lanes[0, 0], change, &self.floor[0], &lanes[1, 0],
                    &self.edges[0, 0], earned,
                )
                most, outside = 0, everything ^ subset
                while outside:
                    item = lowest_bit(outside)
                    outside &= outside - 1
                    most = max(most, earned[item] + future[subset | 1LL << item])
                future[subset] = most
                if subset == first:
                    break
                change = &self.carries[lowest_bit(subset), 0]
                subset -= 1

    cdef int64_t advance(self, Walk *walk, int depth, int item) noexcept nogil:
        # Append an item. Returns what the lanes have been paid and may still get unpaid.
        cdef Py_ssize_t row = depth * self.m, i
        cdef int32_t *level = walk.level + row
        cdef int32_t *peak = walk.peak + row
        cdef int32_t *reach = walk.reach + row
        cdef const int32_t *step = &self.steps[item, 0]
        cdef const int32_t *paid = &self.paid[0]
        cdef const int32_t *unpaid = &self.unpaid[0]
        cdef int m = self.m
        cdef int64_t total = 0
        for i in range(m):
            level[m + i] = level[i] + step[i]
            peak[m + i] = max(peak[i], level[m + i])
            reach[m + i] = reach[i] + min(step[i], <int32_t>0)
            total += paid[peak[m + i]] + unpaid[max(peak[m + i], reach[m + i])]
        walk.order[depth] = item
        return total

    cdef void descend(self, Walk *walk, int depth, int64_t subset, int64_t total) noexcept nogil:
        cdef uint16_t earned[ROW_WIDTH]
        cdef int64_t larger, child
        cdef int item
        # `total` overstates what the prefix leaves possible, and `future` what the rest can add.
        if total + self.future[subset] < walk.goal:
            return
        if depth == self.n:
            # Every reach has fallen to the lane's last level, so the total is exact.
            walk.goal, walk.found = total + walk.unit, True
            for item in range(self.n):
                walk.best[item] = walk.order[item]
            return
        if walk.budget <= 0:
            walk.left[walk.lefts * (self.n + 1)] = depth
            for item in range(depth):
                walk.left[walk.lefts * (self.n + 1) + 1 + item] = walk.order[item]
            walk.lefts += 1
            return
        walk.budget -= 1
        move_and_sum(
            self.m, walk.level + depth * self.m, walk.rows + self.m, &self.floor[0], walk.rows,
            &self.edges[0, 0], earned,
        )
        for item in range(self.n):
            larger = subset | 1LL << item
            if larger == subset:
                continue
            if total + earned[item] + self.future[larger] >= walk.goal:
                child = self.advance(walk, depth, item)
                self.descend(walk, depth + 1, larger, child)

    def explore(self, const int64_t[::1] prefix, int64_t goal, int64_t unit, int64_t budget):
        """The best order that starts with `prefix` and earns at least `goal`, if there is one.

        Totals are multiples of `unit` apart. After `budget` nodes the search ends, and the longer
        prefixes that it has not searched are returned too.
        """
        cdef int32_t[:, :, ::1] lanes = np.zeros((4, self.n + 1, self.m), np.int32)
        orders = np.zeros((2, self.n), np.int64)
        cdef int64_t[:, ::1] order = orders
        lefts = np.zeros((self.n * self.n + 1, self.n + 1), np.int64)
        cdef int64_t[:, ::1] left = lefts
        cdef Walk walk = Walk(
            &lanes[0, 0, 0], &lanes[1, 0, 0], &lanes[2, 0, 0], &lanes[3, 0, 0],
            &order[0, 0], &order[1, 0], &left[0, 0], goal, unit, budget, 0, False,
        )
        cdef int64_t subset = 0, total = 0
        cdef int depth, i
        with nogil:
            for i in range(self.m):
                walk.level[i], walk.reach[i] = self.origin[i], self.ceiling[i]
                walk.peak[i] = max(self.origin[i], self.floor[i])
            for depth in range(prefix.shape[0]):
                total = self.advance(&walk, depth, prefix[depth])
                subset |= 1LL << prefix[depth]
            self.descend(&walk, prefix.shape[0], subset, total)
        prefixes = [row[1 : 1 + row[0]] for row in lefts[: walk.lefts].tolist()]
        return orders[1] if walk.found else None, walk.goal - unit, prefixes
