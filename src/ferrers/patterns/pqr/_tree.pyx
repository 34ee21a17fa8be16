"""Building a PQR tree one set at a time, in the incremental manner of Telles and Meidanis.

A set colors the tree. Below the lowest node that holds all of it, the gray nodes are dissolved
into that node, which becomes an R-node if its black children do not end up side by side.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from ferrers.core.bitsets cimport lowest as lowest_bit
from ferrers.core.watch cimport Watch, stopped, watch_of
from ferrers.patterns.pqr._nodes cimport (
    BLACK, GRAY, LEAF, NONE, WHITE, Node, P, Q, R,
    attach, detach, exchange, hand_over, move, relink, step,
)

import numpy as np


cdef class Tree:
    """A PQR tree on the elements 0 .. size - 1, for a size of at least 1."""

    def __cinit__(self, Py_ssize_t size):
        cdef Py_ssize_t capacity = 2 * size + 4  # With the few that exist only during a repair.
        self.nodes = <Node *>malloc(capacity * sizeof(Node))
        self.members = <int32_t *>malloc(size * sizeof(int32_t))
        self.pending = <int32_t *>malloc(capacity * sizeof(int32_t))
        if not (self.nodes and self.members and self.pending):
            raise MemoryError
        self.size = size
        self.first_free = NONE

    def __init__(self, Py_ssize_t size):
        cdef int32_t leaf
        while self.used < size:
            create(self, LEAF, WHITE)
        if size > 1:
            self.root = create(self, P, WHITE)
            for leaf in range(size):
                attach(self.nodes, self.root, leaf, 1)

    def __dealloc__(self):
        free(self.nodes)
        free(self.members)
        free(self.pending)

    def copy(self):
        cdef Tree twin = Tree.__new__(Tree, self.size)
        twin.assign(self)
        return twin

    def add(self, const int32_t[::1] members):
        """Add a set of distinct elements."""
        if members.shape[0]:
            self.add_members(&members[0], members.shape[0])

    def add_all(self, const uint64_t[:, ::1] sets, search=None):
        """Add packed sets, until `search` stops."""
        cdef bint watched = search is not None
        cdef Watch watch
        cdef Py_ssize_t index
        if watched:
            watch = watch_of(search)
        with nogil:
            for index in range(sets.shape[0]):
                if watched and stopped(&watch):
                    break
                self.add_words(&sets[index, 0])

    def add_until_conflict(self, const uint64_t[:, ::1] sets):
        """Add packed sets until there is an R-node, and return how many were added."""
        cdef Py_ssize_t index = 0
        with nogil:
            while index < sets.shape[0] and not self.conflict:
                self.add_words(&sets[index, 0])
                index += 1
        return index

    def outline(self):
        """The nodes in preorder, as labels and the positions of their parents (-1 at the root).

        A leaf's label is its element; -1, -2 and -3 stand for P, Q and R. Where the tree leaves
        a choice, the child with the lowest element comes first.
        """
        cdef Tree twin = self.copy()
        labels, parents = np.empty((2, self.used), np.int64)
        cdef int64_t[::1] label = labels, parent = parents
        cdef int32_t[::1] lowest = np.full(self.used, NONE, np.int32)
        cdef int32_t[::1] position = np.empty(self.used, np.int32)
        cdef Py_ssize_t count
        with nogil:
            sort_children(twin, &lowest[0])
            count = preorder(twin, &position[0], &label[0], &parent[0])
        return labels[:count], parents[:count]

    def frontier(self):
        """The leaves from left to right."""
        labels = self.outline()[0]
        return labels[labels >= 0]

    cdef void assign(self, Tree other) noexcept nogil:
        memcpy(self.nodes, other.nodes, other.used * sizeof(Node))
        self.root, self.used, self.first_free = other.root, other.used, other.first_free
        self.stamp, self.conflict = other.stamp, other.conflict

    cdef void add_words(self, const uint64_t *words) noexcept nogil:
        cdef Py_ssize_t index, count = 0
        cdef uint64_t word
        for index in range((self.size + 63) // 64):
            word = words[index]
            while word:
                self.members[count] = 64 * index + lowest_bit(word)
                count += 1
                word &= word - 1
        self.add_members(self.members, count)

    cdef void add_members(self, const int32_t *members, Py_ssize_t count) noexcept nogil:
        if count < 2 or count == self.size:
            return
        self.stamp += 1
        cdef int32_t top = color_gray(self, color_black(self, members, count))
        if self.nodes[top].kind != P:
            dissolve_grays(self, top)
        elif self.nodes[top].first_gray != NONE:
            dissolve_grays(self, descend(self, top))
        elif self.nodes[top].blacks > 1:
            attach(self.nodes, top, gather_blacks(self, top), 1)


cdef inline int color_of(Tree tree, int32_t v) noexcept nogil:
    return tree.nodes[v].color if v != NONE and tree.nodes[v].stamp == tree.stamp else WHITE


cdef inline void paint(Tree tree, int32_t v, int color) noexcept nogil:
    cdef Node *node = &tree.nodes[v]
    node.stamp, node.color = tree.stamp, color
    node.blacks, node.first_black, node.first_gray = 0, NONE, NONE


cdef inline void list_black(Node *nodes, int32_t parent, int32_t child) noexcept nogil:
    nodes[child].next_marked = nodes[parent].first_black
    nodes[parent].first_black = child
    nodes[parent].blacks += 1


cdef inline void list_gray(Node *nodes, int32_t parent, int32_t child) noexcept nogil:
    nodes[child].next_marked = nodes[parent].first_gray
    nodes[parent].first_gray = child


cdef int32_t create(Tree tree, int kind, int color) noexcept nogil:
    cdef int32_t v = tree.first_free
    if v == NONE:
        v = tree.used
        tree.used += 1
    else:
        tree.first_free = tree.nodes[v].next_marked
    cdef Node *node = &tree.nodes[v]
    node.parent = node.ends[0] = node.ends[1] = NONE
    node.kind, node.degree = kind, 0
    paint(tree, v, color)
    return v


cdef inline void discard(Tree tree, int32_t v) noexcept nogil:
    tree.nodes[v].next_marked = tree.first_free
    tree.first_free = v


cdef void replace(Tree tree, int32_t old, int32_t new) noexcept nogil:
    cdef int side
    tree.nodes[new].parent = tree.nodes[old].parent
    if old == tree.root:
        tree.root = new
        return
    for side in range(2):
        relink(tree.nodes, old, side, new)
        tree.nodes[new].beside[side] = tree.nodes[old].beside[side]


cdef Py_ssize_t color_black(Tree tree, const int32_t *members, Py_ssize_t count) noexcept nogil:
    # Leaves the gray parents of black nodes in `pending`, and returns their number.
    cdef Node *nodes = tree.nodes
    cdef Py_ssize_t index, touched = 0, grays = 0
    cdef int32_t v, parent
    for index in range(count):
        v = members[index]
        nodes[v].stamp = tree.stamp
        while True:  # The root never turns black, as the set is not everything.
            nodes[v].color = BLACK
            parent = nodes[v].parent
            if nodes[parent].stamp != tree.stamp:
                paint(tree, parent, GRAY)
                tree.pending[touched] = parent
                touched += 1
            list_black(nodes, parent, v)
            if nodes[parent].blacks < nodes[parent].degree:
                break
            v = parent
    for index in range(touched):
        if nodes[tree.pending[index]].color == GRAY:
            tree.pending[grays] = tree.pending[index]
            grays += 1
    return grays


cdef int32_t color_gray(Tree tree, Py_ssize_t tail) noexcept nogil:
    # Returns the lowest gray node above the whole set. All paths climb in turn until they have
    # met, so none overshoots by more than the length of another.
    cdef Node *nodes = tree.nodes
    cdef Py_ssize_t head = 0
    cdef bint root_reached = False
    cdef int32_t v, parent
    while tail - head + root_reached > 1:
        v = tree.pending[head]
        head += 1
        parent = nodes[v].parent
        if parent == NONE:
            root_reached = True
            continue
        if nodes[parent].stamp != tree.stamp:
            paint(tree, parent, GRAY)
            tree.pending[tail] = parent
            tail += 1
        list_gray(nodes, parent, v)
    v = tree.root if root_reached else tree.pending[head]
    while nodes[v].blacks == 0 and nodes[nodes[v].first_gray].next_marked == NONE:
        v = nodes[v].first_gray
    return v


cdef int32_t gather_blacks(Tree tree, int32_t v) noexcept nogil:
    # Take the black children from the P-node v, as one detached node.
    cdef Node *nodes = tree.nodes
    cdef int32_t child = nodes[v].first_black
    if nodes[v].blacks == 1:
        detach(nodes, child)
        return child
    cdef int32_t group = create(tree, P, BLACK)
    while child != NONE:
        move(nodes, group, child, 0)
        child = nodes[child].next_marked
    return group


cdef void pass_marked(Tree tree, int32_t giver, int32_t taker, int end) noexcept nogil:
    # Move the black children of a P-node, as one, and then its gray ones to this end of `taker`.
    cdef Node *nodes = tree.nodes
    cdef int32_t child, following
    if nodes[giver].blacks:
        child = gather_blacks(tree, giver)
        attach(nodes, taker, child, end)
        list_black(nodes, taker, child)
    child = nodes[giver].first_gray
    while child != NONE:
        following = nodes[child].next_marked
        move(nodes, taker, child, end)
        list_gray(nodes, taker, child)
        child = following


cdef int32_t ordered(Tree tree, int32_t v) noexcept nogil:
    # The gray node v, or for a P-node a Q-node in its place: blacks, grays, whites.
    cdef Node *nodes = tree.nodes
    if nodes[v].kind != P:
        return v
    cdef int32_t line = create(tree, Q, GRAY)
    replace(tree, v, line)
    pass_marked(tree, v, line, 1)
    if nodes[v].degree > 1:
        nodes[v].color = WHITE
        attach(nodes, line, v, 1)
        return line
    if nodes[v].degree == 1:
        move(nodes, line, nodes[v].ends[0], 1)
    discard(tree, v)
    return line


cdef inline int darker(Tree tree, const int32_t *pair) noexcept nogil:
    return color_of(tree, pair[1]) > color_of(tree, pair[0])


cdef int32_t descend(Tree tree, int32_t top) noexcept nogil:
    # Move all of the set from the P-node `top` into one of its gray children, and return that.
    cdef Node *nodes = tree.nodes
    cdef int32_t v = nodes[top].first_gray
    nodes[top].first_gray = nodes[v].next_marked
    v = ordered(tree, v)
    pass_marked(tree, top, v, darker(tree, nodes[v].ends))
    if nodes[top].degree == 1:
        replace(tree, top, v)
        discard(tree, top)
    return v


cdef int32_t merge(Tree tree, int32_t top, int32_t v) noexcept nogil:
    # Put the children of v in its place, the darker end by its darker neighbour. The node with
    # more children survives and is returned, so a child changes parent O(log n) times.
    cdef Node *nodes = tree.nodes
    cdef int side, turned = darker(tree, nodes[v].beside) ^ darker(tree, nodes[v].ends)
    cdef int32_t kept = top if nodes[top].degree >= nodes[v].degree else v
    cdef int32_t child, dropped = top + v - kept
    hand_over(nodes, dropped, kept)
    for side in range(2):
        child = nodes[v].ends[side ^ turned]
        exchange(nodes[child].beside, NONE, nodes[v].beside[side])
        relink(nodes, v, side, child)
    nodes[kept].degree = nodes[top].degree + nodes[v].degree - 1
    nodes[kept].kind = max(nodes[top].kind, nodes[v].kind)
    if kept == v:
        nodes[v].ends[0], nodes[v].ends[1] = nodes[top].ends[0], nodes[top].ends[1]
        replace(tree, top, v)
    discard(tree, dropped)
    return kept


cdef void dissolve_grays(Tree tree, int32_t top) noexcept nogil:
    cdef Node *nodes = tree.nodes
    cdef Py_ssize_t waiting = 0, blacks = 0
    cdef int32_t child, black = NONE, v = top
    while True:
        if nodes[v].blacks:
            blacks += nodes[v].blacks
            black = nodes[v].first_black
        child = nodes[v].first_gray
        while child != NONE:
            tree.pending[waiting] = child
            waiting += 1
            child = nodes[child].next_marked
        if v != top:
            top = merge(tree, top, v)
        if not waiting:
            break
        waiting -= 1
        v = ordered(tree, tree.pending[waiting])
    if nodes[top].kind == Q and black_run(tree, black) < blacks:
        nodes[top].kind = R
        tree.conflict = True


cdef Py_ssize_t black_run(Tree tree, int32_t start) noexcept nogil:
    cdef Py_ssize_t length = 1
    cdef int32_t behind, child
    cdef int side
    for side in range(2):
        behind, child = start, tree.nodes[start].beside[side]
        while color_of(tree, child) == BLACK:
            length += 1
            child = step(tree.nodes, &behind, child)
    return length


cdef void sort_children(Tree tree, int32_t *lowest) noexcept nogil:
    # Climbing from each leaf in turn meets a node's children in order of their lowest elements.
    cdef Node *nodes = tree.nodes
    cdef int32_t leaf, v
    cdef int32_t *ends
    for leaf in range(tree.size):
        v = leaf
        while v != NONE and lowest[v] == NONE:
            lowest[v] = leaf
            if v != tree.root and nodes[nodes[v].parent].kind == P:
                move(nodes, nodes[v].parent, v, 1)
            v = nodes[v].parent
    for v in range(tree.size, tree.used):
        ends = nodes[v].ends
        if lowest[v] != NONE and lowest[ends[0]] > lowest[ends[1]]:
            ends[0], ends[1] = ends[1], ends[0]


cdef Py_ssize_t preorder(
    Tree tree, int32_t *position, int64_t *labels, int64_t *parents
) noexcept nogil:
    cdef Node *nodes = tree.nodes
    cdef Py_ssize_t count = 0, waiting = 1
    cdef int32_t v, behind, child
    tree.pending[0] = tree.root
    while waiting:
        waiting -= 1
        v = tree.pending[waiting]
        position[v] = count
        labels[count] = v if nodes[v].kind == LEAF else -<int64_t>nodes[v].kind
        parents[count] = NONE if v == tree.root else position[nodes[v].parent]
        count += 1
        behind, child = NONE, nodes[v].ends[1]
        while child != NONE:
            tree.pending[waiting] = child
            waiting += 1
            child = step(nodes, &behind, child)
    return count
