// The product Pᵀ H P. A node's rows of P are [I, −arm×].
#include "solvers/linear/coarse.h"

typedef double Real;
typedef int64_t RealBits;

#include "solvers/simd/quad.h"

// One node's three rows of H P, against one aggregate. A rotation is Σ arm × (row of a block), but
// for the last roll of its lanes.
typedef struct Strip {
    Quad translations[3], rotations[3];
} Strip;

WIDE_INLINE void add_block(Strip *strip, const Mat3 *block, Quad arm) {
    const Quad rolled = quad_rolled(arm);
    UNROLL for (int i = 0; i < 3; i++) {
        const Quad row = quad_row(&block->m[0][0], i);
        strip->translations[i] += row;
        strip->rotations[i] = strip->rotations[i] + arm * quad_rolled(row) - rolled * row;
    }
}

// tile += [I; arm×] strip
WIDE_INLINE void add_strip(Tile *tile, const Strip *strip, Quad arm) {
    Quad *const out = (Quad *)tile;
    UNROLL for (int half = 0; half < 2; half++) {
        Quad rows[3];
        UNROLL for (int i = 0; i < 3; i++) rows[i] =
            half ? quad_rolled(strip->rotations[i]) : strip->translations[i];
        UNROLL for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3, k = (i + 2) % 3;
            out[2 * i + half] += rows[i];
            out[2 * (3 + i) + half] += arm[j] * rows[k] - arm[k] * rows[j];
        }
    }
}

// Neighbouring columns mostly lie in one aggregate, so a row takes few strips.
WIDE_INLINE void add_row(Coarse *coarse, const Matrix *matrix, int32_t node, int32_t own) {
    const Quad *const arms = (const Quad *)coarse->arms.items;
    const int32_t *const of_node = coarse->aggregates.of_node.items;
    const int32_t first = coarse->pattern.starts.items[own];
    Strip strip = {0};
    add_block(&strip, &matrix->blocks.items[node], arms[node]);
    UNROLL for (int i = 0; i < 3; i++) {
        strip.translations[i] *= 0.5;
        strip.rotations[i] *= 0.5;
    }
    int32_t open = own, tile = first;
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        const Range span = layer->spans.items[node];
        for (int32_t i = span.begin; i < span.end; i++) {
            const int32_t column = layer->links.items[i].column;
            if (of_node[column] != open) {
                if (of_node[column] == coarse->aggregates.count) continue;
                add_strip(&coarse->tiles.items[tile], &strip, arms[node]);
                strip = (Strip){0};
                open = of_node[column];
                for (tile = first; coarse->pattern.columns.items[tile] != open;) tile++;
            }
            add_block(&strip, &matrix->blocks.items[layer->first_block + i], arms[column]);
        }
    }
    add_strip(&coarse->tiles.items[tile], &strip, arms[node]);
}

// Rows lie in the order of their lengths, which the hardware cannot foresee.
WIDE_INLINE void fetch_row(const Matrix *matrix, int32_t node) {
    const Layer *const layer = &matrix->layers[LAYER_FIXED];
    const Range span = layer->spans.items[node];
    const char *const blocks =
        (const char *)(matrix->blocks.items + layer->first_block + span.begin);
    __builtin_prefetch(layer->links.items + span.begin);
    UNROLL for (int line = 0; line < 10; line++) __builtin_prefetch(blocks + 64 * line);
}

void KERNEL(coarse_row)(Coarse *coarse, const Matrix *matrix, int32_t aggregate) {
    const int32_t *const tiles = coarse->pattern.starts.items + aggregate,
                         *const nodes = coarse->aggregates.starts.items + aggregate;
    memset(coarse->tiles.items + tiles[0], 0, sizeof(Tile) * (size_t)(tiles[1] - tiles[0]));
    for (int32_t i = nodes[0]; i < nodes[1]; i++) {
        if (i + 2 < coarse->aggregates.starts.items[coarse->aggregates.count])
            fetch_row(matrix, coarse->aggregates.nodes.items[i + 2]);
        add_row(coarse, matrix, coarse->aggregates.nodes.items[i], aggregate);
    }
}
