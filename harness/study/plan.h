// From experiments to the runs that they need, and from finished runs to their tables.
#ifndef PPN_STUDY_PLAN_H
#define PPN_STUDY_PLAN_H

#include "harness/store/store.h"
#include "harness/study/result.h"

typedef struct PlannedPoint {
    const RunRequest *request; // never NULL
    const RunRequest *chosen;  // in `Plan.chosen`; NULL if --only leaves it out
} PlannedPoint;

typedef struct PlannedExperiment {
    Experiment *experiment;
    ARRAY(PlannedPoint) points;
} PlannedExperiment;

// A zeroed one is empty.
typedef struct Plan {
    ARRAY(PlannedExperiment) experiments;
    RunList chosen;
    RunList all; // filled only with --only, to tell what each point resolves to
} Plan;

// Opens the experiments, or every built-in one, with those that their summaries draw on, and checks
// each run. `only` holds "KEY=VALUE": a point must match one of the values given for each key.
// Free the plan whatever the status.
ppn_status plan_make(Plan *plan, Names experiments, Names only, Scale scale, ppn_error *error);
void plan_free(Plan *plan);

// Evaluates every measure on a table without results, so that a fault shows before the runs.
ppn_status plan_check_measures(const Plan *plan, const char *folder, ppn_error *error);

// Writes each experiment's table of runs. It keeps the points that --only left out if the store,
// or the table that was there, has a result of this build for them.
ppn_status plan_write_tables(bool *any_failed, const Plan *plan, const Store *store,
                             const char *folder, ppn_error *error);

#endif
