// Finding the measured run that is most like a request.
#ifndef PPN_RUN_COST_MATCH_H
#define PPN_RUN_COST_MATCH_H

#include "harness/run/cost_table.h"
#include "harness/run/resolved.h"

typedef struct CostMatch {
    const MeasuredRun *run; // of the same built-in scene; NULL if there is none
    const double *profile;  // of the most similar run that has one, or NULL
    bool close; // the same settings and kind of solver, within about twice the size and duration
} CostMatch;

SolverKind solver_kind(const SolverSpec *solver);
CostMatch cost_match(const RunRequest *request, SolverKind solver);

#endif
