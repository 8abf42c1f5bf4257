// Looks for an axis along which an edge and a triangle are clearly apart. That proves it however
// the axis was rounded, and leaves to the exact test only the pairs that cross or nearly do.
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/intersection.h"
#include "solvers/simd/wide3.h"

enum { AXES = 8 };

// All points are relative to the triangle's first corner.
typedef struct Pairs {
    Wide3 ends[2], corners[2];
    Wide3 normal;
    Wide round_off; // of a dot product with a unit axis
} Pairs;

WIDE_INLINE void load_pairs(Pairs *pairs, EdgeAndTriangle *const sources[LANES],
                            const Vec3 *positions) {
    Wide3 points[5];
    UNROLL for (int i = 0; i < 5; i++) {
        const Vec3 *pointers[LANES];
        UNROLL for (int lane = 0; lane < LANES; lane++) pointers[lane] =
            &positions[sources[lane]->vertices[i]];
        points[i] = wide3_gather(pointers);
    }
    Wide size = wide(0);
    UNROLL for (int i = 0; i < 2; i++) {
        pairs->ends[i] = wide3_sub(points[i], points[2]);
        pairs->corners[i] = wide3_sub(points[3 + i], points[2]);
        size = wide_max(
            size, wide_max(wide3_max_norm(pairs->ends[i]), wide3_max_norm(pairs->corners[i])));
    }
    pairs->round_off = ROUND_OFF * size;
    pairs->normal = wide3_cross(pairs->corners[0], pairs->corners[1]);
}

// The triangle's normal, then those of the sides and of the edge in its plane, then the edge's with
// each side.
WIDE_INLINE Wide3 axis_of(const Pairs *pairs, int k) {
    const Wide3 lines[4] = {pairs->corners[0], pairs->corners[1],
                            wide3_sub(pairs->corners[1], pairs->corners[0]),
                            wide3_sub(pairs->ends[1], pairs->ends[0])};
    return k == 0  ? pairs->normal
           : k < 5 ? wide3_cross(pairs->normal, lines[k - 1])
                   : wide3_cross(lines[3], lines[k - 5]);
}

// How far apart they are at least, times the axis's length.
WIDE_INLINE Wide gap_along(const Pairs *pairs, Wide3 axis) {
    const Wide a = wide3_dot(axis, pairs->corners[0]), b = wide3_dot(axis, pairs->corners[1]);
    const Wide p = wide3_dot(axis, pairs->ends[0]), q = wide3_dot(axis, pairs->ends[1]);
    const Wide above = wide_min(p, q) - wide_max(wide_max(a, b), wide(0));
    const Wide below = wide_min(wide_min(a, b), wide(0)) - wide_max(p, q);
    return wide_max(above, below) - pairs->round_off * wide3_max_norm(axis);
}

// 0 if no axis shows that they are apart.
WIDE_INLINE Wide separation(EdgeAndTriangle *const sources[LANES], const Vec3 *positions) {
    Pairs pairs;
    load_pairs(&pairs, sources, positions);
    Wide squared = wide(0);
    UNROLL for (int k = 0; k < AXES; k++) {
        const Wide3 axis = axis_of(&pairs, k);
        const Wide gap = gap_along(&pairs, axis);
        squared = wide_max(squared, gap * wide_abs(gap) / (wide3_dot(axis, axis) + 1e-280));
    }
    return wide_sqrt(squared);
}

static bool crosses(const EdgeAndTriangle *pair, const Vec3 *positions) {
    Vec3 exact[5];
    gather_points(exact, positions, pair->vertices, 5);
    return edge_intersects_triangle(exact, exact + 2);
}

EdgeAndTriangle *KERNEL(first_intersection)(EdgeAndTriangle *pairs, size_t count,
                                            const Vec3 *positions, double travel) {
    for (size_t next = 0; next < count;) {
        EdgeAndTriangle *due[LANES];
        int taken = 0;
        for (; next < count && taken < LANES; next++) {
            due[taken] = &pairs[next];
            taken += pairs[next].separation > travel ? 0 : 1;
        }
        if (taken == 0) break;
        for (int lane = taken; lane < LANES; lane++) due[lane] = due[0];
        const Wide apart = separation(due, positions);
        for (int lane = 0; lane < taken; lane++) {
            if (!(apart[lane] > 0) && crosses(due[lane], positions)) return due[lane];
            due[lane]->separation = rounded_down(apart[lane] + travel);
        }
    }
    return NULL;
}
