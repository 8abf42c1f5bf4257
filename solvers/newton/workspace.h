// All that the Newton loop keeps between iterations and time steps.
#ifndef PPN_NEWTON_WORKSPACE_H
#define PPN_NEWTON_WORKSPACE_H

#include "solvers/base/error.h"
#include "solvers/linear/two_level.h"
#include "solvers/newton/options.h"
#include "solvers/newton/system.h"

typedef struct Validation {
    TwoLevel levels;         // unless the run has its own
    ARRAY(Mat3) compliances; // bound H⁻¹ from above
    NodeArray probe;         // a random right-hand side
} Validation;

// Stays where it was initialised.
typedef struct Newton {
    ppn_iteration iteration;    // first, so that a strategy's pointer leads back here
    ppn_solver_options options; // with a thread count and a SIMD path
    bool predict;
    bool cancelled; // the observer asked to stop in the iteration that ended the minimisation
    Instance parts[PART_KINDS];
    Instance validator; // not started if it is the run's own linear solver
    ppn_error cause;    // of a failure in a part

    System system;
    LinearSystem linear;
    Validation validation;
    Stopwatch watch;

    NodeArray step;
    NodeArray trial;

    ARRAY(double) residuals, scores;
    bool residuals_known;
    uint64_t random;
} Newton;

// With a thread count and a SIMD path.
ppn_solver_options options_for_machine(ppn_solver_options options);

// Call newton_free even if this fails. A zeroed one may be freed too.
ppn_status newton_init(Newton *newton, const Problem *problem, const Solver *solver);
void newton_free(Newton *newton);

// The built-in Cholesky solver, of which every run has one.
static inline Instance *newton_validator(Newton *newton) {
    return newton->validator.state ? &newton->validator : &newton->parts[PART_LINEAR_SOLVER];
}

static inline LinearProblem newton_linear_problem(const Newton *newton) {
    const System *const system = &newton->system;
    return (LinearProblem){&system->matrix,
                           system->gradient.items,
                           system->x,
                           system->problem->finish.tolerance,
                           newton->iteration.failed_solves,
                           system->problem->stiff};
}

static inline ppn_status solver_out_of_memory(ppn_error *error) {
    return FAIL(error, PPN_OUT_OF_MEMORY, "the solver ran out of memory");
}

// Gives a status of the loop its message. The layers below it write none, and parts write `cause`.
ppn_status newton_explain(ppn_status status, const Newton *newton, ppn_error *error);

#endif
