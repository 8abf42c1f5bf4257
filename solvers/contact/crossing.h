// Whether an edge meets a triangle, decided exactly, coplanar cases included.
#ifndef PPN_CONTACT_CROSSING_H
#define PPN_CONTACT_CROSSING_H

#include <stdbool.h>

#include "solvers/base/vec3.h"

// The exact sign of (b − a) × (c − a) · (d − a).
int orientation(Vec3 a, Vec3 b, Vec3 c, Vec3 d);

// Touching counts.
bool edge_crosses_triangle(const Vec3 edge[2], const Vec3 triangle[3]);

#endif
