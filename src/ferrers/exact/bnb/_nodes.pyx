"""The nodes of the tree of partial structures, in which each level inserts one more item."""

import numpy as np

from libc.stdint cimport INT64_MAX, uint16_t
from libc.string cimport memcpy, memset

from ferrers.core.watch cimport stopped, watch_of
from ferrers.exact.bnb._admissible cimport (
    REMEMBERED_BITS,
    family_of,
    fits_in,
    is_convex,
    is_mirror_image,
    is_renamed,
    mirrored,
    tied_tiles,
)
from ferrers.exact.bnb._structure cimport (
    BAND,
    CHAINS,
    CONVEX,
    FIXED_BAND,
    INTERVALS,
    LINE,
    MASKS,
    MAX_GAPS,
    MAX_MASKS,
    MIRRORED,
    RING,
    STAIR,
    VECTOR_BYTES,
    Event,
    events_of,
    has_intervals,
    insert,
    kernels_for,
    length_of,
    list_slots,
    remove,
    tag_of,
)
from ferrers.exact.bnb._tight cimport used_gaps

KINDS = {
    "line": LINE,
    "ring": RING,
    "stair": STAIR,
    "chains": CHAINS,
    "band": BAND,
    "fixed band": FIXED_BAND,
    "intervals": INTERVALS,
    "convex": CONVEX,
    "masks": MASKS,
    "mirrored": MIRRORED,
}

cdef enum:
    WORK_BETWEEN_POLLS = 1 << 16
    OVERHEAD = 100  # The work of a node besides its vectors.


cdef class Nodes:
    """One thread's access to the nodes: the shared gains, and scratch space of its own.

    `expand` leaves a node's children in `slots` and `costs`. Work is counted in vectors scored.
    """

    def __init__(self, layout, search):
        view, vectors = layout.view, layout.vectors
        cdef int items = len(layout.ones), blocks = len(vectors)
        self.memory = [layout, search]
        self.table = Table(
            KINDS[view.kind], items, blocks, view.tag_bits, view.k, view.ordered, view.cyclic,
            <void *><size_t>vectors.ctypes.data, NULL, NULL, NULL,
        )
        self.ones, self.watch = layout.ones, watch_of(search)
        self.lane_bytes = vectors.itemsize
        self.kernels = kernels_for(self.lane_bytes)
        cdef bint square = has_intervals(&self.table)
        cdef Py_ssize_t gaps = (items << square) + 1, masks = 1 << self.table.shift
        self.words = (sizeof(Node) + gaps * sizeof(Event) + 7) // 8
        self.most_slots = max(masks, gaps * (gaps + 1) // 2 if square else 2 * gaps)
        cdef Py_ssize_t room = self.most_slots + 8
        self.places = <Slot *>self.allocate(2 * room * sizeof(Slot))
        self.slots = self.places + room
        self.costs = <int64_t *>self.allocate(room * sizeof(int64_t))
        self.scratch = self.allocate(max(5 * gaps + room, 2 * masks * blocks) * VECTOR_BYTES)
        cdef int64_t *sums = <int64_t *>self.allocate(4 * (gaps + 4) * sizeof(int64_t))
        self.sieve = Sieve(
            sums, sums + gaps + 4, 0, sums + 2 * (gaps + 4), <int *>(sums + 3 * (gaps + 4))
        )
        self.strains = square or self.table.kind == STAIR
        self.uses = <Use *>self.allocate((gaps + 2) * sizeof(Use))
        self.tidy = Tidiness(
            <int64_t *><size_t>layout.ranks.ctypes.data, layout.factored, 0,
            <uint16_t *>self.allocate(2 * gaps * sizeof(uint16_t)),
        )
        self.waiting = <uint8_t *>self.allocate((items + 1) * blocks * VECTOR_BYTES)
        if self.table.ordered:
            self.families = <Family *>self.allocate(sizeof(Family) << REMEMBERED_BITS)
        if self.table.kind == MIRRORED:
            self.pairs = layout.gain
            self.table.barred = self.barred = <uint8_t *>self.allocate(MAX_MASKS)
            self.table.own = <int64_t *>self.allocate(MAX_MASKS * sizeof(int64_t))
            self.waiting_ones = <int64_t *>self.allocate(gaps * sizeof(int64_t))

    cdef void *allocate(self, Py_ssize_t size) except NULL:
        cdef uint8_t[::1] block = np.zeros(size + VECTOR_BYTES, np.uint8)
        self.memory.append(block)
        return &block[0] + (-<size_t>&block[0]) % VECTOR_BYTES

    def root(self):
        return np.zeros(self.words, np.int64)

    def events(self, const int64_t[::1] row):
        """A node's events as (item, tag)."""
        cdef const Node *node = <Node *>&row[0]
        return [
            divmod(events_of(node)[t], 1 << self.table.shift)
            for t in range(length_of(&self.table, node))
        ]

    def settle(self, const int64_t[::1] row):
        """The true cost of a node with all its items, and the masks that its lanes may take."""
        cdef const Node *node = <Node *>&row[0]
        cdef uint8_t gaps[MAX_GAPS]
        cdef int64_t loss
        if self.table.kind == MIRRORED:
            return node.base, []
        if not self.table.ordered:
            return node.cost, list(range(1 << self.table.shift))
        with nogil:
            loss = self.kernels.order(
                &self.table, events_of(node), node.depth, INT64_MAX, False, self.scratch, gaps,
                &self.work,
            )
        return node.cost + loss, list(gaps[: 2 * self.table.shift + 1])

    cdef void follow(self, const int64_t *order, Py_ssize_t count) noexcept nogil:
        # Say which items are to come, or with no order that nodes are to be priced on their own.
        # For MIRRORED, the cells between a waiting item and the placed ones are neither among the
        # placed nor among the waiting, and no two waiting items share one. So each adds its
        # cheapest mask against the placed ones to the node's cost, and the bound stays a sum over
        # disjoint cells.
        cdef Py_ssize_t size = self.table.blocks * VECTOR_BYTES, depth, other
        cdef int64_t ones
        if count > 1:
            self.tidy.leader = order[self.tidy.rank[order[1]] < self.tidy.rank[order[0]]]
        self.looks_ahead = order != NULL and self.table.kind == MIRRORED
        if order != NULL and has_intervals(&self.table) and self.table.kind != INTERVALS:
            self.kernels.wanted(&self.table, order, count, self.waiting)
        if not self.looks_ahead:
            return
        memset(self.waiting + count * size, 0, size)
        self.waiting_ones[count] = 0
        for depth in range(count - 1, -1, -1):
            memcpy(self.waiting + depth * size, self.waiting + (depth + 1) * size, size)
            memset(
                self.waiting + depth * size + order[depth] * self.lane_bytes, 255, self.lane_bytes
            )
            self.waiting_ones[depth] = self.waiting_ones[depth + 1]
            for other in range(count):
                ones = 2 * max(self.pairs[order[depth], order[other]], 0)
                self.waiting_ones[depth] += ones * ((other < depth) - (other > depth))

    cdef int expand(self, const Node *node, int item, int64_t limit, bint distinct) noexcept nogil:
        # Find the children that cost less than `limit`; if `distinct`, only one of each symmetric
        # kind. Without a limit, the node's own cost need not be known.
        cdef int length = length_of(&self.table, node), kept = 0, s
        cdef int64_t base = node.base + self.ones[item], cost
        cdef int64_t slack = limit - node.cost if limit < INT64_MAX else INT64_MAX
        if has_intervals(&self.table):
            self.sieve.need = base - min(limit, base + 1) - self.kernels.sift(
                &self.table, events_of(node), length, item, self.scratch, self.sieve.opening,
                self.sieve.closing,
            )
        cdef int count = list_slots(&self.table, &self.sieve, node, item, self.places)
        # A mask takes a step for each of its bits, and a gap about three.
        cost = (self.table.shift + 5) * count // 2 + length * (3 + 2 * has_intervals(&self.table))
        self.work += OVERHEAD + cost * self.table.blocks
        if not count:
            return 0
        if self.table.kind == MIRRORED:
            self.price_mirrored(node, item)
            base = 0
        elif not self.kernels.score(
            &self.table, events_of(node), length, item, self.places, count, slack, self.scratch,
            self.costs,
        ):
            return 0
        cdef int64_t *costs = self.costs
        cdef const Slot *places = self.places
        cdef Slot *slots = self.slots
        for s in range(count):
            cost = base - costs[s]
            costs[kept], slots[kept] = cost, places[s]
            kept += cost < limit
        if kept and (self.table.kind >= CONVEX or node.depth <= 2):
            return self.admit(node, item, kept, distinct)
        return kept

    cdef int64_t strained(self, const Node *node, int64_t limit) noexcept nogil:
        # The node's cost with the lanes that its gaps need, counted up to `limit`; see _tight.pxd.
        cdef int kind = self.table.kind, length = length_of(&self.table, node), count
        if not self.strains:
            return node.cost
        count = used_gaps(&self.table, &self.tidy, events_of(node), length, self.uses)
        self.table.waiting = NULL
        if kind != STAIR and kind != INTERVALS:
            self.table.waiting = self.waiting + node.depth * self.table.blocks * VECTOR_BYTES
        self.work += OVERHEAD // 2 + (length + count) * self.table.blocks
        return node.cost + self.kernels.strain(
            &self.table, events_of(node), length, self.uses, count, limit - node.cost, self.scratch
        )

    cdef int admit(self, const Node *node, int item, int count, bint distinct) noexcept nogil:
        cdef const Table *table = &self.table
        cdef Family *family = NULL
        cdef int tied = tied_tiles(table, node) if distinct and table.kind >= MASKS else 0
        cdef int kept = 0, s
        cdef Slot slot
        if table.ordered:
            family = family_of(table, node, self.families)
        for s in range(count):
            slot = self.slots[s]
            if table.kind >= MASKS:
                if is_renamed(table, tied, slot.last):
                    continue
                if table.ordered and not fits_in(table, family, slot.last):
                    continue
            elif distinct and is_mirror_image(table, node, slot, item == self.tidy.leader):
                continue
            elif table.kind == CONVEX:
                self.work += node.depth
                if not is_convex(events_of(node), 2 * node.depth, slot):
                    continue
            self.costs[kept], self.slots[kept] = self.costs[s], slot
            kept += 1
        return kept

    cdef void price_mirrored(self, const Node *node, int item) noexcept nogil:
        # Leave minus each mask's cost in `costs`. A cell is covered where one item's mask meets the
        # mirror image of the other's, so the lanes' masks are mirror images.
        cdef int masks = 1 << self.table.shift, mask
        cdef int64_t ones = node.base, diagonal = self.pairs[item, item], own
        cdef Family *family
        self.table.waiting = NULL
        if self.looks_ahead:
            self.table.waiting = self.waiting + (node.depth + 1) * self.table.blocks * VECTOR_BYTES
            ones += self.waiting_ones[node.depth + 1]
            # A waiting item must take a mask that fits in with those placed.
            if self.table.ordered:
                family = family_of(&self.table, node, self.families)
                for mask in range(masks):
                    self.barred[mirrored(mask)] = not fits_in(&self.table, family, mask)
        self.kernels.score(
            &self.table, events_of(node), node.depth, item, self.places, masks, INT64_MAX,
            self.scratch, self.costs,
        )
        for mask in range(node.depth):
            ones += 2 * max(self.pairs[item, events_of(node)[mask] >> self.table.shift], 0)
        ones += max(diagonal, 0)
        for mask in range(masks):
            own = self.table.own[mirrored(mask)] + (diagonal if mask & mirrored(mask) else 0)
            self.costs[mask] = (self.costs[mask] if self.looks_ahead else 0) + own - ones
        self.work += (8 if self.looks_ahead else 2) * masks

    cdef int64_t own_cost(self, const Node *node, int item, int mask) noexcept nogil:
        # For MIRRORED: the cost of the item's diagonal cell and its cells with the node's others.
        cdef int64_t gain = self.pairs[item, item]
        cdef int64_t cost = max(gain, 0) - (gain if mask & mirrored(mask) else 0)
        cdef int t
        cdef Event event
        for t in range(node.depth):
            event = events_of(node)[t]
            if event >> self.table.shift != item:
                gain = 2 * self.pairs[item, event >> self.table.shift]
                cost += max(gain, 0) - (gain if event & mirrored(mask) else 0)
        return cost

    cdef void make_child(self, const Node *node, int item, int s, Node *out) noexcept nogil:
        out.cost, out.depth, out.base = self.costs[s], node.depth + 1, node.base + self.ones[item]
        if self.table.kind == MIRRORED:
            out.base = node.base + self.own_cost(node, item, self.slots[s].last)
        insert(&self.table, node, item, self.slots[s], events_of(out))

    cdef void take_out(self, const Node *node, int item, Node *out) noexcept nogil:
        # The cost of `out` is left unknown.
        cdef int64_t base = node.base - self.ones[item]
        cdef int t
        for t in range(node.depth if self.table.kind == MIRRORED else 0):
            if events_of(node)[t] >> self.table.shift == item:
                base = node.base - self.own_cost(
                    node, item, tag_of(&self.table, events_of(node)[t])
                )
        remove(&self.table, node, item, events_of(out))
        out.depth, out.base = node.depth - 1, base

    cdef int64_t true_cost(self, const Node *node, int64_t limit, bint any) noexcept nogil:
        # A node's cost lets each lane take any mask, which can only understate it. This is the cost
        # when the lanes' masks fit one order too, or `limit` if it is no less; with `any`, some
        # cost below the limit.
        cdef uint8_t gaps[MAX_GAPS]
        if self.table.kind != MASKS or not self.table.ordered:
            return node.cost
        return node.cost + self.kernels.order(
            &self.table, events_of(node), node.depth, limit - node.cost, any, self.scratch, gaps,
            &self.work,
        )

    cdef bint out_of_time(self) noexcept nogil:
        if self.work - self.polled < WORK_BETWEEN_POLLS:
            return False
        if stopped(&self.watch):
            return True
        self.polled = self.work
        return False
