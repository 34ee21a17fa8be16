"""Search all structures of some items for one that costs less than rest[0].

A structure leaves each lane a menu of fitted lines, of which it takes its best. Item d goes in at
depth d, in every way. docs/proof-format.md defines the kinds, and shows that they miss no solution.
"""

import numpy as np

from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memset

from ferrers.core.watch cimport Watch, stopped, watch_of
from ferrers.proofs._orders cimport consecutive

KINDS = "line ring chains stair intervals convex band fixed-band masks mirrored".split()

cdef enum:
    LINE, RING, CHAINS, STAIR, INTERVALS, CONVEX, BAND, FIXED_BAND, MASKS, MIRRORED

cdef enum:
    WIDTH = 16  # Lanes are taken this many at a time, in loops that a compiler can vectorise.

cdef struct Lanes:
    int64_t at[WIDTH]

# An event is an item and a tag: 1 where its interval closes, or its block, or its mask.
cdef struct Event:
    int item, tag

# A child puts the new item in the gap `first`, with a tag or with the gap where it closes.
cdef struct Child:
    int first, second
    int64_t gain


cdef inline void add(Lanes *to, const Lanes *a, const Lanes *b, int64_t sign) noexcept nogil:
    cdef int i
    for i in range(WIDTH):
        to.at[i] = a.at[i] + b.at[i] if sign > 0 else a.at[i] - b.at[i]


cdef inline void most(Lanes *to, const Lanes *a, const Lanes *b) noexcept nogil:
    cdef int i
    for i in range(WIDTH):
        to.at[i] = max(a.at[i], b.at[i])


cdef inline int64_t best(
    const Lanes *without, const Lanes *within, const Lanes *new
) noexcept nogil:
    # A lane's best line either leaves the new item out, or takes it in and gains its cell too.
    cdef int64_t total = 0
    cdef int i
    for i in range(WIDTH):
        total += max(without.at[i], within.at[i] + new.at[i])
    return total


cdef inline int64_t least_loss(
    int64_t least, const Lanes *top, const Lanes *at, const Lanes *moves, const Lanes *waits
) noexcept nogil:
    # Among the lanes that lose by one of two moves and gain by neither, and those that wait.
    cdef bint fits
    cdef int i
    for i in range(WIDTH):
        fits = max(moves[0].at[i] | moves[1].at[i], waits.at[i]) > 0
        least = min(least, top.at[i] - at.at[i] if fits else least)
    return least


cdef class Structures:
    cdef readonly bint found
    cdef int kind, k, bits, items, chunks, part, parts, split, visits, polls
    cdef bint ordered, cyclic, factored, halted
    cdef const int64_t[::1] ranks, rest, ones
    cdef const int64_t[:, ::1] pairs
    cdef Py_ssize_t room
    cdef Lanes *gain  # [chunk][item], and then [chunk][d]: the best gain of the items from d on
    cdef int64_t regrets[2001]
    cdef int partners[2001]  # For each gap, the one that will do instead, or itself.
    cdef Lanes *work
    cdef Event *events  # [depth][2 * items]
    cdef Child *children  # [depth][room]
    cdef int64_t *table
    cdef Watch watch
    cdef list memory

    def __init__(self, shape, gain, ranks, rest, clock, part, parts):
        kind, self.k, self.bits, self.ordered, self.cyclic, self.factored = shape
        self.kind, self.part, self.parts = KINDS.index(kind.replace(" ", "-")), part, parts
        lanes, n = gain.shape
        self.items, self.chunks, self.split = n, -(-lanes // WIDTH), min(n // 2, 6)
        self.ranks, self.rest, self.watch, self.memory = ranks, rest, watch_of(clock), [clock]
        self.pairs, self.ones = np.ascontiguousarray(gain), np.maximum(gain, 0).sum(0).cumsum()
        later = np.maximum.accumulate(gain[:, ::-1], 1)[:, ::-1] * (self.kind > INTERVALS)
        padded = np.pad(np.hstack((gain, later)), ((0, -lanes % WIDTH), (0, 0)))
        self.gain = <Lanes *>self.hold(padded.reshape(-1, WIDTH, 2 * n).transpose(0, 2, 1).copy())
        gaps, masks = 2 * n + 2, 1 << self.bits
        self.room = max(masks, gaps**2 // 2 if INTERVALS <= self.kind <= FIXED_BAND else gaps)
        self.work = <Lanes *>self.hold(np.zeros(4 * max(gaps, masks) * WIDTH, np.int64))
        self.events = <Event *>self.hold(np.zeros((n + 1) * 2 * n, np.int64))
        self.children = <Child *>self.hold(np.zeros(n * self.room * 2, np.int64))
        cells = (n + 1) * n if self.kind == MIRRORED else lanes * self.ordered
        self.table = <int64_t *>self.hold(np.zeros(cells * masks + 1, np.int64))

    cdef void *hold(self, array) except NULL:
        self.memory.append(array)
        return <void *><size_t>array.ctypes.data

    def run(self):
        with nogil:
            self.found = self.search_pairs(0, 0) if self.kind == MIRRORED else self.search(0, 0)

    cdef bint skips(self, int depth) noexcept nogil:
        # Whether to leave a node to another thread, or to nobody since the check has been stopped.
        self.polls = (self.polls + 1) % 64
        self.halted |= self.polls == 0 and stopped(&self.watch)
        if depth == self.split:
            self.visits = (self.visits + 1) % self.parts
        return self.halted or (depth == self.split and self.visits != self.part)

    cdef bint search(self, int depth, int64_t cost) noexcept nogil:
        cdef Event *events = self.events + depth * 2 * self.items
        cdef Child *children = self.children + depth * self.room
        cdef int count, chunk, c, length = depth << (INTERVALS <= self.kind <= FIXED_BAND)
        if self.skips(depth):
            return False
        if depth == self.items:
            return not self.ordered or self.lanes_fit(events)
        count = self.list_children(events, depth, length, children)
        self.mark_used(events, length if STAIR <= self.kind <= FIXED_BAND else 0)
        for chunk in range(self.chunks):
            self.score(self.gain + chunk * 2 * self.items, events, depth, length, children, count)
        for c in range(1, length if STAIR <= self.kind <= FIXED_BAND else 0):
            if self.partners[c] >= c:
                cost += min(self.regrets[c], self.regrets[self.partners[c]], self.rest[0] - cost)
        if depth and cost + self.rest[depth] >= self.rest[0]:  # rest[0] is still in question.
            return False
        for c in range(count):
            cost = self.ones[depth] - children[c].gain
            if cost + self.rest[depth + 1] < self.rest[0]:
                self.insert(events, depth, length, children[c])
                if self.is_needed(depth + 1, children[c]) and self.search(depth + 1, cost):
                    return True
        return False

    cdef void mark_used(self, Event *events, int length) noexcept nogil:
        # Find the gaps in which some lane must stand, in an optimum that is chosen and written as
        # docs/proof-format.md says. No lane is in two gaps, so the least that a suitable lane loses
        # by standing there adds to the node's cost.
        cdef bint used, falls, untaken = self.kind != FIXED_BAND
        cdef int gap, other
        cdef Event a, b
        for gap in range(length - 1, 0, -1):
            a, b = events[gap - 1], events[gap]
            falls, other = self.ranks[a.item] > self.ranks[b.item], gap
            if self.kind == STAIR:
                used = falls
            elif a.item == b.item:
                used = not (untaken or self.kind == FIXED_BAND or (gap == 1 and self.leads(a.item)))
            elif self.kind == INTERVALS and a.tag == b.tag:
                used = falls != a.tag
            elif self.kind == BAND and a.tag == b.tag and falls and self.factored:
                other = 1
                while other < length and (other == gap or events[other - 1].item != a.item):
                    other += 1
                used = other < length and events[other].item == b.item
            else:
                used = b.tag > a.tag
            # Untaken items close the sequence: each opens and closes at once, by rising rank.
            untaken &= a.item == b.item or (a.tag > b.tag and not falls)
            self.regrets[gap], self.partners[gap] = self.rest[0] * used, other if used else gap

    cdef bint leads(self, int item) noexcept nogil:
        return item < 2 <= self.items and self.ranks[item] < self.ranks[1 - item]

    cdef int list_children(self, Event *events, int depth, int length, Child *out) noexcept nogil:
        cdef int count = 0, opened = 0, closed = 0, rank = 0, passed, first, second, blocks = 0
        for first in range(depth):
            rank += self.ranks[first] < self.ranks[depth]
        if self.kind == MASKS:
            for second in range(1 << self.bits):
                out[second] = Child(depth, second, 0)
            return 1 << self.bits
        for first in range(length + 1):
            if self.kind == CHAINS:
                # Blocks are numbered in the order in which they appear, and lie one after another.
                blocks = events[depth - 1].tag + 1 if depth else 0
                for second in range(
                    events[first - 1].tag if first else 0,
                    events[first].tag + 1 if first < depth else min(blocks + 1, self.k),
                ):
                    out[count] = Child(first, second, 0)
                    count += 1
            elif self.kind <= STAIR and not (self.kind == RING and first == 0 < depth):
                out[count] = Child(first, 0, 0)
                count += 1
            elif self.kind > STAIR and (self.kind != FIXED_BAND or opened == rank):
                # In a band, as many items close before the new one as have opened before it.
                passed = closed
                for second in range(first, length + 1):
                    if self.kind < BAND or passed == opened:
                        out[count] = Child(first, second, 0)
                        count += 1
                    elif passed > opened:
                        break
                    passed += events[second].tag if second < length else 0
            if first < length:
                opened, closed = opened + (not events[first].tag), closed + events[first].tag
        return count

    cdef void insert(self, Event *events, int depth, int length, Child child) noexcept nogil:
        cdef Event *out = events + 2 * self.items
        cdef bint interval = INTERVALS <= self.kind <= FIXED_BAND
        cdef int t
        for t in range(length):
            out[t + (t >= child.first) + (interval and t >= child.second)] = events[t]
        out[child.first] = Event(depth, child.second * (self.kind in (CHAINS, MASKS, MIRRORED)))
        if interval:
            out[child.second + 1] = Event(depth, 1)

    cdef void score(
        self, const Lanes *gain, Event *events, int depth, int length, Child *children, int count
    ) noexcept nogil:
        # Add what these lanes gain to each child.
        cdef Py_ssize_t size = max(2 * self.items + 2, 1 << self.bits)
        cdef Lanes *at = self.work
        cdef Lanes *before = at + size
        cdef Lanes *after = before + size
        cdef Lanes *onward = after + size
        cdef Lanes zero, inside, outside
        cdef Lanes[2] moves
        cdef int c, bit, single, t = 0, first = -1, full = (1 << self.bits) - 1
        memset(&zero, 0, sizeof(zero))
        at[0] = before[0] = after[length] = onward[length] = inside = outside = zero
        if self.kind == LINE:
            # The best runs that end in gap t and that start there, and the best wholly on each
            # side.
            for t in range(length):
                add(at + t + 1, at + t, gain + events[t].item, 1)
                most(at + t + 1, at + t + 1, &zero)
                most(before + t + 1, before + t, at + t + 1)
            for t in range(length - 1, -1, -1):
                add(onward + t, onward + t + 1, gain + events[t].item, 1)
                most(onward + t, onward + t, &zero)
                most(after + t, after + t + 1, onward + t)
            for t in range(count):
                most(&outside, before + t, after + t)
                add(&inside, at + t, onward + t, 1)
                children[t].gain += best(&outside, &inside, gain + depth)
        elif self.kind <= CHAINS:
            for c in range(count):
                self.insert(events, depth, length, children[c])
                children[c].gain += self.whole(gain, events + 2 * self.items, depth + 1, zero)
        elif self.kind < MASKS:
            # What a lane gains in gap t, and its best gaps up to there and from there on.
            for t in range(length):
                add(at + t + 1, at + t, gain + events[t].item, 1 - 2 * events[t].tag)
                most(before + t + 1, before + t, at + t + 1)
            after[length] = at[length]
            for t in range(length - 1, -1, -1):
                most(after + t, after + t + 1, at + t)
            for t in range(1, length):
                if self.regrets[t]:
                    add(moves, &zero, gain + events[t - 1].item, 1 - 2 * events[t - 1].tag)
                    add(moves + 1, &zero, gain + events[t].item, 2 * events[t].tag - 1)
                    if self.kind <= INTERVALS and not self.factored:
                        moves[1 - events[t - 1].tag] = moves[events[t - 1].tag]
                    # A corner of a band may be one of items that are still to come.
                    c = events[t - 1].tag < events[t].tag and events[t - 1].item != events[t].item
                    inside = gain[self.items + depth] if c else zero
                    self.regrets[t] = least_loss(self.regrets[t], after, at + t, moves, &inside)
            for c in range(count):
                if children[c].first != first:
                    first = t = children[c].first
                    inside, outside = after[t] if self.kind == STAIR else at[t], before[t]
                if self.kind != STAIR:
                    while t < children[c].second:
                        t += 1
                        most(&inside, &inside, at + t)
                    most(&outside, before + first, after + t)
                children[c].gain += best(&outside, &inside, gain + depth)
        else:
            # at[q]: a lane with mask q. before[s]: its best mask within s. after[s]: its best mask
            # that meets s, which for a single tile is found directly.
            for c in range(full + 1):
                at[c] = zero
                for t in range(depth):
                    if events[t].tag & c:
                        add(at + c, at + c, gain + t, 1)
                before[c] = at[c]
                for bit in range(self.bits):
                    if c >> bit & 1:
                        most(before + c, before + c, before + (c ^ 1 << bit))
                        single = 1 << bit
                        most(after + single, at + c, at + c if c == single else after + single)
            children[0].gain += best(before + full, before + full, &zero)
            for c in range(1, full + 1):
                most(after + c, after + (c & -c), after + (c & (c - 1) or c))
                children[c].gain += best(before + (full ^ c), after + c, gain + depth)

    cdef int64_t whole(
        self, const Lanes *gain, Event *events, int length, Lanes zero
    ) noexcept nogil:
        # The lanes' gain on a ring, from a run or all but a run; or from a prefix of each block.
        cdef Lanes run = zero, top = zero, hole = zero, deepest = zero, all = zero
        cdef int t
        for t in range(length):
            if self.kind == CHAINS and t and events[t].tag != events[t - 1].tag:
                run = top
            add(&run, &run, gain + events[t].item, 1)
            most(&top, &top, &run)
            if self.kind == RING:
                most(&run, &run, &zero)
                add(&all, &all, gain + events[t].item, 1)
                add(&hole, &hole, gain + events[t].item, -1)
                most(&hole, &hole, &zero)
                most(&deepest, &deepest, &hole)
        return best(&top, &all, &deepest)

    cdef bint is_needed(self, int depth, Child child) noexcept nogil:
        # False if the structure just made has no completion, or stands for an equally cheap one.
        cdef Event *events = self.events + depth * 2 * self.items
        cdef uint64_t sets[130]
        cdef int t
        if self.kind >= MASKS:
            return self.tiles_sorted(events, depth) and self.masks_fit(events, depth)
        # Reversal keeps the cost. With one item a structure is its own reverse, so the second item
        # need only go into one half: the left if it has the lower rank.
        if depth == 2 and self.kind in (LINE, INTERVALS, CONVEX, BAND):
            t = 2 * child.first - 1 if self.kind == LINE else child.first + child.second - 2
            if t > 0 if self.leads(1) else t < 0:
                return False
        if self.kind != CONVEX:
            return True
        sets[0] = 0
        for t in range(2 * depth):
            sets[t + 1] = sets[t] ^ <uint64_t>1 << events[t].item
        return consecutive(sets, 2 * depth)

    cdef bint tiles_sorted(self, Event *events, int depth) noexcept nogil:
        # Tiles may be renamed, and a mirrored tile's sides swapped. So read along the items, each
        # tile may be taken to be lexicographically no less than the next, and so may each first
        # side.
        cdef int width = 1 + (self.kind == MIRRORED), tile, bit
        for tile in range(self.bits // width):
            bit = tile * width
            if rises(events, depth, bit, width) or (width == 2 and rises(events, depth, bit, 1)):
                return False
        return True

    cdef bint masks_fit(self, Event *events, int count) noexcept nogil:
        # Whether these masks have an order in which each tile is contiguous. On a ring, a tile may
        # be replaced by its complement, so that all avoid the first mask, where the ring is then
        # cut. Along an order each tile begins and ends once, which leaves room for two masks a
        # tile.
        cdef uint64_t sets[8]
        cdef char[256] seen
        cdef int t, bit, mask, distinct = 0
        if not self.ordered:
            return True
        memset(seen, 0, sizeof(seen))
        memset(sets, 0, sizeof(sets))
        for t in range(count):
            mask = events[t].tag ^ (events[0].tag if self.cyclic else 0)
            if not seen[mask] and distinct <= 2 * self.bits:
                for bit in range(self.bits):
                    sets[bit] |= <uint64_t>(mask >> bit & 1) << distinct
                seen[mask], distinct = 1, distinct + 1
        return distinct <= 2 * self.bits and consecutive(sets, self.bits)

    cdef bint lanes_fit(self, Event *events) noexcept nogil:
        # So far the lanes took any masks. Is this leaf still cheap if theirs must fit an order too?
        cdef Event chosen[20]
        cdef char[256] allowed
        cdef int lane, mask, t
        for mask in range(1 << self.bits):
            allowed[mask] = 1
            for lane in range(self.pairs.shape[0]):
                self.table[lane << self.bits | mask] = 0
                for t in range(self.items):
                    if events[t].tag & mask:
                        self.table[lane << self.bits | mask] += self.pairs[lane, t]
        return self.choose(chosen, 0, allowed)

    cdef bint choose(self, Event *chosen, int count, const char *given) noexcept nogil:
        # The masks in use include `chosen` (2) and lie among the allowed (1). If the lanes gain
        # enough by their best of those, take the one most wanted: it is either in use or not.
        cdef char[256] allowed
        cdef int64_t[256] wanted
        cdef int64_t gained
        cdef int64_t *row
        cdef int masks = 1 << self.bits, lane, mask, top
        for mask in range(masks):
            chosen[count].tag = mask
            allowed[mask] = given[mask] if given[mask] != 1 else self.masks_fit(chosen, count + 1)
        while not self.skips(-1):
            gained = 0
            for mask in range(masks):
                wanted[mask] = 0
            for lane in range(self.pairs.shape[0]):
                row, top = self.table + (lane << self.bits), -1
                for mask in range(masks):
                    if allowed[mask] and (
                        top < 0 or 2 * row[mask] + allowed[mask] > 2 * row[top] + allowed[top]
                    ):
                        top = mask
                if top < 0:
                    return False
                gained += row[top]
                wanted[top] += (allowed[top] == 1) * (1 + llabs(row[top]))
            if self.ones[self.items - 1] - gained >= self.rest[0]:
                return False
            top = 0
            for mask in range(masks):
                top = mask if wanted[mask] > wanted[top] else top
            if not wanted[top]:
                return True
            chosen[count].tag, allowed[top] = top, 2
            if self.choose(chosen, count + 1, allowed):
                return True
            allowed[top] = 0
        return False

    cdef bint search_pairs(self, int depth, int64_t cost) noexcept nogil:
        # Mirrored tiles. table[depth][v][mask] is what a waiting item v would pay with that mask
        # for its cells with the placed items. No two share such a cell, so their least payments add
        # up.
        cdef Event *events = self.events + depth * 2 * self.items
        cdef int masks = 1 << self.bits, mask, other, v, mirror
        cdef int64_t *pays = self.table + depth * self.items * masks
        cdef int64_t *next = pays + self.items * masks
        cdef int64_t own, total, least, gain
        cdef char[256] fits
        if self.skips(depth):
            return False
        if depth == self.items:
            return True
        for mask in range(masks):
            events[depth] = Event(depth, mask)
            fits[mask] = self.masks_fit(events, depth + 1)
        for mask in range(masks):
            mirror, gain = (mask & 0x55) << 1 | mask >> 1 & 0x55, self.pairs[depth, depth]
            own = cost + pays[depth * masks + mask] + max(-gain if mask & mirror else gain, 0)
            total = own + self.rest[depth + 1]
            self.insert(events, depth, depth, Child(depth, mask, 0))
            if not (fits[mask] and self.tiles_sorted(events + 2 * self.items, depth + 1)):
                continue
            for v in range(depth + 1, self.items):
                if total >= self.rest[0]:
                    break
                least, gain = INT64_MAX, 2 * self.pairs[depth, v]
                for other in range(masks):
                    next[v * masks + other] = pays[v * masks + other] + max(
                        -gain if other & mirror else gain, 0
                    )
                    least = min(least, next[v * masks + other] if fits[other] else INT64_MAX)
                total += least
            if total < self.rest[0] and self.search_pairs(depth + 1, own):
                return True
        return False


cdef inline bint rises(Event *events, int count, int bit, int width) noexcept nogil:
    # Whether the first item that tells two neighbouring fields of the masks apart favours the
    # second.
    cdef int t, low, high
    for t in range(count):
        low = events[t].tag >> bit & (2 * width - 1)
        high = events[t].tag >> bit + width & (2 * width - 1)
        if low != high:
            return high > low
    return False
