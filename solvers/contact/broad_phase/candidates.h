// The broad phase: the meetings of all patches that can come within the contact distance while no
// vertex is further than a margin from its anchor.
//
// Often only a few vertices stray. A search then moves only their anchors, and looks only around
// their patches. The meetings are the same as if it had looked everywhere.
#ifndef PPN_BROAD_PHASE_CANDIDATES_H
#define PPN_BROAD_PHASE_CANDIDATES_H

#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/broad_phase/meeting.h"

typedef struct Candidates {
    const Surface *surface;
    double contact_distance;
    double margin;
    double slack; // the travel up to which a meeting lists all within the contact distance
    int threads;
    ppn_simd simd;
    int64_t searches;

    ARRAY(Vec3) anchors;
    ARRAY(Vec3) positions, moves; // where each vertex is, and its last move
    ARRAY(double) drifts;         // its distance from its anchor
    ARRAY(Box) patch_moves;
    IndexArray free_vertices, free_patches; // those that can move
    ARRAY(bool) is_free;                    // of each patch

    ARRAY(CandidateSlice) slices;
    ARRAY(MeetingArray) spares; // for each thread, a slice's meetings as they were before a search
    Comparers comparers;
    Bvh bvh;
    ARRAY(uint32_t) touches; // for each body, the kinds of those that it can touch
    ARRAY(bool) moved;       // whether the search moved an anchor of each patch
} Candidates;

// The surface must stay where it is.
ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads, ppn_simd simd);
void candidates_free(Candidates *candidates);

// From now on only the vertices that follow these nodes move, or all with NULL. The meetings of the
// others are not looked at.
ppn_status candidates_focus(Candidates *candidates, const bool *nodes);
// Follows the vertices. False if the meetings do not cover these positions.
bool candidates_move(Candidates *candidates, const Vec3 *positions);
// Makes them cover the positions last moved to.
ppn_status candidates_search(Candidates *candidates);
// Saves the last search, or makes it again: the order of the meetings is that of many sums.
ppn_status candidates_code(Codec *codec, Candidates *candidates);

// Within which a comparison lists the pairs. The rest is room for round-off.
static inline double candidates_reach(const Candidates *candidates) {
    return candidates->contact_distance + 1.001 * candidates->slack;
}

// Call before reading a meeting's lists.
static inline ppn_status meeting_refresh(Meeting *meeting, CandidateSlice *slice,
                                         const Candidates *candidates) {
    return meeting->travel <= candidates->slack
               ? PPN_OK
               : meeting_compare(meeting, slice, &candidates->comparers);
}

#endif
