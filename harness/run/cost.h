// How long a run will take.
#ifndef PPN_RUN_COST_H
#define PPN_RUN_COST_H

#include "harness/run/request.h"

// A guess at the run's time, in no unit.
double run_cost(const RunRequest *request);

#endif
