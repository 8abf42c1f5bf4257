// The ppn_linear_system through which linear solvers and preconditioners see the matrix.
#ifndef PPN_LINEAR_LINEAR_SYSTEM_H
#define PPN_LINEAR_LINEAR_SYSTEM_H

#include "solvers/linalg/block_rows.h"
#include "solvers/linear/cg_passes.h"
#include "solvers/parts/instance.h"

// A zeroed one is ready.
typedef struct LinearSystem {
    ppn_linear_system view; // first, so that a part's pointer leads back here
    const Matrix *matrix;
    Instance *preconditioner; // NULL if the solver takes none
    Instance *called;         // whose operation is running
    bool solver_was_skipped;  // in the solve before this one, which failed in the preconditioner

    ARRAY(Mat3) inverses;
    CgVectors product;
    BlockRows rows;
    bool out_of_memory; // in a call that could not say so
} LinearSystem;

typedef struct LinearProblem {
    const Matrix *matrix;
    const Vec3 *gradient;
    int32_t failed_solves;
} LinearProblem;

// Updates the preconditioner, which may be NULL, and calls the solver. The outcome and the
// iterations are then in system->view.
ppn_status linear_solve(Vec3 *step, LinearSystem *system, LinearProblem problem, Instance *solver,
                        Instance *preconditioner);
// product = H v
ppn_status linear_multiply(Vec3 *product, LinearSystem *system, const Matrix *matrix, const Vec3 *v,
                           ppn_simd simd);
void linear_system_free(LinearSystem *system);

// Built-in parts work on the matrix where it is, and so spare the copy of `load_rows`.
static inline LinearSystem *linear_system_of(ppn_linear_system *view) {
    return (LinearSystem *)view;
}

#endif
