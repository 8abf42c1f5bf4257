// An experiment with the runs of each of its points.
#ifndef PPN_DEFINITION_PLANNED_H
#define PPN_DEFINITION_PLANNED_H

#include "harness/run/request.h"
#include "harness/study/definition/experiment.h"

typedef struct PlannedPoint {
    const RunRequest *request; // never NULL
    const RunRequest *chosen;  // in `Plan.chosen`; NULL if --only leaves it out
} PlannedPoint;

// The whole grid, with one seed.
typedef struct PlannedSeed {
    const Experiment *experiment;
    size_t number; // from 0; it is added to each point's own seed
    ARRAY(PlannedPoint) points;
} PlannedSeed;

typedef struct PlannedExperiment {
    Experiment *experiment;
    ARRAY(PlannedSeed) seeds; // at least one
} PlannedExperiment;

#endif
