// Rounding numbers below the normal range to zero, on the calling thread. Single precision meets
// them wherever a load dies away, and many x86 CPUs take a hundred cycles for each.
#ifndef PPN_BASE_DENORMALS_H
#define PPN_BASE_DENORMALS_H

#include <stdbool.h>

#ifdef __x86_64__
#include <pmmintrin.h>
#endif

typedef unsigned Denormals; // the mode to restore

static inline void denormals_restore(Denormals mode) {
#ifdef __x86_64__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}

static inline Denormals denormals_flush(void) {
#ifdef __x86_64__
    const Denormals before = _mm_getcsr();
    _mm_setcsr(before | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
    return before;
#else
    return 0;
#endif
}

#endif
