// What limits a substep before it is solved. Its end says nothing of a turn that was too long to
// follow, of a script's course in between, or of a body that went around another.
#ifndef PPN_STEPPER_FORESIGHT_H
#define PPN_STEPPER_FORESIGHT_H

#include "solvers/sim/sim.h"

// The tightest limit on sim->substep, which must be predicted.
ppn_status foresee(Haste *haste, ppn_sim *sim);

#endif
