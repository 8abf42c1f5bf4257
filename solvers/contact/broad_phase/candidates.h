// The broad phase: every pair that can come within the contact distance, or cross, while no vertex
// is further than a margin from where it was at the search. So the lists outlast many iterations.
#ifndef PPN_BROAD_PHASE_CANDIDATES_H
#define PPN_BROAD_PHASE_CANDIDATES_H

#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/broad_phase/prism.h"
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/intersection.h"

typedef struct Pair {
    int32_t vertices[4];
    PairKind kind;
    float distance; // at the search, rounded down
} Pair;

typedef struct CandidateSlice {
    _Alignas(64) ARRAY(Pair) pairs;
    ARRAY(EdgeAndTriangle) intersections;
} CandidateSlice;

typedef struct Candidates {
    double contact_distance;
    double margin;
    int threads;
    ppn_simd simd;
    int64_t searches;
    ARRAY(Vec3) anchors;  // the positions at the last search
    ARRAY(double) drifts; // each vertex's distance from its anchor
    ARRAY(CandidateSlice) slices;

    Bvh bvh;
    ARRAY(PatchPrisms) patches;
} Candidates;

ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads, ppn_simd simd);
void candidates_free(Candidates *candidates);

// Measures the drifts. False if the lists do not cover these positions.
bool candidates_cover(Candidates *candidates, const Vec3 *positions);
ppn_status candidates_search(Candidates *candidates, const Surface *surface, const Vec3 *positions);
// Saves the last search, or makes it again: the order of the pairs is that of many sums.
ppn_status candidates_code(Codec *codec, Candidates *candidates, const Surface *surface);

#endif
