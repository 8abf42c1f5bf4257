// Looks for an axis along which an edge and a triangle are clearly apart. That proves it however
// the axis was rounded, and leaves to the exact test only the pairs that cross or nearly do.
#include "solvers/contact/geometry/intersection.h"
#include "solvers/linalg/wide3.h"

// All points are relative to the triangle's first corner.
typedef struct Pairs {
    Wide3 ends[2], corners[2];
    Wide round_off; // of a dot product with a unit axis
} Pairs;

WIDE_INLINE unsigned apart_along(const Pairs *pairs, Wide3 axis) {
    const Wide a = wide3_dot(axis, pairs->corners[0]), b = wide3_dot(axis, pairs->corners[1]);
    const Wide p = wide3_dot(axis, pairs->ends[0]), q = wide3_dot(axis, pairs->ends[1]);
    const Wide above = wide_min(p, q) - wide_max(wide_max(a, b), wide(0));
    const Wide below = wide_min(wide_min(a, b), wide(0)) - wide_max(p, q);
    return wide_lanes(wide_max(above, below) > pairs->round_off * wide3_max_norm(axis));
}

// A bit for each lane that no axis settles.
WIDE_INLINE unsigned suspects(const Wide3 points[5], unsigned lanes) {
    Pairs pairs;
    Wide size = wide(0);
    UNROLL for (int i = 0; i < 2; i++) {
        pairs.ends[i] = wide3_sub(points[i], points[2]);
        pairs.corners[i] = wide3_sub(points[3 + i], points[2]);
        size = wide_max(size,
                        wide_max(wide3_max_norm(pairs.ends[i]), wide3_max_norm(pairs.corners[i])));
    }
    pairs.round_off = ROUND_OFF * size;
    const Wide3 normal = wide3_cross(pairs.corners[0], pairs.corners[1]);
    const Wide3 lines[4] = {pairs.corners[0], pairs.corners[1], wide3_sub(points[4], points[3]),
                            wide3_sub(points[1], points[0])};
    if (!(lanes &= ~apart_along(&pairs, normal))) return 0;
    UNROLL for (int k = 0; k < 4; k++) lanes &= ~apart_along(&pairs, wide3_cross(normal, lines[k]));
    for (int k = 0; k < 3 && lanes; k++)
        lanes &= ~apart_along(&pairs, wide3_cross(lines[3], lines[k]));
    return lanes;
}

const EdgeAndTriangle *KERNEL(first_intersection)(const EdgeAndTriangle *pairs, size_t count,
                                                  const Vec3 *positions) {
    for (size_t first = 0; first < count; first += LANES) {
        const int used = count - first < LANES ? (int)(count - first) : LANES;
        Wide3 points[5];
        UNROLL for (int i = 0; i < 5; i++) {
            const Vec3 *pointers[LANES];
            UNROLL for (int lane = 0; lane < LANES; lane++) pointers[lane] =
                &positions[pairs[first + (size_t)(lane < used ? lane : 0)].vertices[i]];
            points[i] = wide3_gather(pointers);
        }
        for (unsigned lanes = suspects(points, (1U << used) - 1); lanes; lanes &= lanes - 1) {
            const EdgeAndTriangle *const pair = pairs + first + __builtin_ctz(lanes);
            Vec3 exact[5];
            for (int i = 0; i < 5; i++) exact[i] = positions[pair->vertices[i]];
            if (edge_intersects_triangle(exact, exact + 2)) return pair;
        }
    }
    return NULL;
}
