// The quads of PACK nodes in one vector: two in single precision under AVX2, and else one. Include
// it as quad.h.
#ifndef PPN_SIMD_PACK_H
#define PPN_SIMD_PACK_H

#include "solvers/simd/quad.h"

#if defined(__AVX2__) && SINGLE
#define PACK 2
#define IN_QUADS(a, b, c, d) a, b, c, d, (a) + 4, (b) + 4, (c) + 4, (d) + 4
#else
#define PACK 1
#define IN_QUADS(a, b, c, d) a, b, c, d
#endif

typedef Real Pack __attribute__((vector_size(PACK * sizeof(Quad)), may_alias));
typedef RealBits PackMask __attribute__((vector_size(PACK * sizeof(Quad))));

#define OTHER (4 * PACK) // in a shuffle, the first lane of its second vector
#define PICK_LANES(a, b, ...) SHUFFLE(PackMask, a, b, __VA_ARGS__)
#define PACK_LANE(v, lane) PICK_LANES(v, v, IN_QUADS(lane, lane, lane, lane))

// Of the first PACK of these.
WIDE_INLINE Pack pack_of(Quad first, Quad second) {
#if PACK == 2
    return _mm256_set_m128(second, first);
#else
    (void)second;
    return first;
#endif
}

WIDE_INLINE Quad pack_quad(Pack v, int index) {
#if PACK == 2
    return index == 0 ? _mm256_castps256_ps128(v) : _mm256_extractf128_ps(v, 1);
#else
    (void)index;
    return v;
#endif
}

// The sum of its quads.
WIDE_INLINE Quad pack_folded(Pack v) {
    if (PACK == 1) return pack_quad(v, 0);
    return pack_quad(v, 0) + pack_quad(v, 1);
}

WIDE_INLINE double pack_sum(Pack v) {
    return quad_sum(pack_folded(v));
}

WIDE_INLINE Pack pack_opaque(Pack v) {
#ifdef __AVX__
    __asm__("" : "+x"(v));
#endif
    return v;
}

// The rest does for each quad what quad.h does for one.

WIDE_INLINE Pack pack_masked(Pack v) {
    const QuadMask mask = {-1, -1, -1, 0};
    return (Pack)((PackMask)v & (PackMask)pack_of((Quad)mask, (Quad)mask));
}

WIDE_INLINE Pack pack_rolled(Pack v) {
    return PICK_LANES(v, v, IN_QUADS(1, 2, 0, 3));
}

// (z, x, y)
WIDE_INLINE Pack pack_rolled_back(Pack v) {
    return PICK_LANES(v, v, IN_QUADS(2, 0, 1, 3));
}

WIDE_INLINE Pack pack_cross(Pack a, Pack b) {
    return pack_rolled(a * pack_rolled(b) - pack_rolled(a) * b);
}

// (Σ a, Σ b, Σ c, anything), over all four lanes of each.
WIDE_INLINE Pack pack_sums(Pack a, Pack b, Pack c) {
    const Pack ab = PICK_LANES(a, b, IN_QUADS(0, OTHER, 1, OTHER + 1)) +
                    PICK_LANES(a, b, IN_QUADS(2, OTHER + 2, 3, OTHER + 3));
    const Pack cc = c + PICK_LANES(c, c, IN_QUADS(1, 0, 3, 2));
    return PICK_LANES(ab, cc, IN_QUADS(0, 1, OTHER, OTHER + 1)) +
           PICK_LANES(ab, cc, IN_QUADS(2, 3, OTHER + 2, OTHER + 3));
}

#endif
