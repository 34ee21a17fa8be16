/* One step of block ascent on the dual: the flows between two items, over all the lanes.

   A cell's gain g is softened to the share x = clamp(1/2 + g / width) of a one. With z the share
   in which item a contains item b, each lane must keep x_b - x_a <= 1 - z and x_a - x_b <= z.
   Where it does not, gain flows from one cell to the other until it does. */
#ifndef FERRERS_PAIRS_H
#define FERRERS_PAIRS_H

#include "ferrers/core/vector.h"

FERRERS_INLINE int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }

/* The least flow from `high` to `low` after which their shares differ by at most `gap`. */
FERRERS_INLINE int32_t flow_needed(int32_t high, int32_t low, int32_t gap, int32_t width) {
    int32_t flow = least((high - low - gap) >> 1, least(high - gap, width - gap - low));
    return flow > 0 ? flow : 0;
}

/* `decided` is 1 if a must contain b, -1 if b must contain a, else 0. `share` holds z * 2^16.
   No flow exceeds `most`. Returns the pair's term in the bound; see relaxation.py. */
static int32_t balance_pair(int lanes, int32_t *__restrict a, int32_t *__restrict b,
                            int32_t *__restrict flow, int32_t *share, int decided,
                            int32_t width, int32_t most) {
    int32_t half = width / 2, z = decided ? (decided > 0) * width : (int64_t)*share * width >> 16;
    int32_t up = decided > 0, down = decided < 0;
    for (int pass = 0; !decided && pass < 2; pass++) {
        int32_t busy = 1;
        up = down = 0;
        for (int i = 0; i < lanes; i++) {
            int32_t x = a[i] - flow[i] + half, y = b[i] + flow[i] + half;
            int32_t in = least(flow_needed(y, x, width - z, width), most);
            int32_t out = least(flow_needed(x, y, z, width), most);
            up += in, down += out, busy += (in | out) > 0;
        }
        /* A Newton step towards the share at which both directions carry the same. */
        int32_t next = least(z + (down - up) / busy, width);
        next = next > 0 ? next : 0;
        if (pass || next == z) break;
        z = next;
    }
    *share = (int32_t)(((int64_t)z << 16) / width);
    /* Only the heavier direction is charged, so it is thinned to match the lighter. */
    float keep_in = decided ? up : up > down ? (float)down / up : 1;
    float keep_out = decided ? down : down > up ? (float)up / down : 1;
    up = down = 0;
    for (int i = 0; i < lanes; i++) {
        int32_t x = a[i] - flow[i], y = b[i] + flow[i];
        int32_t in = least(flow_needed(y + half, x + half, width - z, width), most) * keep_in;
        int32_t out = least(flow_needed(x + half, y + half, z, width), most) * keep_out;
        up += in, down += out;
        flow[i] = in - out, a[i] = x + flow[i], b[i] = y - flow[i];
    }
    return decided ? 0 : up > down ? up : down;
}

#endif
