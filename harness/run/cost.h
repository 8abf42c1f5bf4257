// How long a run will take: as long as the most similar measured one (cost_table.h), scaled by
// size, steps and solver. Times are in seconds at the reference pace (pace.h), with validation.
#ifndef PPN_RUN_COST_H
#define PPN_RUN_COST_H

#include "harness/run/request.h"

typedef struct RunEstimate {
    double seconds;      // on one thread; above 0
    double serial_share; // of those: what more threads do not shorten
    bool rough;          // no run like this one was measured, so it may be off severalfold
} RunEstimate;

RunEstimate run_estimate(const RunRequest *request);
double run_cost(const RunRequest *request); // its seconds
// The share of those that the whole run of its own solver takes: 1, unless it is paired.
double run_reference_share(const RunRequest *request);
double run_wall_seconds(RunEstimate estimate, int32_t threads);

// The share of the run's time that its first `steps` take. Cheap while the request stays the same.
double run_fraction_done(const RunRequest *request, int64_t steps);

#endif
