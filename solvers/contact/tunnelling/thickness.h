// How thick a body is at rest, patch by patch.
#ifndef PPN_TUNNELLING_THICKNESS_H
#define PPN_TUNNELLING_THICKNESS_H

#include "solvers/contact/geometry/surface.h"

// The least distance from the centre of one of the patch's triangles, along its normal,
// to the body's surface. It is 0 for a cloth, and for any body whose surface is open.
ppn_status measure_thickness(double *thickness, const Surface *surface);

#endif
