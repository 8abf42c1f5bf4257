// Right-looking elimination, a row of tiles at a time.
#include "solvers/linalg/tile_factor.h"

typedef double Real;
typedef int64_t RealBits;

#include "solvers/simd/quad.h"

// Replaces a symmetric tile by L⁻¹, where L Lᵀ is that tile. False at a pivot that is not positive.
static bool invert_root(Tile *tile) {
    Tile inverse = {0};
    for (int i = 0; i < TILE_SIZE; i++) inverse.m[i][tile_column(i)] = 1;
    Quad *const rows = (Quad *)tile, *const inverse_rows = (Quad *)&inverse;
    for (int i = 0; i < TILE_SIZE; i++) {
        const double pivot = tile->m[i][tile_column(i)];
        if (!(pivot > 0) || isinf(pivot)) return false;
        const double root = 1 / sqrt(pivot);
        for (int half = 2 * i; half < 2 * i + 2; half++) {
            rows[half] *= root;
            inverse_rows[half] *= root;
        }
        for (int k = i + 1; k < TILE_SIZE; k++) {
            const double multiple = tile->m[i][tile_column(k)];
            for (int half = 0; half < 2; half++) {
                rows[2 * k + half] -= multiple * rows[2 * i + half];
                inverse_rows[2 * k + half] -= multiple * inverse_rows[2 * i + half];
            }
        }
    }
    *tile = inverse;
    return true;
}

// tile = lower · tile
WIDE_INLINE void apply_lower(Tile *restrict tile, const Tile *restrict lower) {
    Quad *const rows = (Quad *)tile;
    UNROLL for (int i = TILE_SIZE - 1; i >= 0; i--) {
        Quad left = {0}, right = {0};
        UNROLL for (int k = 0; k <= i; k++) {
            left += lower->m[i][tile_column(k)] * rows[2 * k];
            right += lower->m[i][tile_column(k)] * rows[2 * k + 1];
        }
        rows[2 * i] = left;
        rows[2 * i + 1] = right;
    }
}

// sum −= aᵀ b
WIDE_INLINE void subtract_product(Tile *restrict sum, const Tile *a, const Tile *b) {
    Quad *const out = (Quad *)sum, rows[2 * TILE_SIZE];
    UNROLL for (int i = 0; i < 2 * TILE_SIZE; i++) rows[i] = out[i];
    for (int k = 0; k < TILE_SIZE; k++) {
        const Quad left = ((const Quad *)b)[2 * k], right = ((const Quad *)b)[2 * k + 1];
        UNROLL for (int i = 0; i < TILE_SIZE; i++) {
            rows[2 * i] -= a->m[k][tile_column(i)] * left;
            rows[2 * i + 1] -= a->m[k][tile_column(i)] * right;
        }
    }
    UNROLL for (int i = 0; i < 2 * TILE_SIZE; i++) out[i] = rows[i];
}

bool KERNEL(tile_eliminate)(TileFactor *factor) {
    const int32_t *const starts = factor->starts.items, *const columns = factor->columns.items;
    Tile *const tiles = factor->tiles.items;
    for (int32_t j = 0; j < factor->size; j++) {
        const int32_t first = starts[j] + 1, end = starts[j + 1];
        if (!invert_root(&tiles[starts[j]])) return false;
        for (int32_t a = first; a < end; a++) apply_lower(&tiles[a], &tiles[starts[j]]);
        for (int32_t a = first; a < end; a++)
            for (int32_t b = a, target = starts[columns[a]]; b < end; b++) {
                while (columns[target] != columns[b]) target++;
                subtract_product(&tiles[target], &tiles[a], &tiles[b]);
            }
    }
    return true;
}
