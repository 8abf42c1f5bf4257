// Friction, with the touches, tangent planes and normal forces f of the time step's start. For a
// slip u in that plane: μ f u² / (2s) below the stick–slip distance s, and μ f (u − s/2) above.
#ifndef PPN_CONTACT_FRICTION_H
#define PPN_CONTACT_FRICTION_H

#include "solvers/contact/touch.h"

#define STICK_SLIP_SPEED 0.01 // m/s; s is this times dt

// Its records are Touches, and its context a TouchContext.
extern const Kernel friction_kernel;

static inline double touch_friction(const Surface *surface, const int32_t *vertices, int split) {
    return surface_friction(surface, surface->vertices.items[vertices[0]].body,
                            surface->vertices.items[vertices[split]].body);
}

#endif
