// Finding bodies that start out inside one another, which no intersection would reveal.
#ifndef PPN_NARROW_PHASE_ENCLOSURE_H
#define PPN_NARROW_PHASE_ENCLOSURE_H

#include "solvers/contact/geometry/surface.h"

// Sets `bodies` to two such bodies, if there are any. Their surfaces must not cross.
ppn_status find_enclosed_bodies(int32_t bodies[2], const Surface *surface, const Vec3 *positions);

#endif
