// Whether an edge meets a triangle, decided exactly, coplanar cases included.
#ifndef PPN_GEOMETRY_INTERSECTION_H
#define PPN_GEOMETRY_INTERSECTION_H

#include <stdbool.h>

#include "solvers/base/vec3.h"
#include "solvers/simd/simd.h"

#define ROUND_OFF 1e-14 // bounds the relative error of the few operations that it is used for

typedef struct EdgeAndTriangle {
    int32_t vertices[5];
    float separation; // at most their distance where it was measured, plus the travel until then
} EdgeAndTriangle;

// The exact sign of (b − a) × (c − a) · (d − a).
int orientation(Vec3 a, Vec3 b, Vec3 c, Vec3 d);

// Touching counts.
bool edge_intersects_triangle(const Vec3 edge[2], const Vec3 triangle[3]);

// The first of `count` pairs that crosses, or NULL. On the way it measures those again whose
// separation the travel has used up.
typedef EdgeAndTriangle *IntersectionKernel(EdgeAndTriangle *pairs, size_t count,
                                            const Vec3 *positions, double travel);

DECLARE_KERNEL(IntersectionKernel, first_intersection);

#endif
