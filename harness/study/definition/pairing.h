// Turning the whole runs of a grid into a paired run for each physical case.
#ifndef PPN_DEFINITION_PAIRING_H
#define PPN_DEFINITION_PAIRING_H

#include "harness/study/definition/planned.h"

typedef struct Pairing {
    double share;
    const SolverSpec *reference; // NULL: plain ppn if the case has it, or else its first solver
    RunList *chosen, *all;
} Pairing;

// The points arrive with their whole runs in `all`, also as `chosen` where they are to be made. A
// case stays whole if it has one solver, too few steps, or a recording that a replay cannot give.
ppn_status pair_points(PlannedSeed *planned, Pairing pairing, ppn_error *error);

#endif
