# The rules that discard a child whatever it costs: it has no completion, or its image under a
# symmetry is searched in its place.

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from ferrers.core.bitsets cimport has, take_lowest, toggle
from ferrers.exact.bnb._structure cimport (
    CHAINS,
    FIXED_BAND,
    MAX_BITS,
    MAX_GAPS,
    MAX_MASKS,
    MIRRORED,
    RING,
    STAIR,
    Event,
    Node,
    Slot,
    Table,
    events_of,
    length_of,
    tag_of,
)


cdef enum:
    WORDS = 4  # Of a set of masks.
    REMEMBERED_BITS = 14
    MOST_CONVEX = 64
    FIRST_SIDES = 0x55  # The bits 2t and 2t + 1 of a mask are the two sides of mirrored tile t.


cdef struct Family:
    # A set of masks in use, and what is known of each further mask: whether it fits in too.
    uint64_t used[WORDS]
    uint64_t tried[WORDS]
    uint64_t fitting[WORDS]


cdef inline int mirrored(int mask) noexcept nogil:
    return (mask & FIRST_SIDES) << 1 | mask >> 1 & FIRST_SIDES


cdef inline bint is_mirror_image(
    const Table *table, const Node *node, Slot slot, bint leads
) noexcept nogil:
    # Reversing a structure keeps its cost, unless the order has a direction. The node with one item
    # (on a ring, two) is its own reverse, so its subtree under a slot is the reverse of that under
    # the opposite slot, and one of the two is enough: that with the leader further to the left.
    if table.kind == RING:
        return node.depth == 2 and slot.first == 1
    if table.kind == STAIR or table.kind == CHAINS or table.kind == FIXED_BAND:
        return False
    cdef int right = slot.first + slot.last - length_of(table, node)
    return node.depth == 1 and (right > 0 if leads else right < 0)


cdef inline int tied_tiles(const Table *table, const Node *node) noexcept nogil:
    # Bit b is set if no item has told bit b from bit b + 1; for MIRRORED, bit 2t if none has told
    # the sides of tile t apart, and bit 2t + 1 if none has told tile t from tile t + 1.
    cdef int apart = 0, t, mask, pairs
    for t in range(node.depth):
        mask = tag_of(table, events_of(node)[t])
        if table.kind == MIRRORED:
            pairs = mask ^ mask >> 2
            apart |= (mask ^ mask >> 1) & FIRST_SIDES | ((pairs | pairs >> 1) & FIRST_SIDES) << 1
        else:
            apart |= mask ^ mask >> 1
    return ~apart


cdef inline bint is_renamed(const Table *table, int tied, int mask) noexcept nogil:
    # Renaming the tiles, or swapping the sides of a mirrored one, changes neither a cost nor what
    # fits an order. So each solution may be renamed until, read along the order of insertion, every
    # tile's first side is lexicographically no less than its second, and every tile no less than
    # the next. Where two are tied so far, the new mask must then not favour the later one.
    cdef int t
    if table.kind != MIRRORED:
        return (tied & mask >> 1 & ~mask) != 0
    for t in range(0, table.shift, 2):
        if tied >> t & 2 and (mask >> t & 3) < (mask >> t + 2 & 3):
            return True
    return (tied & FIRST_SIDES & mask >> 1 & ~mask) != 0


cdef inline bint refine(uint32_t *classes, int *count, uint32_t members) noexcept nogil:
    # Make a set consecutive in an ordered partition, or return False. The set overlaps one that is
    # in already, which forces its place: it has all classes between its first and its last, and
    # its new elements go on at an end that it reaches without a break.
    cdef uint32_t old[MAX_GAPS + 2]
    cdef uint32_t new = members, part
    cdef int size = count[0], low = -1, high = -1, i, j
    for i in range(size):
        old[i + 1], new = classes[i], new & ~classes[i]
        if classes[i] & members:
            low, high = i + 1 if low < 0 else low, i + 1
    old[0] = old[size + 1] = 0
    if new and high == size and (low == high or not old[high] & ~members):
        old[size + 1], high = new, size + 1
    elif new:
        old[0], low = new, 0
    count[0] = 0
    for i in range(size + 2):
        if low < i < high and old[i] & ~members:
            return False
        for j in range(2):
            part = old[i] & (members if j == (i == low) else ~members)
            classes[count[0]] = part
            count[0] += part != 0
    return True


cdef inline bint fit_one_order(const Table *table, const uint8_t *masks, int count) noexcept nogil:
    # Whether these distinct masks have an order in which every tile is consecutive. That holds
    # exactly when it holds for each component of overlapping tiles (Fulkerson and Gross 1965). On a
    # ring, a tile is an arc exactly when its complement is, so all may be made to avoid the first
    # mask, where the ring is then cut (Tucker 1971).
    cdef uint32_t tiles[MAX_BITS]
    cdef uint32_t classes[MAX_GAPS + 2]
    cdef int queue[MAX_BITS]
    cdef uint64_t eight
    cdef int bits = table.shift, cut = masks[0] if table.cyclic else 0, t, u, i, size, end, seen = 0
    for t in range(bits):
        # The product gathers bit t of eight masks at a time.
        tiles[t] = 0
        for i in range((count + 7) // 8):
            memcpy(&eight, masks + 8 * i, 8)
            tiles[t] |= (
                (eight >> t & 0x0101010101010101ULL) * 0x0102040810204080ULL >> 56
            ) << 8 * i
        tiles[t] = (tiles[t] ^ -(cut >> t & 1)) & ((1 << count) - 1)
    for t in range(bits):
        if seen >> t & 1:
            continue
        queue[0], classes[0], size, end, i = t, tiles[t], 1, 1, 0
        while i < end:
            for u in range(t + 1, bits):
                if not seen >> u & 1 and overlap(tiles[u], tiles[queue[i]]):
                    if not refine(classes, &size, tiles[u]):
                        return False
                    queue[end], end, seen = u, end + 1, seen | 1 << u
            i += 1
    return True


cdef inline bint overlap(uint32_t a, uint32_t b) noexcept nogil:
    return (a & b != 0) & (a & ~b != 0) & (b & ~a != 0)


cdef inline Family *place_of(const uint64_t *used, Family *cache) noexcept nogil:
    cdef uint64_t key = 0
    cdef int w
    for w in range(WORDS):
        key = (key ^ key >> 29 ^ used[w]) * 0x9E3779B97F4A7C15ULL
    return cache + (key >> (64 - REMEMBERED_BITS))


cdef inline Family *family_of(const Table *table, const Node *node, Family *cache) noexcept nogil:
    # The entry for the node's masks, which pushes out whichever other has the same place.
    cdef uint64_t used[WORDS]
    cdef uint64_t unfit[WORDS]
    cdef int t, mask, newest = 0
    memset(used, 0, sizeof(used))
    for t in range(node.depth):
        mask = tag_of(table, events_of(node)[t])
        newest = newest if has(used, mask) else mask
        used[mask >> 6] |= <uint64_t>1 << (mask & 63)
    cdef Family *family = place_of(used, cache)
    if not memcmp(family.used, used, sizeof(used)):
        return family
    # What does not fit in with one mask fewer does not fit in now.
    toggle(used, newest)
    cdef Family *smaller = place_of(used, cache)
    cdef bint known = node.depth and not memcmp(smaller.used, used, sizeof(used))
    toggle(used, newest)
    for t in range(WORDS):
        unfit[t] = smaller.tried[t] & ~smaller.fitting[t] & ~used[t] if known else 0
    for t in range(WORDS):
        family.used[t] = family.fitting[t] = used[t]
        family.tried[t] = used[t] | unfit[t]
    return family


cdef inline bint fits_in(const Table *table, Family *family, int mask) noexcept nogil:
    # An order of all the items, cut down to some, still has every tile consecutive. So masks that
    # fit no order cannot be completed. An order of b tiles has at most 2b distinct masks.
    cdef uint8_t masks[MAX_MASKS]
    cdef uint64_t word
    cdef int count = 1, w
    if not has(family.tried, mask):
        toggle(family.tried, mask)
        masks[0] = mask
        for w in range(WORDS):
            word = family.used[w]
            while word:
                masks[count] = take_lowest(&word, w)
                count += 1
        if count <= 2 * table.shift and fit_one_order(table, masks, count):
            toggle(family.fitting, mask)
    return has(family.fitting, mask)


cdef inline bint is_convex(const Event *events, int length, Slot slot) noexcept nogil:
    # Whether, with the new interval, some order of the items makes every gap's open items a run.
    # Where intervals hang together, the items opened so far must be a run of that order, and so
    # must those not yet closed. So the order is a chain of intervals inside the first to open, then
    # a band of those that close later than all before them, then a chain inside the last of these.
    # Of the two chains, an interval best joins the one that it fits more tightly. A structure that
    # fails here has no completion, since the shape survives taking an item out.
    cdef int closes[MOST_CONVEX]
    cdef int t, opens, end, left = 0, right = 0, latest = -1
    cdef bint turned = False  # The second chain has begun, so the band is over.
    for t in range(length):
        closes[events[t] >> 1] = t + (t >= slot.first) + (t >= slot.last)
    for opens in range(length + 2):
        t = opens - (opens > slot.first) - (opens > slot.last + 1)
        if opens == slot.first:
            end = slot.last + 1
        elif opens == slot.last + 1 or events[t] & 1:
            continue
        else:
            end = closes[events[t] >> 1]
        if opens > latest:
            left = right = latest = end
            turned = False
        elif end > latest and not turned:
            right = latest = end
        elif end < left and (left <= right or end > right):
            left = end
        elif end < right:
            right, turned = end, True
        else:
            return False
    return True
