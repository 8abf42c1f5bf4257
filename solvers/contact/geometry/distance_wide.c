// The gaps of either kind of pair are o + s a + t b, with (s, t) in the unit square for two edges,
// and in half of it for a point and a triangle. Their least extent along any direction is a lower
// bound of the distance, so round-off in finding the shortest can only weaken it.
#include "solvers/contact/geometry/distance.h"
#include "solvers/simd/wide3.h"

typedef struct Gaps {
    WideMask edges;
    Wide3 o, a, b;
} Gaps;

WIDE_INLINE Gaps load_gaps(const Pair *const sources[LANES], const Vec3 *positions) {
    Wide3 p[4];
    UNROLL for (int i = 0; i < 4; i++) {
        const Vec3 *pointers[LANES];
        UNROLL for (int lane = 0; lane < LANES; lane++) pointers[lane] =
            &positions[sources[lane]->vertices[i]];
        p[i] = wide3_gather(pointers);
    }
    WideMask edges = {0};
    UNROLL for (int lane = 0; lane < LANES; lane++) edges[lane] =
        -(sources[lane]->kind == EDGE_EDGE);
    const Wide3 base = wide3_select(edges, p[2], p[1]);
    return (Gaps){edges, wide3_sub(p[0], base), wide3_sub(p[1], wide3_select(edges, p[0], p[2])),
                  wide3_sub(base, p[3])};
}

// The quotient within [0, 1], or 0 for NaN.
WIDE_INLINE Wide unit_quotient(Wide numerator, Wide denominator) {
    return wide_min(wide_max(wide(0), numerator / denominator), wide(1));
}

WIDE_INLINE Wide3 shortest_gap(const Gaps *g) {
    const Wide aa = wide3_dot(g->a, g->a), ab = wide3_dot(g->a, g->b), bb = wide3_dot(g->b, g->b);
    const Wide ao = wide3_dot(g->a, g->o), bo = wide3_dot(g->b, g->o);
    Wide s = unit_quotient(ab * bo - bb * ao, aa * bb - ab * ab);
    Wide t = unit_quotient(-bo - s * ab, bb);
    s = unit_quotient(-ao - t * ab, aa);
    // Beyond the triangle's third side, the closest point is on it.
    const WideMask beyond = ~g->edges & (s + t > 1);
    const Wide along = unit_quotient(bo - ao + bb - ab, aa - 2 * ab + bb);
    s = wide_select(beyond, along, s);
    t = wide_select(beyond, 1 - along, t);
    return wide3_add(g->o, wide3_mix(s, g->a, t, g->b));
}

// Times the axis's length.
WIDE_INLINE Wide least_extent(const Gaps *gaps, Wide3 axis) {
    const Wide a = wide_min(wide3_dot(axis, gaps->a), wide(0)),
               b = wide_min(wide3_dot(axis, gaps->b), wide(0));
    return wide3_dot(axis, gaps->o) + wide_select(gaps->edges, a + b, wide_min(a, b));
}

WIDE_INLINE void take_lanes(const Pair *sources[LANES], const Pair *pairs, size_t first,
                            size_t count) {
    UNROLL for (size_t lane = 0; lane < LANES; lane++) sources[lane] =
        &pairs[first + lane < count ? first + lane : first];
}

void KERNEL(measure_distances)(Pair *pairs, size_t count, const Vec3 *positions) {
    for (size_t first = 0; first < count; first += LANES) {
        const Pair *sources[LANES];
        take_lanes(sources, pairs, first, count);
        const Gaps gaps = load_gaps(sources, positions);
        const Wide3 axis = shortest_gap(&gaps);
        const Wide distance =
            wide_max(wide(0), least_extent(&gaps, axis) / wide_sqrt(wide3_dot(axis, axis)));
        for (size_t lane = 0; lane < LANES && first + lane < count; lane++)
            pairs[first + lane].distance = rounded_down(distance[lane]);
    }
}

// The least extent along a fixed axis is concave in time, so the two ends decide.
size_t KERNEL(keep_closing)(Pair *pairs, size_t count, const Vec3 *starts, const Vec3 *ends,
                            double share, double wobble) {
    size_t kept = 0;
    for (size_t first = 0; first < count; first += LANES) {
        const Pair *sources[LANES];
        take_lanes(sources, pairs, first, count);
        const Gaps before = load_gaps(sources, starts), after = load_gaps(sources, ends);
        const Wide3 axis = shortest_gap(&before);
        const Wide squared = wide3_dot(axis, axis);
        const Wide least = wide_min(least_extent(&after, axis) - wobble * wide_sqrt(squared),
                                    least_extent(&before, axis));
        const unsigned clear = wide_lanes(least > share * squared);
        for (size_t lane = 0; lane < LANES && first + lane < count; lane++)
            if (!(clear >> lane & 1)) pairs[kept++] = pairs[first + lane];
    }
    return kept;
}
