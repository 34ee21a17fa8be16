/* What each lane can gain from a structure that is an order of items or of their intervals. */

/* out[t]: each lane's best run once `fresh` stands in gap t. Returns the best run without it. */
FERRERS_INLINE Vector OWN(runs)(const Vector *gain, const Event *events, int length, Vector fresh,
                                Vector *out, Vector *spare) {
    Vector run = zero(), best = zero();
    for (int t = 0; t < length; t++) {
        spare[t] = plus(run, fresh), out[t] = best;
        run = larger(plus(run, gain[events[t]]), zero());
        best = larger(best, run);
    }
    out[length] = larger(best, plus(run, fresh));
    run = best = zero();
    for (int t = length - 1; t >= 0; t--) {
        run = larger(plus(run, gain[events[t]]), zero());
        best = larger(best, run);
        out[t] = larger(larger(out[t], best), plus(spare[t], run));
    }
    return best;
}

/* The same on a ring, where a run is a run on the line, or all of the line but a run. */
FERRERS_INLINE Vector OWN(ring)(const Vector *gain, const Event *events, int length, int item,
                                Vector *out, Vector *hole, Vector *spare) {
    Vector all = zero();
    for (int t = 0; t < length; t++) all = plus(all, gain[events[t]]);
    Vector best = OWN(runs)(gain, events, length, gain[2 * item], out, spare);
    Vector worst = OWN(runs)(gain + 1, events, length, gain[2 * item + 1], hole, spare);
    best = larger(best, plus(all, worst));
    all = plus(all, gain[2 * item]);
    for (int t = 0; t <= length; t++) out[t] = larger(out[t], plus(all, hole[t]));
    return best;
}

/* Where lanes stop in a gap: the gain there, and its maxima up to and from each gap. With a
   `shift`, the events carry tags that are to be ignored. Returns the best of all gaps. */
FERRERS_INLINE Vector OWN(gaps)(const Vector *gain, const Event *events, int length, int shift,
                                Vector *at, Vector *before, Vector *after) {
    Vector here = zero(), best = zero();
    at[0] = before[0] = here;
    for (int t = 0; t < length; t++) {
        at[t + 1] = here = plus(here, gain[shift ? events[t] >> shift << 1 : events[t]]);
        before[t + 1] = best = larger(best, here);
    }
    for (int t = length; t >= 0; t--) after[t] = here = larger(here, at[t]);
    return best;
}

/* A lane takes a prefix of each block. change[s] is what slot s adds to its best, which is
   returned. The slots are every gap of each block in turn, and then an empty block. */
FERRERS_INLINE Vector OWN(chains)(const Vector *gain, const Event *events, int length, int shift,
                                  Vector fresh, Vector *change, Vector *before, Vector *after) {
    Vector all = zero();
    for (int first = 0, end; first < length; first = end) {
        for (end = first; end < length && !((events[end] ^ events[first]) % (1 << shift));) end++;
        Vector best = OWN(gaps)(gain, events + first, end - first, shift, change, before, after);
        for (int t = 0; t <= end - first; t++)
            *change++ = minus(larger(before[t], plus(after[t], fresh)), best);
        all = plus(all, best);
    }
    *change = larger(fresh, zero());
    return all;
}

/* A quick bound on what the lanes gain once `item` is the interval from gap f to gap l: at most the
   value returned, plus opening[f], plus closing[l].

   Take a lane's best so far, M. If it wants the item with weight w, it misses min(w, M - after[f])
   of M + w when its best gaps lie before f, and min(w, M - before[l]) when they lie after l; not
   both can happen. If it shuns the item with weight w, it misses the smaller of a = min(w, M -
   before[f]) and b = min(w, M - after[l]), which is at least a + b - min(w, M). */
static int64_t OWN(sift)(const Table *table, const Event *events, int length, int item, void *work,
                         int64_t *opening, int64_t *closing) {
    Vector *at = (Vector *)work, *before = at + length + 1, *after = before + length + 1;
    Sum *opens = (Sum *)(after + length + 1), *closes = opens + length + 1, *both = closes + length + 1;
    int64_t whole[4];
    for (int block = 0; block < table->blocks; block++) {
        const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
        const Vector best = OWN(gaps)(gain, events, length, 0, at, before, after);
        const Vector wanted = larger(gain[2 * item], zero());
        const Vector without = minus(best, wanted);
        const Vector within = larger(minus(best, larger(gain[2 * item + 1], zero())), zero());
        for (int t = 0; t <= length; t++) {
            Vector lost = minus(larger(after[t], without), best);
            tally(opens + t, plus(lost, larger(before[t], within)), !block);
            lost = minus(larger(before[t], without), best);
            tally(closes + t, plus(lost, larger(after[t], within)), !block);
        }
        tally(both, wanted, !block);
        tally(both + 1, within, !block);
    }
    totals(opens, length + 1, opening);
    totals(closes, length + 1, closing);
    totals(both, 2, whole);
    return whole[0] - whole[1];
}

/* What it adds to a node's cost that each of some gaps must hold a lane. No lane is in two gaps, so
   the least regrets add up. It stops adding at `slack`. */
static int64_t OWN(strain)(const Table *table, const Event *events, int length, const Use *uses,
                           int count, int64_t slack, void *work) {
    Vector *at = (Vector *)work, *least = at + length + 1;
    int64_t total = 0;
    for (int block = 0; block < table->blocks; block++) {
        const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
        const Vector to_come[2] = {zero(), table->waiting ? ((const Vector *)table->waiting)[block] : zero()};
        Vector here = zero(), best = zero();
        for (int t = 0; t < length; t++) {
            at[t + 1] = here = plus(here, gain[events[t]]);
            best = larger(best, here);
        }
        for (int u = 0; u < count; u++) {
            /* The bits of two numbers make a positive one if neither is negative and one is not 0. */
            const Vector suits = larger(merged(gain[uses[u].first], gain[uses[u].second]), to_come[uses[u].waits]);
            const Vector regret = only_if(minus(at[uses[u].gap], best), suits);
            least[u] = block ? larger(least[u], regret) : regret;
        }
    }
    for (int u = 0; u < count && total < slack; u++) {
        const int next = u + uses[u].or_next;
        total -= highest(larger(least[u], least[next]));
        u = next;
    }
    return total;
}

/* out[d][block]: each lane's best gain among the items order[d:], or 0. */
static void OWN(wanted)(const Table *table, const int64_t *order, ptrdiff_t count, void *out) {
    for (int block = 0; block < table->blocks; block++) {
        const Vector *gain = (const Vector *)table->gain + (size_t)block * table->items * 2;
        Vector best = zero();
        for (ptrdiff_t d = count; d >= 0; d--) {
            if (d < count) best = larger(best, gain[2 * order[d]]);
            ((Vector *)out)[d * table->blocks + block] = best;
        }
    }
}
