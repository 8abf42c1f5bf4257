// Looks for an axis along which an edge and a triangle are clearly apart. That proves it however
// the axis was rounded, and leaves to the exact test only the pairs that cross or nearly do.
#include "solvers/contact/geometry/intersection.h"
#include "solvers/simd/wide3.h"

enum { AXES = 8, SIFTED = 128 }; // pairs at a time

// All points are relative to the triangle's first corner.
typedef struct Pairs {
    Wide3 ends[2], corners[2];
    Wide3 normal;
    Wide round_off; // of a dot product with a unit axis
} Pairs;

WIDE_INLINE void load_pairs(Pairs *pairs, const EdgeAndTriangle *const sources[LANES],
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

void KERNEL(measure_separations)(EdgeAndTriangle *pairs, size_t count, const Vec3 *positions) {
    for (size_t first = 0; first < count; first += LANES) {
        const EdgeAndTriangle *sources[LANES];
        UNROLL for (size_t lane = 0; lane < LANES; lane++) sources[lane] =
            &pairs[first + lane < count ? first + lane : first];
        Pairs loaded;
        load_pairs(&loaded, sources, positions);
        Wide squared = wide(0);
        UNROLL for (int k = 0; k < AXES; k++) {
            const Wide3 axis = axis_of(&loaded, k);
            const Wide gap = gap_along(&loaded, axis);
            squared = wide_max(gap * wide_abs(gap) / (wide3_dot(axis, axis) + 1e-280), squared);
        }
        const Wide separation = 0.9999 * wide_sqrt(squared); // rounded down
        for (size_t lane = 0; lane < LANES && first + lane < count; lane++)
            pairs[first + lane].separation = (float)separation[lane];
    }
}

// A bit for each lane that no axis settles.
WIDE_INLINE unsigned suspects(const EdgeAndTriangle *const sources[LANES], const Vec3 *positions) {
    Pairs pairs;
    load_pairs(&pairs, sources, positions);
    unsigned lanes = (1U << LANES) - 1;
    UNROLL for (int k = 0; k < AXES; k++) {
        lanes &= ~wide_lanes(gap_along(&pairs, axis_of(&pairs, k)) > 0);
        if ((k == 0 || k >= 4) && !lanes) break; // in between, the branch would be a toss-up
    }
    return lanes;
}

// Lists the pairs that the drifts may have brought together, and returns how many.
WIDE_INLINE int sift(const EdgeAndTriangle **out, const EdgeAndTriangle *pairs, size_t count,
                     const double *drifts) {
    int kept = 0;
    for (const EdgeAndTriangle *pair = pairs; pair < pairs + count; pair++) {
        const int32_t *const v = pair->vertices;
        const double drift = greater(drifts[v[0]], drifts[v[1]]) +
                             greater(drifts[v[2]], greater(drifts[v[3]], drifts[v[4]]));
        out[kept] = pair;
        kept += pair->separation > drift ? 0 : 1;
    }
    return kept;
}

const EdgeAndTriangle *KERNEL(first_intersection)(const EdgeAndTriangle *pairs, size_t count,
                                                  const Vec3 *positions, const double *drifts) {
    for (size_t start = 0; start < count; start += SIFTED) {
        const EdgeAndTriangle *near[SIFTED + LANES];
        const int kept =
            sift(near, pairs + start, count - start < SIFTED ? count - start : SIFTED, drifts);
        for (int i = kept; i < kept + LANES; i++) near[i] = pairs + start; // spare lanes
        for (int first = 0; first < kept; first += LANES)
            for (unsigned lanes = suspects(near + first, positions); lanes; lanes &= lanes - 1) {
                const EdgeAndTriangle *const pair = near[first + __builtin_ctz(lanes)];
                Vec3 exact[5];
                for (int i = 0; i < 5; i++) exact[i] = positions[pair->vertices[i]];
                if (edge_intersects_triangle(exact, exact + 2)) return pair;
            }
    }
    return NULL;
}
