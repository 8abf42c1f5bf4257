// Block Jacobi plus a coarse solve: M⁻¹ = D⁻¹ + P (Pᵀ H P)⁻¹ Pᵀ.
#ifndef PPN_LINEAR_TWO_LEVEL_H
#define PPN_LINEAR_TWO_LEVEL_H

#include "solvers/linear/linear_system.h"

// The state of `preconditioner_two_level`. A zeroed one is ready.
typedef struct TwoLevel {
    ARRAY(Mat3) inverses;
    Coarse coarse;
    bool factorised;
    int64_t age;       // iterations of CG since then
    CgVectors vectors; // for a linear solver that calls `apply`
} TwoLevel;

// If the outcome is PPN_NEGATIVE_CURVATURE, `direction` has it.
ppn_status two_level_update(ppn_solve_outcome *outcome, Vec3 *direction, TwoLevel *levels,
                            const LinearProblem *problem, ppn_simd simd);
void two_level_free(void *state);

static inline FusedPreconditioner two_level_fused(const TwoLevel *levels) {
    return (FusedPreconditioner){levels->inverses.items,
                                 levels->coarse.aggregates.count > 0 ? &levels->coarse : NULL};
}

#endif
