"""The two searches behind recognition: for an odd cycle, and for a conjugate order.

Each function gives None if its search stops first.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from ferrers.core.bitsets cimport has, is_subset, take_lowest, toggle
from ferrers.core.watch cimport Watch, stopped, watch_of


cdef class Colouring:
    """A breadth-first two-colouring of the incompatibility graph, which is never built.

    For two rows, the ones that only the first has and those that only the second has form a
    complete bipartite subgraph, and these subgraphs hold every edge. So each ordered pair of rows
    is crossed once. A cell is numbered row * columns + column.
    """

    cdef const uint64_t[:, ::1] rows, zeros_by_column
    cdef uint64_t[:, ::1] crossed, lonely
    cdef uint64_t[:, :, ::1] coloured
    cdef int32_t[::1] parent, queue
    cdef Py_ssize_t columns, end
    cdef Watch watch
    cdef readonly object isolated, parents

    def __init__(self, rows, zeros_by_column, Py_ssize_t ones, search):
        self.rows, self.zeros_by_column, self.watch = rows, zeros_by_column, watch_of(search)
        self.columns = len(zeros_by_column)
        self.crossed = np.zeros((len(rows), zeros_by_column.shape[1]), np.uint64)
        self.coloured = np.zeros((2, *rows.shape), np.uint64)
        self.lonely = self.isolated = np.zeros(rows.shape, np.uint64)
        self.parent = self.parents = np.empty(len(rows) * self.columns, np.int32)
        self.queue = np.empty(ones, np.int32)

    def clash(self):
        """Two adjacent cells at the same depth of a tree, or () if the graph is bipartite."""
        cdef Py_ssize_t i, w, j, head = 0, other = -1
        cdef uint64_t fresh
        cdef bint late = False
        with nogil:
            for i in range(self.rows.shape[0]):
                for w in range(self.rows.shape[1]):
                    while other < 0 and not late:
                        fresh = self.rows[i, w] & ~(self.coloured[0, i, w] | self.coloured[1, i, w])
                        if not fresh:
                            break
                        j = take_lowest(&fresh, w)
                        self.visit(i, j, 0, -1)
                        while head < self.end and other < 0 and not late:
                            other = self.spread(self.queue[head])
                            late = head % 64 == 0 and stopped(&self.watch)
                            head += 1
                        if self.queue[self.end - 1] == i * self.columns + j:
                            toggle(&self.lonely[i, 0], j)
        if other >= 0:
            return self.queue[head - 1], other
        return None if late else ()

    cdef inline void visit(
        self, Py_ssize_t i, Py_ssize_t j, int colour, int32_t parent
    ) noexcept nogil:
        toggle(&self.coloured[colour, i, 0], j)
        self.parent[i * self.columns + j] = parent
        self.queue[self.end] = <int32_t>(i * self.columns + j)
        self.end += 1

    cdef Py_ssize_t spread(self, int32_t cell) noexcept nogil:
        # Colour the cell's neighbours. Gives one that has the cell's own colour, or else -1.
        cdef Py_ssize_t i = cell // self.columns, j = cell % self.columns, h, v, w
        cdef int colour = has(&self.coloured[1, i, 0], j)
        cdef uint64_t others, beyond, same
        for v in range(self.crossed.shape[1]):
            others = self.zeros_by_column[j, v] & ~self.crossed[i, v]
            self.crossed[i, v] |= others
            while others:
                h = take_lowest(&others, v)
                for w in range(self.rows.shape[1]):
                    beyond = self.rows[h, w] & ~self.rows[i, w] & ~self.coloured[1 - colour, h, w]
                    same = beyond & self.coloured[colour, h, w]
                    if same:
                        return h * self.columns + take_lowest(&same, w)
                    while beyond:
                        self.visit(h, take_lowest(&beyond, w), 1 - colour, cell)
        return -1


def irreducible(const uint64_t[:, ::1] lines, const int64_t[::1] smallest_first, search):
    """The lines that are no union of others; of equal lines, the first."""
    cdef Py_ssize_t words = lines.shape[1], count = 0, position, k, w
    cdef Watch watch = watch_of(search)
    found = np.empty(lines.shape[0], np.int64)
    cdef int64_t[::1] kept = found
    cdef uint64_t[::1] union = np.empty(words, np.uint64)
    cdef const uint64_t *line
    with nogil:
        for position in range(lines.shape[0]):
            if stopped(&watch):
                break
            line = &lines[smallest_first[position], 0]
            union[:] = 0
            for k in range(count):
                if is_subset(&lines[kept[k], 0], line, words):
                    for w in range(words):
                        union[w] |= lines[kept[k], w]
            if not is_subset(line, &union[0], words):
                kept[count] = smallest_first[position]
                count += 1
    return None if search.stopped else found[:count]


def inclusions(const uint64_t[:, ::1] sets, search):
    """The matrix that says whether set a is a subset of set b."""
    cdef Py_ssize_t size = sets.shape[0], a, b
    cdef Watch watch = watch_of(search)
    result = np.zeros((size, size), np.uint8)
    cdef uint8_t[:, ::1] inside = result
    with nogil:
        for a in range(size):
            if stopped(&watch):
                break
            for b in range(size):
                inside[a, b] = is_subset(&sets[a, 0], &sets[b, 0], sets.shape[1])
    return None if search.stopped else result.view(bool)


cdef class Orientation:
    """A transitive orientation of a comparability graph, one implication class at a time.

    An arc a -> b forces a -> c and c -> b wherever c is adjacent to just that one end. A finished
    class leaves the graph before the next one starts.
    """

    cdef uint64_t[:, ::1] adjacent, undirected, pending
    cdef int64_t[::1] balance, waiting, touched
    cdef uint8_t[::1] is_waiting, is_touched
    cdef Py_ssize_t waiting_count, touched_count
    cdef Watch watch

    def __init__(self, adjacent, search):
        size = len(adjacent)
        self.adjacent, self.undirected = adjacent.copy(), adjacent.copy()
        self.pending = np.zeros_like(adjacent)
        self.balance, self.waiting, self.touched = np.zeros((3, size), np.int64)
        self.is_waiting, self.is_touched = np.zeros((2, size), np.uint8)
        self.watch = watch_of(search)

    def balances(self):
        """For each vertex, its arcs in less its arcs out."""
        cdef Py_ssize_t a, w
        cdef uint64_t word
        cdef bint done = True
        with nogil:
            for a in range(self.adjacent.shape[0]):
                for w in range(self.adjacent.shape[1]):
                    while done and self.undirected[a, w]:
                        word = self.undirected[a, w]
                        self.direct(a, take_lowest(&word, w))
                        done = self.finish_class()
        return np.asarray(self.balance) if done else None

    cdef inline void touch(self, Py_ssize_t a) noexcept nogil:
        if not self.is_touched[a]:
            self.is_touched[a] = True
            self.touched[self.touched_count] = a
            self.touched_count += 1

    cdef void direct(self, Py_ssize_t a, Py_ssize_t b) noexcept nogil:
        toggle(&self.undirected[a, 0], b)
        toggle(&self.undirected[b, 0], a)
        toggle(&self.pending[a, 0], b)
        self.balance[a] -= 1
        self.balance[b] += 1
        self.touch(a)
        self.touch(b)
        if not self.is_waiting[a]:
            self.is_waiting[a] = True
            self.waiting[self.waiting_count] = a
            self.waiting_count += 1

    cdef void follow(self, Py_ssize_t a, Py_ssize_t b) noexcept nogil:
        cdef Py_ssize_t w
        cdef uint64_t forced
        for w in range(self.adjacent.shape[1]):
            forced = self.undirected[a, w] & ~self.adjacent[b, w]
            while forced:
                self.direct(a, take_lowest(&forced, w))
            forced = self.undirected[b, w] & ~self.adjacent[a, w]
            while forced:
                self.direct(take_lowest(&forced, w), b)

    cdef bint finish_class(self) noexcept nogil:
        cdef Py_ssize_t a, w
        while self.waiting_count:
            if stopped(&self.watch):
                return False
            self.waiting_count -= 1
            a = self.waiting[self.waiting_count]
            self.is_waiting[a] = False
            for w in range(self.adjacent.shape[1]):
                while self.pending[a, w]:
                    self.follow(a, take_lowest(&self.pending[a, w], w))
        while self.touched_count:
            self.touched_count -= 1
            a = self.touched[self.touched_count]
            self.is_touched[a] = False
            for w in range(self.adjacent.shape[1]):
                self.adjacent[a, w] = self.undirected[a, w]
        return True
