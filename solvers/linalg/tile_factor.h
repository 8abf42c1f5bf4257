// A sparse Cholesky factorisation A = Rᵀ R in tiles of 6 × 6, for a small matrix that is solved
// with in every iteration of CG. CHOLMOD orders it. Its own factor would take several times as long
// to apply, since that has scalar indices and no single precision.
#ifndef PPN_LINALG_TILE_FACTOR_H
#define PPN_LINALG_TILE_FACTOR_H

#include "solvers/linalg/tree_split.h"
#include "solvers/simd/reals.h"
#include "solvers/simd/simd.h"

enum { TILE_SIZE = 6 };

// Each half of a row is padded with a zero.
typedef struct Tile {
    _Alignas(32) double m[TILE_SIZE][2 * QUAD];
} Tile;

static inline int tile_column(int column) {
    return column + column / 3;
}

// Rows of tiles: row a has the columns from starts[a] up to starts[a + 1].
typedef struct TilePattern {
    IndexArray starts, columns;
} TilePattern;

typedef struct TileFactor {
    int32_t size;
    IndexArray places;          // of each row in the order of elimination, by which all below go
    IndexArray starts, columns; // of R: the diagonal first, then ascending
    ARRAY(Tile) tiles;          // on the diagonal, R⁻ᵀ
    int64_t products;           // of two tiles, that factorising takes
    TreeSplit split;
    IndexArray targets; // the columns; where they spill, plus size + 1
} TileFactor;

// Orders and lays out the factor of X + Xᵀ, for an X of this pattern.
ppn_status tile_factor_analyze(TileFactor *factor, const TilePattern *pattern);
// Sets *definite to whether X + Xᵀ is positive definite; the factor is whole only then.
ppn_status tile_factor_compute(bool *definite, TileFactor *factor, const TilePattern *pattern,
                               const Tile *tiles, ppn_simd simd);
void tile_factor_free(TileFactor *factor);

// Turns the upper triangle in factor->tiles into R.
typedef bool TileEliminateKernel(TileFactor *factor);
DECLARE_KERNEL(TileEliminateKernel, tile_eliminate);

#endif
