"""One run of annealing, whatever the problem: cool, quench, then kick the best state about."""

import numpy as np

from libc.math cimport pow
from libc.stdint cimport INT64_MAX, INT64_MIN, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from ferrers.core.random cimport stream, uniform
from ferrers.core.watch cimport DEBUG, monotonic_ns, stopped, watch_of
from ferrers.heuristics.anneal._lanes cimport gumbel_table, noise


cdef enum:
    STAGES = 64  # Steps of the temperature.
    ALIGNMENT = 64


cdef Table table_of(cells, Py_ssize_t lanes) except *:
    cdef size_t address = cells.ctypes.data
    return Table(<void *>address, cells.shape[0], lanes, cells.shape[1], cells.itemsize == 8)


cdef void reverse(int32_t *items, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count // 2):
        items[i], items[count - 1 - i] = items[count - 1 - i], items[i]


cdef class Chain:
    """A Markov chain on a problem's solutions, for one thread at a time.

    A subclass keeps its whole state in the integers that it reserves, and gives four methods.
    """

    def __init__(self, landscape):
        self.m, self.n = landscape.shape
        self.tables[<int>ROWS] = table_of(landscape.by_row, self.n)
        self.tables[<int>COLUMNS] = table_of(landscape.by_column, self.m)
        self.largest, self.must_cover = landscape.largest, landscape.must_cover
        self.memory = [landscape]
        self.heat.gumbel = gumbel_table()
        self.picks = self.new_picks()

    cdef void *allocate(self, Py_ssize_t count, Py_ssize_t itemsize) except NULL:
        # Zeroed and aligned memory that lives as long as the chain.
        cdef uint8_t[::1] block = np.zeros(count * itemsize + ALIGNMENT, np.uint8)
        self.memory.append(block)
        return &block[0] + (-<size_t>&block[0]) % ALIGNMENT

    cdef int32_t *integers(self, Py_ssize_t count) except NULL:
        return <int32_t *>self.allocate(count, sizeof(int32_t))

    cdef Picks new_picks(self) except *:
        cdef Py_ssize_t lanes = max(self.m, self.n)
        cdef int32_t *choices = self.integers(2 * lanes)
        cdef int64_t *gains = <int64_t *>self.allocate(2 * lanes, sizeof(int64_t))
        return Picks(choices, choices + lanes, gains, gains + lanes)

    cdef int32_t *reserve(self, list sizes) except NULL:
        # Make the state: the column order, then parts of these sizes. Returns the first of them.
        self.sizes = [self.n, *sizes]
        self.size = sum(self.sizes)
        self.state = self.order = self.integers(3 * self.size)
        self.best, self.anchor = self.state + self.size, self.state + 2 * self.size
        return self.state + self.n

    cdef void start(self) noexcept nogil:
        # Complete the state from its column order, so that a cold sweep makes it allowed.
        pass

    cdef int64_t sweep(self) noexcept nogil:
        # Let every line move once, and return what the state then gains.
        return 0

    cdef void kick(self) noexcept nogil:
        # Make a change that sweeps would seldom make, good or bad.
        pass

    cdef int64_t recount(self) noexcept nogil:
        # What the state gains, cell by cell.
        return 0

    cdef void sort(
        self, const int32_t *keys, Py_ssize_t count, Py_ssize_t top, int32_t *order, int32_t *ends
    ) noexcept nogil:
        # Order the items by keys in 0 .. top, with ties at random. `ends` needs 2 * top + 2 places,
        # and ends[key] becomes the number of items with at most that key.
        cdef int32_t *begins = ends + top + 1
        cdef Py_ssize_t i, key, other, total = 0
        cdef uint64_t random = self.heat.random
        memset(begins, 0, (top + 1) * sizeof(int32_t))
        for i in range(count):
            begins[keys[i]] += 1
        for key in range(top + 1):
            ends[key] = total
            total += begins[key]
            begins[key] = ends[key]
        for i in range(count):
            key = keys[i]
            other = begins[key] + below(&random, ends[key] - begins[key] + 1)
            order[ends[key]] = order[other]
            order[other] = i
            ends[key] += 1
        self.heat.random = random

    cdef Py_ssize_t stretch(self, Py_ssize_t limit) noexcept nogil:
        # A length in 1 .. limit, with every order of magnitude equally likely.
        return min(limit, <Py_ssize_t>pow(limit + 1, uniform(&self.heat.random)))

    cdef void rearrange(self, int32_t *order, Py_ssize_t count) noexcept nogil:
        # Reverse a stretch of the order, or move one, which may turn round on the way.
        if count < 2:
            return
        cdef Py_ssize_t span = 2 + draw(self, count - 1), first, moved, kind = draw(self, 4)
        if draw(self, 2):
            span = 1 + self.stretch(count - 1)
        first = min(max(draw(self, count + span) - span + 1, 0), count - span)
        moved = self.stretch(span - 1)
        reverse(order + first, span)
        if kind == 0:
            return
        if draw(self, 2):
            reverse(order + first + moved, span - moved)
        else:
            reverse(order + first, span - moved)
            first += span - moved
        if kind > 1:
            reverse(order + first, moved)

    cdef int64_t picked(self, Py_ssize_t lanes) noexcept nogil:
        cdef int64_t total = 0
        cdef Py_ssize_t i
        for i in range(lanes):
            total += self.picks.gain[i]
        return total

    cdef void load(self, const int32_t *state) noexcept nogil:
        memcpy(self.state, state, self.size * sizeof(int32_t))
        self.disturbed = True

    cdef int64_t step(self) noexcept nogil:
        cdef int64_t gain = self.sweep()
        self.disturbed = False
        if DEBUG and gain != self.recount():
            self.mismatches += 1
        if gain > self.best_gain and self.heat.cap == self.largest:
            self.best_gain = gain
            memcpy(self.best, self.state, self.size * sizeof(int32_t))
        return gain

    cdef bint over(self) noexcept nogil:
        return self.best_gain >= self.goal or stopped(&self.watch)

    cdef void quench(self, const Schedule *schedule) noexcept nogil:
        # One sweep is made even when time is up, since a warm state is a poor answer.
        cdef int64_t gain, before = INT64_MIN
        self.heat.temperature, self.heat.cap = schedule.frozen, self.largest
        self.disturbed = True
        gain = self.step()
        while gain > before and not self.over():
            before, gain = gain, self.step()

    cdef void cool(self, const Schedule *schedule, int64_t deadline) noexcept nogil:
        # Each stage ends after its share of the sweeps or of the time, whichever comes first.
        cdef int64_t began = monotonic_ns(), stages = min(schedule.sweeps, <int64_t>STAGES)
        cdef int64_t stage, until, _
        cdef double cap
        for stage in range(stages):
            self.progress = (stage + 0.5) / stages
            self.heat.temperature = schedule.hot * pow(schedule.cold / schedule.hot, self.progress)
            # Heavy and hard cells freeze a chain early, so they come to their full weight late.
            cap = schedule.first_cap / pow(1 - self.progress, 1.5)
            self.heat.cap = <int64_t>cap if cap < self.largest else self.largest
            self.disturbed = True
            until = began + (deadline - began) // stages * (stage + 1)
            for _ in range((schedule.sweeps + stage) // stages):
                if self.over():
                    return
                if monotonic_ns() > until:
                    break
                self.step()

    cdef void explore(self, const Schedule *schedule, int64_t deadline) noexcept nogil:
        # Iterated local search: kick, settle, and go on from there unless it is much worse.
        cdef int64_t anchored = self.best_gain, gain, before, left = schedule.kicks, _
        memcpy(self.anchor, self.best, self.size * sizeof(int32_t))
        while left > 0 and not self.over() and monotonic_ns() < deadline:
            self.load(self.anchor)
            self.heat.temperature = schedule.frozen
            self.kick()
            gain = INT64_MIN
            for _ in range(schedule.settling):
                before, gain = gain, self.step()
                left -= 1
                if gain <= before or self.over():
                    break
            self.heat.temperature = 2 * schedule.cold
            if gain >= anchored - max(noise(&self.heat), 0):
                anchored = gain
                memcpy(self.anchor, self.state, self.size * sizeof(int32_t))

    def run(self, search, uint64_t index, Schedule schedule, const int32_t[::1] origin, goal):
        """The most that a state of this run gains, and that state.

        `origin` is a state, a column order, or empty for a random order. The run depends only on
        its arguments and the search's seed, unless time cuts it short. It ends on gaining `goal`.
        """
        cdef int64_t began = monotonic_ns(), deadline = INT64_MAX, cooled = INT64_MAX
        cdef double share = schedule.sweeps / max(1.0, <double>schedule.sweeps + schedule.kicks)
        cdef Py_ssize_t j, other
        if origin.shape[0] not in (0, self.n, self.size):
            raise ValueError("the origin is neither a state nor a column order")
        if schedule.seconds < 1e9:
            deadline = began + <int64_t>(schedule.seconds * 1e9)
            cooled = began + <int64_t>(schedule.seconds * share * 1e9)
        self.watch, self.goal, self.best_gain = watch_of(search), goal, INT64_MIN
        self.heat.random = stream(search.seed % 2**64, index)
        self.heat.temperature, self.heat.cap = schedule.frozen, self.largest
        self.progress, self.disturbed = 0, True
        with nogil:
            if origin.shape[0] == self.size:
                self.load(&origin[0])
            else:
                for j in range(self.n):
                    other = draw(self, j + 1)
                    self.order[j] = self.order[other]
                    self.order[other] = j
                for j in range(origin.shape[0]):
                    self.order[j] = origin[j]
                self.start()
                self.step()
            self.cool(&schedule, cooled)
            self.progress = 1
            self.quench(&schedule)
            self.explore(&schedule, deadline)
        if self.mismatches:
            raise AssertionError(f"{self.mismatches} sweeps disagreed with a recount")
        return self.best_gain, np.array(<int32_t[:self.size]>self.best)

    def parts(self, state):
        """A state cut into its column order and the parts that the subclass reserved."""
        whole, parts, end = state.astype(np.int64), [], 0
        for size in self.sizes:
            parts.append(whole[end:end + size])
            end += size
        return parts
