# The heaviest set that some order of a PQ tree keeps consecutive, in linear time (Tatti and
# Miettinen 2019, Lemmas 5 to 8). Unlike the paper's, a border set here may be empty.

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from ferrers.core.bitsets cimport lowest
from ferrers.patterns.pqr._nodes cimport LEAF, NONE, Node, Q, step
from ferrers.patterns.pqr._tree cimport Tree
from ferrers.heuristics.tiling._counting cimport positive_bits, sum_weights


cdef enum:  # How much of a branch is in the set.
    NOTHING, EVERYTHING, BORDER, INNER


cdef struct Branch:
    # A node. A P-node holds its leaves itself; a Q-node's leaf is a P-node with one leaf.
    int32_t node, first_child, end_child, first_leaf, end_leaf
    bint ordered
    int64_t leaf_total, leaf_positive
    int64_t total, border, inner
    int32_t border_child  # The child that the best border set takes only in part.
    bint from_left  # Whether that set starts at a Q-node's first child.
    int32_t inner_child  # The child that holds all of the best inner set, if one does.
    int32_t left, right  # Otherwise the children that it takes only in part.
    int share


cdef struct Layout:
    # Branches in breadth-first order, so that each one's children and leaves are a range.
    Branch *branches
    int32_t *leaves
    Py_ssize_t count, size


cdef inline void lay_out(Layout *layout, Tree tree) noexcept nogil:
    cdef const Node *nodes = tree.nodes
    cdef Branch *branch
    cdef int32_t behind, child, done = 0, count = 1, placed = 0
    layout.branches[0].node = tree.root
    while done < count:
        branch = &layout.branches[done]
        done += 1
        branch.ordered = nodes[branch.node].kind == Q
        branch.first_child, branch.first_leaf = count, placed
        if nodes[branch.node].kind == LEAF:
            layout.leaves[placed] = branch.node
            placed += 1
        behind, child = NONE, nodes[branch.node].ends[0]
        while child != NONE:
            if nodes[child].kind == LEAF and not branch.ordered:
                layout.leaves[placed] = child
                placed += 1
            else:
                layout.branches[count].node = child
                count += 1
            child = step(nodes, &behind, child)
        branch.end_child, branch.end_leaf = count, placed
    layout.count, layout.size = count, placed


cdef inline void score_p_node(Branch *branches, Branch *v, int sign) noexcept nogil:
    # Lemmas 7 and 8: all that gains as a whole, and the one or two best children in part.
    cdef int64_t extra, first = 0, second = 0
    cdef int64_t whole = v.leaf_positive - (v.leaf_total if sign < 0 else 0)
    cdef int32_t c
    v.total = sign * v.leaf_total
    v.left = v.right = NONE
    for c in range(v.first_child, v.end_child):
        v.total += branches[c].total
        whole += max(branches[c].total, 0)
        extra = branches[c].border - max(branches[c].total, 0)
        if extra > first:
            first, second, v.left, v.right = extra, first, c, v.left
        elif extra > second:
            second, v.right = extra, c
    v.border, v.border_child, v.inner = whole + first, v.left, whole + first + second


cdef inline void score_q_node(Branch *branches, Branch *v) noexcept nogil:
    # Lemmas 5 and 6. `run` is the best set so far that reaches the edge of child c.
    cdef int64_t before = 0, after = 0, run = 0
    cdef int32_t c, start = v.first_child
    v.border = v.inner = -1
    for c in range(v.first_child, v.end_child):
        if before + branches[c].border > v.border:
            v.border, v.border_child, v.from_left = before + branches[c].border, c, True
        if run + branches[c].border > v.inner:
            v.inner, v.left, v.right = run + branches[c].border, start, c
        before += branches[c].total
        run += branches[c].total
        if branches[c].border >= run:
            run, start = branches[c].border, c
    for c in range(v.end_child - 1, v.first_child - 1, -1):
        if after + branches[c].border > v.border:
            v.border, v.border_child, v.from_left = after + branches[c].border, c, False
        after += branches[c].total
    v.total = before


cdef inline int64_t score(Layout *layout, int sign) noexcept nogil:
    # The weight of the best set when each weight is multiplied by `sign`.
    cdef Branch *v
    cdef Py_ssize_t index
    cdef int32_t c
    for index in range(layout.count - 1, -1, -1):
        v = &layout.branches[index]
        if v.ordered:
            score_q_node(layout.branches, v)
        else:
            score_p_node(layout.branches, v, sign)
        v.inner_child = NONE
        for c in range(v.first_child, v.end_child):
            if layout.branches[c].inner > v.inner:
                v.inner, v.inner_child = layout.branches[c].inner, c
    return layout.branches[0].inner


cdef inline int child_share(const Branch *v, const Branch *child, int32_t c) noexcept nogil:
    if v.share == NOTHING or v.share == EVERYTHING:
        return v.share
    if v.share == BORDER:
        if c == v.border_child:
            return BORDER
        if v.ordered:
            return EVERYTHING if (c < v.border_child) == v.from_left else NOTHING
    elif v.inner_child != NONE:
        return INNER if c == v.inner_child else NOTHING
    elif c == v.left or c == v.right:
        return BORDER
    elif v.ordered:
        return EVERYTHING if v.left < c < v.right else NOTHING
    return EVERYTHING if child.total > 0 else NOTHING


cdef inline void take_leaves(
    const Layout *layout, const Branch *v, const int64_t *weights, uint64_t *chosen
) noexcept nogil:
    # Those that gain, or all of them if there are no weights.
    cdef Py_ssize_t count, start = v.first_leaf
    cdef uint64_t bits
    cdef int32_t leaf
    while start < v.end_leaf:
        count = min(64, v.end_leaf - start)
        bits = positive_bits(weights + start, count) if weights else ~0ULL >> (64 - count)
        while bits:
            leaf = layout.leaves[start + lowest(bits)]
            chosen[leaf >> 6] |= 1ULL << (leaf & 63)
            bits &= bits - 1
        start += count


cdef inline void trace(
    Layout *layout, const int64_t *weights, bint complement, uint64_t *chosen
) noexcept nogil:
    # Write out the set that was scored last, or its complement.
    cdef Branch *v
    cdef Py_ssize_t index
    cdef int32_t c
    cdef int share
    memset(chosen, 0, (layout.size + 63) // 64 * sizeof(uint64_t))
    layout.branches[0].share = INNER
    for index in range(layout.count):
        v = &layout.branches[index]
        for c in range(v.first_child, v.end_child):
            layout.branches[c].share = child_share(v, &layout.branches[c], c)
        share = NOTHING if v.share == INNER and v.inner_child != NONE else v.share
        if share == BORDER or share == INNER:
            take_leaves(layout, v, weights, chosen)
        elif (share == EVERYTHING) != complement:
            take_leaves(layout, v, NULL, chosen)


cdef inline int64_t choose(
    Layout *layout, const int64_t *weights, bint cyclic, uint64_t *chosen
) noexcept nogil:
    # Write the best set to `chosen` and return its weight. `weights` follow layout.leaves.
    #
    # A cyclic tree holds the circle cut at one element, so every arc is a consecutive set or the
    # complement of one.
    cdef Branch *v
    cdef Py_ssize_t index
    cdef int64_t best, outside
    for index in range(layout.count):
        v = &layout.branches[index]
        sum_weights(
            weights + v.first_leaf, v.end_leaf - v.first_leaf, &v.leaf_total, &v.leaf_positive
        )
    best = score(layout, 1)
    if cyclic:
        outside = layout.branches[0].total
        outside += score(layout, -1)
        if outside > best:
            trace(layout, weights, True, chosen)
            return outside
        score(layout, 1)
    trace(layout, weights, False, chosen)
    return best
