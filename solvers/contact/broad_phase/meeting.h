// Two patches that are near each other, and those of their pairs that may collide or cross.
//
// A meeting adds up how far its patches have moved against each other: its travel. The `distance`
// of a pair, and the `separation` of an edge and a triangle, is what was last measured plus the
// travel until then. Less the present travel, that is still a lower bound. So most pairs are hardly
// ever measured again, and the patches are compared again only when the travel passes a margin.
#ifndef PPN_BROAD_PHASE_MEETING_H
#define PPN_BROAD_PHASE_MEETING_H

#include "solvers/contact/broad_phase/comparer.h"

// Part of a slice's array, with room up to `limit`.
typedef struct Shelf {
    int32_t begin, end, limit;
} Shelf;

typedef struct Meeting {
    int32_t patches[2];
    double travel; // since they were compared; ∞ if they never were
    Shelf pairs, intersections;
    float least_distance, least_separation;
} Meeting;

typedef ARRAY(Meeting) MeetingArray;

// The meetings that one part of a search finds, in the tree's order.
typedef struct CandidateSlice {
    _Alignas(64) MeetingArray meetings;
    IndexArray watched; // those of which a patch can move
    ARRAY(Pair) pairs;
    ARRAY(EdgeAndTriangle) intersections;
} CandidateSlice;

static inline Meeting *watched_meeting(const CandidateSlice *slice, size_t i) {
    return &slice->meetings.items[slice->watched.items[i]];
}

// Lists its pairs anew, at the comparers' positions and within their reach.
ppn_status meeting_compare(Meeting *meeting, CandidateSlice *slice, const Comparers *comparers);
void slice_free(CandidateSlice *slice);

#endif
