// Estimating how far the stopping rule has put each body off.
//
// Each time step drops a last Newton step d. A body that is held by a stiffness K stays about d
// from where it should be. A free one also loses the velocity d / dt, and those losses add up. To
// first order the error e of both follows
//     e' = ρ (e + Δe) + d,   ρ = (m / dt²) / (m / dt² + K),
// which is tracked here for each body's shift and rotation. ρ follows from d and the residual
// force.
#ifndef PPN_DIAGNOSTICS_DRIFT_H
#define PPN_DIAGNOSTICS_DRIFT_H

#include "solvers/sim/sim.h"

// Call with the minimised state, before it is accepted.
void drift_update(ppn_sim *sim);

#endif
