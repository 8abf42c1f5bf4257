// The passes of PCG, for the Real of the file that includes this.
#ifndef PPN_LINEAR_CG_KERNELS_H
#define PPN_LINEAR_CG_KERNELS_H

#include "solvers/linear/cg_operands.h"
#include "solvers/linear/coarse_kernels.h"

enum {
    LOOKAHEAD = CG_LOOKAHEAD / PACK,
    UNCACHED_CHUNKS = 128, // a matrix of fewer gains less from prefetching than that costs
};

WIDE_INLINE Pack *pack_at(const Reals *vector, int64_t node) {
    return (Pack *)((Quad *)vector->items + node);
}

WIDE_INLINE void advance_chunk(CgVectors *cg, int32_t chunk, Real alpha, Real beta, bool coarse) {
    const Range nodes = cg_nodes(cg, chunk);
    Pack *x = pack_at(&cg->x, nodes.begin), *p = pack_at(&cg->p, nodes.begin),
         *q = pack_at(&cg->q, nodes.begin);
    const Real *const diagonal = cg->operands.diagonal;
    const Motions motions = coarse ? motions_of(cg) : (Motions){0};
    Pack curvature = {0}, stiffness = {0}, force = {0};
    for (int64_t i = nodes.begin; i < nodes.end; i += PACK, x++, p++, q++) {
        Pack z = *q;
        if (coarse) z += rigid_motion(motions, i);
        const Pack old = *p, direction = z + beta * old;
        const Pack product = symmetric_times(diagonal, i, direction);
        *x += alpha * old;
        *p = direction;
        *q = product;
        curvature += direction * product;
        if (!SINGLE) continue;
        const Pack scaled = traces_of(diagonal, i) * direction;
        stiffness += scaled * direction;
        force += scaled * scaled;
    }
    CgSums *const sums = &cg->sums.items[chunk];
    sums->curvature = pack_sum(curvature);
    sums->stiffness = pack_sum(stiffness);
    sums->force = pack_sum(force);
}

static void advance(CgVectors *cg, int32_t chunk, double alpha, double beta) {
    if (cg->coarse)
        advance_chunk(cg, chunk, (Real)alpha, (Real)beta, true);
    else
        advance_chunk(cg, chunk, (Real)alpha, (Real)beta, false);
}

// Asks for what the block LOOKAHEAD places on will need. The hardware cannot foresee its columns.
WIDE_INLINE void look_ahead(const char *p, const char *q, const Link *link, const Link *last,
                            const Real *block) {
    if (!SINGLE && last - link <= 2 * LOOKAHEAD) return;
    __builtin_prefetch(block + (SINGLE ? 2 : 1) * BLOCK * LOOKAHEAD);
    __builtin_prefetch(block + (SINGLE ? 2 : 1) * BLOCK * LOOKAHEAD + BLOCK / 2);
    if (!SINGLE) __builtin_prefetch(link + 2 * LOOKAHEAD);
    UNROLL for (int side = 0; side < PACK; side++) {
        const Offsets ahead =
            block_offsets(block + BLOCK * LOOKAHEAD, SINGLE ? link : link + LOOKAHEAD, side);
        __builtin_prefetch(p + ahead.column);
        __builtin_prefetch(q + ahead.target);
    }
}

WIDE_INLINE void multiply_chunk(CgVectors *cg, int32_t chunk, bool uncached) {
    const Quad *const p = (const Quad *)cg->p.items;
    Quad *const q = (Quad *)cg->q.items;
    char *const from = cg->p.items, *const to = cg->q.items;
    Pack curvature = {0};
    for (int index = 0; index < LAYER_COUNT; index++) {
        const Layer *const layer = &cg->matrix->layers[index];
        const Chunk part = layer->chunks.items[chunk];
        const Link *link = layer->links.items + part.links.begin;
        const Link *const last_link = layer->links.items + layer->links.count;
        const Real *block =
            (const Real *)cg->operands.blocks + cg->starts.items[LAYER_COUNT * chunk + index];
        const Row *const last_row = layer->rows.items + part.rows.end;
        for (const Row *row = layer->rows.items + part.rows.begin; row < last_row; row += PACK) {
            const Rows rows = rows_at(row, last_row);
            const Pack own = pack_of(p[rows.nodes[0]], p[rows.nodes[1]]);
            const Pack x = PACK_LANE(own, 0), y = PACK_LANE(own, 1), z = PACK_LANE(own, 2);
            Pack sum0 = {0}, sum1 = {0}, sum2 = {0};
            const Real *const end = block + BLOCK * rows.length;
            do {
                const Pack row0 = block_row(block, 0), row1 = block_row(block, 1),
                           row2 = block_row(block, 2);
                if (uncached) look_ahead(from, to, link, last_link, block);

                const Offsets links[2] = {block_offsets(block, link, 0),
                                          block_offsets(block, link, PACK - 1)};
                const Pack other =
                    pack_of(*quad_at(from, links[0].column), *quad_at(from, links[1].column));
                sum0 += row0 * other;
                sum1 += row1 * other;
                sum2 += row2 * other;
                // Only one addition waits for a target.
                const Pack mirrored = pack_opaque(row0 * x + row1 * y + row2 * z);
                UNROLL for (int side = 0; side < PACK; side++) * quad_at(to, links[side].target) +=
                    pack_quad(mirrored, side);
                link += !SINGLE;
            } while ((block += BLOCK) < end);
            const Pack sum = pack_sums(sum0, sum1, sum2);
            UNROLL for (int side = 0; side < PACK; side++) q[rows.nodes[side]] +=
                pack_quad(sum, side);
            curvature += own * sum;
        }
    }
    cg->sums.items[chunk].curvature += 2 * pack_sum(curvature);
}

static void multiply(CgVectors *cg, int32_t chunk) {
    if (cg->matrix->chunk_count < UNCACHED_CHUNKS) {
        multiply_chunk(cg, chunk, false);
        return;
    }
    // Rows come in the order of their lengths, which hides that they cover this range.
    const Range nodes = cg_nodes(cg, chunk);
    for (int32_t i = nodes.begin; i < nodes.end; i += (int32_t)(64 / sizeof(Quad))) {
        __builtin_prefetch((const Quad *)cg->p.items + i);
        __builtin_prefetch((const Quad *)cg->q.items + i);
    }
    multiply_chunk(cg, chunk, true);
}

static void collect(CgVectors *cg, int32_t chunk) {
    const Matrix *const matrix = cg->matrix;
    const bool uncached = matrix->chunk_count >= UNCACHED_CHUNKS;
    Quad *const q = (Quad *)cg->q.items;
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        const Range incoming = layer->chunks.items[chunk].incoming;
        const Link *const ghosts = layer->incoming.items;
        for (int32_t i = incoming.begin; i < incoming.end; i++) {
            if (uncached && (size_t)i + CG_LOOKAHEAD < layer->incoming.count) {
                __builtin_prefetch(&q[ghosts[i + CG_LOOKAHEAD].column]);
                __builtin_prefetch(&q[ghosts[i + CG_LOOKAHEAD].target]);
            }
            const Link ghost = ghosts[i];
            q[ghost.column] += q[ghost.target];
            q[ghost.target] = (Quad){0};
        }
    }
}

WIDE_INLINE void descend_chunk(CgVectors *cg, int32_t chunk, Real alpha, const Real *inverses) {
    const Range nodes = cg_nodes(cg, chunk);
    Pack *r = pack_at(&cg->r, nodes.begin), *q = pack_at(&cg->q, nodes.begin);
    Pack squared = {0}, weighted = {0};
    for (int64_t i = nodes.begin; i < nodes.end; i += PACK, r++, q++) {
        const Pack residual = pack_masked(*r - alpha * *q);
        Pack z = residual;
        if (inverses) z = symmetric_times(inverses, i, residual);
        *r = residual;
        *q = z;
        squared += residual * residual;
        weighted += residual * z;
    }
    cg->sums.items[chunk].squared = pack_sum(squared);
    cg->sums.items[chunk].weighted = pack_sum(weighted);
}

static void descend(CgVectors *cg, int32_t chunk, double alpha) {
    collect(cg, chunk);
    if (cg->operands.inverses)
        descend_chunk(cg, chunk, (Real)alpha, cg->operands.inverses);
    else
        descend_chunk(cg, chunk, (Real)alpha, NULL);
}

#define CG_PASSES(round)                                                                           \
    {                                                                                              \
        lay_out, round, advance, multiply, collect, descend, gather, coarse_forward, coarse_back,  \
            prolong                                                                                \
    }

#endif
