// The one Newton loop that every strategy runs in.
#ifndef PPN_NEWTON_NEWTON_H
#define PPN_NEWTON_NEWTON_H

#include "solvers/linalg/cholesky.h"
#include "solvers/linalg/pcg.h"
#include "solvers/newton/update.h"

// Stays where it was initialised.
typedef struct Newton {
    ppn_iteration iteration; // first, so that a strategy's pointer leads back here
    ppn_solver_options options;
    System system;
    Pcg pcg;
    Cholesky cholesky;
    Stopwatch watch;

    NodeArray step;
    NodeArray trial;
    bool step_is_failed_direction;

    void *strategy_state;
    ARRAY(double) residuals, scores;
    bool residuals_known;
    uint64_t random;
} Newton;

// Call newton_free even if this fails.
ppn_status newton_init(Newton *newton, const Problem *problem, const ppn_solver_options *options);
void newton_free(Newton *newton);

// Minimises from x, for which the problem's terms must be set. Adds to the counts in `result`,
// which `newton->watch` must be charging.
ppn_status newton_minimize(ppn_result *result, Vec3 *x, Newton *newton,
                           const ppn_observer *observer);

// Gives a status from the layers below, which write no messages, its message.
ppn_status explain_status(ppn_status status, ppn_error *error);

#endif
