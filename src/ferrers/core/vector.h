/* What the compilers spell differently. vector.py says how the instruction set is chosen. */
#ifndef FERRERS_VECTOR_H
#define FERRERS_VECTOR_H

#include <stdint.h>

#if defined(__GNUC__) || defined(__clang__)
#define FERRERS_INLINE static inline __attribute__((always_inline))
#define FERRERS_APART __attribute__((noinline))
#define ferrers_popcount(word) __builtin_popcountll(word)
#define ferrers_lowest_bit(word) __builtin_ctzll(word)
#else
#include <intrin.h>
#define FERRERS_INLINE static __forceinline
#define FERRERS_APART __declspec(noinline)
FERRERS_INLINE int ferrers_popcount(uint64_t word) {
#if defined(__AVX2__)
    return (int)__popcnt64(word);
#else
    word -= word >> 1 & 0x5555555555555555ULL;
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL);
    return (int)(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56);
#endif
}
FERRERS_INLINE int ferrers_lowest_bit(uint64_t word) {
    unsigned long place;
    _BitScanForward64(&place, word);
    return (int)place;
}
#endif

/* Before a loop: keep it whole, since GCC would unroll it first and then fail to vectorise it. */
#if defined(__GNUC__) && !defined(__clang__)
#define FERRERS_ROLLED _Pragma("GCC unroll 1")
#else
#define FERRERS_ROLLED
#endif

/* The same, and a promise that no round reads what another writes. Without it, clang leaves a loop
   over many pointers scalar. */
#if defined(__clang__)
#define FERRERS_INDEPENDENT _Pragma("clang loop vectorize(assume_safety) unroll(disable)")
#elif defined(_MSC_VER)
#define FERRERS_INDEPENDENT __pragma(loop(ivdep))
#else
#define FERRERS_INDEPENDENT FERRERS_ROLLED
#endif

#endif
