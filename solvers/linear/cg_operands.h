// The matrix and the inverses as the passes read them, for the Real of the file that includes this.
//
// In double precision they are read where they are. A block's rows are loaded four numbers at a
// time, and whatever that drags into the spare lane is masked off later.
//
// In single precision they are copies, for PACK nodes side by side. A symmetric block is a quad of
// its diagonal and trace, and one of its entries 01, 12 and 20. Any other is a quad for each row,
// with the link's column and target in two of the spare lanes. The shorter of two rows is padded
// with zeros.
#ifndef PPN_LINEAR_CG_OPERANDS_H
#define PPN_LINEAR_CG_OPERANDS_H

#include "solvers/base/error.h"
#include "solvers/linear/cg_passes.h"
#include "solvers/simd/pack.h"

enum { BLOCK = SINGLE ? 3 * QUAD * PACK : 9 }; // numbers from one block of a row to the next

// Of the PACK nodes from `node` on. Their spare lanes are garbage, unless v's are zero.
WIDE_INLINE Pack symmetric_times(const Real *blocks, int64_t node, Pack v) {
#if SINGLE
    const Pack *const own = (const Pack *)(blocks + 2 * QUAD * node);
    return own[0] * v + own[1] * pack_rolled(v) + pack_rolled_back(own[1] * v);
#else
    const Real *const block = blocks + BLOCK * node;
    return quad_masked(quad_row(block, 0) * v[0] + quad_row(block, 1) * v[1] +
                       quad_row(block, 2) * v[2]);
#endif
}

WIDE_INLINE Pack traces_of(const Real *blocks, int64_t node) {
    const Pack diagonal = *(const Pack *)(blocks + 2 * QUAD * node);
    return PACK_LANE(diagonal, 3);
}

WIDE_INLINE Pack block_row(const Real *block, int row) {
#if SINGLE
    return pack_opaque(((const Pack *)block)[row]);
#else
    return quad_row(block, row);
#endif
}

// A link's column and target, in bytes along a vector.
typedef struct Offsets {
    size_t column, target;
} Offsets;

WIDE_INLINE Offsets block_offsets(const Real *block, const Link *link, int side) {
    if (!SINGLE)
        return (Offsets){sizeof(Quad) * (size_t)link->column, sizeof(Quad) * (size_t)link->target};
    uint32_t column, target;
    memcpy(&column, block + QUAD * side + 3, sizeof column);
    memcpy(&target, block + QUAD * (PACK + side) + 3, sizeof target);
    return (Offsets){column, target};
}

WIDE_INLINE Quad *quad_at(char *vector, size_t offset) {
    return (Quad *)(vector + offset);
}

// PACK rows. Past a chunk's last row, that one stands in, without its blocks.
typedef struct Rows {
    int32_t nodes[2], lengths[2];
    int32_t length; // of the longer
} Rows;

WIDE_INLINE Rows rows_at(const Row *row, const Row *end) {
    const Row second = PACK == 2 && row + 1 < end ? row[1] : (Row){row->node, 0};
    return (Rows){{row->node, second.node},
                  {row->length, second.length},
                  row->length > second.length ? row->length : second.length};
}

#if SINGLE
WIDE_INLINE void round_symmetric(float *out, const Mat3 *blocks, Range nodes) {
    for (int64_t i = nodes.begin; i < nodes.end; i++) {
        const double(*const m)[3] = blocks[i].m;
        Quad *const own = (Quad *)out + 2 * (i - i % PACK) + i % PACK;
        own[0] =
            (Quad){(float)m[0][0], (float)m[1][1], (float)m[2][2], (float)mat3_trace(blocks[i])};
        own[PACK] = (Quad){(float)m[0][1], (float)m[1][2], (float)m[2][0], 0};
    }
}

WIDE_INLINE void round_block(float *out, const Mat3 *block, Link link) {
    typedef double Exact __attribute__((vector_size(QUAD * sizeof(double))));
    const int32_t spares[3] = {(int32_t)sizeof(Quad) * link.column,
                               (int32_t)sizeof(Quad) * link.target, 0};
    UNROLL for (int row = 0; row < 3; row++) {
        Exact exact;
        memcpy(&exact, (const double *)block + 3 * row, sizeof exact);
        QuadMask bits = (QuadMask) __builtin_convertvector(exact, Quad);
        bits[3] = spares[row];
        ((Quad *)out)[PACK * row] = (Quad)bits;
    }
}

static void round_layer(float *out, const Matrix *matrix, const Layer *layer, Chunk part) {
    static const Mat3 ZEROS[2] = {0};
    const Mat3 *const blocks = matrix->blocks.items + layer->first_block;
    const Row *const end = layer->rows.items + part.rows.end;
    int32_t link = part.links.begin;
    for (const Row *row = layer->rows.items + part.rows.begin; row < end; row += PACK) {
        const Rows rows = rows_at(row, end);
        UNROLL for (int side = 0; side < PACK; side++) {
            int32_t i = 0;
            for (; i < rows.lengths[side]; i++, link++)
                round_block(out + BLOCK * i + QUAD * side, &blocks[link], layer->links.items[link]);
            for (; i < rows.length; i++)
                round_block(out + BLOCK * i + QUAD * side, ZEROS,
                            (Link){rows.nodes[side], rows.nodes[side]});
        }
        out += BLOCK * rows.length;
    }
}

static void round_chunk(CgVectors *cg, int32_t chunk, const Mat3 *inverses) {
    const Matrix *const matrix = cg->matrix;
    round_symmetric(cg->diagonal.items, matrix->blocks.items, cg_nodes(cg, chunk));
    if (inverses) round_symmetric(cg->inverses.items, inverses, cg_nodes(cg, chunk));
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        round_layer(cg->blocks.items + cg->starts.items[LAYER_COUNT * chunk + layer], matrix,
                    &matrix->layers[layer], matrix->layers[layer].chunks.items[chunk]);
}
#endif

static ppn_status lay_out(CgVectors *cg) {
    const Matrix *const matrix = cg->matrix;
    TRY(ARRAY_RESIZE(&cg->starts, LAYER_COUNT * matrix->chunk_count + 1));
    int64_t *start = cg->starts.items, next = 0;
    for (int32_t chunk = 0; chunk < matrix->chunk_count; chunk++)
        for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
            const Chunk part = layer->chunks.items[chunk];
            *start++ = SINGLE ? next : (int64_t)BLOCK * (layer->first_block + part.links.begin);
            if (!SINGLE) continue;
            const Row *const end = layer->rows.items + part.rows.end;
            for (const Row *row = layer->rows.items + part.rows.begin; row < end; row += PACK)
                next += BLOCK * rows_at(row, end).length;
        }
    *start = next;
    return PPN_OK;
}

#endif
