// Finding bodies that start out inside one another, which no crossing would reveal.
#ifndef PPN_CONTACT_OVERLAP_H
#define PPN_CONTACT_OVERLAP_H

#include "solvers/contact/surface.h"

// Sets `bodies` to two such bodies, if there are any. Their surfaces must not cross.
ppn_status overlap_find_enclosed(int32_t bodies[2], const Surface *surface, const Vec3 *positions);

#endif
