// The broad phase: every pair that can come within the contact distance, or cross, while no vertex
// is further than a margin from where it was at the search. So the lists outlast many iterations.
#ifndef PPN_CONTACT_CANDIDATES_H
#define PPN_CONTACT_CANDIDATES_H

#include "solvers/contact/distance.h"
#include "solvers/contact/surface.h"

typedef struct Pair {
    int32_t vertices[4];
    PairKind kind;
    float distance; // at the search, rounded down
} Pair;

typedef struct EdgeAndTriangle {
    int32_t vertices[5];
} EdgeAndTriangle;

typedef struct CandidateSlice {
    _Alignas(64) ARRAY(Pair) pairs;
    ARRAY(EdgeAndTriangle) crossings;
} CandidateSlice;

// Planes around a triangle: one along each side, one above, one below. A point p is beyond plane i,
// and so out of the triangle's reach, if x[i] p.x + y[i] p.y + z[i] p.z > limit[i].
typedef struct Fence {
    double x[4], y[4], z[4], limit[4];
    double lower_limit; // below which plane 3 faces the other way
} Fence;

// The boxes of a patch's triangles, an axis at a time.
typedef struct PatchBoxes {
    float low[3][PATCH_TRIANGLES], high[3][PATCH_TRIANGLES];
} PatchBoxes;

typedef struct Candidates {
    double contact_distance;
    double margin;
    int threads;
    int64_t searches;
    ARRAY(Vec3) anchors;  // the positions at the last search
    ARRAY(double) drifts; // each vertex's distance from its anchor
    ARRAY(CandidateSlice) slices;

    Tree tree;
    ARRAY(PatchBoxes) boxes;
    ARRAY(Fence) fences;
} Candidates;

ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads);
void candidates_free(Candidates *candidates);

// Measures the drifts. False if the lists do not cover these positions.
bool candidates_cover(Candidates *candidates, const Vec3 *positions);
ppn_status candidates_search(Candidates *candidates, const Surface *surface, const Vec3 *positions);

#endif
