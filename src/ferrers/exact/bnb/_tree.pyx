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
from ferrers.exact.bnb._sample cimport STRATA, Draw, thin
from ferrers.exact.bnb._structure cimport Node, Slot, events_of, length_of


cdef enum:
    # A level tests its nodes' gaps while one test in four prunes, or else one node in this many.
    TEST = 16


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
        cdef int[::1] credits = np.full(order.shape[0], 100 * TEST, np.intc)
        cdef int *credit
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
                # Where there are many lanes, every gap has one, and the test seldom pays.
                credit = &credits[node.depth]
                if credit[0] < 0:
                    credit[0] += 1
                elif self.strained(node, upper - rest[node.depth]) + rest[node.depth] >= upper:
                    credit[0] = min(credit[0] + 3 * TEST, 1000 * TEST)
                    continue
                else:
                    credit[0] -= TEST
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

    def sample(
        self,
        const int64_t[:, ::1] starts,
        const double[::1] weights,
        const int64_t[::1] order,
        const int64_t[::1] rest,
        int64_t upper,
        int size,
        Py_ssize_t stop,
        double most,
        uint64_t seed,
    ):
        """About how much work `descend` would do on each level below some weighted nodes.

        This is Chen's stratified sampling, with `size` nodes on a level. `starts` must be sorted by
        depth. Also returns the nodes and weights of the level `stop`, where it ends. It gives up
        once the work is above `most`.
        """
        cdef int tested = size * (5 if self.strains else 2) // 2, crowd = 6 * size + 2 * STRATA
        cdef Py_ssize_t room = tested + STRATA, depth, joined = 0, n = order.shape[0]
        array, profile = np.empty((2 * room, self.words), np.int64), np.zeros(n + 1)
        cdef int64_t[:, ::1] nodes = array
        cdef double[::1] work = profile
        cdef Py_ssize_t draws = room + crowd + self.most_slots
        cdef uint8_t[::1] block = np.empty(draws * sizeof(Draw), np.uint8)
        cdef Draw *level = <Draw *>&block[0]
        cdef Draw *pool = level + room
        cdef uint64_t state = stream(seed, 0)
        cdef int64_t before, cost
        cdef int pooled = 0, alive = 0, i, s, row, count
        cdef Node *node
        with nogil:
            self.follow(&order[0], n)
            for depth in range(min(stop, n) + 1):
                while joined < starts.shape[0] and node_at(starts, joined).depth == depth:
                    cost = node_at(starts, joined).cost
                    pool[pooled] = Draw(cost, weights[joined], joined, Slot(-1, -1))
                    pooled, joined = pooled + 1, joined + 1
                    pooled = thin(pool, pooled, 3 * size, &state) if pooled >= crowd else pooled
                alive = 0
                for i in range(thin(pool, pooled, tested, &state)):
                    row, before = (depth & 1) * room + alive, self.work
                    node = node_at(nodes, row)
                    if pool[i].slot.first < 0:
                        memcpy(node, node_at(starts, pool[i].row), 8 * self.words)
                    else:
                        self.costs[0], self.slots[0] = pool[i].cost, pool[i].slot
                        self.make_child(node_at(nodes, pool[i].row), order[depth - 1], 0, node)
                    cost = self.strained(node, upper - rest[depth]) if depth < n else node.cost
                    work[depth - (pool[i].slot.first >= 0)] += pool[i].weight * (self.work - before)
                    level[alive] = Draw(cost, pool[i].weight, row, Slot(-1, -1))
                    alive += cost + rest[depth] < upper
                pooled, alive = 0, thin(level, alive, size, &state)
                most -= work[depth - 1] if depth else 0
                if most < 0:
                    break
                for i in range(alive * (depth < stop)):
                    node, before = node_at(nodes, level[i].row), self.work
                    if self.out_of_time():
                        break
                    count = 0
                    if depth == n:
                        self.true_cost(node, upper, False)
                    else:
                        count = self.expand(node, order[depth], upper - rest[depth + 1], True)
                    for s in range(count):
                        pool[pooled + s] = level[i]
                        pool[pooled + s].cost, pool[pooled + s].slot = self.costs[s], self.slots[s]
                    pooled += count
                    work[depth] += level[i].weight * (self.work - before)
                    pooled = thin(pool, pooled, 3 * size, &state) if pooled >= crowd else pooled
        cdef Py_ssize_t[::1] rows = np.empty(alive, np.intp)
        cdef double[::1] shares = np.empty(alive)
        for i in range(alive):
            rows[i], shares[i] = level[i].row, level[i].weight
        return profile, array[rows], np.asarray(shares)
