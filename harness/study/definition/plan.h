// From experiments to the runs that they need.
#ifndef PPN_DEFINITION_PLAN_H
#define PPN_DEFINITION_PLAN_H

#include "harness/study/definition/planned.h"

// What the command line says of seeds and sampling. A zeroed one leaves it to each experiment.
typedef struct Sampling {
    int32_t seeds;
    double share;
    bool whole;
    const char *reference; // a solver spec
} Sampling;

typedef struct Plan {
    ARRAY(PlannedExperiment) experiments;
    RunList chosen;
    RunList all; // filled only with --only or sampling, to tell what each point resolves to
} Plan;

// Opens the experiments, or every built-in one, with those that their summaries draw on, and checks
// each run. `only` holds "KEY=VALUE": a point must match one of the values given for each key.
// Free the plan whatever the status.
ppn_status plan_make(Plan *plan, Names experiments, Names only, Scale scale, Sampling sampling,
                     ppn_error *error);
void plan_free(Plan *plan);

#endif
