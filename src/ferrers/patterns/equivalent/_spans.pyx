"""Local search among the orders of a PQ tree, for the least total span of some lines.

The tree is implicit. The gap after each position holds twice the depth of the node whose children
meet there, plus 1 if that is a P-node. A node is then a stretch of positions, and its children
meet at the stretch's least gaps. Every move is made of reversals of whole children, which carry
their gaps with them.
"""

from libc.stdint cimport int64_t

import numpy as np


cdef struct State:
    int64_t *order
    int64_t *gaps
    const int64_t *starts
    const int64_t *members
    int64_t *first  # Of each line: its outermost positions,
    int64_t *last
    int64_t *low  # and those within the stretch under trial; -1 between trials.
    int64_t *high
    int64_t *touched
    int64_t *edges  # Where the children of the node at hand start, and where the last one ends.
    int64_t work  # The steps that are left.
    int64_t saved


def shorten_spans(
    int64_t[::1] order,
    int64_t[::1] gaps,
    const int64_t[::1] starts,
    const int64_t[::1] members,
    Py_ssize_t lines,
    int64_t budget,
):
    """Improve `order` and `gaps` in place, in about `budget` steps; return the total span.

    Item i lies in the lines members[starts[i]:starts[i + 1]], of which there is at least one in
    all. A line's span is the distance between its outermost items.
    """
    cdef Py_ssize_t size = order.shape[0], position, entry, line, reach = 1
    cdef int64_t[:, ::1] by_line = np.full((5, lines), -1, np.int64)
    cdef int64_t[:, ::1] by_item = np.empty((2, 2 * size + 2), np.int64)
    cdef int64_t total = 0, before
    cdef State s = State(
        &order[0], &gaps[0], &starts[0], &members[0], &by_line[0, 0], &by_line[1, 0],
        &by_line[2, 0], &by_line[3, 0], &by_line[4, 0], &by_item[0, 0], budget, 0,
    )
    with nogil:
        for position in range(size):
            for entry in range(starts[order[position]], starts[order[position] + 1]):
                line = members[entry]
                if s.first[line] < 0:
                    s.first[line] = position
                s.last[line] = position
        # Near moves are cheap and gain most, so the budget goes to them first.
        while s.work > 0:
            before = s.saved
            sweep(&s, size, reach, &by_item[1, 0])
            if s.saved == before:
                if reach >= size:
                    break
                reach *= 4
        for line in range(lines):
            total += s.last[line] - s.first[line]
    return total


cdef void sweep(State *s, Py_ssize_t size, Py_ssize_t reach, int64_t *stack) noexcept nogil:
    # Visit every node from the root down. The stack holds disjoint stretches, so it has room.
    cdef Py_ssize_t top = 2, start, stop, position, count, child
    cdef int64_t level
    stack[0], stack[1] = 0, size
    while top and s.work > 0:
        top -= 2
        start, stop = stack[top], stack[top + 1]
        if stop - start < 2:
            continue
        level = s.gaps[start]
        for position in range(start, stop - 1):
            level = min(level, s.gaps[position])
        attempt(s, start, stop, stop, True, False)
        count = find_edges(s, start, stop, level, 0)
        if level & 1:
            rearrange(s, count, level, reach)
        for child in range(count):
            stack[top], stack[top + 1] = s.edges[child], s.edges[child + 1]
            top += 2


cdef Py_ssize_t find_edges(
    State *s, Py_ssize_t start, Py_ssize_t stop, int64_t level, Py_ssize_t child
) noexcept nogil:
    # Record the edges of the children in a stretch, from number `child` on; return the next number.
    cdef Py_ssize_t position
    s.edges[child] = start
    for position in range(start, stop):
        if position == stop - 1 or s.gaps[position] == level:
            child += 1
            s.edges[child] = position + 1
    return child


cdef void rearrange(State *s, Py_ssize_t count, int64_t level, Py_ssize_t reach) noexcept nogil:
    # In each run of a P-node's children: reverse it, or carry an outer child to the other end.
    cdef Py_ssize_t left, right, start, stop
    for left in range(count - 1):
        for right in range(left + 1, min(left + reach + 1, count)):
            if s.work <= 0:
                return
            start, stop = s.edges[left], s.edges[right + 1]
            if (
                attempt(s, start, stop, stop, True, False)
                or attempt(s, start, s.edges[left + 1], stop, False, False)
                or attempt(s, start, s.edges[left + 1], stop, True, False)
                or attempt(s, start, s.edges[right], stop, False, False)
                or attempt(s, start, s.edges[right], stop, False, True)
            ):
                find_edges(s, start, stop, level, left)


cdef bint attempt(
    State *s, Py_ssize_t start, Py_ssize_t middle, Py_ssize_t stop, bint turn_left, bint turn_right
) noexcept nogil:
    # Exchange the stretches on either side of `middle`, each perhaps reversed, if that gains.
    cdef Py_ssize_t position, entry, line, index, count = 0
    cdef int64_t item, place, gain = 0
    for position in range(start, stop):
        if position < middle:
            place = stop - 1 - (position - start) if turn_left else position + stop - middle
        else:
            place = start + (stop - 1 - position if turn_right else position - middle)
        item = s.order[position]
        s.work -= 1 + s.starts[item + 1] - s.starts[item]
        for entry in range(s.starts[item], s.starts[item + 1]):
            line = s.members[entry]
            if s.low[line] < 0:
                s.low[line] = s.high[line] = place
                s.touched[count] = line
                count += 1
            else:
                s.low[line] = min(s.low[line], place)
                s.high[line] = max(s.high[line], place)
    for index in range(count):
        line = s.touched[index]
        if s.first[line] < start:
            s.low[line] = s.first[line]
        if s.last[line] >= stop:
            s.high[line] = s.last[line]
        gain += s.last[line] - s.first[line] - (s.high[line] - s.low[line])
    for index in range(count):
        line = s.touched[index]
        if gain > 0:
            s.first[line], s.last[line] = s.low[line], s.high[line]
        s.low[line] = -1
    if gain <= 0:
        return False
    s.saved += gain
    reverse(s, start, stop)
    if not turn_right:
        reverse(s, start, start + stop - middle)
    if not turn_left:
        reverse(s, start + stop - middle, stop)
    return True


cdef void reverse(State *s, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    mirror(s.order, start, stop - 1)
    mirror(s.gaps, start, stop - 2)


cdef inline void mirror(int64_t *values, Py_ssize_t left, Py_ssize_t right) noexcept nogil:
    while left < right:
        values[left], values[right] = values[right], values[left]
        left += 1
        right -= 1
