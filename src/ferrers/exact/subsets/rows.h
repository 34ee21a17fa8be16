/* The vector loop of the subset search: one table row for each lane, summed over the lanes. */
#ifndef FERRERS_ROWS_H
#define FERRERS_ROWS_H

#include <string.h>

#include "ferrers/core/vector.h"

enum { ROW_WIDTH = 32 };

/* Move every lane by `change`, and add up the table's rows for the lanes' new levels. */
static void move_and_sum(int lanes, int32_t *__restrict level, const int32_t *change,
                         const int32_t *floor, int32_t *__restrict rows,
                         const uint16_t *table, uint16_t *__restrict out) {
    for (int i = 0; i < lanes; i++) {
        level[i] += change[i];
        rows[i] = (level[i] > floor[i] ? level[i] : floor[i]) * ROW_WIDTH;
    }
#ifdef __GNUC__
    /* Left to itself, GCC vectorises the loop over the lanes and not the one over a row. */
    typedef uint16_t Half __attribute__((vector_size(ROW_WIDTH), aligned(2), may_alias));
    Half low = {0}, high = {0};
    for (int i = 0; i < lanes; i++) {
        low += ((const Half *)(table + rows[i]))[0];
        high += ((const Half *)(table + rows[i]))[1];
    }
    ((Half *)out)[0] = low, ((Half *)out)[1] = high;
#else
    memset(out, 0, ROW_WIDTH * sizeof *out);
    for (int i = 0; i < lanes; i++)
        for (int j = 0; j < ROW_WIDTH; j++) out[j] += table[rows[i] + j];
#endif
}

#endif
