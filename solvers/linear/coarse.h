// The coarse level of the two-level preconditioner. The columns of P translate and rotate each
// aggregate as a rigid body, which is the motion that block Jacobi is slowest to find.
#ifndef PPN_LINEAR_COARSE_H
#define PPN_LINEAR_COARSE_H

#include "solvers/linalg/tile_factor.h"
#include "solvers/linear/aggregates.h"

// A zeroed one is ready. What it keeps from one update to the next saves time, and changes no bit.
typedef struct Coarse {
    Aggregates aggregates;
    Reals arms; // from each node's aggregate's centre to the node, in double precision

    // Pᵀ H P = X + Xᵀ, where X takes half of H's diagonal and the blocks right of it.
    TilePattern pattern;
    TilePattern mesh_pattern; // the part that the matrix's fixed layer gives
    ARRAY(Tile) tiles;
    IndexArray last_columns, visits;

    TileFactor factor;
    IndexArray node_places; // of each node's aggregate in the factor; its size for none
} Coarse;

// Factorises Pᵀ H P for the nodes at x. If that is not positive definite, neither is H.
ppn_status coarse_update(bool *definite, Coarse *coarse, const Matrix *matrix, const Vec3 *x,
                         ppn_simd simd);
void coarse_free(Coarse *coarse);

// Sets one aggregate's row of X. Its own tile comes first.
typedef void CoarseRowKernel(Coarse *coarse, const Matrix *matrix, int32_t aggregate);
DECLARE_KERNEL(CoarseRowKernel, coarse_row);

#endif
