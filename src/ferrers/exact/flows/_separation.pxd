# Finding cuts that a fractional matrix violates. Shares are whole multiples of 1 / ONE.
# A search looks at a window of the lanes and a sample of the items, so that its cost is bounded.

from libc.stdint cimport int8_t, int16_t, uint64_t

from ferrers.core.random cimport below
from ferrers.exact.flows._pool cimport LARGEST_FENCE, LINK, Cell, Pool, add


cdef enum:
    ONE = 1024
    MARGIN = 40  # A cut must be violated by this much.
    VECTOR = 16  # The lanes are padded to a multiple of this.
    WINDOW = 256
    SAMPLE = 96


cdef struct Shares:
    const int16_t *ones  # [item][lane]
    const int16_t *zeros  # ONE less those.
    int items, lanes
    Py_ssize_t stride


cdef inline int16_t most_above(const int16_t *a, const int16_t *b, int count) noexcept nogil:
    cdef int16_t most = -ONE, difference
    cdef int i
    for i in range(count):
        difference = <int16_t>(a[i] - b[i])
        most = difference if difference > most else most
    return most


cdef inline int lane_above(
    const int16_t *a, const int16_t *b, int count, int16_t most, uint64_t *state
) noexcept nogil:
    # A random lane among those that reach the maximum.
    cdef int i = <int>below(state, count)
    while a[i] - b[i] != most:
        i = i + 1 if i + 1 < count else 0
    return i


cdef inline int window_at(const Shares *shares, Py_ssize_t lane) noexcept nogil:
    return <int>max(0, min(lane, shares.stride - WINDOW))


cdef inline void separate_pair(
    Pool *pool, const Shares *shares, int a, int b, bint decided, uint64_t *state
) noexcept nogil:
    # Links if a comes before b, and otherwise a switch box in each window.
    cdef const int16_t *x = shares.ones + a * shares.stride
    cdef const int16_t *y = shares.ones + b * shares.stride
    cdef int count = <int>min(shares.stride, WINDOW), i, window, first
    cdef int16_t up, down
    cdef Cell[2] cells
    if decided:
        for i in range(shares.lanes if most_above(y, x, <int>shares.stride) > MARGIN // 2 else 0):
            if y[i] - x[i] > MARGIN // 2:
                cells[0], cells[1] = Cell(i, a), Cell(i, b)
                add(pool, LINK, cells)
        return
    for window in range((shares.stride + WINDOW - 1) // WINDOW):
        first = window_at(shares, window * WINDOW)
        i = window_at(shares, below(state, shares.stride + WINDOW) - WINDOW) if first else 0
        up = most_above(x + first, y + first, count)
        down = most_above(y + i, x + i, count) if up > MARGIN else 0
        if up + down > ONE + MARGIN:
            cells[0] = Cell(first + lane_above(x + first, y + first, count, up, state), a)
            cells[1] = Cell(i + lane_above(y + i, x + i, count, down, state), b)
            add(pool, 2, cells)


cdef inline void separate_pairs(
    Pool *pool, const Shares *shares, const int8_t *before, int a, uint64_t *state
) noexcept nogil:
    cdef int n = shares.items, b, other
    for other in range(a if n <= 2 * SAMPLE else SAMPLE):
        b = other if n <= 2 * SAMPLE else <int>below(state, n)
        if before[b * n + a]:
            separate_pair(pool, shares, b, a, True, state)
        else:
            separate_pair(pool, shares, a, b, before[a * n + b], state)


cdef inline void grow_fence(
    Pool *pool, const Shares *shares, Cell cell, bint of_zeros, uint64_t *state
) noexcept nogil:
    # Greedily, with some noise: each next post adds its own share, less those that it spans.
    cdef int first = window_at(shares, cell.lane - below(state, WINDOW))
    cdef const int16_t *x = (shares.zeros if of_zeros else shares.ones) + first
    cdef int count = <int>min(shares.stride, WINDOW), step = (shares.items + SAMPLE - 1) // SAMPLE
    cdef int lowest = <int>below(state, step), tried = (shares.items - lowest + step - 1) // step
    cdef int16_t[WINDOW] across  # What a post in each lane would span, and in each sampled item.
    cdef int[SAMPLE] along
    cdef Cell[LARGEST_FENCE] cells
    cdef int size = 0, total = 0, i, chosen, merit, rise, noise
    cdef int item = cell.item, lane = cell.lane - first
    cdef int16_t most
    for i in range(count):
        across[i] = 0 if first + i < shares.lanes else 2 * ONE
    for i in range(tried):
        along[i] = 0
    rise = x[item * shares.stride + lane]
    while True:
        cells[size], size, total = Cell(first + lane, item), size + 1, total + rise
        if size == LARGEST_FENCE:
            break
        for i in range(count):
            across[i] += x[item * shares.stride + i]
        across[lane] += ONE
        chosen, merit = -1, 0
        for i in range(tried):
            along[i] += x[(lowest + i * step) * shares.stride + lane]
            along[i] += ONE * (lowest + i * step == item)
            if along[i] < ONE - 2 * MARGIN:
                most = most_above(x + (lowest + i * step) * shares.stride, across, count)
                if most - along[i] > MARGIN:
                    noise = <int>below(state, ONE // 8)
                    if most - along[i] + noise > merit:
                        chosen, merit, rise = i, most - along[i] + ONE // 16, most - along[i]
        if chosen < 0:
            break
        item = lowest + chosen * step
        lane = lane_above(x + item * shares.stride, across, count, rise + along[chosen], state)
    if size > 2 and total > ONE + MARGIN:
        add(pool, -size if of_zeros else size, cells)
