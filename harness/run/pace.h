// How fast this machine is, against the one that results/costs.csv is stated for.
#ifndef PPN_RUN_PACE_H
#define PPN_RUN_PACE_H

#include "ppn.h"

// A machine's pace is the CPU time that PN takes on `extrusion`, without its linear solves, for
// each element Hessian. That hardly depends on the mesh, so every folder of results gives its own.
#define REFERENCE_PACE 1e-6

// Gives this machine's pace over the reference pace, from about `seconds` of CPU time.
ppn_status pace_measure(double *slowness, double seconds, ppn_error *error);

#endif
