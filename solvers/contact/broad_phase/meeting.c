#include "solvers/contact/broad_phase/meeting.h"

#include "solvers/base/error.h"

void slice_free(CandidateSlice *slice) {
    free(slice->meetings.items);
    free(slice->watched.items);
    free(slice->pairs.items);
    free(slice->intersections.items);
}

// Sizes a shelf, which moves to the end of its array if it has to grow. Returns the array's size.
static size_t resize(Shelf *shelf, int32_t count, size_t used) {
    if (shelf->begin + count > shelf->limit) {
        *shelf = (Shelf){.begin = (int32_t)used, .limit = (int32_t)used + count + count / 4};
        used = (size_t)shelf->limit;
    }
    shelf->end = shelf->begin + count;
    return used;
}

// Measures the pairs, and drops those that are out of reach. Returns the least distance.
static float prune(Comparer *found) {
    PICK_KERNEL(found->simd, measure_distances)
    (found->pairs, (size_t)found->pair_count, found->motion.starts);
    int32_t kept = 0;
    float least = INFINITY;
    for (int32_t i = 0; i < found->pair_count; i++) {
        const Pair pair = found->pairs[kept] = found->pairs[i];
        kept += pair.distance <= found->reach;
        least = pair.distance < least ? pair.distance : least;
    }
    found->pair_count = kept;
    return least;
}

ppn_status meeting_compare(Meeting *meeting, CandidateSlice *slice, const Comparers *comparers) {
    Comparer *const found = compare_patches(comparers, meeting->patches[0], meeting->patches[1], 0);
    Meeting next = *meeting;
    next.travel = 0;
    next.least_distance = prune(found);
    next.least_separation = found->intersection_count > 0 ? 0 : INFINITY;
    TRY(ARRAY_RESIZE(&slice->pairs, resize(&next.pairs, found->pair_count, slice->pairs.count)));
    TRY(ARRAY_RESIZE(&slice->intersections, resize(&next.intersections, found->intersection_count,
                                                   slice->intersections.count)));
    memcpy(slice->pairs.items + next.pairs.begin, found->pairs,
           sizeof(Pair) * (size_t)found->pair_count);
    memcpy(slice->intersections.items + next.intersections.begin, found->intersections,
           sizeof(EdgeAndTriangle) * (size_t)found->intersection_count);
    *meeting = next;
    return PPN_OK;
}
