// The vector type of the linear solvers: one node's three values and a spare lane. A *_wide.c file
// includes this after it has defined Real, and RealBits as the integer of the same size.
#ifndef PPN_SIMD_QUAD_H
#define PPN_SIMD_QUAD_H

#include "solvers/simd/wide.h"

typedef Real Quad __attribute__((vector_size(4 * sizeof(Real)), may_alias));
typedef RealBits QuadMask __attribute__((vector_size(4 * sizeof(Real))));

// Keeps GCC from finding the value again for each use, or merging it into the next operation.
WIDE_INLINE Quad quad_opaque(Quad v) {
#ifdef __AVX__
    __asm__("" : "+x"(v));
#endif
    return v;
}

// A row of a 3 × 3 block, loaded once. The spare lane gets whatever follows it.
WIDE_INLINE Quad quad_row(const Real *block, int row) {
    Quad values;
    memcpy(&values, block + 3 * row, sizeof values);
    return quad_opaque(values);
}

WIDE_INLINE Quad quad_masked(Quad v) {
    return (Quad)((QuadMask)v & (QuadMask){-1, -1, -1, 0});
}

WIDE_INLINE double quad_sum(Quad v) {
    return (double)v[0] + (double)v[1] + (double)v[2];
}

// (y, z, x)
WIDE_INLINE Quad quad_rolled(Quad v) {
    return SHUFFLE(QuadMask, v, v, 1, 2, 0, 3);
}

#endif
