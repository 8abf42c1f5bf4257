// Turning the bodies of a ppn_world into nodes and elements. Errors leave the body's name to the
// caller.
#ifndef PPN_SIM_BODIES_H
#define PPN_SIM_BODIES_H

#include "solvers/sim/sim.h"

// Each fills the body's nodes, which are allotted already.
ppn_status deformable_add(ppn_sim *sim, Body *body, const ppn_body *given, ppn_error *error);
ppn_status rigid_add(ppn_sim *sim, Body *body, const ppn_body *given, ppn_error *error);

#endif
