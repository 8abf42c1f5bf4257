// The passes of PCG. A vector holds one node; a block's rows are loaded four doubles at a time, and
// whatever that drags into the last lane is masked off later.
#include "solvers/linalg/wide.h"
#include "solvers/linear/cg_passes.h"

enum {
    LOOKAHEAD = 64,
    UNCACHED_CHUNKS = 128, // a matrix of fewer gains less from prefetching than that costs
};

typedef double Quad __attribute__((vector_size(32), may_alias));
typedef int64_t QuadMask __attribute__((vector_size(32)));

WIDE_INLINE Quad block_row(const Mat3 *block, int row) {
    Quad values;
    memcpy(&values, (const char *)block + sizeof(Vec3) * (size_t)row, sizeof values);
#ifdef __AVX__
    __asm__("" : "+x"(values)); // or GCC loads it again for each use, and loads are the limit
#endif
    return values;
}

WIDE_INLINE Quad masked(Quad v) {
    return (Quad)((QuadMask)v & (QuadMask){-1, -1, -1, 0});
}

WIDE_INLINE double lane_sum(Quad v) {
    return v[0] + v[1] + v[2];
}

// (Σ a, Σ b, Σ c, anything)
WIDE_INLINE Quad lane_sums(Quad a, Quad b, Quad c) {
    const Quad ab = SHUFFLE(QuadMask, a, b, 0, 4, 2, 6) + SHUFFLE(QuadMask, a, b, 1, 5, 3, 7);
    const Quad cc = c + SHUFFLE(QuadMask, c, c, 1, 0, 3, 2);
    return SHUFFLE(QuadMask, ab, cc, 0, 1, 6, 7) + SHUFFLE(QuadMask, ab, cc, 2, 3, 4, 5);
}

WIDE_INLINE Quad apply_symmetric(const Mat3 *block, Quad v) {
    return masked(block_row(block, 0) * v[0] + block_row(block, 1) * v[1] +
                  block_row(block, 2) * v[2]);
}

static void advance(CgVectors *cg, const Matrix *matrix, int32_t chunk, double alpha, double beta) {
    Quad *const x = (Quad *)cg->x.items, *const p = (Quad *)cg->p.items,
                *const q = (Quad *)cg->q.items;
    const Mat3 *const diagonal = matrix->blocks.items;
    const Range nodes = matrix_nodes_of(matrix, (Range){chunk, chunk + 1});
    Quad curvature = {0};
    for (int64_t i = nodes.begin; i < nodes.end; i++) {
        const Quad old = p[i], direction = q[i] + beta * old;
        const Quad product = apply_symmetric(&diagonal[i], direction);
        x[i] += alpha * old;
        p[i] = direction;
        q[i] = product;
        curvature += direction * product;
    }
    cg->sums.items[chunk].curvature = lane_sum(curvature);
}

// Asks for what the link LOOKAHEAD places on will need. The hardware cannot foresee its columns.
WIDE_INLINE void look_ahead(const CgVectors *cg, const Link *link, const Link *last,
                            const Mat3 *block) {
    if (last - link <= 2 * LOOKAHEAD) return;
    __builtin_prefetch(block + LOOKAHEAD);
    __builtin_prefetch(&block[LOOKAHEAD].m[1][1]); // a block is longer than a cache line
    __builtin_prefetch(link + 2 * LOOKAHEAD);
    __builtin_prefetch(&cg->p.items[link[LOOKAHEAD].column]);
    __builtin_prefetch(&cg->q.items[link[LOOKAHEAD].target]);
}

WIDE_INLINE void multiply_chunk(CgVectors *cg, const Matrix *matrix, int32_t chunk, bool uncached) {
    const Quad *const p = (const Quad *)cg->p.items;
    Quad *const q = (Quad *)cg->q.items;
    Quad curvature = {0};
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        const Chunk part = layer->chunks.items[chunk];
        const Link *link = layer->links.items + part.links.begin;
        const Mat3 *block = matrix->blocks.items + layer->first_block + part.links.begin;
        const Row *const last_row = layer->rows.items + part.rows.end;
        for (const Row *row = layer->rows.items + part.rows.begin; row < last_row; row++) {
            const int32_t node = row->node;
            const Vec3 own = ((const Padded *)p)[node].v;
            Quad sum0 = {0}, sum1 = {0}, sum2 = {0};
            const Link *const end = link + row->length;
            do {
                const Quad row0 = block_row(block, 0), row1 = block_row(block, 1),
                           row2 = block_row(block, 2);
                if (uncached) look_ahead(cg, link, layer->links.items + layer->links.count, block);
                const Quad other = p[link->column];
                Quad *const target = &q[link->target];
                sum0 += row0 * other;
                sum1 += row1 * other;
                sum2 += row2 * other;
                *target = *target + row0 * own.x + row1 * own.y + row2 * own.z;
                block++;
            } while (++link < end);
            const Quad sum = lane_sums(sum0, sum1, sum2);
            q[node] += sum;
            curvature += p[node] * sum;
        }
    }
    cg->sums.items[chunk].curvature += 2 * lane_sum(curvature);
}

static void multiply(CgVectors *cg, const Matrix *matrix, int32_t chunk) {
    if (matrix->chunk_count < UNCACHED_CHUNKS) {
        multiply_chunk(cg, matrix, chunk, false);
        return;
    }
    // Rows come in the order of their lengths, which hides that they cover this range.
    const Range nodes = matrix_nodes_of(matrix, (Range){chunk, chunk + 1});
    for (int32_t i = nodes.begin; i < nodes.end; i += 2) {
        __builtin_prefetch(&cg->p.items[i]);
        __builtin_prefetch(&cg->q.items[i]);
    }
    multiply_chunk(cg, matrix, chunk, true);
}

static void collect(CgVectors *cg, const Matrix *matrix, int32_t chunk) {
    Quad *const q = (Quad *)cg->q.items;
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        const Range incoming = layer->chunks.items[chunk].incoming;
        const Link *const ghosts = layer->incoming.items;
        for (int32_t i = incoming.begin; i < incoming.end; i++) {
            if (matrix->chunk_count >= UNCACHED_CHUNKS &&
                (size_t)i + LOOKAHEAD < layer->incoming.count) {
                __builtin_prefetch(&q[ghosts[i + LOOKAHEAD].column]);
                __builtin_prefetch(&q[ghosts[i + LOOKAHEAD].target]);
            }
            const Link ghost = ghosts[i];
            q[ghost.column] += q[ghost.target];
            q[ghost.target] = (Quad){0};
        }
    }
}

WIDE_INLINE void descend_chunk(CgVectors *cg, const Matrix *matrix, int32_t chunk, double alpha,
                               const Mat3 *inverses) {
    Quad *const r = (Quad *)cg->r.items, *const q = (Quad *)cg->q.items;
    const Range nodes = matrix_nodes_of(matrix, (Range){chunk, chunk + 1});
    Quad squared = {0}, weighted = {0};
    for (int64_t i = nodes.begin; i < nodes.end; i++) {
        const Quad residual = masked(r[i] - alpha * q[i]),
                   z = inverses ? apply_symmetric(&inverses[i], residual) : residual;
        r[i] = residual;
        q[i] = z;
        squared += residual * residual;
        weighted += residual * z;
    }
    cg->sums.items[chunk].squared = lane_sum(squared);
    cg->sums.items[chunk].weighted = lane_sum(weighted);
}

static void descend(CgVectors *cg, const Matrix *matrix, int32_t chunk, double alpha,
                    const Mat3 *inverses) {
    collect(cg, matrix, chunk);
    if (inverses)
        descend_chunk(cg, matrix, chunk, alpha, inverses);
    else
        descend_chunk(cg, matrix, chunk, alpha, NULL);
}

const CgPasses KERNEL(cg_passes) = {advance, multiply, collect, descend};
