// What each model chooses where a world leaves it open.
#ifndef PPN_STEPPER_MODEL_H
#define PPN_STEPPER_MODEL_H

#include "solvers/sim/sim.h"

// All that needs no bodies. Under the accurate model, the members that suit the bodies or the
// substep stay PPN_AUTO.
ppn_world model_choose(const ppn_world *given);

// The contact distance and stiffness, once the bodies have their masses and velocities.
void model_fit_contact(ppn_sim *sim);

// Balances the elastic terms if round-off could turn a body visibly. See energy/balance.h.
void model_balance(ppn_sim *sim);

// The acceleration that round-off can give a body.
double model_noise(const Body *body);

// When the minimisation of sim->substep is done.
void model_set_finish(ppn_sim *sim);

#endif
