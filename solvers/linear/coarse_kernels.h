// Applying the coarse level, for the Real of the file that includes this.
#ifndef PPN_LINEAR_COARSE_KERNELS_H
#define PPN_LINEAR_COARSE_KERNELS_H

#include "solvers/linear/cg_passes.h"
#include "solvers/simd/quad.h"

enum { TILE_QUADS = 2 * TILE_SIZE };

// translation + rotation × arm
WIDE_INLINE Quad rigid_motion(const Quad motion[2], Quad arm) {
    return motion[0] + quad_cross(motion[1], arm);
}

static void gather(CgVectors *cg, Range aggregates) {
    const Coarse *const coarse = cg->coarse;
    const int32_t *const starts = coarse->aggregates.starts.items, *const nodes = coarse->aggregates
                                                                                      .nodes.items;
    const Quad *const r = (const Quad *)cg->r.items, *const arms = cg->operands.arms;
    for (int32_t a = aggregates.begin; a < aggregates.end; a++) {
        Quad force = {0}, forward = {0}, backward = {0};
        for (int32_t i = starts[a]; i < starts[a + 1]; i++) {
            const Quad residual = r[nodes[i]], arm = arms[nodes[i]];
            force += residual;
            forward += arm * quad_rolled(residual);
            backward += quad_rolled(arm) * residual;
        }
        Quad *const motion = (Quad *)cg->motions.items + 2 * coarse->factor.places.items[a];
        motion[0] = force;
        motion[1] = quad_rolled(forward - backward); // Σ arm × r
    }
}

// Each row's products with v, lane by lane.
WIDE_INLINE void add_products(Quad sums[TILE_SIZE], const Quad *tile, const Quad v[2]) {
    UNROLL for (int row = 0; row < TILE_SIZE; row++) sums[row] =
        sums[row] + tile[2 * row] * v[0] + tile[2 * row + 1] * v[1];
}

WIDE_INLINE Quad total_half(const Quad sums[TILE_SIZE], int half) {
    return quad_masked(quad_sums(sums[3 * half], sums[3 * half + 1], sums[3 * half + 2]));
}

// Half of tileᵀ v.
WIDE_INLINE Quad transposed_half(const Quad *tile, const Quad v[2], int half) {
    const Quad *const rows = tile + half;
    return (rows[0] * v[0][0] + rows[2] * v[0][1] + rows[4] * v[0][2]) +
           (rows[6] * v[1][0] + rows[8] * v[1][1] + rows[10] * v[1][2]);
}

// Rᵀ y = motions, then R motions = y.
static double solve_coarse(CgVectors *cg) {
    const TileFactor *const factor = &cg->coarse->factor;
    const int32_t *const starts = factor->starts.items, *const columns = factor->columns.items;
    const Quad *const tiles = cg->operands.factor;
    Quad *const motions = (Quad *)cg->motions.items;
    Quad squared = {0};
    for (int32_t j = 0; j < factor->size; j++) {
        Quad sums[TILE_SIZE] = {{0}};
        add_products(sums, tiles + (int64_t)TILE_QUADS * starts[j], motions + 2 * j);
        const Quad y[2] = {total_half(sums, 0), total_half(sums, 1)};
        motions[2 * j] = y[0];
        motions[2 * j + 1] = y[1];
        squared += y[0] * y[0] + y[1] * y[1];
        for (int64_t i = starts[j] + 1; i < starts[j + 1]; i++) {
            Quad *const target = motions + 2 * columns[i];
            target[0] -= transposed_half(tiles + TILE_QUADS * i, y, 0);
            target[1] -= transposed_half(tiles + TILE_QUADS * i, y, 1);
        }
    }
    for (int32_t j = factor->size; j-- > 0;) {
        Quad sums[TILE_SIZE] = {{0}};
        for (int64_t i = starts[j + 1] - 1; i > starts[j]; i--)
            add_products(sums, tiles + TILE_QUADS * i, motions + 2 * columns[i]);
        const Quad y[2] = {motions[2 * j] - total_half(sums, 0),
                           motions[2 * j + 1] - total_half(sums, 1)};
        for (int half = 0; half < 2; half++)
            motions[2 * j + half] =
                transposed_half(tiles + (int64_t)TILE_QUADS * starts[j], y, half);
    }
    return quad_sum(squared);
}

static void prolong(CgVectors *cg) {
    const Quad *const arms = cg->operands.arms, *const motions = (const Quad *)cg->motions.items;
    const int32_t *const places = cg->coarse->node_places.items;
    Quad *const z = (Quad *)cg->q.items;
    for (int32_t i = 0; i < cg->matrix->node_count; i++)
        z[i] += rigid_motion(motions + 2 * places[i], arms[i]);
}

#endif
