// The error that the integrator has made in a substep, from how the accelerations changed.
//
// Backward Euler is off by h² a / 2, and BDF2 by h³ ȧ / 3. Each body's error is split into that of
// its centre of mass and the rest, as a root mean square over its mass. Either may be a small share
// of how far that part moved, or else too small to see.
#ifndef PPN_STEPPER_ESTIMATE_H
#define PPN_STEPPER_ESTIMATE_H

#include "solvers/sim/sim.h"

// Call both with the substep solved, and not yet accepted.

// The factor by which the substep could be longer; below 1 if it is too long.
double estimate_room(const ppn_sim *sim);
// For a substep that is kept whatever its error: adds to each body's Loss.
void estimate_note_losses(ppn_sim *sim);

#endif
