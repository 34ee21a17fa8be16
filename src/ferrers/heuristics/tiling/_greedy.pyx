"""The search for one more tile (Tatti and Miettinen 2019, Algorithm 1, lines 4 to 8)."""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from ferrers.core.bitsets cimport lowest
from ferrers.core.watch cimport Watch, stopped, watch_of
from ferrers.patterns.pqr._tree cimport Tree
from ferrers.heuristics.tiling._best_set cimport Branch, Layout, choose, lay_out
from ferrers.heuristics.tiling._counting cimport (
    GROUP, STRIP, add_counts, count_ones, count_slot, fill_shared,
)

from math import prod

import numpy as np


cdef object aligned(shape, dtype):
    # Zeros on cache lines of their own: no vector straddles two, and no two threads share one.
    size = prod(shape if isinstance(shape, tuple) else (shape,)) * np.dtype(dtype).itemsize
    store = np.zeros(size + 128, np.uint8)
    return store[-store.ctypes.data % 64 :][:size].view(dtype).reshape(shape)


def stacked(planes, lines, words):
    """Planes as `Side` reads them: in whole strips, with an empty line after the last."""
    stack = aligned((len(planes), lines + 1, (words + STRIP - 1) // STRIP * STRIP), np.uint64)
    for index, plane in enumerate(planes):
        stack[index, :lines, :words] = plane
    return stack


cdef class Chooser:
    """A tree laid out for the best-set step, and the set that it chose last."""

    cdef Layout layout
    cdef int64_t[::1] branches, weights
    cdef int32_t[::1] leaves
    cdef uint64_t[::1] chosen

    def __init__(self, Tree tree):
        self.branches = np.empty(2 * tree.size * (sizeof(Branch) // 8 + 1), np.int64)
        self.leaves = np.empty(tree.size, np.int32)
        self.weights = aligned(tree.size, np.int64)
        self.chosen = aligned((tree.size + 63) // 64, np.uint64)
        self.layout.branches, self.layout.leaves = <Branch *>&self.branches[0], &self.leaves[0]
        lay_out(&self.layout, tree)

    cdef int64_t pick(self, bint cyclic) noexcept nogil:
        return choose(&self.layout, &self.weights[0], cyclic, &self.chosen[0])


def best_set(Tree tree, weights, bint cyclic):
    """The greatest weight of a set that is compatible with `tree`, and such a set."""
    cdef Chooser chooser = Chooser(tree)
    np.asarray(chooser.weights)[:] = weights[np.asarray(chooser.leaves)]
    return chooser.pick(cyclic), np.asarray(chooser.chosen)


cdef class Side:
    """The rows or the columns, arranged to tell what each would gain in a tile.

    A cell gains `base` if it is in `uncovered`, which has a set for each of this side's lines,
    plus the factor of each plane that holds it. The planes have a set for each line across.
    Weights follow the `order` of the tree's layout, where lines covered alike come in a few runs.
    """

    def __init__(self, Tree tree, base, factors, planes, uncovered):
        self.tree, self.base, self.factors = tree, base, factors
        self.planes, self.uncovered = planes, uncovered
        self.order = self.lines = np.asarray(Chooser(tree).leaves)
        self.places, self.slots, self.run_starts = np.empty((3, tree.size + 1), np.int32)
        cdef Py_ssize_t place, line, length = self.uncovered.shape[1] * sizeof(uint64_t)
        for place in range(tree.size):
            line = self.lines[place]
            self.places[line], self.slots[place] = place, count_slot(line)
            if not place or memcmp(
                &self.uncovered[line, 0], &self.uncovered[self.lines[place - 1], 0], length
            ):
                self.run_starts[self.runs] = place
                self.runs += 1
        self.run_starts[self.runs] = tree.size

    cdef void weigh_uncovered(self, const uint64_t *across, int64_t *weights) noexcept nogil:
        cdef Py_ssize_t run, start, length, words = self.uncovered.shape[1]
        cdef const uint64_t *cells
        for run in range(self.runs):
            start = self.run_starts[run]
            length, cells = self.run_starts[run + 1] - start, &self.uncovered[self.lines[start], 0]
            fill_shared(weights + start, length, self.base, cells, across, words)

    cdef void add_planes(
        self, int32_t *across, Py_ssize_t count, uint32_t *counts, int64_t *weights
    ) noexcept nogil:
        # `across` lists `count` lines, and has room for a group more.
        cdef Py_ssize_t index
        while count % GROUP:
            across[count] = self.planes.shape[1] - 1
            count += 1
        for index in range(self.factors.shape[0]):
            count_ones(&self.planes[index, 0, 0], self.planes.shape[2], across, count, counts)
            add_counts(weights, self.tree.size, self.factors[index], counts, &self.slots[0])


cdef class Seeds:
    """Ascending columns, which threads take a few at a time so that all end together."""

    cdef const int64_t[::1] columns
    cdef Py_ssize_t taken
    cdef cython.pymutex lock

    def __init__(self, columns):
        self.columns = columns

    cdef Py_ssize_t take(self, Py_ssize_t *end) noexcept nogil:
        cdef Py_ssize_t start
        with self.lock:
            start = self.taken
            end[0] = self.taken = min(start + 8, self.columns.shape[0])
        return start


cdef class Seeker:
    """One thread's search. It keeps the tile of greatest `gain`, and the first `seed` to reach it.

    In a symmetric problem both sides are one object.
    """

    cdef readonly int64_t gain, seed
    cdef readonly object rows, columns
    cdef uint64_t[::1] best_rows, best_columns, last_rows, last_columns, scratch
    cdef int64_t[::1] weights
    cdef int32_t[::1] listed
    cdef uint32_t[::1] counts
    cdef Side row_side, column_side
    cdef Chooser row_chooser, column_chooser
    cdef Tree narrowed
    cdef bint cyclic, symmetric
    cdef int64_t rounds
    cdef object search
    cdef Watch watch

    def __init__(self, Side rows, Side columns, search):
        self.search, self.watch = search, watch_of(search)
        self.cyclic, self.symmetric = search.instance.problem.cyclic, rows is columns
        self.rounds = search.iterations or INT64_MAX
        self.row_side, self.column_side = rows, columns
        self.row_chooser, self.column_chooser = Chooser(rows.tree), Chooser(columns.tree)
        self.narrowed = rows.tree.copy() if self.symmetric else None
        self.rows, self.last_rows = aligned((2, columns.uncovered.shape[1]), np.uint64)
        self.columns, self.last_columns, self.scratch = aligned(
            (3, rows.uncovered.shape[1]), np.uint64
        )
        self.best_rows, self.best_columns = self.rows, self.columns
        longest = max(rows.tree.size, columns.tree.size)
        self.weights = aligned(longest, np.int64)
        self.listed = aligned(longest + GROUP, np.int32)
        self.counts = aligned(longest + 64 * STRIP, np.uint32)

    def try_columns(self, Seeds seeds):
        """Start from each of these columns alone, unless another thread has taken it."""
        cdef Py_ssize_t index = 0, end = 0
        cdef int64_t seed
        with nogil:
            while not stopped(&self.watch):
                if index == end:
                    index = seeds.take(&end)
                    if index == end:
                        break
                seed = seeds.columns[index]
                index += 1
                memset(&self.last_columns[0], 0, self.last_columns.shape[0] * sizeof(uint64_t))
                self.last_columns[seed >> 6] = 1ULL << (seed & 63)
                self.alternate(seed)

    def try_set(self, const uint64_t[::1] columns):
        """Start from a set of columns, which need not be compatible with the tree."""
        self.last_columns[:] = columns
        with nogil:
            self.alternate(0)

    cdef void alternate(self, int64_t seed) noexcept nogil:
        cdef uint64_t *rows = &self.last_rows[0]
        cdef uint64_t *columns = &self.last_columns[0]
        cdef int64_t gain, previous = 0, done = 0
        while done < self.rounds and not (done and stopped(&self.watch)):
            self.step(self.row_side, self.row_chooser, columns, done > 0)
            if not update(self.row_chooser, rows) and done:
                return
            gain = self.step(self.column_side, self.column_chooser, rows, True)
            done += 1
            if not update(self.column_chooser, columns):
                done = self.rounds
            if self.symmetric:
                gain = 2 * gain - self.overlap(rows, columns)
            if gain <= previous:
                return
            previous = gain
            if gain > self.gain:
                self.gain, self.seed = gain, seed
                update(self.row_chooser, &self.best_rows[0])
                update(self.column_chooser, &self.best_columns[0])

    cdef int64_t step(
        self, Side side, Chooser chooser, const uint64_t *across, bint binding
    ) noexcept nogil:
        # Choose the best lines of this side for the lines `across`, and return their gain.
        cdef Py_ssize_t place
        if not self.symmetric:
            self.weigh(side, across, &chooser.weights[0])
            return chooser.pick(self.cyclic)
        # With one order for both sides, the fixed set constrains the new one.
        self.narrowed.assign(side.tree)
        if binding:
            self.narrowed.add_words(self.uncut(across, side.tree.size))
        lay_out(&chooser.layout, self.narrowed)
        self.weigh(side, across, &self.weights[0])
        for place in range(side.tree.size):
            chooser.weights[place] = self.weights[side.places[chooser.leaves[place]]]
        return chooser.pick(self.cyclic)

    cdef void weigh(self, Side side, const uint64_t *words, int64_t *weights) noexcept nogil:
        cdef Py_ssize_t index, count = 0
        cdef int32_t *listed = &self.listed[0]
        cdef uint64_t word
        for index in range(side.uncovered.shape[1]):
            word = words[index]
            while word:
                listed[count] = 64 * index + lowest(word)
                count += 1
                word &= word - 1
        side.weigh_uncovered(words, weights)
        side.add_planes(listed, count, &self.counts[0], weights)

    cdef const uint64_t *uncut(self, const uint64_t *words, Py_ssize_t size) noexcept nogil:
        # The set, or its complement if it holds element 0, where a circle is cut.
        cdef Py_ssize_t index, count = self.scratch.shape[0]
        if not (self.cyclic and words[0] & 1):
            return words
        for index in range(count):
            self.scratch[index] = ~words[index]
        self.scratch[count - 1] &= ~0ULL >> (64 * count - size)
        return &self.scratch[0]

    cdef int64_t overlap(self, const uint64_t *rows, const uint64_t *columns) noexcept nogil:
        # The gain of the square that a tile shares with its mirror image.
        cdef Py_ssize_t index
        cdef uint64_t word
        cdef int64_t gain = 0
        for index in range(self.scratch.shape[0]):
            self.scratch[index] = rows[index] & columns[index]
        self.weigh(self.row_side, &self.scratch[0], &self.weights[0])
        for index in range(self.scratch.shape[0]):
            word = self.scratch[index]
            while word:
                gain += self.weights[self.row_side.places[64 * index + lowest(word)]]
                word &= word - 1
        return gain


cdef inline bint update(Chooser chooser, uint64_t *words) noexcept nogil:
    # Copy the chosen set to `words`, and say whether that changed them.
    cdef size_t length = chooser.chosen.shape[0] * sizeof(uint64_t)
    cdef bint changed = memcmp(words, &chooser.chosen[0], length) != 0
    memcpy(words, &chooser.chosen[0], length)
    return changed
