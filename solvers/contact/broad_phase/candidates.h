// The broad phase: every pair that can come within the contact distance, or cross, while no vertex
// is further than a margin from its anchor. So the lists outlast many iterations.
//
// Often only a few vertices stray. A search then moves only their anchors, and compares only their
// patches again. The lists are the same as if it had compared all.
#ifndef PPN_BROAD_PHASE_CANDIDATES_H
#define PPN_BROAD_PHASE_CANDIDATES_H

#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/broad_phase/candidate_slice.h"
#include "solvers/contact/broad_phase/prism.h"

typedef struct Candidates {
    double contact_distance;
    double margin;
    int threads;
    ppn_simd simd;
    int64_t searches;
    ARRAY(Vec3) anchors;
    ARRAY(double) drifts; // each vertex's distance from its anchor
    ARRAY(CandidateSlice) slices;
    ARRAY(CandidateSlice) spares; // for each thread, a slice as it was before the search

    Bvh bvh;
    ARRAY(PatchPrisms) patches;
    ARRAY(uint32_t) touches; // for each body, the kinds of those that it can touch
    ARRAY(bool) moved;       // whether the search moved an anchor of each patch
} Candidates;

ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads, ppn_simd simd);
void candidates_free(Candidates *candidates);

// Measures the drifts. False if the lists do not cover these positions.
bool candidates_cover(Candidates *candidates, const Vec3 *positions);
// Makes them cover the positions that candidates_cover has just measured.
ppn_status candidates_search(Candidates *candidates, const Surface *surface, const Vec3 *positions);
// Saves the last search, or makes it again: the order of the pairs is that of many sums.
ppn_status candidates_code(Codec *codec, Candidates *candidates, const Surface *surface);

#endif
