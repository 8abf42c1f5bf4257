// Going back to the start of a time step whose later substeps failed.
#ifndef PPN_STEPPER_SNAPSHOT_H
#define PPN_STEPPER_SNAPSHOT_H

#include "solvers/sim/sim.h"

ppn_status snapshot_mark(ppn_sim *sim);
void snapshot_roll_back(ppn_sim *sim);

#endif
