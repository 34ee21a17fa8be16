# Partial structures: the places where an item may go, and putting it in or taking it out.

from libc.stdint cimport int64_t, uint8_t, uint16_t
from libc.string cimport memcpy


cdef extern from "ferrers/exact/bnb/lanes.h" nogil:
    enum: VECTOR_BYTES, MAX_BITS, MAX_MASKS, MAX_GAPS
    enum: LINE, RING, STAIR, CHAINS, BAND, FIXED_BAND, INTERVALS, CONVEX, MASKS, MIRRORED

    ctypedef uint16_t Event

    ctypedef struct Slot:
        int first, last

    ctypedef struct Use:
        uint16_t gap
        Event first, second
        uint8_t waits, or_next

    ctypedef struct Table:
        int kind, items, blocks, shift, parts, ordered, cyclic
        const void *gain
        const void *waiting
        const uint8_t *barred
        int64_t *own

    ctypedef struct Kernels:
        bint (*score)(
            const Table *, const Event *, int, int, const Slot *, int, int64_t, void *, int64_t *
        ) noexcept nogil
        int64_t (*sift)(
            const Table *, const Event *, int, int, void *, int64_t *, int64_t *
        ) noexcept nogil
        int64_t (*strain)(
            const Table *, const Event *, int, const Use *, int, int64_t, void *
        ) noexcept nogil
        void (*wanted)(const Table *, const int64_t *, Py_ssize_t, void *) noexcept nogil
        int64_t (*order)(
            const Table *, const Event *, int, int64_t, bint, void *, uint8_t *, int64_t *
        ) noexcept nogil

    Kernels kernels_for(int lane_bytes)


# A node is a row of an int64 array: this header, then its events.
cdef struct Node:
    int64_t cost
    int64_t depth
    # The positive gains of its items: its cost when no lane takes anything. For MIRRORED it is
    # the cost of the cells among its own items instead.
    int64_t base


cdef inline Event *events_of(const Node *node) noexcept nogil:
    return <Event *>(node + 1)


cdef inline int tag_of(const Table *table, Event event) noexcept nogil:
    return event & ((1 << table.shift) - 1)


cdef inline bint has_intervals(const Table *table) noexcept nogil:
    return BAND <= table.kind <= CONVEX


cdef inline int length_of(const Table *table, const Node *node) noexcept nogil:
    return <int>node.depth << has_intervals(table)


# Only slots with opening[first] + closing[last] > need are worth scoring.
cdef struct Sieve:
    int64_t *opening
    int64_t *closing
    int64_t need
    int64_t *most  # Scratch space, as is `closes`.
    int *closes


cdef inline int sifted(
    const Sieve *sieve, int first, int low, int high, Slot *slots, int count
) noexcept nogil:
    cdef int64_t need = sieve.need - sieve.opening[first]
    cdef int last
    for last in range(max(first, low), high + 1):
        slots[count] = Slot(first, last)
        count += sieve.closing[last] > need
    return count


cdef inline int interval_slots(const Sieve *sieve, int length, Slot *slots) noexcept nogil:
    cdef int count = 0, first
    cdef int64_t most = sieve.closing[length]
    for first in range(length, -1, -1):
        sieve.most[first] = most = max(most, sieve.closing[first])
    for first in range(length + 1):
        if sieve.opening[first] + sieve.most[first] > sieve.need:
            count = sifted(sieve, first, first, length, slots, count)
    return count


cdef inline int band_slots(
    const Table *table, const Sieve *sieve, const Event *events, int length, int item, Slot *slots
) noexcept nogil:
    # In a band the items close in the order in which they open, so an item that opens after
    # `rank` others closes after those and before the next.
    cdef int count = 0, rank = 0, wanted = 0, t, closed
    cdef int64_t most = sieve.closing[0]
    cdef int *closes = sieve.closes + 1
    sieve.closes[0] = -1
    for t in range(length):
        closed = events[t] & 1
        closes[rank], sieve.most[rank] = t, most
        # A closing starts the next stretch of gaps; the mask keeps this free of branches.
        most = max(most & (closed - 1), sieve.closing[t + 1])
        rank, wanted = rank + closed, wanted + (closed & (events[t] >> 1 < item))
    closes[rank], sieve.most[rank], rank = length, most, 0
    for t in range(length + 1):
        if sieve.opening[t] + sieve.most[rank] > sieve.need:
            if table.kind == BAND or rank == wanted:
                count = sifted(sieve, t, closes[rank - 1] + 1, closes[rank], slots, count)
        rank += t < length and not events[t] & 1
    return count


cdef inline int chain_slots(
    const Table *table, const Event *events, int length, Slot *slots
) noexcept nogil:
    # Every gap of every block, and one empty block: the empty ones are all alike.
    cdef int count = 0, blocks = 0, t, tag
    for t in range(length):
        tag = tag_of(table, events[t])
        slots[count] = Slot(t, tag)
        count += 1
        if t + 1 == length or tag_of(table, events[t + 1]) != tag:
            slots[count] = Slot(t + 1, tag)
            count, blocks = count + 1, blocks + 1
    if blocks == table.parts:
        return count
    # A tag only has to differ from its neighbours', and `remove` keeps the tags alternating.
    slots[count] = Slot(length, blocks & 1)
    return count + 1


cdef inline int list_slots(
    const Table *table, const Sieve *sieve, const Node *node, int item, Slot *slots
) noexcept nogil:
    # Every place for `item` that passes the sieve, in the order in which the kernels score them.
    cdef int length = length_of(table, node), count, first, last
    if table.kind == BAND or table.kind == FIXED_BAND:
        return band_slots(table, sieve, events_of(node), length, item, slots)
    if table.kind == CHAINS:
        return chain_slots(table, events_of(node), length, slots)
    if table.kind >= MASKS:
        for last in range(1 << table.shift):
            slots[last] = Slot(length, last)
        return 1 << table.shift
    if has_intervals(table):
        return interval_slots(sieve, length, slots)
    # A ring's last gap is also its first.
    count = length + (table.kind != RING or length == 0)
    for first in range(count):
        slots[first] = Slot(first, first)
    return count


cdef inline void insert(
    const Table *table, const Node *node, int item, Slot slot, Event *out
) noexcept nogil:
    cdef const Event *events = events_of(node)
    cdef int length = length_of(table, node), pair = has_intervals(table), first = slot.first
    cdef int last = slot.last if pair else first
    cdef bint tagged = table.kind == CHAINS or table.kind >= MASKS
    memcpy(out, events, first * sizeof(Event))
    out[first] = item << table.shift | (slot.last if tagged else 0)
    if pair:
        memcpy(out + first + 1, events + first, (last - first) * sizeof(Event))
        out[last + 1] = item << 1 | 1
    if last < length:
        memcpy(out + last + 1 + pair, events + last, (length - last) * sizeof(Event))


cdef inline void remove(const Table *table, const Node *node, int item, Event *out) noexcept nogil:
    cdef const Event *events = events_of(node)
    cdef int length = length_of(table, node), t, flip = 0
    for t in range(length):
        if events[t] >> table.shift != item:
            out[0] = events[t] ^ flip
            out += 1
        elif table.kind == CHAINS and t + 1 < length:
            # If its block goes with it, the later blocks move up by one.
            flip = (events[t] ^ events[t + 1]) & (events[t] ^ events[t - 1] if t else 1) & 1
