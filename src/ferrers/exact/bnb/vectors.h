/* Arithmetic on a vector of BITS-bit lanes. `tally` adds up lanes that are not negative; for the
   narrow widths the caller keeps the whole total below 2^31. `only_if` puts -LARGEST where its test
   is not positive, and `highest` is the maximum of lanes that are not positive. */

#undef LANE
#undef PICK
#undef LARGEST
#if BITS == 8
#define LANE int8_t
#define LARGEST INT8_MAX
#define PICK(narrow, wide) narrow
#elif BITS == 16
#define LANE int16_t
#define LARGEST INT16_MAX
#define PICK(narrow, wide) wide
#else
#define LANE int64_t
#define LARGEST (INT64_MAX / 2)
#endif

#define Vector OWN(Vector)
#define Sum OWN(Sum)
#define zero OWN(zero)
#define plus OWN(plus)
#define minus OWN(minus)
#define larger OWN(larger)
#define masked OWN(masked)
#define merged OWN(merged)
#define only_if OWN(only_if)
#define highest OWN(highest)
#define tally OWN(tally)
#define totals OWN(totals)
#define WIDTH ((int)(VECTOR_BYTES / sizeof(LANE)))

#if defined(__AVX2__) && BITS < 64
#include <immintrin.h>
typedef __m256i Vector;
typedef __m256i Sum;
FERRERS_INLINE Vector zero(void) { return _mm256_setzero_si256(); }
FERRERS_INLINE Vector plus(Vector a, Vector b) { return PICK(_mm256_add_epi8, _mm256_add_epi16)(a, b); }
FERRERS_INLINE Vector minus(Vector a, Vector b) { return PICK(_mm256_sub_epi8, _mm256_sub_epi16)(a, b); }
FERRERS_INLINE Vector larger(Vector a, Vector b) { return PICK(_mm256_max_epi8, _mm256_max_epi16)(a, b); }
FERRERS_INLINE Vector masked(Vector a, Vector b) { return _mm256_and_si256(a, b); }
FERRERS_INLINE Vector merged(Vector a, Vector b) { return _mm256_or_si256(a, b); }
FERRERS_INLINE Vector only_if(Vector v, Vector test) {
    const Vector lowest = PICK(_mm256_set1_epi8(-INT8_MAX), _mm256_set1_epi16(-INT16_MAX));
    return _mm256_blendv_epi8(lowest, v, PICK(_mm256_cmpgt_epi8, _mm256_cmpgt_epi16)(test, zero()));
}
FERRERS_INLINE int64_t highest(Vector v) {
    v = minus(zero(), v);
    __m128i half = PICK(_mm_min_epu8, _mm_min_epu16)(_mm256_castsi256_si128(v), _mm256_extracti128_si256(v, 1));
    half = PICK(_mm_min_epu8(half, _mm_srli_epi16(half, 8)), half);
    return -(_mm_cvtsi128_si32(_mm_minpos_epu16(half)) & 0xFFFF);
}
FERRERS_INLINE void tally(Sum *sum, Vector v, int first) {
    v = PICK(_mm256_sad_epu8(v, zero()), _mm256_madd_epi16(v, _mm256_set1_epi16(1)));
    *sum = first ? v : _mm256_add_epi32(*sum, v);
}
/* Two sums, folded into the low and the high halves of four 64-bit words. */
FERRERS_INLINE Sum OWN(paired)(Sum a, Sum b) {
#if BITS == 8
    return _mm256_or_si256(a, _mm256_slli_epi64(b, 32));
#else
    return _mm256_add_epi32(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
#endif
}
/* The totals of `count` sums. Both arrays have room for a whole number of fours. */
FERRERS_INLINE void totals(const Sum *sums, int count, int64_t *out) {
    for (int s = 0; s < count; s += 4) {
        Sum a = OWN(paired)(sums[s], sums[s + 1]), b = OWN(paired)(sums[s + 2], sums[s + 3]);
        Sum all = _mm256_add_epi32(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
        __m128i four = _mm_add_epi32(_mm256_castsi256_si128(all), _mm256_extracti128_si256(all, 1));
        _mm256_storeu_si256((__m256i *)(out + s), _mm256_cvtepu32_epi64(four));
    }
}
#else
#define EACH_LANE FERRERS_ROLLED for (int l = 0; l < WIDTH; l++)
typedef struct { LANE at[VECTOR_BYTES / sizeof(LANE)]; } Vector;
typedef int64_t Sum;
FERRERS_INLINE Vector zero(void) { Vector v = {{0}}; return v; }
FERRERS_INLINE Vector plus(Vector a, Vector b) { EACH_LANE a.at[l] += b.at[l]; return a; }
FERRERS_INLINE Vector minus(Vector a, Vector b) { EACH_LANE a.at[l] -= b.at[l]; return a; }
FERRERS_INLINE Vector masked(Vector a, Vector b) { EACH_LANE a.at[l] &= b.at[l]; return a; }
FERRERS_INLINE Vector merged(Vector a, Vector b) { EACH_LANE a.at[l] |= b.at[l]; return a; }
FERRERS_INLINE Vector larger(Vector a, Vector b) {
    EACH_LANE a.at[l] = a.at[l] > b.at[l] ? a.at[l] : b.at[l];
    return a;
}
FERRERS_INLINE Vector only_if(Vector v, Vector test) {
    EACH_LANE v.at[l] = test.at[l] > 0 ? v.at[l] : -LARGEST;
    return v;
}
FERRERS_INLINE int64_t highest(Vector v) {
    LANE most = -LARGEST;
    EACH_LANE most = v.at[l] > most ? v.at[l] : most;
    return most;
}
FERRERS_INLINE void tally(Sum *sum, Vector v, int first) {
#if BITS == 64
    int64_t added = 0;
    EACH_LANE added += v.at[l];
#else
    uint32_t added = 0;
    EACH_LANE added += (PICK(uint8_t, uint16_t))v.at[l];
#endif
    *sum = first ? (Sum)added : *sum + added;
}
FERRERS_INLINE void totals(const Sum *sums, int count, int64_t *out) {
    memcpy(out, sums, count * sizeof *out);
}
#endif
