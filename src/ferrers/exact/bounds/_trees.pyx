"""Held and Karp's bound on the length of a tour."""

import numpy as np

from libc.math cimport pow
from libc.stdint cimport INT64_MAX, INT64_MIN, int64_t

from ferrers.core.watch cimport Watch, stopped, watch_of


cdef int64_t one_tree(
    const int64_t[:, ::1] distance, const int64_t *toll, int64_t *degree, int64_t[:, ::1] scratch
) noexcept nogil:
    # The lightest spanning tree of all cities but the last (Prim), and that one's two lightest
    # edges.
    cdef Py_ssize_t last = distance.shape[0] - 1, left = last - 1, i, chosen, newest = last - 1
    cdef int64_t *city = &scratch[0, 0]
    cdef int64_t *gap = &scratch[1, 0]
    cdef int64_t *neighbour = &scratch[2, 0]
    cdef int64_t total = 0, edge, least
    for i in range(last):
        city[i], gap[i], degree[i] = i, INT64_MAX, 0
    while left:
        least = INT64_MAX
        for i in range(left):
            edge = distance[newest, city[i]] + toll[newest] + toll[city[i]]
            neighbour[i] = newest if edge < gap[i] else neighbour[i]
            gap[i] = min(gap[i], edge)
            least = min(least, gap[i])
        chosen = 0
        while gap[chosen] != least:
            chosen += 1
        newest, total, left = city[chosen], total + least, left - 1
        degree[newest] += 1
        degree[neighbour[chosen]] += 1
        city[chosen], gap[chosen], neighbour[chosen] = city[left], gap[left], neighbour[left]
    newest = -1
    for _ in range(2):
        least, chosen = INT64_MAX, 0
        for i in range(last):
            if i != newest and distance[last, i] + toll[i] < least:
                least, chosen = distance[last, i] + toll[i], i
        newest, total = chosen, total + least
        degree[chosen] += 1
    for i in range(last):
        total -= 2 * toll[i]
    return total


def best_tolls(const int64_t[:, ::1] distance, double step, int rounds, search):
    """A bound on every tour of three or more cities, and the tolls that give it, by ascent."""
    cdef Py_ssize_t cities = distance.shape[0], i
    tolls = np.zeros((3, cities), np.int64)
    cdef int64_t[::1] toll = tolls[0], best = tolls[1], degree = tolls[2]
    cdef int64_t[:, ::1] scratch = np.zeros((3, cities), np.int64)
    cdef double[::1] heading = np.zeros(cities)
    cdef double decay = pow(0.003, 1.0 / rounds)
    cdef int64_t bound = INT64_MIN, length
    cdef Watch watch = watch_of(search)
    with nogil:
        while rounds and (bound == INT64_MIN or not stopped(&watch)):
            length = one_tree(distance, &toll[0], &degree[0], scratch)
            if length > bound:
                bound = length
                best[:] = toll
            for i in range(cities - 1):
                heading[i] = 0.6 * min(degree[i] - 2, 4) + 0.4 * heading[i]
                toll[i] += <int64_t>(step * heading[i])
            step, rounds = step * decay, rounds - 1
    return bound, tolls[1, : cities - 1]
