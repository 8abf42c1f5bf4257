// The springs that hold pins and obstacles to their scripts, in the time step after the last
// finished one.
#ifndef PPN_SIM_HOLDS_H
#define PPN_SIM_HOLDS_H

#include "solvers/sim/sim.h"

Hold hold_make(double stiffness, ppn_motion motion);
// If a hold still misses at this stiffness, something that cannot give way is blocking it.
double holds_max_stiffness(const ppn_sim *sim);

ppn_status holds_set_terms(ppn_sim *sim);
// The mean target of a body's pins, once the terms are set. False if none holds it.
bool holds_pivot(Vec3 *pivot, const ppn_sim *sim, const Body *body);

// Judges the minimised state. True if it has stiffened a hold, so that the step must be solved
// again. Else it notes the worst miss.
bool holds_review(ppn_sim *sim);

#endif
