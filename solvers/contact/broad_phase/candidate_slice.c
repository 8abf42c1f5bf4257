#include "solvers/contact/broad_phase/candidate_slice.h"

#include <string.h>

#include "solvers/base/error.h"

// Appends items [begin, end) of one ARRAY to another, in a function that returns a status.
#define TRY_APPEND(out, source, begin, end)                                                        \
    do {                                                                                           \
        const size_t kept = (out)->count, added = (size_t)((end) - (begin));                       \
        if (added == 0) break;                                                                     \
        TRY(ARRAY_RESIZE(out, kept + added));                                                      \
        memcpy((out)->items + kept, (source)->items + (begin), sizeof *(out)->items * added);      \
    } while (0)

void slice_free(CandidateSlice *slice) {
    free(slice->pairs.items);
    free(slice->intersections.items);
    free(slice->meetings.items);
}

static void clear(CandidateSlice *slice) {
    slice->pairs.count = slice->intersections.count = slice->meetings.count = 0;
}

static Meeting meeting_before(const CandidateSlice *slice, size_t index) {
    return index > 0 ? slice->meetings.items[index - 1] : (Meeting){0};
}

ppn_status slice_move(CandidateSlice *out, CandidateSlice *source) {
    clear(out);
    TRY_APPEND(&out->pairs, &source->pairs, 0, source->pairs.count);
    TRY_APPEND(&out->intersections, &source->intersections, 0, source->intersections.count);
    TRY_APPEND(&out->meetings, &source->meetings, 0, source->meetings.count);
    clear(source);
    return PPN_OK;
}

ppn_status slice_end_meeting(CandidateSlice *slice, int32_t first, int32_t second) {
    const Meeting last = meeting_before(slice, slice->meetings.count);
    const Meeting meeting = {
        {first, second}, (int32_t)slice->pairs.count, (int32_t)slice->intersections.count};
    if (meeting.pairs_end == last.pairs_end && meeting.intersections_end == last.intersections_end)
        return PPN_OK;
    return ARRAY_PUSH(&slice->meetings, meeting);
}

ppn_status slice_copy_meeting(CandidateSlice *out, const CandidateSlice *source, size_t index) {
    const Meeting last = meeting_before(source, index), meeting = source->meetings.items[index];
    TRY_APPEND(&out->pairs, &source->pairs, last.pairs_end, meeting.pairs_end);
    TRY_APPEND(&out->intersections, &source->intersections, last.intersections_end,
               meeting.intersections_end);
    return slice_end_meeting(out, meeting.patches[0], meeting.patches[1]);
}
