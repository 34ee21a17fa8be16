# The nodes of a PQR tree and their lists of children.
#
# A child knows its two neighbours but not which is on its left, so a list is reversed or spliced
# in constant time.

from libc.stdint cimport int32_t, int64_t, uint8_t


cdef enum:
    NONE = -1

cdef enum:
    LEAF, P, Q, R

cdef enum:  # None, some or all of a node's leaves are in the set that is being added.
    WHITE, GRAY, BLACK


cdef struct Node:
    int32_t parent
    int32_t beside[2]
    int32_t ends[2]
    int32_t degree
    uint8_t kind
    # What follows holds only while `stamp` is the number of the set that is being added.
    uint8_t color
    int32_t blacks
    int32_t first_black
    int32_t first_gray
    int32_t next_marked  # The next black or gray sibling, or the next free node.
    int64_t stamp


cdef inline int32_t step(const Node *nodes, int32_t *behind, int32_t child) noexcept nogil:
    # The sibling after `child`, moving away from behind[0], which is NONE at an end of the list.
    cdef int32_t ahead = nodes[child].beside[nodes[child].beside[0] == behind[0]]
    behind[0] = child
    return ahead


cdef inline void exchange(int32_t *pair, int32_t old, int32_t new) noexcept nogil:
    pair[pair[0] != old] = new


cdef inline void relink(Node *nodes, int32_t old, int side, int32_t new) noexcept nogil:
    # Make whatever points at `old` from this side point at `new`.
    cdef int32_t neighbour = nodes[old].beside[side]
    if neighbour == NONE:
        exchange(nodes[nodes[old].parent].ends, old, new)
    else:
        exchange(nodes[neighbour].beside, old, new)


cdef inline void detach(Node *nodes, int32_t child) noexcept nogil:
    relink(nodes, child, 0, nodes[child].beside[1])
    relink(nodes, child, 1, nodes[child].beside[0])
    nodes[nodes[child].parent].degree -= 1


cdef inline void attach(Node *nodes, int32_t parent, int32_t child, int end) noexcept nogil:
    cdef int32_t last = nodes[parent].ends[end]
    nodes[child].parent = parent
    nodes[child].beside[0] = last
    nodes[child].beside[1] = NONE
    if last == NONE:
        nodes[parent].ends[1 - end] = child
    else:
        exchange(nodes[last].beside, NONE, child)
    nodes[parent].ends[end] = child
    nodes[parent].degree += 1


cdef inline void move(Node *nodes, int32_t parent, int32_t child, int end) noexcept nogil:
    detach(nodes, child)
    attach(nodes, parent, child, end)


cdef inline void hand_over(Node *nodes, int32_t giver, int32_t taker) noexcept nogil:
    # Make `taker` the parent of each child of `giver`, other than itself.
    cdef int32_t behind = NONE, child = nodes[giver].ends[0]
    while child != NONE:
        if child != taker:
            nodes[child].parent = taker
        child = step(nodes, &behind, child)
