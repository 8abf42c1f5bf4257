// One substep, as a minimisation of the sum of all potentials over the positions at its end.
#ifndef PPN_STEPPER_SUBSTEP_H
#define PPN_STEPPER_SUBSTEP_H

#include "solvers/sim/sim.h"

// Makes sim->substep start so far into the time step. With `last` it ends that time step.
void substep_begin(ppn_sim *sim, double elapsed, double length, bool last);
// Finds sim->next and its rates. Any number of substeps can be tried from one state.
ppn_status substep_solve(ppn_result *result, ppn_sim *sim, const ppn_observer *observer,
                         int32_t max_iterations);
// Makes that the state.
ppn_status substep_accept(ppn_result *result, ppn_sim *sim);

#endif
