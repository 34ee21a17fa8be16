"""Walks through the tree of partial structures.

`descend` is the search that proves. The others find good leaves and good orders of insertion for
it, and no bound rests on them.
"""

import numpy as np

from libc.math cimport exp, log
from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from ferrers.core.random cimport below, stream, uniform
from ferrers.exact.bnb._nodes cimport Nodes, node_at
from ferrers.exact.bnb._structure cimport STAIR, Node, events_of, length_of


cdef enum:
    STRATA = 16


cdef struct Sample:
    # The nodes of one level, `width` for each stratum of cost, each standing for `weight` others.
    int64_t *nodes
    double *weight
    int64_t least
    double scale


cdef class Tree(Nodes):
    def descend(
        self,
        nodes,
        const int64_t[::1] order,
        const int64_t[::1] rest,
        int64_t upper,
        int64_t budget,
    ):
        """Search depth first, from the last of `nodes`, for a leaf that costs less than `upper`.

        rest[d] is a lower bound for the items order[d:] on their own. A complete structure, cut
        down to the first d items or to the others, leaves a structure of each, and the two share no
        cell. So no leaf below a node costs less than the node's cost plus rest[d].

        Returns the nodes still open when the work passed `budget` or the search stopped, the best
        leaf found or None, the new `upper`, and the work done.
        """
        cdef Py_ssize_t top = len(nodes), at, size = 8 * self.words
        cdef Py_ssize_t room = top + 64 * order.shape[0]
        array = np.empty((room + self.most_slots + 2, self.words), np.int64)
        array[:top] = nodes
        cdef int64_t[:, ::1] stack = array
        cdef Node *node = node_at(stack, stack.shape[0] - 1)
        cdef Node *leaf = node_at(stack, stack.shape[0] - 2)
        cdef int[::1] chosen = np.empty(self.most_slots, np.intc)
        cdef int64_t began = self.work, cost
        cdef int item, s, count
        leaf.depth = -1
        with nogil:
            self.follow(&order[0], order.shape[0])
            while 0 < top <= room and self.work - began < budget and not self.out_of_time():
                top -= 1
                memcpy(node, node_at(stack, top), size)
                if node.cost + rest[node.depth] >= upper:
                    continue
                if node.depth == order.shape[0]:
                    cost = self.true_cost(node, upper, False)
                    if cost < upper:
                        memcpy(leaf, node, size)
                        upper = cost
                    continue
                if self.strained(node, upper - rest[node.depth]) + rest[node.depth] >= upper:
                    continue
                item = order[node.depth]
                count = self.expand(node, item, upper - rest[node.depth + 1], True)
                for s in range(count):
                    # The cheapest child goes on top.
                    at = s
                    while at and self.costs[chosen[at - 1]] < self.costs[s]:
                        chosen[at] = chosen[at - 1]
                        at -= 1
                    chosen[at] = s
                for at in range(count):
                    self.make_child(node, item, chosen[at], node_at(stack, top))
                    top += 1
        found = array[len(array) - 2].copy() if leaf.depth >= 0 else None
        return array[:top].copy(), found, upper, self.work - began

    cdef int draw(self, int count, double heat, uint64_t *state, double *softest) noexcept nogil:
        # A child with probability proportional to exp(-cost / heat), and the soft minimum.
        cdef int64_t least = INT64_MAX
        cdef double mass = 0, weight
        cdef int s, chosen = 0
        for s in range(count):
            least = min(least, self.costs[s])
        for s in range(count):
            if self.costs[s] - least <= 8 * heat:
                weight = exp((least - self.costs[s]) / heat)
                mass += weight
                if uniform(state) * mass <= weight:
                    chosen = s
        softest[0] = least - heat * log(mass / count)
        return chosen

    def polish(self, start, const int64_t[::1] items, int steps, double heat, uint64_t seed):
        """A cheap node with exactly these items, by annealing from the node `start`.

        If time runs out while the missing items are put in, the node comes back without them.
        """
        array = np.tile(start, (3, 1))
        cdef int64_t[:, ::1] nodes = array
        cdef Node *node = node_at(nodes, 0)
        cdef Node *spare = node_at(nodes, 1)
        cdef Node *best = node_at(nodes, 2)
        cdef uint8_t[::1] wanted = np.zeros(self.table.items, np.uint8)
        cdef uint64_t state = stream(seed, 0)
        cdef Py_ssize_t size = 8 * self.words, n = items.shape[0]
        cdef int64_t limit
        cdef int item, step, t
        cdef double soft
        with nogil:
            self.follow(NULL, 0)
            for t in range(n):
                wanted[items[t]] = 1
            for t in range(length_of(&self.table, best)):
                item = events_of(best)[t] >> self.table.shift
                if not wanted[item]:
                    self.take_out(node, item, node)
                wanted[item] = 2
            for step in range(-n, steps + 1):
                item = items[n + step if step < 0 else below(&state, n)]
                if step < 0 and wanted[item] == 2:
                    continue
                # Step 0 always runs, since the cost is unknown after items were taken out.
                if step and self.out_of_time():
                    break
                if step < 0:
                    memcpy(spare, node, size)
                else:
                    self.take_out(node, item, spare)
                soft = heat * (1 - <double>step / steps) if step > 0 else 0
                # The item can go back where it was, so much dearer places need no thought.
                spare.cost = 0
                limit = node.cost + 1 + <int64_t>(8 * soft) if step > 0 else INT64_MAX
                t = self.expand(spare, item, limit, False)
                self.make_child(spare, item, self.draw(t, soft + 1e-3 * heat, &state, &soft), node)
                if step <= 0 or node.cost <= best.cost:
                    memcpy(best, node, size)
        return array[2]

    def hardest_first(self, items, int count, int population, double heat, uint64_t seed):
        """`items`, the first `count` of them chosen to make the cost rise as early as it can.

        Each next item is the dearest to insert into a sample of cheap structures so far.
        """
        result = np.array(items, np.int64)
        cdef int64_t[::1] order = result
        cdef int64_t[:, ::1] nodes = np.zeros((population + 1, self.words), np.int64)
        cdef Node *spare = node_at(nodes, population)
        cdef uint64_t state = stream(seed, 0)
        cdef Py_ssize_t depth, candidate, chosen, p
        cdef double soft, rise, steepest
        cdef int s
        with nogil:
            self.follow(NULL, 0)
            for depth in range(count):
                steepest, chosen = -1, depth
                for candidate in range(depth, order.shape[0]):
                    rise = 0
                    for p in range(population):
                        s = self.expand(node_at(nodes, p), order[candidate], INT64_MAX, False)
                        self.draw(s, heat, &state, &soft)
                        rise += soft
                    if rise > steepest * (1 + 1e-9):
                        steepest, chosen = rise, candidate
                    if self.out_of_time():
                        break
                order[depth], order[chosen] = order[chosen], order[depth]
                if self.out_of_time():
                    break
                for p in range(population):
                    memcpy(spare, node_at(nodes, p), 8 * self.words)
                    s = self.expand(spare, order[depth], INT64_MAX, False)
                    s = self.draw(s, heat, &state, &soft)
                    self.make_child(spare, order[depth], s, node_at(nodes, p))
        return result

    cdef inline Node *enter(
        self, Sample *sample, int width, int64_t cost, double weight, uint64_t *state
    ) noexcept nogil:
        # Count a node into a sample, and return its place there if it is to stand for the others.
        cdef Py_ssize_t stratum = <Py_ssize_t>(max(cost - sample.least, 0) * sample.scale)
        cdef Py_ssize_t cell = min(stratum, STRATA - 1) * width + below(state, width)
        sample.weight[cell] += weight
        if uniform(state) * sample.weight[cell] > weight:
            return NULL
        return <Node *>(sample.nodes + cell * self.words)

    def estimate(
        self,
        const int64_t[:, ::1] starts,
        const int64_t[::1] order,
        const int64_t[::1] rest,
        int64_t upper,
        int width,
        Py_ssize_t levels,
        uint64_t seed,
    ):
        """About how much work `descend` would do on each of the first levels below these nodes.

        This is Chen's stratified sampling. `starts` must be sorted by depth.
        """
        cdef Py_ssize_t cells = STRATA * width, depth, cell, joined = 0
        cdef int64_t[:, ::1] nodes = np.empty((2 * cells + 1, self.words), np.int64)
        cdef double[::1] weights = np.zeros(2 * cells)
        profile = np.zeros(order.shape[0] + 1)
        cdef double[::1] work = profile
        cdef Sample here = Sample(&nodes[0, 0], &weights[0], 0, STRATA / <double>max(upper, 1))
        cdef Sample there = Sample(&nodes[cells, 0], &weights[cells], 0, 0)
        cdef uint64_t state = stream(seed, 0)
        cdef int64_t limit, before, cost, lowest = INT64_MAX
        cdef Node *node
        cdef Node *place
        cdef Node *spare = node_at(nodes, 2 * cells)
        cdef int s, count
        with nogil:
            self.follow(&order[0], order.shape[0])
            for depth in range(min(levels, order.shape[0] + 1)):
                while joined < starts.shape[0] and node_at(starts, joined).depth == depth:
                    node, joined = node_at(starts, joined), joined + 1
                    lowest = min(lowest, node.cost)
                    place = self.enter(&here, width, node.cost, 1, &state)
                    if place:
                        memcpy(place, node, 8 * self.words)
                if lowest == INT64_MAX:
                    continue
                limit = upper - rest[min(depth + 1, order.shape[0])]
                there.least, there.scale = lowest, STRATA / <double>max(1, limit - lowest)
                lowest = INT64_MAX
                for cell in range(cells):
                    node, before = <Node *>(here.nodes + cell * self.words), self.work
                    count = 0
                    if not here.weight[cell] or self.out_of_time():
                        pass
                    elif depth < order.shape[0]:
                        if self.strained(node, upper - rest[depth]) + rest[depth] < upper:
                            count = self.expand(node, order[depth], limit, True)
                    elif node.cost < upper:
                        self.true_cost(node, upper, False)
                    for s in range(count):
                        cost = self.costs[s]
                        if self.table.kind == STAIR:
                            # Here most children fail this test, and would crowd out the others.
                            self.make_child(node, order[depth], s, spare)
                            cost = self.strained(spare, limit)
                        if cost < limit:
                            lowest = min(lowest, cost)
                            place = self.enter(&there, width, cost, here.weight[cell], &state)
                            if place:
                                self.make_child(node, order[depth], s, place)
                    work[depth] += here.weight[cell] * (self.work - before)
                    here.weight[cell] = 0
                here, there = there, here
        return profile
