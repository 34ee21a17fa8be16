# Many structures differ only in gaps that no lane uses. Of the optimal solutions, take one with the
# fewest ones, and write it in one fixed way. Certain of its gaps then hold a lane, and so do the
# gaps of the partial structures that they fall into. A node none of whose lanes can afford that has
# no such solution below it, and any other solution below it has an equal elsewhere in the tree.

from libc.stdint cimport int64_t

from ferrers.exact.bnb._structure cimport INTERVALS, STAIR, Event, Table, Use


cdef inline int used_gaps(
    const Table *table, const Event *events, int length, const int64_t *rank, Use *uses
) noexcept nogil:
    cdef int count = 0, t, a, b, start = 1, end = length
    cdef bint opens, closes
    if table.kind == INTERVALS:
        # Items that no lane takes stand on their own at either end.
        while start < length and events[start] == events[start - 1] + 1 and events[start] & 1:
            start += 2
        while end > start and events[end - 1] == events[end - 2] + 1 and events[end - 1] & 1:
            end -= 2
    for t in range(start, end):
        a, b = events[t - 1] >> 1, events[t] >> 1
        opens, closes = not events[t - 1] & 1, events[t] & 1
        if table.kind == STAIR:
            # Items between which no lane stops are sorted by rank. So where the ranks fall, a
            # lane stops after a's class. It wants a, or else a could go last and be left out.
            uses[count] = Use(t, a, a)
            count += rank[a] > rank[b]
        elif table.kind == INTERVALS:
            # An item opens just before its first lane and closes just after its last, and both want
            # it. Those that open together do so by rising rank, and those that close together by
            # falling rank, which reversal keeps. So a lane follows an opening unless a higher item
            # opens next, and a lane precedes a closing unless a higher item has just closed.
            uses[count] = Use(t, a, a) if opens else Use(t, b, b)
            count += (opens & (closes | (rank[a] > rank[b]))) | (closes & (rank[a] < rank[b]))
        else:
            # Where one item opens and another closes next, a lane wants both. Otherwise each lane
            # there could step to a neighbouring gap, and the two events could change places. In a
            # partial structure, that corner may be one of items that are still to come.
            uses[count] = Use(t, a, b)
            count += opens & closes & (a != b)
    return count
