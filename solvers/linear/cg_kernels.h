// The passes of PCG, for the Real of the file that includes this. A block's rows are loaded four
// numbers at a time, and whatever that drags into the spare lane is masked off later.
#ifndef PPN_LINEAR_CG_KERNELS_H
#define PPN_LINEAR_CG_KERNELS_H

#include "solvers/linear/coarse_kernels.h"

enum {
    SINGLE = sizeof(Real) == sizeof(float),
    BLOCK = 9,
    LOOKAHEAD = 64,
    UNCACHED_CHUNKS = 128, // a matrix of fewer gains less from prefetching than that costs
};

WIDE_INLINE void round_blocks(float *restrict out, const Mat3 *blocks, Range range) {
    const double *restrict const in = (const double *)blocks;
    for (int64_t i = (int64_t)BLOCK * range.begin; i < (int64_t)BLOCK * range.end; i++)
        out[i] = (float)in[i];
}

static void round_chunk(CgVectors *cg, int32_t chunk, const Mat3 *inverses) {
    const Matrix *const matrix = cg->matrix;
    const Mat3 *const blocks = matrix->blocks.items;
    const Range nodes = cg_nodes(cg, chunk);
    round_blocks(cg->blocks.items, blocks, nodes);
    for (int32_t i = nodes.begin; i < nodes.end; i++)
        cg->traces.items[i] = (float)mat3_trace(blocks[i]);
    if (inverses) round_blocks(cg->inverses.items, inverses, nodes);
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++)
        round_blocks(cg->blocks.items + (int64_t)BLOCK * layer->first_block,
                     blocks + layer->first_block, layer->chunks.items[chunk].links);
}

WIDE_INLINE Quad apply_symmetric(const Real *block, Quad v) {
    return quad_masked(quad_row(block, 0) * v[0] + quad_row(block, 1) * v[1] +
                       quad_row(block, 2) * v[2]);
}

WIDE_INLINE void advance_chunk(CgVectors *cg, int32_t chunk, Real alpha, Real beta, bool coarse) {
    Quad *const x = (Quad *)cg->x.items, *const p = (Quad *)cg->p.items,
                *const q = (Quad *)cg->q.items;
    const Quad *const arms = cg->operands.arms, *const motions = (const Quad *)cg->motions.items;
    const Real *const diagonal = cg->operands.blocks;
    const int32_t *const places = coarse ? cg->coarse->node_places.items : NULL;
    const Range nodes = cg_nodes(cg, chunk);
    Quad curvature = {0}, stiffness = {0}, force = {0};
    for (int64_t i = nodes.begin; i < nodes.end; i++) {
        Quad z = q[i];
        if (coarse) z += rigid_motion(motions + 2 * places[i], arms[i]);
        const Quad old = p[i], direction = z + beta * old;
        const Quad product = apply_symmetric(diagonal + BLOCK * i, direction);
        x[i] += alpha * old;
        p[i] = direction;
        q[i] = product;
        curvature += direction * product;
        if (!SINGLE) continue;
        const Quad scaled = (Real)cg->traces.items[i] * direction;
        stiffness += scaled * direction;
        force += scaled * scaled;
    }
    CgSums *const sums = &cg->sums.items[chunk];
    sums->curvature = quad_sum(curvature);
    sums->stiffness = quad_sum(stiffness);
    sums->force = quad_sum(force);
}

static void advance(CgVectors *cg, int32_t chunk, double alpha, double beta) {
    if (cg->coarse)
        advance_chunk(cg, chunk, (Real)alpha, (Real)beta, true);
    else
        advance_chunk(cg, chunk, (Real)alpha, (Real)beta, false);
}

// Asks for what the link LOOKAHEAD places on will need. The hardware cannot foresee its columns.
WIDE_INLINE void look_ahead(const Quad *p, const Quad *q, const Link *link, const Link *last,
                            const Real *block) {
    if (last - link <= 2 * LOOKAHEAD) return;
    __builtin_prefetch(block + BLOCK * LOOKAHEAD);
    if (!SINGLE) __builtin_prefetch(block + BLOCK * LOOKAHEAD + 4); // longer than a cache line
    __builtin_prefetch(link + 2 * LOOKAHEAD);
    __builtin_prefetch(&p[link[LOOKAHEAD].column]);
    __builtin_prefetch(&q[link[LOOKAHEAD].target]);
}

WIDE_INLINE void multiply_chunk(CgVectors *cg, int32_t chunk, bool uncached) {
    const Matrix *const matrix = cg->matrix;
    const Quad *const p = (const Quad *)cg->p.items;
    Quad *const q = (Quad *)cg->q.items;
    Quad curvature = {0};
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        const Chunk part = layer->chunks.items[chunk];
        const Link *link = layer->links.items + part.links.begin;
        const Link *const last_link = layer->links.items + layer->links.count;
        const Real *block = (const Real *)cg->operands.blocks +
                            (int64_t)BLOCK * (layer->first_block + part.links.begin);
        const Row *const last_row = layer->rows.items + part.rows.end;
        for (const Row *row = layer->rows.items + part.rows.begin; row < last_row; row++) {
            const int32_t node = row->node;
            const Real *const own = (const Real *)&p[node];
            const Real x = own[0], y = own[1], z = own[2];
            Quad sum0 = {0}, sum1 = {0}, sum2 = {0};
            const Link *const end = link + row->length;
            do {
                const Quad row0 = quad_row(block, 0), row1 = quad_row(block, 1),
                           row2 = quad_row(block, 2);
                if (uncached) look_ahead(p, q, link, last_link, block);
                const Quad other = p[link->column];
                Quad *const target = &q[link->target];
                sum0 += row0 * other;
                sum1 += row1 * other;
                sum2 += row2 * other;
                *target += quad_opaque(row0 * x + row1 * y + row2 * z); // one addition waits for it
                block += BLOCK;
            } while (++link < end);
            const Quad sum = quad_sums(sum0, sum1, sum2);
            q[node] += sum;
            curvature += p[node] * sum;
        }
    }
    cg->sums.items[chunk].curvature += 2 * quad_sum(curvature);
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
            if (uncached && (size_t)i + LOOKAHEAD < layer->incoming.count) {
                __builtin_prefetch(&q[ghosts[i + LOOKAHEAD].column]);
                __builtin_prefetch(&q[ghosts[i + LOOKAHEAD].target]);
            }
            const Link ghost = ghosts[i];
            q[ghost.column] += q[ghost.target];
            q[ghost.target] = (Quad){0};
        }
    }
}

WIDE_INLINE void descend_chunk(CgVectors *cg, int32_t chunk, Real alpha, const Real *inverses) {
    Quad *const r = (Quad *)cg->r.items, *const q = (Quad *)cg->q.items;
    const Range nodes = cg_nodes(cg, chunk);
    Quad squared = {0}, weighted = {0};
    for (int64_t i = nodes.begin; i < nodes.end; i++) {
        const Quad residual = quad_masked(r[i] - alpha * q[i]),
                   z = inverses ? apply_symmetric(inverses + BLOCK * i, residual) : residual;
        r[i] = residual;
        q[i] = z;
        squared += residual * residual;
        weighted += residual * z;
    }
    cg->sums.items[chunk].squared = quad_sum(squared);
    cg->sums.items[chunk].weighted = quad_sum(weighted);
}

static void descend(CgVectors *cg, int32_t chunk, double alpha) {
    collect(cg, chunk);
    if (cg->operands.inverses)
        descend_chunk(cg, chunk, (Real)alpha, cg->operands.inverses);
    else
        descend_chunk(cg, chunk, (Real)alpha, NULL);
}

#define CG_PASSES                                                                                  \
    { round_chunk, advance, multiply, collect, descend, gather, solve_coarse, prolong }

#endif
