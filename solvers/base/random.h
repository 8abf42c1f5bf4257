// Seeded random numbers that are the same on every machine (Steele et al. 2014, SplitMix64).
#ifndef PPN_BASE_RANDOM_H
#define PPN_BASE_RANDOM_H

#include <stdint.h>

static inline uint64_t random_next(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

// Uniform in [−1, 1).
static inline double random_signed(uint64_t *state) {
    return (double)(random_next(state) >> 11) * 0x1p-52 - 1;
}

#endif
