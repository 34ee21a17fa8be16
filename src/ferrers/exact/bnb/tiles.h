/* What each lane can gain when items and lanes each take a mask of tiles, and a cell is covered
   where the two masks meet. */

#undef UNROLLED
#if defined(__AVX2__) && BITS < 64 && defined(__GNUC__) && !defined(__clang__)
#define UNROLLED _Pragma("GCC unroll 64")
#else
#define UNROLLED
#endif

/* bare[c]: the gain of the lane whose mask is the complement of c. That is all its cells, less
   those of the items whose masks lie within c, and a subset-sum transform gives these at once. */
FERRERS_INLINE void OWN(by_mask)(const Vector *gain, const Event *events, int length, int bits,
                                 Vector *bare) {
    const int masks = 1 << bits;
    Vector all = zero();
    UNROLLED for (int c = 0; c < masks; c++) bare[c] = zero();
    for (int t = 0; t < length; t++) {
        const Vector cell = gain[events[t] >> bits << 1];
        bare[events[t] & (masks - 1)] = minus(bare[events[t] & (masks - 1)], cell);
        all = plus(all, cell);
    }
    bare[0] = plus(bare[0], all);
    UNROLLED for (int b = 0; b < bits; b++) {
        UNROLLED for (int i = 0; i < masks / 2; i++) {
            const int c = i + (i >> b << b);
            bare[c + (1 << b)] = plus(bare[c + (1 << b)], bare[c]);
        }
    }
}

/* Tally each mask s for the new item, and return the lanes' best without it. A lane either avoids
   s, so that the complement of its mask holds s, or it has one of the tiles of s and gains `fresh`
   too. A superset-maximum transform gives the first choice, and a maximum for each tile the other. */
FERRERS_INLINE Vector OWN(masks)(const Table *table, int block, const Event *events, int length,
                                 int item, int bits, Sum *sums) {
    const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
    const Vector fresh = gain[2 * item];
    const int masks = 1 << bits;
    Vector bare[MAX_MASKS], inside[MAX_MASKS], with_tile[MAX_BITS];
    if (table->kind == MIRRORED && block && block != item / WIDTH) {
        static const char none[VECTOR_BYTES];
        if (!table->waiting || !memcmp((const Vector *)table->waiting + block, none, sizeof none))
            return zero();
    }
    OWN(by_mask)(gain, events, length, bits, bare);
    if (table->kind == MIRRORED) {
        if (block == item / WIDTH)
            for (int c = 0; c < masks; c++) {
                LANE own;
                memcpy(&own, (const char *)(bare + c) + item % WIDTH * sizeof own, sizeof own);
                table->own[masks - 1 - c] = own;
            }
        if (!table->waiting) return zero();
        /* A barred mask gains nothing, with the new item or without. */
        const Vector nothing = minus(zero(), larger(fresh, zero()));
        UNROLLED for (int c = 0; c < masks; c++)
            bare[c] = table->barred[masks - 1 - c] ? nothing : bare[c];
    }
    UNROLLED for (int b = bits - 1; b >= 0; b--) {
        /* The higher tiles are folded away by now, so the first 2^b entries stand for all. */
        Vector best = bare[0];
        UNROLLED for (int c = 1; c < 1 << b; c++) best = larger(best, bare[c]);
        with_tile[b] = plus(best, fresh);
        UNROLLED for (int i = 0; i < masks / 2; i++) {
            const int c = i + (i >> b << b);
            bare[c] = larger(bare[c], bare[c + (1 << b)]);
        }
    }
    inside[0] = zero();
    UNROLLED for (int b = 0; b < bits; b++) {
        UNROLLED for (int s = 0; s < 1 << b; s++)
            inside[s + (1 << b)] = larger(inside[s], with_tile[b]);
    }
    if (table->kind == MIRRORED) {
        const Vector waiting = ((const Vector *)table->waiting)[block];
        UNROLLED for (int s = 0; s < masks; s++)
            tally(sums + s, masked(larger(bare[s], inside[s]), waiting), !block);
    } else {
        UNROLLED for (int s = 0; s < masks; s++)
            tally(sums + s, larger(bare[s], inside[s]), !block);
    }
    return bare[0];
}

/* The search for the lanes' order. An order is a sequence in which each tile opens and closes, and
   a lane may stand in any gap of it, so the tiles are inserted as intervals one at a time. While
   only t tiles are in, a lane may still choose freely among the others, which can only overstate
   its gain: so a partial sequence that gains no more than `need` has no better completion. */
typedef struct {
    const Table *table;
    const Vector *best; /* [block][2^t + q]: the best gain of a mask whose low t bits are q */
    int64_t need, enough, effort;
    uint8_t *found;
} OWN(Ordering);

static void OWN(place_tile)(OWN(Ordering) *search, int tile, const uint8_t *gaps) {
    enum { MOST = (MAX_GAPS - 2) * (MAX_GAPS - 1) };
    const Table *table = search->table;
    /* A ring may be cut anywhere, so it is cut where tile 0 opens. Other tiles may then wrap. */
    const int cut = table->cyclic && tile, size = 2 * tile + 1, bit = 1 << tile;
    Sum sums[MOST + 3];
    int64_t score[MOST + 3];
    int count = 0;
    for (int block = 0; block < table->blocks; block++) {
        const Vector *best = search->best + ((size_t)block << (table->shift + 1)) + 2 * bit;
        count = 0;
        for (int wraps = 0; wraps <= cut; wraps++) {
            const Vector *out = best + wraps * bit, *in = best + !wraps * bit;
            Vector after[MAX_GAPS], before = out[gaps[0]], rest = out[gaps[size - 1]];
            for (int g = size - 1; g >= 0; g--) after[g] = rest = larger(rest, out[gaps[g]]);
            for (int first = cut; first < size; first++) {
                Vector upto = before = larger(before, out[gaps[first]]);
                for (int last = first; last < size; last++) {
                    upto = larger(upto, in[gaps[last]]);
                    tally(sums + count++, larger(upto, after[last]), !block);
                }
            }
        }
    }
    memset(sums + count, 0, 3 * sizeof *sums);
    totals(sums, count, score);
    search->effort += (int64_t)count * table->blocks;
    while (search->need < search->enough) {
        int chosen = 0, wraps = 0, first = cut, last;
        for (int s = 1; s < count; s++) chosen = score[s] > score[chosen] ? s : chosen;
        const int64_t gained = score[chosen];
        if (gained <= search->need) return;
        score[chosen] = -1;
        if (cut && chosen >= count / 2) wraps = 1, chosen -= count / 2;
        while (chosen >= size - first) chosen -= size - first++;
        last = first + chosen;
        /* On a line, the sequence with one tile is its own reverse, which gains the same. */
        if (tile == 1 && !cut && first + last > 2) continue;
        uint8_t longer[MAX_GAPS];
        for (int g = 0; g < size + 2; g++) {
            const int within = first < g && g <= last + 1;
            longer[g] = gaps[g - (g > first) - (g > last + 1)] | (within != wraps ? bit : 0);
        }
        if (tile + 1 < table->shift) OWN(place_tile)(search, tile + 1, longer);
        else search->need = gained, memcpy(search->found, longer, size + 2);
    }
}

static int64_t OWN(order)(const Table *table, const Event *events, int length, int64_t slack,
                          int any, void *work, uint8_t *gaps, int64_t *effort) {
    const int masks = 1 << table->shift;
    Sum sums[4] = {0};
    int64_t top[4];
    for (int block = 0; block < table->blocks; block++) {
        const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
        Vector *best = (Vector *)work + (size_t)block * 2 * masks, lift = zero();
        OWN(by_mask)(gain, events, length, table->shift, best);
        /* A ring may lack the empty mask, so a lane's gains are lifted until none is negative. */
        for (int c = 0; c < masks; c++) lift = larger(lift, minus(zero(), best[c]));
        for (int c = 0; c < masks; c++) best[2 * masks - 1 - c] = plus(best[c], lift);
        for (int size = masks / 2; size; size /= 2)
            for (int q = 0; q < size; q++)
                best[size + q] = larger(best[2 * size + q], best[3 * size + q]);
        tally(sums, best[1], !block);
    }
    totals(sums, 1, top);
    const int64_t need = slack > top[0] ? -1 : top[0] - slack;
    OWN(Ordering) search = {table, (const Vector *)work, need, any ? need + 1 : top[0], 0, gaps};
    const uint8_t empty = 0;
    OWN(place_tile)(&search, 0, &empty);
    *effort += search.effort + 2 * masks * table->blocks;
    return search.need > need ? top[0] - search.need : slack;
}
