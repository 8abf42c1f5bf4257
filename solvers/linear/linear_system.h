// The ppn_linear_system through which linear solvers and preconditioners see the matrix.
#ifndef PPN_LINEAR_LINEAR_SYSTEM_H
#define PPN_LINEAR_LINEAR_SYSTEM_H

#include "solvers/linalg/block_rows.h"
#include "solvers/linear/cg.h"
#include "solvers/parts/instance.h"

typedef struct LinearProblem {
    const Matrix *matrix;
    const Vec3 *gradient;
    const Vec3 *x;         // at which both were found
    double step_tolerance; // a step below this ends the minimisation
    int32_t failed_solves;
    bool stiff;       // the residual of the stiff modes can hide the soft ones
    bool follows;     // another solve of Newton's method, in the same minimisation
    bool same_matrix; // as in this system's last solve, which succeeded
} LinearProblem;

// A zeroed one is ready.
typedef struct LinearSystem {
    ppn_linear_system view; // first, so that a part's pointer leads back here
    LinearProblem problem;
    Instance *preconditioner; // NULL if the solver takes none
    Instance *called;         // whose operation is running
    int64_t last_iterations;  // of the solve before this one
    bool solver_was_skipped;  // in the solve before this one, which failed in the preconditioner

    ARRAY(Mat3) inverses;
    Cg cg; // of PCG, and between its solves of the validation
    CgVectors product;
    BlockRows rows;
    bool out_of_memory; // in a call that could not say so
} LinearSystem;

// Sets system->view for looking at the matrix, on behalf of this part.
void linear_show(LinearSystem *system, LinearProblem problem, Instance *reader);
// Updates the preconditioner, which may be NULL, and calls the solver. The outcome and the
// iterations are then in system->view.
ppn_status linear_solve(Vec3 *step, LinearSystem *system, LinearProblem problem, Instance *solver,
                        Instance *preconditioner);
void linear_system_free(LinearSystem *system);

// Built-in parts work on the matrix where it is, and so spare the copy of `load_rows`.
static inline LinearSystem *linear_system_of(ppn_linear_system *view) {
    return (LinearSystem *)view;
}

#endif
