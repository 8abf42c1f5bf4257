// Every edge against every triangle, by a formula of its own: a check on the library's collisions.
#ifndef PPN_TESTS_COMMON_CROSSINGS_H
#define PPN_TESTS_COMMON_CROSSINGS_H

#include "scenes/mesh/mesh.h"

typedef struct Surface {
    Vec3 *positions;
    Triangles triangles;
} Surface;

// Whether an edge of `a` passes through the inside of a triangle of `b`. They may be one surface.
bool surfaces_cross(const Surface *a, const Surface *b);

#endif
