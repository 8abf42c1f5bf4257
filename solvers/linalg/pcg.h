// Conjugate gradients with a 3 × 3 block-diagonal preconditioner, leaving at negative curvature.
#ifndef PPN_LINALG_PCG_H
#define PPN_LINALG_PCG_H

#include "solvers/linalg/matrix.h"
#include "solvers/linalg/simd.h"

// A node's three values and a zero, so that one vector instruction handles it.
typedef struct Padded {
    _Alignas(32) Vec3 v;
    double zero;
} Padded;

// One chunk's part of each dot product, on a cache line of its own.
typedef struct PcgSums {
    _Alignas(64) double curvature; // pᵀ H p
    double squared;                // rᵀ r
    double weighted;               // rᵀ z
} PcgSums;

typedef struct Pcg {
    ARRAY(Padded) x, r, p;
    ARRAY(Padded) q; // H p and its ghosts; between iterations, the preconditioned residual z
    ARRAY(Mat3) inverses;
    ARRAY(PcgSums) sums;
} Pcg;

// The three passes of an iteration over one chunk. All chunks finish a pass before the next begins.
typedef struct PcgPasses {
    // x += α p, p = z + β p, q = diagonal · p
    void (*advance)(Pcg *pcg, const Matrix *matrix, int32_t chunk, double alpha, double beta);
    // q += the rest of H p
    void (*multiply)(Pcg *pcg, const Matrix *matrix, int32_t chunk);
    // Completes q from the ghosts. It is no pass of its own: `descend` starts with it.
    void (*collect)(Pcg *pcg, const Matrix *matrix, int32_t chunk);
    // r −= α q, z = diagonal⁻¹ r
    void (*descend)(Pcg *pcg, const Matrix *matrix, int32_t chunk, double alpha);
} PcgPasses;

DECLARE_KERNEL(const PcgPasses, pcg_passes);

typedef struct PcgRequest {
    const Vec3 *gradient;
    double tolerance; // on |r| / |g|
    bool warm;        // start from the previous call's last iterate
    ppn_simd simd;
} PcgRequest;

typedef struct PcgOutcome {
    bool solved;
    int64_t iterations;
} PcgOutcome;

// Solves H step = −gradient. On failure, `step` is a direction of non-positive curvature.
ppn_status pcg_solve(PcgOutcome *outcome, Vec3 *step, Pcg *pcg, const Matrix *matrix,
                     PcgRequest request);
void pcg_free(Pcg *pcg);

// product = H v, with the kernels of the solver. Keeps the last iterate.
ppn_status pcg_multiply(Vec3 *product, Pcg *pcg, const Matrix *matrix, const Vec3 *v,
                        ppn_simd simd);

#endif
