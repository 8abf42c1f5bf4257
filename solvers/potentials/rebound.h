// Inelastic impacts. The barrier is a spring, so it would throw back whatever hits it. That is
// right for a solid, which is elastic itself. A rigid body or a cloth has nothing to rebound with.
//
// So where a substep ends with the barrier between two bodies doing work, as much of their
// contact's impulse is taken back as stops that; from a solid, only a little. One measure for the
// whole contact leaves rolling and pivoting alone, whose barrier does no work. Momentum is kept.
#ifndef PPN_POTENTIALS_REBOUND_H
#define PPN_POTENTIALS_REBOUND_H

#include "solvers/sim/sim.h"

// The forces of one contact between two bodies on one node.
typedef struct Push {
    int32_t bodies[2], node;
    int32_t order; // of finding, which decides that of the sum
    Vec3 normal;   // the barrier's
    Vec3 response; // the node's acceleration by that and friction
    double taken;  // on a contact's first push: for so long its forces are taken back
} Push;

// A zeroed one is ready.
typedef struct Rebound {
    ARRAY(Push) pushes;
} Rebound;

// Changes the rates of the substep that was just accepted.
ppn_status rebound_stop(Rebound *rebound, ppn_sim *sim);
void rebound_free(Rebound *rebound);

#endif
