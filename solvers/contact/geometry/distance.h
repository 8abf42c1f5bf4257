// The closest points of a point and a triangle, and of two edges.
#ifndef PPN_GEOMETRY_DISTANCE_H
#define PPN_GEOMETRY_DISTANCE_H

#include "solvers/base/vec3.h"
#include "solvers/simd/simd.h"

// Also how many of a pair's four points are on its first side.
typedef enum PairKind { POINT_TRIANGLE = 1, EDGE_EDGE = 2 } PairKind;

typedef struct Pair {
    int32_t vertices[4];
    uint8_t kind;   // a PairKind
    uint8_t own;    // of a triangle: its own_corners, and above them its own_sides
    float distance; // at most their distance where it was measured, plus the travel until then
} Pair;

static inline float rounded_down(double length) {
    return (float)(0.9999 * length);
}

// gap = Σ weights[i] · points[i] runs from the second side to the first. A point that is not part
// of the closest features has a weight of exactly 0.
typedef struct Closest {
    double weights[4];
    Vec3 gap;
} Closest;

Closest closest_point_side(const Vec3 points[4], int from, int to); // of a triangle, from 1 to 3
Closest closest_point_triangle(const Vec3 points[4]);
Closest closest_edge_edge(const Vec3 points[4]);

static inline Closest closest_points(PairKind kind, const Vec3 points[4]) {
    return kind == POINT_TRIANGLE ? closest_point_triangle(points) : closest_edge_edge(points);
}

typedef void DistanceKernel(Pair *pairs, size_t count, const Vec3 *positions);

// Drops the pairs whose gap keeps over `share` of its length, in its own direction, all along a
// straight motion, even if that takes `wobble` more. Returns how many are left.
typedef size_t ClosingKernel(Pair *pairs, size_t count, const Vec3 *starts, const Vec3 *ends,
                             double share, double wobble);

DECLARE_KERNEL(DistanceKernel, measure_distances);
DECLARE_KERNEL(ClosingKernel, keep_closing);

// For an edge that does not cross the triangle.
double edge_triangle_distance(const Vec3 edge[2], const Vec3 triangle[3]);

#endif
