/* The scoring kernels for each integer width.

   The side that is not searched lies across the lanes of 32-byte vectors. The caller picks a
   width in which every lane's sum of |gain| fits. Every value in a kernel is a sum over some of one
   lane's cells, or the difference of two such sums over the same lane, so none can overflow. */
#ifndef FERRERS_LANES_H
#define FERRERS_LANES_H

#include <stddef.h>
#include <string.h>

#include "ferrers/core/vector.h"

enum { VECTOR_BYTES = 32, MAX_BITS = 8, MAX_MASKS = 1 << MAX_BITS, MAX_GAPS = 2 * MAX_BITS + 1 };
enum { LINE, RING, STAIR, CHAINS, BAND, FIXED_BAND, INTERVALS, CONVEX, MASKS, MIRRORED };

/* An item, shifted to make room for a tag: 1 where an interval closes, a block, or a mask. */
typedef uint16_t Event;

/* A place for a new item: the gaps where it opens and closes, or a gap and a tag. */
typedef struct { int first, last; } Slot;

/* A gap that some lane must use. That lane gains by one of two events and loses by neither, or if
   `waits` it may want an item to come instead. With `or_next`, a lane for the next use will do. */
typedef struct { uint16_t gap; Event first, second; uint8_t waits, or_next; } Use;

typedef struct {
    int kind, items, blocks;
    int shift;           /* the bits of a tag */
    int parts;           /* the most blocks of a k-nested structure */
    int ordered, cyclic; /* whether masks must fit one order, and whether that is a ring */
    const void *gain;    /* vectors [block][item][2]: the gains, then their negatives */
    const void *waiting; /* vectors [block] about the items to come, or NULL; see `follow` */
    /* For MIRRORED, whose lanes are the items themselves: */
    const uint8_t *barred; /* for each mask, whether no lane may take it */
    int64_t *own;          /* receives the new item's own gain under each mask */
} Table;

typedef struct {
    /* Fill score[s] with the lanes' total gain once `item` is in slots[s]. It may give up and
       return 0 once every slot is sure to raise the cost by `slack` or more. */
    int (*score)(const Table *table, const Event *events, int length, int item, const Slot *slots,
                 int count, int64_t slack, void *work, int64_t *score);
    int64_t (*sift)(const Table *table, const Event *events, int length, int item, void *work,
                    int64_t *opening, int64_t *closing);
    int64_t (*strain)(const Table *table, const Event *events, int length, const Use *uses,
                      int count, int64_t slack, void *work);
    void (*wanted)(const Table *table, const int64_t *order, ptrdiff_t count, void *out);
    /* The least that the lanes lose when their masks must fit one order, or `slack` if it is no
       less. `gaps` receives that order's masks. With `any`, the first loss below `slack` will do. */
    int64_t (*order)(const Table *table, const Event *events, int length, int64_t slack, int any,
                     void *work, uint8_t *gaps, int64_t *effort);
} Kernels;

#define JOIN_(name, bits) name##_##bits
#define JOIN(name, bits) JOIN_(name, bits)
#define OWN(name) JOIN(name, BITS)

#define BITS 8
#include "ferrers/exact/bnb/kernels.h"
#define BITS 16
#include "ferrers/exact/bnb/kernels.h"
#define BITS 64
#include "ferrers/exact/bnb/kernels.h"

static inline Kernels kernels_for(int lane_bytes) {
    const Kernels all[] = {
        {score_8, sift_8, strain_8, wanted_8, order_8},
        {score_16, sift_16, strain_16, wanted_16, order_16},
        {score_64, sift_64, strain_64, wanted_64, order_64}};
    return all[lane_bytes == 1 ? 0 : lane_bytes == 2 ? 1 : 2];
}

#endif
