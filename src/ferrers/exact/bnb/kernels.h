/* Score every slot for one new item. lanes.h includes this once for each width.

   Each lane independently takes its best choice under the partial structure. That choice either
   leaves the new item out or takes it in, so a slot scores max(out, in + gain), never below 0. */

#include "ferrers/exact/bnb/vectors.h"

#include "ferrers/exact/bnb/orders.h"
#include "ferrers/exact/bnb/tiles.h"

/* The loops over masks are several times quicker when their length is a constant. */
static Vector OWN(any_masks)(const Table *table, int block, const Event *events, int length,
                             int item, Sum *sums) {
#if defined(__AVX2__) && BITS < 64
    switch (table->shift) {
    case 1: return OWN(masks)(table, block, events, length, item, 1, sums);
    case 2: return OWN(masks)(table, block, events, length, item, 2, sums);
    case 3: return OWN(masks)(table, block, events, length, item, 3, sums);
    case 4: return OWN(masks)(table, block, events, length, item, 4, sums);
    case 5: return OWN(masks)(table, block, events, length, item, 5, sums);
    case 6: return OWN(masks)(table, block, events, length, item, 6, sums);
    }
#endif
    return OWN(masks)(table, block, events, length, item, table->shift, sums);
}

/* Add one block of lanes to the slots' sums, and return those lanes' best without the item. */
FERRERS_INLINE Vector OWN(score_block)(const Table *table, int block, const Event *events,
                                       int length, int item, const Slot *slots, int count,
                                       Vector *at, Sum *sums) {
    const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
    const Vector fresh = gain[2 * item];
    Vector *before = at + 2 * length + 2, *after = before + length + 1, best;
    if (table->kind >= MASKS) return OWN(any_masks)(table, block, events, length, item, sums);
    if (table->kind <= RING) {
        if (table->kind == LINE) best = OWN(runs)(gain, events, length, fresh, at, after);
        else best = OWN(ring)(gain, events, length, item, at, before, after);
        for (int s = 0; s < count; s++) tally(sums + s, at[s], !block);
    } else if (table->kind == STAIR) {
        best = OWN(gaps)(gain, events, length, 0, at, before, after);
        for (int s = 0; s < count; s++)
            tally(sums + s, larger(before[s], plus(after[s], fresh)), !block);
    } else if (table->kind == CHAINS) {
        best = OWN(chains)(gain, events, length, table->shift, fresh, at, before, after);
        for (int s = 0; s < count; s++) tally(sums + s, plus(best, at[s]), !block);
    } else {
        /* Slots come sorted, so the maximum inside grows with `last` while `first` stays. */
        Vector inside = zero();
        best = OWN(gaps)(gain, events, length, 0, at, before, after);
        for (int s = 0, first = -1, reach = 0; s < count; s++) {
            if (slots[s].first != first) inside = at[reach = first = slots[s].first];
            while (reach < slots[s].last) inside = larger(inside, at[++reach]);
            tally(sums + s, larger(larger(before[first], after[reach]), plus(inside, fresh)), !block);
        }
    }
    return best;
}

static int OWN(score)(const Table *table, const Event *events, int length, int item,
                      const Slot *slots, int count, int64_t slack, void *work, int64_t *score) {
    Sum *sums = (Sum *)((Vector *)work + 4 * (length + 1));
    for (int block = 0, look = (table->blocks + 3) / 4; block < table->blocks; block++) {
        if (block == look && table->blocks > 2 && slack < INT64_MAX) {
            /* No lane gains more than its old best and the new cell, so the lanes that are still
               to come cannot win back what those so far have lost against that. */
            int64_t most = 0;
            totals(sums, count + 1, score);
            for (int s = 0; s < count; s++) most = score[s] > most ? score[s] : most;
            if (score[count] - most >= slack) return 0;
            look *= 2;
        }
        const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
        Vector best = OWN(score_block)(table, block, events, length, item, slots, count,
                                       (Vector *)work, sums);
        tally(sums + count, plus(best, larger(gain[2 * item], zero())), !block);
    }
    totals(sums, count, score);
    return 1;
}

#undef BITS
