// All that a minimisation keeps between iterations and time steps.
#ifndef PPN_MINIMIZER_MINIMIZER_H
#define PPN_MINIMIZER_MINIMIZER_H

#include "solvers/base/error.h"
#include "solvers/linear/two_level.h"
#include "solvers/minimizer/trouble.h"
#include "solvers/system/colouring.h"
#include "solvers/system/excerpt.h"
#include "solvers/system/nodal.h"

typedef enum Local { LOCAL_NEVER, LOCAL_ALWAYS, LOCAL_AUTO } Local; // see local.h

// What the options choose.
typedef struct Solver {
    ppn_solver_options options;
    Instance parts[PART_KINDS]; // not started; one that the method does not use has no table
    bool predict;
    Local local;
} Solver;

typedef struct Validation {
    TwoLevel levels;         // unless the run has its own
    ARRAY(Mat3) compliances; // bound H⁻¹ from above
    NodeArray probe;         // a random right-hand side
} Validation;

// The matrix that a method has asked for. It is apart from the validation's, which would otherwise
// hand the method a fresh Hessian.
typedef struct KeptMatrix {
    System system; // has no problem until the first assembly
    LinearSystem linear;
    double threshold;
    bool solved; // the last solve succeeded, and it has not changed since
} KeptMatrix;

// A search along `step`. See line_search.h.
typedef struct Line {
    ppn_line view; // first, so that a line search's pointer leads back here
    struct Minimizer *minimizer;
    const Vec3 *x;
    double max_length;
    double length, energy; // of the trial; the length is 0 without a valid one
    bool by_slopes;        // round-off hid that energy
    int trials;
    int refusals;      // of lengths up to 1, since the trials last grew longer
    bool shortened;    // the step filter has cut a length
    bool blocked;      // it has given up
    ppn_status status; // of the step filter
} Line;

// What has been paid for at the present x.
typedef struct Known {
    bool energy, gradient, diagonal, matrix, collisions, expansions;
} Known;

// A method's view, and what lies behind it. See objective.h.
typedef struct Objective {
    ppn_objective view; // first, so that a method's pointer leads back here
    Known known;
    double energy;
    ppn_iteration_record *record;
    ppn_status status; // of a call that could not say so
    bool has_no_step;  // Newton's strategy has nothing left to try
    bool displaced;    // the changing terms are set for a trial, and not for x
    Line line;

    KeptMatrix kept;
    Nodal nodal;
    bool linked;    // its fixed layer is of this minimisation
    double corners; // elements that it has evaluated in this iteration
    Colouring colouring;
    NodeArray point;
} Objective;

// Stays where it was initialised.
typedef struct Minimizer {
    Objective objective;        // first, for the same reason
    ppn_solver_options options; // with a thread count and a SIMD path
    Solver solver;
    bool cancelled; // the observer asked to stop in the iteration that ended the minimisation
    Instance parts[PART_KINDS];
    Instance validator; // not started if it is the linear solver of Newton's method
    ppn_error cause;    // of a failure in a part

    System system;
    LinearSystem linear;
    Validation validation;
    Trouble trouble; // these three are for local.h
    Excerpt excerpt;
    bool has_gradient; // the system has that of x, ahead of the next iteration
    Stopwatch watch;

    NodeArray step;
    NodeArray trial;
    NodeArray start, spare; // of any other method than Newton's: its first x, and its step

    ARRAY(double) residuals, scores; // by element
    uint64_t random;
} Minimizer;

// With a thread count and a SIMD path.
ppn_solver_options options_for_machine(ppn_solver_options options);

// Call minimizer_free even if this fails. A zeroed one may be freed too.
ppn_status minimizer_init(Minimizer *minimizer, const Problem *problem, const Solver *solver);
void minimizer_free(Minimizer *minimizer);

// Only Newton's method has a strategy.
static inline bool minimizer_is_newton(const Minimizer *minimizer) {
    return minimizer->parts[PART_STRATEGY].part.table != NULL;
}

static inline Minimizer *minimizer_of(ppn_objective *view) {
    return (Minimizer *)view;
}

// NULL if the linear solver takes none.
static inline Instance *minimizer_preconditioner(Minimizer *minimizer) {
    Instance *const part = &minimizer->parts[PART_PRECONDITIONER];
    return part->state ? part : NULL;
}

// The built-in Cholesky solver, of which every run has one.
static inline Instance *minimizer_validator(Minimizer *minimizer) {
    return minimizer->validator.state ? &minimizer->validator
                                      : &minimizer->parts[PART_LINEAR_SOLVER];
}

static inline LinearProblem system_linear_problem(const System *system) {
    return (LinearProblem){.matrix = &system->matrix,
                           .gradient = system->gradient.items,
                           .x = system->x,
                           .step_tolerance = system->problem->finish.tolerance,
                           .stiff = system->problem->stiff};
}

static inline ppn_status solver_out_of_memory(ppn_error *error) {
    return FAIL(error, PPN_OUT_OF_MEMORY, "the solver ran out of memory");
}

// Gives a status of the loop its message. The layers below it write none, and parts write `cause`.
ppn_status minimizer_explain(ppn_status status, const Minimizer *minimizer, ppn_error *error);

#endif
