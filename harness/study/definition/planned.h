// An experiment with the run of each of its points.
#ifndef PPN_DEFINITION_PLANNED_H
#define PPN_DEFINITION_PLANNED_H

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

#endif
