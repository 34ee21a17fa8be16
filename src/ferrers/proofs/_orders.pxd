# Whether some order of up to 64 elements makes each of some sets consecutive.

from libc.stdint cimport uint64_t


cdef inline bint overlap(uint64_t a, uint64_t b) noexcept nogil:
    return a & b and a & ~b and b & ~a


cdef inline bint consecutive(uint64_t *sets, int count) noexcept nogil:
    # Two sets overlap if they meet and neither holds the other. The components of that relation
    # nest or lie apart, so each can be ordered on its own (Fulkerson and Gross 1965). Within one, a
    # set that overlaps an earlier one has only one place in the ordered classes of elements so far:
    # it takes in all classes between its ends, and its new elements go on at an end that it
    # reaches.
    cdef uint64_t classes[68]
    cdef uint64_t old[68]
    cdef uint64_t members, new
    cdef int done = 0, reached = 0, size = 0, other, low, high, end, i
    while done < count:
        if done == reached:
            classes[1], size, reached = sets[done], 1, reached + 1
        for other in range(reached, count):
            if not overlap(sets[done], sets[other]):
                continue
            members = new = sets[other]
            sets[other], sets[reached] = sets[reached], members
            reached += 1
            low = high = old[0] = old[size + 1] = 0
            for i in range(1, size + 1):
                old[i], new = classes[i], new & ~classes[i]
                if classes[i] & members:
                    low, high = low or i, i
            if new and high == size and (low == high or not old[high] & ~members):
                high = size + 1
                old[high] = new
            elif new:
                old[0], low = new, 0
            end, size = size + 2, 0
            for i in range(end):
                if low < i < high and old[i] & ~members:
                    return False
                new = old[i] & (~members if i == low else members)
                classes[size + 1] = new
                size += new != 0
                classes[size + 1] = old[i] & ~new
                size += old[i] != new
        done += 1
    return True
