/* The vector loops of the greedy step. */
#ifndef FERRERS_COUNTING_H
#define FERRERS_COUNTING_H

#include <stddef.h>
#include <string.h>

#include "ferrers/core/vector.h"

/* Packed lines are added up as binary numbers written vertically: word d of a counter holds digit
   d of 64 sums. A strip of words is counted at a time, for a group of lines at a time, and the
   digits are read out before a sum can outgrow a byte. */
enum { STRIP = 8, GROUP = 16, DIGITS = 8, BATCH = 255 / GROUP * GROUP };

/* Add two bits to a digit, and return the carry. */
FERRERS_INLINE uint64_t add_2(uint64_t *digit, uint64_t a, uint64_t b) {
    const uint64_t old = *digit;
    *digit = old ^ a ^ b;
    return (old & a) | (b & (old | a));
}

FERRERS_INLINE uint64_t add_4(uint64_t digits[][STRIP], int w, const uint64_t *const *lines) {
    const uint64_t a = add_2(&digits[0][w], lines[0][w], lines[1][w]);
    return add_2(&digits[1][w], a, add_2(&digits[0][w], lines[2][w], lines[3][w]));
}

FERRERS_INLINE uint64_t add_8(uint64_t digits[][STRIP], int w, const uint64_t *const *lines) {
    const uint64_t a = add_4(digits, w, lines);
    return add_2(&digits[2][w], a, add_4(digits, w, lines + 4));
}

FERRERS_INLINE void add_group(uint64_t digits[][STRIP], const uint64_t *const *lines) {
    FERRERS_INDEPENDENT
    for (int w = 0; w < STRIP; w++) {
        const uint64_t a = add_8(digits, w, lines);
        uint64_t carry = add_2(&digits[3][w], a, add_8(digits, w, lines + 8));
        for (int d = 4; d < DIGITS; d++) carry = add_2(&digits[d][w], carry, 0);
    }
}

/* Add the counter's sums to `counts`, in the places that `count_slot` gives. */
FERRERS_INLINE void read_out(uint64_t digits[][STRIP], uint32_t *counts) {
    uint64_t sums[8][STRIP];
    for (int bit = 0; bit < 8; bit++) {
        FERRERS_ROLLED
        for (int w = 0; w < STRIP; w++) {
            uint64_t bytes = 0;
            for (int d = 0; d < DIGITS; d++)
                bytes |= (digits[d][w] >> bit & 0x0101010101010101ULL) << d;
            sums[bit][w] = bytes;
        }
    }
    for (int i = 0; i < 64 * STRIP; i++) counts[i] += ((const uint8_t *)sums)[i];
}

static inline ptrdiff_t count_slot(ptrdiff_t position) {
    const uint64_t byte_numbers = 0x0706050403020100ULL; /* Reversed on a big-endian machine. */
    const ptrdiff_t strip = position / (64 * STRIP), w = position / 64 % STRIP;
    const uint8_t byte = ((const uint8_t *)&byte_numbers)[position / 8 % 8];
    return 64 * STRIP * strip + 8 * (STRIP * (position % 8) + w) + byte;
}

/* For each bit position, how many of the listed lines of `plane` have a one there. A line has a
   whole number of strips, and the list a whole number of groups. */
static void count_ones(const uint64_t *plane, ptrdiff_t width, const int32_t *listed,
                       ptrdiff_t length, uint32_t *counts) {
    memset(counts, 0, 64 * width * sizeof *counts);
    for (ptrdiff_t first = 0; first < length; first += BATCH) {
        const ptrdiff_t end = first + BATCH < length ? first + BATCH : length;
        for (ptrdiff_t word = 0; word < width; word += STRIP) {
            uint64_t digits[DIGITS][STRIP] = {{0}};
            for (ptrdiff_t group = first; group < end; group += GROUP) {
                const uint64_t *lines[GROUP];
                for (int i = 0; i < GROUP; i++) lines[i] = plane + listed[group + i] * width + word;
                add_group(digits, lines);
            }
            read_out(digits, counts + 64 * word);
        }
    }
}

/* Add factor * counts[slots[i]] to each weight. The arithmetic wraps around, since one plane's
   share may overflow though no line's total does. */
static void add_counts(int64_t *weights, ptrdiff_t count, int64_t factor, const uint32_t *counts,
                       const int32_t *slots) {
    for (ptrdiff_t i = 0; i < count; i++)
        weights[i] = (int64_t)((uint64_t)weights[i] + (uint64_t)factor * counts[slots[i]]);
}

/* Set each weight to `factor` times the number of bits that two packed sets share. */
static void fill_shared(int64_t *weights, ptrdiff_t count, int64_t factor, const uint64_t *a,
                        const uint64_t *b, ptrdiff_t words) {
    uint64_t shared = 0;
    for (ptrdiff_t w = 0; w < words; w++) shared += ferrers_popcount(a[w] & b[w]);
    for (ptrdiff_t i = 0; i < count; i++) weights[i] = (int64_t)((uint64_t)factor * shared);
}

/* The sum of the weights, and the sum of the positive ones. */
static void sum_weights(const int64_t *weights, ptrdiff_t count, int64_t *all, int64_t *positive) {
    int64_t total = 0, gains = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        total += weights[i];
        gains += weights[i] > 0 ? weights[i] : 0;
    }
    *all = total;
    *positive = gains;
}

/* A bit for each of at most 64 weights, set if it is positive. */
static uint64_t positive_bits(const int64_t *weights, uint64_t count) {
    uint64_t bits = 0;
    for (uint64_t i = 0; i < count; i++) bits |= (uint64_t)(weights[i] > 0) << i;
    return bits;
}

#endif
