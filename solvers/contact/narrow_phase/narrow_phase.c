#include "solvers/contact/narrow_phase/narrow_phase.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/contact/features/counting.h"

void collision_set_free(CollisionSet *set) {
    for (int shape = 0; shape < COLLISION_SHAPES; shape++) {
        free(set->shapes[shape].collisions.items);
        free(set->shapes[shape].nodes.items);
    }
    for (size_t i = 0; i < set->slices.count; i++) free(set->slices.items[i].collisions.items);
    free(set->slices.items);
}

typedef struct Finder {
    CollisionUse use;
    const Candidates *candidates;
    const Surface *surface;
    const Features *features;
    const Vec3 *positions;
} Finder;

static ppn_status keep(CollisionSlice *out, const Finder *finder, const Pair *pair,
                       const Closest *closest, double reach, double weight) {
    Vec3 points[4];
    gather_points(points, finder->positions, pair->vertices, 4);
    const float relief = finder->use == FOR_RELIEVED_FRICTION
                             ? (float)(1 - pair_mollifier(finder->surface, pair, points))
                             : 0;
    if (relief == 1) return PPN_OK;
    TRY(ARRAY_PUSH(&out->collisions, (Collision){0}));
    Collision *const collision = &out->collisions.items[out->collisions.count - 1];
    collision_make(collision, finder->surface, pair, closest, points, reach,
                   finder->use == FOR_BARRIER);
    collision->multiplier = weight;
    if (finder->use == FOR_RELIEVED_FRICTION) collision->relief = relief;
    out->places[collision->shape]++;
    return PPN_OK;
}

static ppn_status try_pair(CollisionSlice *out, double *least_squared, const Finder *finder,
                           Pair *pair, double travel) {
    const Surface *const surface = finder->surface;
    const double limit = finder->candidates->contact_distance;
    if (finder->use != FOR_BARRIER &&
        collision_friction(surface, pair->vertices, (int)pair->kind) == 0)
        return PPN_OK;
    Vec3 points[4];
    gather_points(points, finder->positions, pair->vertices, 4);
    const Closest closest = closest_points(pair->kind, points);
    const double squared = vec3_squared(closest.gap);
    pair->distance = rounded_down(sqrtf((float)squared) + travel);
    if (!(squared < limit * limit)) return PPN_OK;
    const double reach = pair_reach(surface, pair, limit);
    if (!(squared < reach * reach)) return PPN_OK;
    *least_squared = lesser(*least_squared, squared);
    if (!finder->features) return keep(out, finder, pair, &closest, reach, 1);
    Counted terms[MAX_COUNTED];
    terms[0] = (Counted){*pair, closest, 1, reach};
    const int count = count_pair(terms, finder->features, surface, finder->positions);
    for (const Counted *term = terms; term < terms + count; term++)
        TRY(keep(out, finder, &term->pair, &term->closest, term->reach, term->weight));
    return PPN_OK;
}

static ppn_status find_in_meeting(CollisionSlice *out, double *least_squared, const Finder *finder,
                                  Meeting *meeting, Pair *pairs) {
    const float limit = (float)(1.0001 * (finder->candidates->contact_distance + meeting->travel));
    if (meeting->least_distance > limit) return PPN_OK;
    // Without a branch, as no pattern tells those that may be in reach from the others.
    int32_t due[MAX_PATCH_PAIRS], count = 0;
    for (int32_t i = meeting->pairs.begin; i < meeting->pairs.end; i++) {
        due[count] = i;
        count += pairs[i].distance > limit ? 0 : 1;
    }
    for (int32_t i = 0; i < count; i++)
        TRY(try_pair(out, least_squared, finder, &pairs[due[i]], meeting->travel));
    float least = INFINITY;
    for (int32_t i = meeting->pairs.begin; i < meeting->pairs.end; i++)
        least = least < pairs[i].distance ? least : pairs[i].distance;
    meeting->least_distance = least;
    return PPN_OK;
}

static ppn_status find_in_slice(CollisionSlice *out, double *least_squared, const Finder *finder,
                                CandidateSlice *in) {
    out->collisions.count = 0;
    memset(out->places, 0, sizeof out->places);
    for (size_t i = 0; i < in->watched.count; i++) {
        Meeting *const meeting = watched_meeting(in, i);
        TRY(meeting_refresh(meeting, in, finder->candidates));
        TRY(find_in_meeting(out, least_squared, finder, meeting, in->pairs.items));
    }
    return PPN_OK;
}

// Turns each slice's counts into places, and makes room.
static ppn_status reserve_shapes(CollisionSet *set) {
    set->count = 0;
    for (int shape = 0; shape < COLLISION_SHAPES; shape++) {
        int32_t total = 0;
        for (int slice = 0; slice < SLICES; slice++) {
            const int32_t count = set->slices.items[slice].places[shape];
            set->slices.items[slice].places[shape] = total;
            total += count;
        }
        TRY(ARRAY_RESIZE(&set->shapes[shape].collisions, total));
        TRY(ARRAY_RESIZE(&set->shapes[shape].nodes, total * collision_shape(shape).nodes));
        set->count += total;
    }
    return PPN_OK;
}

static void deal_slice(CollisionSet *set, CollisionSlice *slice, const Surface *surface) {
    for (size_t i = 0; i < slice->collisions.count; i++) {
        Collision *const collision = &slice->collisions.items[i];
        const int32_t place = slice->places[collision->shape]++;
        collision_link(set->shapes[collision->shape].nodes.items +
                           place * collision_shape(collision->shape).nodes,
                       collision, surface);
        set->shapes[collision->shape].collisions.items[place] = *collision;
    }
}

ppn_status narrow_collisions(CollisionSet *set, CollisionUse use, Candidates *candidates,
                             const Features *features) {
    const Surface *const surface = candidates->surface;
    TRY(ARRAY_RESIZE(&set->slices, SLICES));
    const Finder finder = {use, candidates, surface, features, candidates->positions.items};
    bool failed = false;
    double least_squared = INFINITY;
    // clang-format off
#pragma omp parallel for schedule(dynamic, 2) num_threads(candidates->threads) \
    reduction(|| : failed) reduction(min : least_squared)
    // clang-format on
    for (int slice = 0; slice < SLICES; slice++)
        failed = failed || find_in_slice(&set->slices.items[slice], &least_squared, &finder,
                                         &candidates->slices.items[slice]) != PPN_OK;
    if (failed) return PPN_OUT_OF_MEMORY;
    set->min_distance = sqrt(least_squared);
    TRY(reserve_shapes(set));
#pragma omp parallel for schedule(dynamic, 4) num_threads(candidates->threads)
    for (int slice = 0; slice < SLICES; slice++)
        deal_slice(set, &set->slices.items[slice], surface);
    return PPN_OK;
}

static bool was_near(const EdgeAndTriangle *pair, const Vec3 *before, double distance) {
    Vec3 points[5];
    gather_points(points, before, pair->vertices, 5);
    return edge_triangle_distance(points, points + 2) < distance;
}

// Drops the pairs that cannot cross before the next comparison.
static void prune_intersections(Meeting *meeting, EdgeAndTriangle *pairs, double slack) {
    int32_t kept = meeting->intersections.begin;
    for (int32_t i = kept; i < meeting->intersections.end; i++) {
        const bool near = !(pairs[i].separation > slack);
        pairs[kept] = pairs[i];
        kept += near;
    }
    meeting->intersections.end = kept;
}

static float least_separation(const Meeting *meeting, const EdgeAndTriangle *pairs) {
    float least = INFINITY;
    for (int32_t i = meeting->intersections.begin; i < meeting->intersections.end; i++)
        least = least < pairs[i].separation ? least : pairs[i].separation;
    return least;
}

static ppn_status intersection_in_slice(const EdgeAndTriangle **found, CandidateSlice *slice,
                                        const Candidates *candidates, const Vec3 *before) {
    IntersectionKernel *const first_intersection =
        PICK_KERNEL(candidates->simd, first_intersection);
    for (size_t i = 0; i < slice->watched.count; i++) {
        Meeting *const meeting = watched_meeting(slice, i);
        TRY(meeting_refresh(meeting, slice, candidates));
        if (meeting->least_separation > meeting->travel) continue;
        EdgeAndTriangle *const pairs = slice->intersections.items,
                               *pair = pairs + meeting->intersections.begin;
        for (; (pair = first_intersection(pair, (size_t)(pairs + meeting->intersections.end - pair),
                                          candidates->positions.items, meeting->travel));
             pair++) {
            if (before && !was_near(pair, before, candidates->contact_distance)) continue;
            *found = pair;
            return PPN_OK;
        }
        if (meeting->least_separation == 0) prune_intersections(meeting, pairs, candidates->slack);
        meeting->least_separation = least_separation(meeting, pairs);
    }
    return PPN_OK;
}

ppn_status narrow_intersection(const EdgeAndTriangle **found, Candidates *candidates,
                               const Vec3 *before) {
    const EdgeAndTriangle *crossing[SLICES] = {NULL};
    int last = SLICES; // no slice after one with an intersection is needed
    bool failed = false;
#pragma omp parallel for schedule(dynamic, 2) reduction(||                                         \
                                                        : failed) num_threads(candidates->threads)
    for (int slice = 0; slice < SLICES; slice++) {
        int known;
#pragma omp atomic read
        known = last;
        if (slice > known) continue;
        failed = failed || intersection_in_slice(&crossing[slice], &candidates->slices.items[slice],
                                                 candidates, before) != PPN_OK;
        if (!crossing[slice]) continue;
#pragma omp atomic write
        last = slice;
    }
    *found = NULL;
    for (int slice = 0; slice < SLICES && !*found; slice++) *found = crossing[slice];
    return failed ? PPN_OUT_OF_MEMORY : PPN_OK;
}
