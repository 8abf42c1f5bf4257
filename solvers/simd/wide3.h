// Vectors of three wide components. Only for *_wide.c files.
#ifndef PPN_SIMD_WIDE3_H
#define PPN_SIMD_WIDE3_H

#include "solvers/base/vec3.h"
#include "solvers/simd/wide.h"

typedef struct Wide3 {
    Wide c[3];
} Wide3;

WIDE_INLINE Wide3 wide3_axis(int axis) {
    return (Wide3){{wide(axis == 0), wide(axis == 1), wide(axis == 2)}};
}

WIDE_INLINE Wide3 wide3_add(Wide3 a, Wide3 b) {
    return (Wide3){{a.c[0] + b.c[0], a.c[1] + b.c[1], a.c[2] + b.c[2]}};
}

WIDE_INLINE Wide3 wide3_sub(Wide3 a, Wide3 b) {
    return (Wide3){{a.c[0] - b.c[0], a.c[1] - b.c[1], a.c[2] - b.c[2]}};
}

WIDE_INLINE Wide3 wide3_scale(Wide s, Wide3 v) {
    return (Wide3){{s * v.c[0], s * v.c[1], s * v.c[2]}};
}

// a + s b
WIDE_INLINE Wide3 wide3_add_scaled(Wide3 a, Wide s, Wide3 b) {
    return (Wide3){{a.c[0] + s * b.c[0], a.c[1] + s * b.c[1], a.c[2] + s * b.c[2]}};
}

// s a + t b
WIDE_INLINE Wide3 wide3_mix(Wide s, Wide3 a, Wide t, Wide3 b) {
    return wide3_add_scaled(wide3_scale(s, a), t, b);
}

WIDE_INLINE Wide wide3_dot(Wide3 a, Wide3 b) {
    return a.c[0] * b.c[0] + a.c[1] * b.c[1] + a.c[2] * b.c[2];
}

WIDE_INLINE Wide3 wide3_cross(Wide3 a, Wide3 b) {
    return (Wide3){{a.c[1] * b.c[2] - a.c[2] * b.c[1], a.c[2] * b.c[0] - a.c[0] * b.c[2],
                    a.c[0] * b.c[1] - a.c[1] * b.c[0]}};
}

WIDE_INLINE Wide3 wide3_select(WideMask mask, Wide3 chosen, Wide3 otherwise) {
    UNROLL for (int i = 0; i < 3; i++) chosen.c[i] = wide_select(mask, chosen.c[i], otherwise.c[i]);
    return chosen;
}

WIDE_INLINE void wide3_put(Wide *out, Wide3 v) {
    UNROLL for (int i = 0; i < 3; i++) out[i] = v.c[i];
}

WIDE_INLINE Wide wide3_max_norm(Wide3 v) {
    return wide_max(wide_abs(v.c[0]), wide_max(wide_abs(v.c[1]), wide_abs(v.c[2])));
}

// Reads the double after each point too.
WIDE_INLINE Wide3 wide3_gather(const Vec3 *const points[LANES]) {
    Wide3 v;
#if LANES == 8
    Wide two[4]; // lanes i and i + 2, and i + 4 and i + 6
    UNROLL for (int i = 0; i < 4; i++) {
        const int lane = i % 2 + i / 2 * 4;
        two[i] = _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(&points[lane]->x)),
                                    _mm256_loadu_pd(&points[lane + 2]->x), 1);
    }
    const Wide even[2] = {_mm512_unpacklo_pd(two[0], two[1]), _mm512_unpacklo_pd(two[2], two[3])};
    v.c[0] = _mm512_shuffle_f64x2(even[0], even[1], 0x88);
    v.c[1] = _mm512_shuffle_f64x2(_mm512_unpackhi_pd(two[0], two[1]),
                                  _mm512_unpackhi_pd(two[2], two[3]), 0x88);
    v.c[2] = _mm512_shuffle_f64x2(even[0], even[1], 0xdd);
#else
    const double *records[LANES];
    UNROLL for (int lane = 0; lane < LANES; lane++) records[lane] = (const double *)points[lane];
    wide_load(v.c, records, 3);
#endif
    return v;
}

#endif
