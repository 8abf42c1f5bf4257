// From experiments to the runs that they need.
#ifndef PPN_DEFINITION_PLAN_H
#define PPN_DEFINITION_PLAN_H

#include "harness/run/request.h"
#include "harness/study/definition/experiment.h"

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

#endif
