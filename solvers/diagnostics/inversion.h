// Finding tetrahedra that have turned inside out. The energy allows that, and contact sees only the
// surface, so the inner vertices of a crushed solid can lie anywhere.
#ifndef PPN_DIAGNOSTICS_INVERSION_H
#define PPN_DIAGNOSTICS_INVERSION_H

#include "solvers/sim/sim.h"

// Looks at the state of the last finished substep.
void inversion_update(ppn_sim *sim);

#endif
