// Applying the coarse level, for the Real of the file that includes this.
#ifndef PPN_LINEAR_COARSE_KERNELS_H
#define PPN_LINEAR_COARSE_KERNELS_H

#include "solvers/linear/cg_passes.h"
#include "solvers/simd/pack.h"

enum { ROW_PACKS = 2 / PACK, TILE_PACKS = ROW_PACKS * TILE_SIZE }; // a row has two quads

typedef struct Motions {
    const Quad *motions, *arms;
    const int32_t *places;
} Motions;

WIDE_INLINE Motions motions_of(const CgVectors *cg) {
    return (Motions){(const Quad *)cg->motions.items, cg->operands.arms,
                     cg->coarse->node_places.items};
}

// translation + rotation × arm, of the PACK nodes from `node` on
WIDE_INLINE Pack rigid_motion(Motions all, int64_t node) {
    const Quad *const first = all.motions + 2 * all.places[node],
                      *const second = all.motions + 2 * all.places[node + PACK - 1];
    return pack_of(first[0], second[0]) +
           pack_cross(pack_of(first[1], second[1]), *(const Pack *)(all.arms + node));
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

// The six numbers of an aggregate, or a row of a tile.
typedef struct Six {
    Pack packs[ROW_PACKS];
} Six;

// Each row's products with v, lane by lane.
WIDE_INLINE void add_products(Pack sums[TILE_SIZE], const Pack *tile, const Six *v) {
    UNROLL for (int i = 0; i < TILE_PACKS; i++) sums[i / ROW_PACKS] +=
        tile[i] * v->packs[i % ROW_PACKS];
}

WIDE_INLINE Six totals(const Pack sums[TILE_SIZE]) {
    Six out;
    UNROLL for (int k = 0; k < ROW_PACKS; k++) {
        Pack rows[3];
        UNROLL for (int i = 0; i < 3; i++) rows[i] =
            pack_of(pack_folded(sums[3 * k + i]), pack_folded(sums[3 + i]));
        out.packs[k] = pack_masked(pack_sums(rows[0], rows[1], rows[2]));
    }
    return out;
}

// Each of its numbers in all lanes.
WIDE_INLINE void spread(Pack out[TILE_SIZE], const Six *v) {
    UNROLL for (int i = 0; i < TILE_SIZE; i++) out[i] =
        ((const Real *)v->packs)[tile_column(i)] - (Pack){0};
}

// Part k of tileᵀ v.
WIDE_INLINE Pack transposed_part(const Pack *tile, const Pack v[TILE_SIZE], int k) {
    const Pack *const rows = tile + k;
    return (rows[0] * v[0] + rows[ROW_PACKS] * v[1] + rows[2 * ROW_PACKS] * v[2]) +
           (rows[3 * ROW_PACKS] * v[3] + rows[4 * ROW_PACKS] * v[4] + rows[5 * ROW_PACKS] * v[5]);
}

// Leaves the copy at zero for the next solve.
static void merge_spills(Six *motions, const TileFactor *factor) {
    const Range trunk = factor->split.ranges[TRUNK];
    for (int32_t at = trunk.begin; at < trunk.end; at++) {
        Six *const own = &motions[factor->split.order.items[at]], *const copy =
                                                                      own + factor->size + 1;
        UNROLL for (int k = 0; k < ROW_PACKS; k++) own->packs[k] += copy->packs[k];
        *copy = (Six){0};
    }
}

static void coarse_forward(CgVectors *cg, TreePart part) {
    const TileFactor *const factor = &cg->coarse->factor;
    const int32_t *const starts = factor->starts.items, *const targets = factor->targets.items;
    const Range rows = factor->split.ranges[part];
    const Pack *const tiles = cg->operands.factor;
    Six *const motions = (Six *)cg->motions.items;
    if (part == TRUNK) merge_spills(motions, factor);
    Pack squared = {0}, y[TILE_SIZE];
    for (int32_t at = rows.begin; at < rows.end; at++) {
        const int32_t j = factor->split.order.items[at];
        Pack sums[TILE_SIZE] = {{0}};
        add_products(sums, tiles + (int64_t)TILE_PACKS * starts[j], &motions[j]);
        motions[j] = totals(sums);
        UNROLL for (int k = 0; k < ROW_PACKS; k++) squared +=
            motions[j].packs[k] * motions[j].packs[k];
        spread(y, &motions[j]);
        for (int64_t i = starts[j] + 1; i < starts[j + 1]; i++) {
            UNROLL for (int k = 0; k < ROW_PACKS; k++) motions[targets[i]].packs[k] -=
                transposed_part(tiles + TILE_PACKS * i, y, k);
        }
    }
    cg->coarse_sums.items[part].weighted = pack_sum(squared);
}

static void coarse_back(CgVectors *cg, TreePart part) {
    const TileFactor *const factor = &cg->coarse->factor;
    const int32_t *const starts = factor->starts.items, *const columns = factor->columns.items;
    const Range rows = factor->split.ranges[part];
    const Pack *const tiles = cg->operands.factor;
    Six *const motions = (Six *)cg->motions.items;
    for (int32_t at = rows.end; at-- > rows.begin;) {
        const int32_t j = factor->split.order.items[at];
        Pack sums[TILE_SIZE] = {{0}}, y[TILE_SIZE];
        for (int64_t i = starts[j + 1] - 1; i > starts[j]; i--)
            add_products(sums, tiles + TILE_PACKS * i, &motions[columns[i]]);
        const Six known = totals(sums);
        UNROLL for (int k = 0; k < ROW_PACKS; k++) motions[j].packs[k] -= known.packs[k];
        spread(y, &motions[j]);
        UNROLL for (int k = 0; k < ROW_PACKS; k++) motions[j].packs[k] =
            transposed_part(tiles + (int64_t)TILE_PACKS * starts[j], y, k);
    }
}

static void prolong(CgVectors *cg) {
    for (int32_t i = 0; i < cg->matrix->node_count; i += PACK)
        *(Pack *)((Quad *)cg->q.items + i) += rigid_motion(motions_of(cg), i);
}

#endif
