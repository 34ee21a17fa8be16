"""The chain for bmf.

One tile moves at a time, on the cells that the others leave bare. The lines of one side join or
leave it in turn, by what the other side's lines would gain if they all then did what is best for
them. Those then draw whether they are in.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.string cimport memset

from ferrers.core.watch cimport stopped
from ferrers.heuristics.anneal._chain cimport COLUMNS, ROWS, Chain, draw
from ferrers.heuristics.anneal._lanes cimport Table, cell, noise, number, vectorised, vectors


cdef class Factors(Chain):
    """For each side the state has words [tile // 32][line], with a bit for each tile."""

    cdef Py_ssize_t k, words
    cdef uint32_t *masks[2]
    cdef int64_t[2] strides
    cdef void *work

    def __init__(self, landscape, Py_ssize_t k):
        super().__init__(landscape)
        self.k, self.words = k, (k + 31) // 32
        self.strides[:] = [self.tables[<int>COLUMNS].stride, self.tables[<int>ROWS].stride]
        sizes = [self.words * self.strides[0], self.words * self.strides[1]]
        self.masks[0] = <uint32_t *>self.reserve(sizes)
        self.masks[1] = self.masks[0] + self.words * self.strides[0]
        self.work = self.allocate(2 * max(self.strides[0], self.strides[1]), sizeof(int64_t))

    cdef inline uint32_t *word(self, int side, Py_ssize_t tile, Py_ssize_t line) noexcept nogil:
        return self.masks[side] + tile // 32 * self.strides[side] + line

    cdef inline bint holds(self, int side, Py_ssize_t tile, Py_ssize_t line) noexcept nogil:
        return self.word(side, tile, line)[0] >> tile % 32 & 1

    cdef inline void put(
        self, int side, Py_ssize_t tile, Py_ssize_t line, bint held
    ) noexcept nogil:
        cdef uint32_t changes = held != self.holds(side, tile, line)
        self.word(side, tile, line)[0] ^= changes << tile % 32

    cdef void start(self) noexcept nogil:
        cdef Py_ssize_t line
        cdef int side
        for side in range(2):
            memset(self.masks[side], 0, self.words * self.strides[side] * sizeof(uint32_t))
            for line in range(self.tables[side].lines):
                self.put(side, 0, line, self.must_cover)

    cdef void move(self, int side, Py_ssize_t tile, bint both) noexcept nogil:
        if self.tables[0].wide:
            move_tile(self, side, tile, both, <int64_t *>self.work)
        else:
            move_tile(self, side, tile, both, <int32_t *>self.work)

    cdef int64_t sweep(self) noexcept nogil:
        cdef Py_ssize_t tile
        for tile in range(self.k):
            # The columns are the shorter side, so their move is the quicker and the bolder.
            self.move(COLUMNS if draw(self, 4) else ROWS, tile, True)
            if self.m * self.n > 100_000 and stopped(&self.watch):
                break
        if self.tables[0].wide:
            return covered(self, <int64_t *>self.work)
        return covered(self, <int32_t *>self.work)

    cdef void kick(self) noexcept nogil:
        # A tile gives up its lines, which others may take over, and starts afresh from one line
        # that the others give up. Or else a line changes tiles, and the other side follows it.
        cdef int side = COLUMNS if draw(self, 4) else ROWS
        cdef Py_ssize_t count = self.tables[side].lines, chosen = draw(self, count), line, other
        cdef Py_ssize_t tile = draw(self, self.k), heir = draw(self, self.k)
        cdef bint afresh = draw(self, 3), merges = draw(self, 3) == 0
        for line in range(count if afresh else 0):
            if merges and self.holds(side, tile, line):
                self.put(side, heir, line, True)
            self.put(side, tile, line, False)
        self.put(side, tile, chosen, True)
        for other in range(self.k if draw(self, 4) else 0):
            if other != tile and self.holds(side, other, chosen):
                self.put(side, other, chosen, False)
                self.move(side, other, False)
        self.move(side, heir, False)
        self.move(side, tile, False)

    cdef int64_t recount(self) noexcept nogil:
        cdef Py_ssize_t i, j, tile
        cdef int64_t total = 0
        for i in range(self.m):
            for j in range(self.n):
                for tile in range(self.k):
                    if self.holds(ROWS, tile, i) and self.holds(COLUMNS, tile, j):
                        total += cell(&self.tables[<int>ROWS], i, j, self.heat.cap)
                        break
        return total


cdef inline void bare_cells(
    Factors chain, int side, Py_ssize_t line, Py_ssize_t tile, number *out
) noexcept nogil:
    # The line's capped gains, with 0 where a tile other than `tile` covers the cell.
    cdef int64_t stride = chain.tables[side].stride
    cdef const number *cells = <const number *>chain.tables[side].cells + line * stride
    cdef const uint32_t *across
    cdef number cap = <number>chain.heat.cap
    cdef uint32_t others
    cdef Py_ssize_t word, i
    for word in range(chain.words):
        others, across = chain.word(side, 32 * word, line)[0], chain.word(1 - side, 32 * word, 0)
        if 0 <= tile - 32 * word < 32:
            others &= ~(<uint32_t>1 << tile % 32)
        for i in range(vectors(&stride)):
            out[i] = min(max(cells[i], -cap), cap) & -<number>(across[i] & others == 0)
        cells = out


cdef vectorised move_tile(
    Factors chain, int side, Py_ssize_t tile, bint both, number *sums
) noexcept nogil:
    # Unless `both`, the lines of `side` stay, and only the others draw.
    cdef Table table = chain.tables[side]
    cdef int64_t stride = table.stride, now = 0, then
    cdef number *cells = sums + stride
    cdef number flip
    cdef Py_ssize_t first = draw(chain, table.lines), line, at, i
    memset(sums, 0, stride * sizeof(number))
    for line in range(table.lines):
        if chain.holds(side, tile, line):
            bare_cells(chain, side, line, tile, cells)
            for i in range(vectors(&stride)):
                sums[i] += cells[i]
    for i in range(vectors(&stride)):
        now += max(sums[i], 0)
    for at in range(first, first + table.lines * both):
        line = at - table.lines if at >= table.lines else at
        flip, then = -<number>chain.holds(side, tile, line), 0
        bare_cells(chain, side, line, tile, cells)
        for i in range(vectors(&stride)):
            cells[i] = sums[i] + ((cells[i] ^ flip) - flip)
            then += max(cells[i], 0)
        if then + noise(&chain.heat) > now + noise(&chain.heat):
            chain.put(side, tile, line, not flip)
            sums, cells, now = cells, sums, then
    for i in range(table.lanes):
        chain.put(1 - side, tile, i, sums[i] + noise(&chain.heat) > noise(&chain.heat))


cdef int64_t covered(Factors chain, number *bare) noexcept nogil:
    cdef Table table = chain.tables[<int>COLUMNS]
    cdef int64_t stride = table.stride, total = 0
    cdef number cap = <number>chain.heat.cap
    cdef const number *cells
    cdef Py_ssize_t line, i
    for line in range(table.lines):
        cells = <const number *>table.cells + line * stride
        bare_cells(chain, COLUMNS, line, -1, bare)
        for i in range(vectors(&stride)):
            total += min(max(cells[i], -cap), cap) - bare[i]
    return total
