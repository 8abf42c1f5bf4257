// The vectors of conjugate gradients, and the passes over them, which hold the block product.
#ifndef PPN_LINEAR_CG_PASSES_H
#define PPN_LINEAR_CG_PASSES_H

#include "solvers/linalg/matrix.h"
#include "solvers/linalg/simd.h"

// A node's three values and a zero, so that one vector instruction handles it.
typedef struct Padded {
    _Alignas(32) Vec3 v;
    double zero;
} Padded;

// One chunk's part of each dot product, on a cache line of its own.
typedef struct CgSums {
    _Alignas(64) double curvature; // pᵀ H p
    double squared;                // rᵀ r
    double weighted;               // rᵀ z
} CgSums;

typedef struct CgVectors {
    ARRAY(Padded) x, r, p;
    ARRAY(Padded) q; // H p and its ghosts; between iterations, the preconditioned residual z
    ARRAY(CgSums) sums;
} CgVectors;

// The three passes of an iteration over one chunk. All chunks finish a pass before the next begins.
typedef struct CgPasses {
    // x += α p, p = z + β p, q = diagonal · p
    void (*advance)(CgVectors *cg, const Matrix *matrix, int32_t chunk, double alpha, double beta);
    // q += the rest of H p
    void (*multiply)(CgVectors *cg, const Matrix *matrix, int32_t chunk);
    // Completes q from the ghosts. It is no pass of its own: `descend` starts with it.
    void (*collect)(CgVectors *cg, const Matrix *matrix, int32_t chunk);
    // r −= α q, z = inverses · r; without inverses, z = r
    void (*descend)(CgVectors *cg, const Matrix *matrix, int32_t chunk, double alpha,
                    const Mat3 *inverses);
} CgPasses;

DECLARE_KERNEL(const CgPasses, cg_passes);

// Sizes the vectors, and clears the ghosts, as `collect` leaves them.
ppn_status cg_reserve(CgVectors *cg, const Matrix *matrix);
void cg_free(CgVectors *cg);

// More threads than chunks would have nothing to do.
static inline int cg_team_size(const Matrix *matrix) {
    return matrix->threads < matrix->chunk_count ? matrix->threads : matrix->chunk_count;
}

// product = H v. `scratch` must be reserved for this matrix.
void cg_multiply(Vec3 *product, CgVectors *scratch, const Matrix *matrix, const Vec3 *v,
                 ppn_simd simd);

#endif
