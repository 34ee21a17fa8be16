# Many structures differ only in gaps that no lane uses. Of the optimal solutions, take one with the
# fewest ones, and of those one with the most pairs of equal items, and write it in one fixed way.
# Certain of its gaps then hold a lane, and so do the gaps of the partial structures that they fall
# into. A node none of whose lanes can afford that has no such solution below it, and any other
# solution below it has an equal elsewhere in the tree.
#
# The lanes of a gap could all step back over the event before it, or on over the one after it, if
# that event moved instead. Neither move gains, and one that removes ones loses. When each weight is
# a lane's times an item's, the signs of the gains thus add up to more than 0 over the two moves, so
# some lane there loses by one of them and gains by neither. Such a lane *fits* the gap. With other
# weights, all that follows is a lane that loses by the move which removes ones.

from libc.stdint cimport int64_t, uint16_t

from ferrers.exact.bnb._structure cimport BAND, FIXED_BAND, INTERVALS, STAIR, Event, Table, Use


cdef struct Tidiness:
    const int64_t *rank
    bint factored  # Whether each weight is a lane's times an item's.
    int leader  # Of the first two items, the one of lower rank. It tells a structure's direction.
    uint16_t *ends  # Scratch space, twice as long as a structure.


cdef inline int used_gaps(
    const Table *table, const Tidiness *tidy, const Event *events, int length, Use *uses
) noexcept nogil:
    cdef const int64_t *rank = tidy.rank
    cdef int count = 0, t, start = 1, end = length
    cdef Event a, b
    if table.kind == STAIR:
        # Items between which no lane stops are sorted by rank. So where the ranks fall, a lane
        # stops, and leaving out the item before it removes ones.
        for t in range(1, length):
            a, b = events[t - 1], events[t]
            uses[count] = Use(t, a, b ^ 1 if tidy.factored else a, False, False)
            count += rank[a >> 1] > rank[b >> 1]
        return count
    if table.kind != FIXED_BAND:
        # Items that no lane takes stand on their own at the end, by rising rank, except that the
        # leader then stands at the start.
        while end and events[end - 1] == events[end - 2] + 1 and events[end - 1] & 1:
            if end < length and rank[events[end - 1] >> 1] > rank[events[end] >> 1]:
                break
            end -= 2
        if end and events[1] == 2 * tidy.leader + 1 and events[0] == 2 * tidy.leader:
            start = 3
    if table.kind == INTERVALS:
        return interval_gaps(tidy, events, start, end, uses)
    return band_gaps(table, tidy, events, start, end, uses)


cdef inline int interval_gaps(
    const Tidiness *tidy, const Event *events, int start, int end, Use *uses
) noexcept nogil:
    # An item opens just before its first lane and closes just after its last. Those that open
    # together do so by rising rank, and those that close together by falling rank, which reversal
    # keeps. So a lane follows an opening unless a higher item opens next, and a lane precedes a
    # closing unless a higher item has just closed.
    cdef const int64_t *rank = tidy.rank
    cdef int count = 0, t, falls
    cdef Event a, b
    for t in range(start, end):
        a, b = events[t - 1], events[t]
        falls = rank[a >> 1] > rank[b >> 1]
        uses[count] = Use(t, a, b ^ 1, False, False)
        count += (~a & (b | falls) | b & ~falls) & 1
    for t in range(0 if tidy.factored else count):
        uses[t].first = uses[t].second = uses[t].second if uses[t].first & 1 else uses[t].first
    return count


cdef inline int band_gaps(
    const Table *table, const Tidiness *tidy, const Event *events, int start, int end, Use *uses
) noexcept nogil:
    # Where one item opens and another closes next, a lane wants both. Otherwise each lane there
    # could step to a neighbouring gap, and the two events could change places. In a partial
    # structure, that corner may be one of items that are still to come.
    #
    # Equal items of a band are sorted by rank. So if two neighbours' ranks fall, a lane stands
    # between their openings or between their closings. Either item could become a copy of the
    # other, and if neither copy lost, one would remove ones or add pairs of equal items. So one of
    # those lanes fits its gap.
    cdef uint16_t *ends = tidy.ends
    cdef uint16_t *corners = ends + end
    cdef int opened = 0, closed = 0, turns = 0, count = 0, last = 0, t, closes, half = end // 2
    cdef Event a, b
    for t in range(start - 1, end):
        closes = events[t] & 1
        ends[half + closed if closes else opened] = corners[turns] = t
        opened, closed = opened + 1 - closes, closed + closes
        turns, last = turns + (closes & ~last), closes
    for t in range(turns):
        a, b = events[corners[t] - 1], events[corners[t]] ^ 1
        uses[count] = Use(corners[t], a, b, a != b, False)
        count += a != b or table.kind != FIXED_BAND
    for t in range(1, opened if tidy.factored and table.kind == BAND else 0):
        if ends[t] - ends[t - 1] + ends[half + t] - ends[half + t - 1] == 2:
            a, b = events[ends[t] - 1], events[ends[t]]
            uses[count] = Use(ends[t], a, b ^ 1, False, True)
            uses[count + 1] = Use(ends[half + t], a ^ 1, b, False, False)
            count += 2 * (tidy.rank[a >> 1] > tidy.rank[b >> 1])
    return count
