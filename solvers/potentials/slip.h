// What friction needs for a substep: where its slips start, and the state that its normal forces
// come from. The paper takes the substep's start for both.
//
// The accurate model measures a slip with the integrator's own formula for a velocity. It takes the
// forces anew from the minimum, and minimises again, until that no longer moves it.
#ifndef PPN_POTENTIALS_SLIP_H
#define PPN_POTENTIALS_SLIP_H

#include "solvers/sim/sim.h"

// A slip at the last iterate, and friction's force as Newton's step predicted it, over its limit.
typedef struct Dual {
    Vec3 slip, force;
} Dual;

// Stays where it was initialised.
typedef struct Slip {
    ppn_sim *sim;
    NodeArray origins; // see CollisionContext
    NodeArray lagged;  // the surface in the state that the forces are from
    ARRAY(Dual) duals; // of friction's collisions
    int renewals;      // in this attempt
} Slip;

ppn_status slip_init(Slip *slip, ppn_sim *sim);
void slip_free(Slip *slip);

// Call with contact placed at the substep's start.
ppn_status slip_begin(Slip *slip);

// Adds to each body's creep, after a substep.
void slip_note_creep(const Slip *slip);

#endif
