# Thinning a weighted sample of one level's nodes, for estimates of a tree's size.

from libc.stdint cimport INT64_MAX, int64_t, uint64_t

from ferrers.core.random cimport uniform
from ferrers.exact.bnb._structure cimport Slot


cdef enum:
    STRATA = 16


# A node that stands for `weight` others: the child of `row` at a slot, or with no slot that row.
cdef struct Draw:
    int64_t cost
    double weight
    int row
    Slot slot


cdef inline int thin(Draw *draws, int count, int size, uint64_t *state) noexcept nogil:
    # Keep about `size` draws, at most STRATA more, and each one's expected weight. The few cheap
    # nodes have most of the descendants, so every stratum of cost gets an equal part.
    if count <= size:
        return count
    cdef double[STRATA] step, due
    cdef int[STRATA] members
    cdef int64_t least = INT64_MAX, most = 0
    cdef int i, s, kept = 0, quota = 0, left = size, wanting = STRATA
    for i in range(count):
        least, most = min(least, draws[i].cost), max(most, draws[i].cost)
    cdef double scale = (STRATA - 0.5) / max(most - least, 1)
    for s in range(STRATA):
        step[s] = members[s] = 0
    for i in range(count):
        s = <int>((draws[i].cost - least) * scale)
        step[s], members[s] = step[s] + draws[i].weight, members[s] + 1
    # Strata that have fewer members than their part leave the rest to the others.
    while wanting:
        left, wanting = size, 0
        for s in range(STRATA):
            left, wanting = left - min(members[s], quota), wanting + (members[s] > quota)
        if left < wanting:
            break
        quota += left // max(wanting, 1)
    for s in range(STRATA):
        step[s] = step[s] / max(quota, 1) if members[s] > quota else 0
        due[s] = step[s] * uniform(state)
    for i in range(count):
        s = <int>((draws[i].cost - least) * scale)
        draws[kept] = draws[i]
        if draws[i].weight < step[s]:
            due[s] -= draws[i].weight
            if due[s] >= 0:
                continue
            due[s] += step[s]
            draws[kept].weight = step[s]
        kept += 1
    return kept
