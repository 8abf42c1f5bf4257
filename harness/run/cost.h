// Roughly how long a run takes on one core: as long as the scene's nearest size in
// results/costs.csv, scaled by size, steps and solver.
#ifndef PPN_RUN_COST_H
#define PPN_RUN_COST_H

#include "harness/io/table.h"
#include "harness/run/request.h"

extern const EmbeddedFolder builtin_costs; // has costs.csv

double run_cost(const RunRequest *request, const Table *costs); // in seconds, above 0

// The share of that which the whole run of its own solver takes: 1, unless it is paired.
double run_reference_share(const RunRequest *request);

#endif
