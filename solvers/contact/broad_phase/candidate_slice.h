// The candidates that one part of a search finds, in the order of the patches that gave them.
#ifndef PPN_BROAD_PHASE_CANDIDATE_SLICE_H
#define PPN_BROAD_PHASE_CANDIDATE_SLICE_H

#include "solvers/base/array.h"
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/intersection.h"

// Two patches that gave candidates, and where those end in the lists.
typedef struct Meeting {
    int32_t patches[2];
    int32_t pairs_end, intersections_end;
} Meeting;

typedef struct CandidateSlice {
    _Alignas(64) ARRAY(Pair) pairs;
    ARRAY(EdgeAndTriangle) intersections;
    ARRAY(Meeting) meetings;
} CandidateSlice;

void slice_free(CandidateSlice *slice);
// Empties `source` into `out`. Both keep their own memory.
ppn_status slice_move(CandidateSlice *out, CandidateSlice *source);
// Ascribes the candidates since the last meeting to these patches, if there are any.
ppn_status slice_end_meeting(CandidateSlice *slice, int32_t first, int32_t second);
// Appends one of the source's meetings, with its candidates.
ppn_status slice_copy_meeting(CandidateSlice *out, const CandidateSlice *source, size_t index);

#endif
