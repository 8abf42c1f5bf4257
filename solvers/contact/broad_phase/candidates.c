#include "solvers/contact/broad_phase/candidates.h"

#include "solvers/base/error.h"

#define SLACK_OF_EDGE 0.1      // of the mean edge of the moving bodies
#define SLACK_OF_DISTANCE 0.25 // of the contact distance, at least
#define MARGIN_OF_SLACK 2
#define STRAY_OF_MARGIN 0.75 // a search moves the anchors of vertices that have drifted further

// Bodies share this many kinds in the tree, and a patch that has moved has a second one above them.
enum { BODY_KINDS = 32 };

static double mean_moving_edge(const Surface *surface) {
    // The harmonic mean, so that a scripted obstacle's few long edges count for little.
    double inverse_sum = 0, count = 0;
    for (size_t t = 0; t < surface->triangles.count; t++)
        for (int k = 0; k < 3; k++) {
            const int32_t *const corners = surface->triangles.items[t].corners;
            const SurfaceVertex *const from = &surface->vertices.items[corners[k]];
            if (from->mobility == MOBILITY_CONSTANT) continue;
            const SurfaceVertex *const to = &surface->vertices.items[corners[(k + 1) % 3]];
            inverse_sum += 1 / vec3_norm(vec3_sub(to->rest, from->rest));
            count++;
        }
    return count > 0 ? count / inverse_sum : 0;
}

static uint32_t kinds_touched(const Surface *surface, int32_t body) {
    if (surface->bodies.count > BODY_KINDS) return UINT32_MAX;
    uint32_t kinds = 0;
    for (int32_t other = 0; other < (int32_t)surface->bodies.count; other++)
        kinds |= (uint32_t)surface_can_touch(surface, body, other) << other;
    return kinds;
}

ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads, ppn_simd simd) {
    const double slack =
        greater(SLACK_OF_EDGE * mean_moving_edge(surface), SLACK_OF_DISTANCE * contact_distance);
    *candidates = (Candidates){
        .surface = surface,
        .contact_distance = contact_distance,
        .margin = MARGIN_OF_SLACK * slack,
        .slack = slack,
        .threads = threads,
        .simd = simd,
    };
    TRY(ARRAY_RESIZE(&candidates->anchors, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->positions, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->moves, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->drifts, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->patch_moves, surface->patches.count));
    TRY(ARRAY_RESIZE(&candidates->slices, SLICES));
    TRY(ARRAY_RESIZE(&candidates->spares, threads));
    TRY(ARRAY_RESIZE(&candidates->comparers, threads));
    TRY(ARRAY_RESIZE(&candidates->moved, surface->patches.count));
    TRY(ARRAY_RESIZE(&candidates->touches, surface->bodies.count));
    for (int32_t body = 0; body < (int32_t)surface->bodies.count; body++)
        candidates->touches.items[body] = kinds_touched(surface, body);
    TRY(ARRAY_RESIZE(&candidates->bvh.interests, surface->patches.count));
    TRY(ARRAY_RESIZE(&candidates->bvh.boxes, surface->patches.count));
    TRY(ARRAY_RESIZE(&candidates->is_free, surface->patches.count));
    return candidates_focus(candidates, NULL);
}

void candidates_free(Candidates *candidates) {
    for (size_t i = 0; i < candidates->slices.count; i++) slice_free(&candidates->slices.items[i]);
    for (size_t i = 0; i < candidates->spares.count; i++) free(candidates->spares.items[i].items);
    void *const arrays[] = {
        candidates->anchors.items,       candidates->positions.items,    candidates->moves.items,
        candidates->drifts.items,        candidates->patch_moves.items,  candidates->is_free.items,
        candidates->free_vertices.items, candidates->free_patches.items, candidates->slices.items,
        candidates->spares.items,        candidates->comparers.items,    candidates->touches.items,
        candidates->moved.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    bvh_free(&candidates->bvh);
}

// ---- Following ----------------------------------------------------------------------------------

static ppn_status watch(CandidateSlice *slice, const bool *is_free) {
    TRY(ARRAY_RESIZE(&slice->watched, slice->meetings.count + 1));
    size_t count = 0;
    for (size_t i = 0; i < slice->meetings.count; i++) {
        const int32_t *const patches = slice->meetings.items[i].patches;
        slice->watched.items[count] = (int32_t)i;
        count += is_free[patches[0]] | is_free[patches[1]];
    }
    slice->watched.count = count;
    return PPN_OK;
}

static bool follows(const SurfaceVertex *vertex, const bool *nodes) {
    return !nodes || (vertex->mobility != MOBILITY_CONSTANT && nodes[vertex->node]) ||
           (vertex->mobility == MOBILITY_RIGID && nodes[vertex->node + 1]);
}

ppn_status candidates_focus(Candidates *candidates, const bool *nodes) {
    const Surface *const surface = candidates->surface;
    candidates->free_vertices.count = candidates->free_patches.count = 0;
    for (int32_t v = 0; v < (int32_t)surface->vertices.count; v++) {
        candidates->moves.items[v] = (Vec3){0, 0, 0};
        if (follows(&surface->vertices.items[v], nodes))
            TRY(ARRAY_PUSH(&candidates->free_vertices, v));
    }
    for (int32_t p = 0; p < (int32_t)surface->patches.count; p++) {
        const Range range = surface->patches.items[p].vertices;
        bool moves = false;
        for (int32_t i = range.begin; i < range.end && !moves; i++)
            moves = follows(&surface->vertices.items[surface->patch_vertices.items[i]], nodes);
        candidates->is_free.items[p] = moves;
        candidates->patch_moves.items[p] = (Box){0};
        if (moves) TRY(ARRAY_PUSH(&candidates->free_patches, p));
    }
    bool failed = false;
#pragma omp parallel for schedule(static) reduction(|| : failed) num_threads(candidates->threads)
    for (int slice = 0; slice < SLICES; slice++)
        failed =
            failed || watch(&candidates->slices.items[slice], candidates->is_free.items) != PPN_OK;
    return failed ? PPN_OUT_OF_MEMORY : PPN_OK;
}

static void add_travel(const CandidateSlice *slice, const Box *moves) {
    for (size_t i = 0; i < slice->watched.count; i++) {
        Meeting *const meeting = watched_meeting(slice, i);
        meeting->travel += box_spread(&moves[meeting->patches[0]], &moves[meeting->patches[1]]);
    }
}

// A position that is not finite has drifted and moved infinitely far.
static double move_vertex(Candidates *candidates, int32_t v, Vec3 position) {
    const Vec3 move = vec3_sub(position, candidates->positions.items[v]);
    const double drift = vec3_norm(vec3_sub(position, candidates->anchors.items[v]));
    candidates->moves.items[v] = isfinite(move.x + move.y + move.z) ? move : (Vec3){INFINITY, 0, 0};
    candidates->positions.items[v] = position;
    return candidates->drifts.items[v] = isnan(drift) ? INFINITY : drift;
}

bool candidates_move(Candidates *candidates, const Vec3 *positions) {
    const Surface *const surface = candidates->surface;
    double largest = 0;
#pragma omp parallel reduction(max : largest) num_threads(candidates->threads)
    {
        const Range vertices = team_share((int32_t)candidates->free_vertices.count),
                    patches = team_share((int32_t)candidates->free_patches.count),
                    slices = team_share(SLICES);
        for (int32_t i = vertices.begin; i < vertices.end; i++) {
            const int32_t v = candidates->free_vertices.items[i];
            largest = greater(largest, move_vertex(candidates, v, positions[v]));
        }
        team_barrier();
        for (int32_t i = patches.begin; i < patches.end; i++) {
            const int32_t p = candidates->free_patches.items[i];
            candidates->patch_moves.items[p] = patch_box(surface, p, candidates->moves.items);
        }
        team_barrier();
        for (int32_t s = slices.begin; s < slices.end; s++)
            add_travel(&candidates->slices.items[s], candidates->patch_moves.items);
    }
    comparers_start(&candidates->comparers, surface, (Motion){candidates->positions.items, NULL},
                    candidates_reach(candidates), candidates->simd);
    return candidates->searches > 0 && largest <= candidates->margin;
}

// ---- Searching ----------------------------------------------------------------------------------

typedef struct Search {
    const Candidates *candidates;
    CandidateSlice *out;
    const MeetingArray *before;
    size_t next; // the first of those that may still be of use
} Search;

// When the tree visits two patches.
static int64_t visit_order(const Bvh *bvh, const int32_t patches[2]) {
    return (int64_t)bvh->places.items[patches[0]] << 32 | bvh->places.items[patches[1]];
}

// Takes over the meetings of patches that have not moved, before a place in that order. Leaves in
// *found the one at that place, if there is one.
static ppn_status recall_until(Meeting *found, Search *search, int64_t order) {
    const bool *const moved = search->candidates->moved.items;
    for (; search->next < search->before->count; search->next++) {
        const Meeting *const meeting = &search->before->items[search->next];
        const int64_t own = visit_order(&search->candidates->bvh, meeting->patches);
        if (own > order) break;
        if (own == order)
            *found = *meeting;
        else if (!moved[meeting->patches[0]] && !moved[meeting->patches[1]])
            TRY(ARRAY_PUSH(&search->out->meetings, *meeting));
    }
    return PPN_OK;
}

static ppn_status pair_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    const Surface *const surface = search->candidates->surface;
    if (!surface_can_touch(surface, surface->patches.items[first].body,
                           surface->patches.items[second].body))
        return PPN_OK;
    Meeting meeting = {{first, second}, .travel = INFINITY};
    TRY(recall_until(&meeting, search, visit_order(&search->candidates->bvh, meeting.patches)));
    return ARRAY_PUSH(&search->out->meetings, meeting);
}

// The shelves of meetings that have ended lie idle until a search starts afresh.
static ppn_status search_slice(Candidates *candidates, int slice, bool afresh) {
    CandidateSlice *const out = &candidates->slices.items[slice];
    MeetingArray *const before = &candidates->spares.items[omp_get_thread_num()];
    if (afresh) out->meetings.count = out->pairs.count = out->intersections.count = 0;
    TRY(ARRAY_RESIZE(before, out->meetings.count));
    if (before->count > 0)
        memcpy(before->items, out->meetings.items, sizeof(Meeting) * before->count);
    out->meetings.count = 0;
    Search search = {candidates, out, before, 0};
    TRY(bvh_visit(&candidates->bvh, slice, pair_patches, &search));
    TRY(recall_until(&(Meeting){0}, &search, INT64_MAX));
    return watch(out, candidates->is_free.items);
}

// A patch that has not moved wants only those that have.
static Interest interest_of(const Candidates *candidates, int32_t body, bool moved) {
    const uint64_t kind = UINT64_C(1) << body % BODY_KINDS,
                   touches = candidates->touches.items[body];
    return moved ? (Interest){kind | kind << BODY_KINDS, touches}
                 : (Interest){kind, touches << BODY_KINDS};
}

// Anchors the vertices that have drifted beyond the limit, and bounds their patches again.
static void move_anchors(Candidates *candidates, double limit) {
    const Surface *const surface = candidates->surface;
    // Both sides may move by the margin; the rest is room for round-off.
    const double reach = candidates->contact_distance + 2.001 * candidates->margin;
#pragma omp parallel num_threads(candidates->threads)
    {
        const Range patches = team_share((int32_t)surface->patches.count),
                    vertices = team_share((int32_t)candidates->anchors.count);
        for (int32_t p = patches.begin; p < patches.end; p++)
            candidates->moved.items[p] = patch_max(surface, p, candidates->drifts.items) > limit;
        team_barrier();
        for (int32_t v = vertices.begin; v < vertices.end; v++) {
            if (candidates->drifts.items[v] <= limit) continue;
            candidates->anchors.items[v] = candidates->positions.items[v];
            candidates->drifts.items[v] = 0;
        }
        team_barrier();
        for (int32_t p = patches.begin; p < patches.end; p++) {
            candidates->bvh.interests.items[p] =
                interest_of(candidates, surface->patches.items[p].body, candidates->moved.items[p]);
            if (candidates->moved.items[p])
                candidates->bvh.boxes.items[p] =
                    box_grown(patch_box(surface, p, candidates->anchors.items), reach / 2);
        }
    }
}

static ppn_status search_slices(Candidates *candidates, size_t moved, bool afresh) {
    const int64_t searches = candidates->searches;
    candidates->searches = 0; // the meetings are of no use if this fails
    TRY(bvh_refit(&candidates->bvh, moved));
    bool failed = false;
#pragma omp parallel for schedule(dynamic) reduction(|| : failed) num_threads(candidates->threads)
    for (int slice = 0; slice < SLICES; slice++)
        failed = failed || search_slice(candidates, slice, afresh) != PPN_OK;
    if (failed) return PPN_OUT_OF_MEMORY;
    candidates->searches = searches + 1;
    return PPN_OK;
}

ppn_status candidates_search(Candidates *candidates) {
    const bool afresh = candidates->searches == 0 || bvh_will_reorder(&candidates->bvh);
    move_anchors(candidates, afresh ? -1 : STRAY_OF_MARGIN * candidates->margin);
    size_t moved = 0;
    for (size_t p = 0; p < candidates->moved.count; p++) moved += candidates->moved.items[p];
    return search_slices(candidates, moved, afresh);
}

ppn_status candidates_code(Codec *codec, Candidates *candidates) {
    TRY(bvh_code(codec, &candidates->bvh, candidates->surface->patches.count));
    codec_bytes(codec, candidates->anchors.items, sizeof(Vec3) * candidates->anchors.count);
    if (!codec->reading) return PPN_OK;
    candidates->searches = 0;
    if (codec->broken || candidates->bvh.order.count == 0) return PPN_OK;
    candidates_move(candidates, candidates->anchors.items);
    move_anchors(candidates, -1);
    return search_slices(candidates, 0, true);
}
