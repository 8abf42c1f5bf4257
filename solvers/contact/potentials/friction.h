// Friction, with the collisions, tangent planes and normal forces f of an earlier state. For a
// slip u in that plane: μ f u² / (2s) below the stick–slip distance s, and μ f (u − s/2) above.
#ifndef PPN_POTENTIALS_FRICTION_H
#define PPN_POTENTIALS_FRICTION_H

#include "solvers/contact/narrow_phase/collision.h"

double friction_limit(const CollisionContext *context, const Collision *collision); // μ f

// Its records are Collisions, and its context a CollisionContext.
DECLARE_KERNEL(const Kernel, friction_kernel);

#endif
