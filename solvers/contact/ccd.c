// Conservative advancement, for the few pairs that three cheaper tests leave: how far two patches
// move against each other, their prisms, and the extent of a pair along its gap.
#include "solvers/contact/ccd.h"

#include "solvers/base/error.h"
#include "solvers/energy/rotation.h"

#define KEPT_DISTANCE 0.1 // of each pair's distance at the start

enum { MAX_ADVANCES = 64 };

typedef struct Search {
    const Ccd *ccd;
    const Candidates *candidates;
    const Vec3 *starts;
    double overshoot;
    Impact impact;
} Search;

void ccd_free(Ccd *ccd) {
    sweeps_free(&ccd->sweeps);
    free(ccd->ends.items);
    free(ccd->wobbles.items);
}

// How long the two sides are sure to take to lose `spare` of their distance: by their extent along
// the gap, which lets them slide freely, or by their speed, whichever is longer.
static double safe_time(PairKind kind, const Vec3 points[4], const Vec3 moves[4], Vec3 gap,
                        double spare, double wobble) {
    const double distance = vec3_norm(gap);
    const Vec3 normal = vec3_scale(1 / distance, gap);
    double by_extent = INFINITY, speed = 0;
    for (int i = 0; i < (int)kind; i++)
        for (int j = (int)kind; j < 4; j++) {
            const Vec3 relative = vec3_sub(moves[j], moves[i]);
            const double closing = vec3_dot(normal, relative) + wobble;
            const double room =
                vec3_dot(normal, vec3_sub(points[i], points[j])) - (distance - spare);
            if (room <= 0)
                by_extent = 0;
            else if (closing > 0)
                by_extent = lesser(by_extent, room / closing);
            speed = greater(speed, vec3_squared(relative));
        }
    return greater(by_extent, spare / (sqrt(speed) + wobble));
}

static int32_t smaller_body(const Surface *surface, const int32_t vertices[4]) {
    const int32_t a = surface->vertices.items[vertices[0]].body,
                  b = surface->vertices.items[vertices[3]].body;
    return surface->bodies.items[a].size < surface->bodies.items[b].size ? a : b;
}

static void bound_pair(Search *search, PairKind kind, const int32_t vertices[4]) {
    const Surface *const surface = search->candidates->surface;
    Vec3 starts[4], moves[4], points[4];
    double wobbles[2] = {0, 0}, first_distance = 0, time = 0;
    gather_points(starts, search->starts, vertices, 4);
    for (int i = 0; i < 4; i++) {
        moves[i] = vec3_sub(search->ccd->ends.items[vertices[i]], starts[i]);
        wobbles[i >= (int)kind] =
            greater(wobbles[i >= (int)kind], search->ccd->wobbles.items[vertices[i]]);
    }
    const double wobble = wobbles[0] + wobbles[1];
    Closest closest = {0};
    for (int advance = 0; advance < MAX_ADVANCES && time < search->impact.length; advance++) {
        for (int i = 0; i < 4; i++) points[i] = vec3_add_scaled(starts[i], time, moves[i]);
        closest = closest_points(kind, points);
        const Vec3 gap = closest.gap;
        const double distance = vec3_norm(gap) - wobble * time;
        if (advance == 0) first_distance = distance;
        if (!(distance > 2 * KEPT_DISTANCE * first_distance)) break;
        time +=
            safe_time(kind, points, moves, gap, distance - KEPT_DISTANCE * first_distance, wobble);
    }
    if (!(time < search->impact.length)) return;
    const int32_t body = smaller_body(surface, vertices);
    double leeway = 0;
    if (search->overshoot > 0) {
        Vec3 move = {0, 0, 0};
        for (int i = 0; i < 4; i++) move = vec3_add_scaled(move, closest.weights[i], moves[i]);
        leeway = search->overshoot * surface->bodies.items[body].size / vec3_norm(move);
    }
    if (time + leeway < search->impact.length)
        search->impact = (Impact){time + leeway, first_distance, body, leeway};
}

static size_t keep_closing(Pair *pairs, size_t count, const Search *search, int32_t first,
                           int32_t second) {
    const Sweep *const patches = search->ccd->sweeps.patches.items;
    return PICK_KERNEL(search->candidates->simd, keep_closing)(
        pairs, count, search->starts, search->ccd->ends.items, 2 * KEPT_DISTANCE,
        patches[first].wobble + patches[second].wobble);
}

static ppn_status bound_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    Comparer *const found = sweeps_pair_up(&search->ccd->sweeps, first, second);
    if (!found) return PPN_OK;
    const size_t count =
        keep_closing(found->pairs, (size_t)found->pair_count, search, first, second);
    for (const Pair *pair = found->pairs; pair < found->pairs + count; pair++)
        bound_pair(search, pair->kind, pair->vertices);
    return PPN_OK;
}

// Whether the meeting's list proves that bound_patches would find nothing. The list is a cache, so
// it must not decide any more than that.
static bool is_clear(const Search *search, const Meeting *meeting, const Pair *listed) {
    const int32_t first = meeting->patches[0], second = meeting->patches[1];
    const double needed = meeting->travel + sweeps_spread(&search->ccd->sweeps, first, second) /
                                                (1 - 2 * KEPT_DISTANCE);
    if (!(needed < candidates_reach(search->candidates))) return false;
    if (meeting->least_distance > needed) return true;
    Pair near[MAX_PATCH_PAIRS];
    size_t count = 0;
    for (int32_t i = meeting->pairs.begin; i < meeting->pairs.end; i++) {
        near[count] = listed[i];
        count += listed[i].distance > needed ? 0 : 1;
    }
    return keep_closing(near, count, search, first, second) == 0;
}

static void bound_meetings(Search *search, const CandidateSlice *slice) {
    for (size_t i = 0; i < slice->watched.count; i++) {
        const Meeting *const meeting = watched_meeting(slice, i);
        if (!is_clear(search, meeting, slice->pairs.items))
            bound_patches(search, meeting->patches[0], meeting->patches[1]);
    }
}

// Patches have a meeting if their boxes in the candidates' tree overlap.
static ppn_status bound_strangers(void *context, int32_t first, int32_t second) {
    const Box *const boxes = ((Search *)context)->candidates->bvh.boxes.items;
    return box_overlap(&boxes[first], &boxes[second]) ? PPN_OK
                                                      : bound_patches(context, first, second);
}

static void move_vertex(Ccd *ccd, size_t v, const SurfaceVertex *vertex, const Vec3 *x,
                        const Vec3 *step) {
    ccd->ends.items[v] = vertex->mobility == MOBILITY_CONSTANT
                             ? vertex->rest
                             : vec3_add(x[vertex->node], step[vertex->node]);
    if (vertex->mobility != MOBILITY_RIGID) return;
    const Vec3 spin = step[vertex->node + 1];
    ccd->ends.items[v] =
        vec3_add(ccd->ends.items[v], rotate(vec3_add(x[vertex->node + 1], spin), vertex->arm));
    // Its acceleration along the step is below 2 |Δθ|² |arm|, and it strays at under half of that.
    ccd->wobbles.items[v] = vec3_squared(spin) * vec3_norm(vertex->arm);
}

static ppn_status start_motion(Search *search, Ccd *ccd, const Vec3 *x, const Vec3 *step) {
    const Candidates *const candidates = search->candidates;
    const Surface *const surface = candidates->surface;
    TRY(ARRAY_RESIZE(&ccd->ends, surface->vertices.count));
    TRY(ARRAY_RESIZE(&ccd->wobbles, surface->vertices.count));
#pragma omp parallel for schedule(static) num_threads(candidates->threads)
    for (size_t v = 0; v < surface->vertices.count; v++)
        move_vertex(ccd, v, &surface->vertices.items[v], x, step);
    if (search->overshoot > 0) memset(ccd->wobbles.items, 0, sizeof(double) * ccd->wobbles.count);
    return sweeps_start(&ccd->sweeps, surface, (Motion){search->starts, ccd->ends.items},
                        ccd->wobbles.items, candidates->threads, candidates->simd);
}

// Over the meetings if it `has_meetings`, and over the swept tree if there is a visitor.
static Impact first_impact(Search start, bool has_meetings, PairVisitor *visit) {
    Impact impacts[SLICES];
#pragma omp parallel for schedule(dynamic, 2) num_threads(start.candidates->threads)
    for (int slice = 0; slice < SLICES; slice++) {
        Search search = start;
        search.impact = (Impact){1, INFINITY, 0, 0};
        if (has_meetings) bound_meetings(&search, &search.candidates->slices.items[slice]);
        if (visit) bvh_visit(&search.ccd->sweeps.bvh, slice, visit, &search);
        impacts[slice] = search.impact;
    }
    Impact first = impacts[0];
    for (int slice = 1; slice < SLICES; slice++)
        if (impacts[slice].length < first.length) first = impacts[slice];
    return first;
}

ppn_status ccd_foresee(Impact *impact, Ccd *ccd, const Candidates *candidates,
                       const Vec3 *positions, const Vec3 *x, const Vec3 *step, double overshoot) {
    Search search = {ccd, candidates, positions, .overshoot = overshoot};
    TRY(start_motion(&search, ccd, x, step));
    ccd->sweeps.bvh.interests.count = 0;
    TRY(bvh_fit(&ccd->sweeps.bvh));
    *impact = first_impact(search, false, bound_patches);
    return PPN_OK;
}

// A patch that stays inside its box in the candidates' tree cannot reach another such without a
// meeting. So it wants only those that stray.
static ppn_status mark_strays(size_t *count, Sweeps *sweeps, const Candidates *candidates) {
    enum { PATCH = 1, STRAY = 2 };
    TRY(ARRAY_RESIZE(&sweeps->bvh.interests, sweeps->patches.count));
    *count = 0;
    for (size_t p = 0; p < sweeps->patches.count; p++) {
        const bool stays =
            box_contains(&candidates->bvh.boxes.items[p], &sweeps->bvh.boxes.items[p]);
        sweeps->bvh.interests.items[p] =
            stays ? (Interest){PATCH, STRAY} : (Interest){PATCH | STRAY, PATCH};
        *count += !stays;
    }
    return PPN_OK;
}

ppn_status ccd_bound(Impact *impact, Ccd *ccd, const Candidates *candidates, const Vec3 *x,
                     const Vec3 *step) {
    Search search = {ccd, candidates, .starts = candidates->positions.items};
    size_t strays = 0;
    TRY(start_motion(&search, ccd, x, step));
    TRY(mark_strays(&strays, &ccd->sweeps, candidates));
    if (strays > 0) TRY(bvh_refit(&ccd->sweeps.bvh, strays));
    *impact = first_impact(search, true, strays > 0 ? bound_strangers : NULL);
    return PPN_OK;
}
