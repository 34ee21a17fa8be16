/* Whether AVX2 and the bit instructions that come with it may be used. */
#ifndef FERRERS_PROCESSOR_H
#define FERRERS_PROCESSOR_H

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#define ferrers_cpuid(r, leaf) __cpuidex((int *)(r), (int)(leaf), 0)
#define ferrers_saved_registers() ((unsigned)_xgetbv(0))
#else
#include <cpuid.h>
#define ferrers_cpuid(r, leaf) __cpuid_count(leaf, 0, (r)[0], (r)[1], (r)[2], (r)[3])
static inline unsigned ferrers_saved_registers(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

static inline int ferrers_has_avx2(void) {
    const unsigned fma_popcnt_xsave_avx = 1u << 12 | 1u << 23 | 1u << 27 | 1u << 28;
    const unsigned bmi_avx2_bmi2 = 1u << 3 | 1u << 5 | 1u << 8, sse_avx_state = 6;
    unsigned r[4];
    ferrers_cpuid(r, 0);
    if (r[0] < 7) return 0;
    ferrers_cpuid(r, 1);
    if (~r[2] & fma_popcnt_xsave_avx || ~ferrers_saved_registers() & sse_avx_state) return 0;
    ferrers_cpuid(r, 7);
    return !(~r[1] & bmi_avx2_bmi2);
}
#else
static inline int ferrers_has_avx2(void) { return 0; }
#endif

#endif
