// From the integrator's formula to where inertia pulls each node, and from the minimum back to the
// velocities.
//
// A rigid body turns as it would without torque (free_spin.h), and the formula takes only what the
// torque adds, in the body's own frame.
#ifndef PPN_STEPPER_KINEMATICS_H
#define PPN_STEPPER_KINEMATICS_H

#include "solvers/sim/sim.h"

// Sets the scheme, the bases, the coasting and the guess of sim->substep, whose times are set.
void kinematics_predict(ppn_sim *sim);
// Sets sim->next_rates from sim->next.
void kinematics_update(ppn_sim *sim);
// Makes both the state.
void kinematics_accept(ppn_sim *sim);

// The acceleration of a body's nodes that a substep without memory follows exactly: gravity, if
// nothing else acts on the body. So a fall has no error, even at the start.
Vec3 kinematics_known_acceleration(const ppn_sim *sim, const Body *body);

#endif
