// The vectors of conjugate gradients in one precision, and the passes over them, which hold the
// block product.
#ifndef PPN_LINEAR_CG_PASSES_H
#define PPN_LINEAR_CG_PASSES_H

#include "solvers/base/rendezvous.h"
#include "solvers/linear/coarse.h"
#include "solvers/simd/simd.h"

// One chunk's part of each dot product, on a cache line of its own. With t a node's trace, the
// rounding of the first is about ε `stiffness`, and that of H p about ε √`force`.
typedef struct CgSums {
    _Alignas(64) double curvature; // pᵀ H p
    double stiffness, force;       // Σ t |p|² and Σ t² |p|²; in single precision only
    double squared;                // rᵀ r
    double weighted;               // rᵀ z
} CgSums;

enum { CG_LOOKAHEAD = 64 }; // blocks

typedef struct CgVectors CgVectors;

// All chunks finish a pass before the next begins.
typedef struct CgPasses {
    // Sets cg->starts.
    ppn_status (*lay_out)(CgVectors *cg);
    // In single precision: rounds this chunk's part of the matrix and of the inverses, which may be
    // NULL.
    void (*round)(CgVectors *cg, int32_t chunk, const Mat3 *inverses);
    // x += α p, p = z + β p, q = diagonal · p. The coarse part of z is added here.
    void (*advance)(CgVectors *cg, int32_t chunk, double alpha, double beta);
    // q += the rest of H p
    void (*multiply)(CgVectors *cg, int32_t chunk);
    // Completes q from the ghosts. It is no pass of its own: `descend` starts with it.
    void (*collect)(CgVectors *cg, int32_t chunk);
    // r −= α q, z = inverses · r; without inverses, z = r
    void (*descend)(CgVectors *cg, int32_t chunk, double alpha);
    // motions = Pᵀ r, for these aggregates
    void (*gather)(CgVectors *cg, Range aggregates);
    // Rᵀ y = motions and R motions = y, on one part of the coarse factor
    void (*coarse_forward)(CgVectors *cg, TreePart part);
    void (*coarse_back)(CgVectors *cg, TreePart part);
    // z += P motions, for a caller that wants z itself. `advance` does this on its way.
    void (*prolong)(CgVectors *cg);
} CgPasses;

DECLARE_KERNEL(const CgPasses, cg_passes_double);
DECLARE_KERNEL(const CgPasses, cg_passes_single);

// What the passes read, in their precision. The last three may be NULL.
typedef struct CgOperands {
    const void *diagonal, *blocks, *inverses, *arms, *factor;
} CgOperands;

// A zeroed one is ready, and keeps the precision that it is first prepared for.
struct CgVectors {
    Precision precision;
    const CgPasses *passes;
    const Matrix *matrix;
    const Coarse *coarse; // may be NULL
    CgOperands operands;
    ARRAY(int64_t)
    starts; // of each chunk's layers among the numbers of `blocks`, and of the copy's end

    Reals x, r, p;
    Reals q;       // H p and its ghosts; between iterations, the preconditioned residual z
    Reals motions; // of the aggregates, in the factor's order: a translation and a rotation each
    ARRAY(CgSums) sums, coarse_sums;                       // by chunk, and by TreePart
    ARRAY(float) diagonal, blocks, inverses, arms, factor; // the copies in single precision
};

// M⁻¹ = inverses + P (Pᵀ H P)⁻¹ Pᵀ, which the passes apply on their way. Either may be NULL.
typedef struct FusedPreconditioner {
    const Mat3 *inverses;
    const Coarse *coarse;
} FusedPreconditioner;

// Sizes the vectors, clears the ghosts, and makes the copies that the precision needs.
ppn_status cg_prepare(CgVectors *cg, Precision precision, ppn_simd simd, const Matrix *matrix,
                      FusedPreconditioner preconditioner);
void cg_vectors_free(CgVectors *cg);

// More threads than chunks would have nothing to do.
static inline int cg_team_size(const Matrix *matrix) {
    return matrix->threads < matrix->chunk_count ? matrix->threads : matrix->chunk_count;
}

static inline Range cg_nodes(const CgVectors *cg, int32_t chunk) {
    return matrix_nodes_of(cg->matrix, (Range){chunk, chunk + 1});
}

// motions = (Pᵀ H P)⁻¹ Pᵀ r. Returns what that adds to rᵀ z. A whole team calls this with its
// barrier, or one thread with NULL.
double cg_solve_coarse(CgVectors *cg, Rendezvous *barrier);

// product = H v, in double precision.
ppn_status cg_multiply(Vec3 *product, CgVectors *scratch, const Matrix *matrix, const Vec3 *v,
                       ppn_simd simd);

#endif
