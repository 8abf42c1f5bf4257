// Ruling out pairs of triangles, a patch at a time, in single precision.
//
// A triangle's bounding prism is five planes at a distance `reach` from it: one along each side,
// one above and one below. A corner or a side of another triangle that is wholly beyond one of them
// is out of reach. In a straight motion the planes keep their normals and follow the triangle, so
// what is beyond one of them at both ends is so throughout.
#ifndef PPN_BROAD_PHASE_PRISM_H
#define PPN_BROAD_PHASE_PRISM_H

#include "solvers/contact/geometry/surface.h"
#include "solvers/simd/simd.h"

typedef float PatchFloats[PATCH_TRIANGLES];
typedef int32_t PatchInts[PATCH_TRIANGLES];

// The last index is the triangle. Spare places have an empty box.
typedef struct PatchPose {
    _Alignas(32) PatchFloats low[3];
    PatchFloats high[3];
    PatchFloats corners[3][3];
    PatchFloats limits[4];       // p is beyond a plane if normal · p > limit
    PatchFloats lower_limits[4]; // below these, p is out of reach of that side, or beyond the fifth
} PatchPose;

typedef struct PatchPrisms {
    _Alignas(32) PatchFloats normals[4][3]; // three sides, then the face
    PatchInts vertices[3];
    PatchInts own;      // Triangle.own_corners, then own_sides
    PatchPose poses[2]; // the second is for the end of a motion
} PatchPrisms;

// What is left to look at between two triangles, as the first bit of each group.
enum {
    NEAR_CORNERS = 0, // bit 3 t + k: corner k of triangle t (0 or 1), against the other's face
    NEAR_SIDES = 6,   // bit 3 t + k: its side k, likewise
    NEAR_EDGES = 12,  // bit 3 i + j: side i of the first against side j of the second
};

typedef struct Near {
    uint8_t places[2]; // of the triangles in their patches
    uint32_t parts;
} Near;

typedef struct PrismKernels {
    // `ends` is NULL if there is no motion.
    void (*build)(PatchPrisms *patch, const Triangle *triangles, int count, const Vec3 *starts,
                  const Vec3 *ends, double reach);
    // Lists the pairs with parts in reach that share no vertex. `a` may be `b`. Returns how many.
    int (*compare)(Near *found, const PatchPrisms *a, const PatchPrisms *b);
    // Likewise along a motion, at whose end the reach is `wobble` longer.
    int (*compare_moving)(Near *found, const PatchPrisms *a, const PatchPrisms *b, float wobble);
} PrismKernels;

DECLARE_KERNEL(const PrismKernels, prism_kernels);

#endif
