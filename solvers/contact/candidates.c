#include "solvers/contact/candidates.h"

#include <string.h>

#include "solvers/base/error.h"

#define MARGIN_OF_EDGE 0.12     // of the mean edge of the moving bodies
#define MARGIN_OF_DISTANCE 0.25 // of the contact distance, at least

static double mean_moving_edge(const Surface *surface) {
    // The harmonic mean, so that a scripted obstacle's few long edges count for little.
    double inverse_sum = 0, count = 0;
    for (size_t t = 0; t < surface->triangles.count; t++)
        for (int k = 0; k < 3; k++) {
            const int32_t *const corners = surface->triangles.items[t].corners;
            const SurfaceVertex *const from = &surface->vertices.items[corners[k]];
            if (from->mobility == MOBILITY_CONSTANT) continue;
            inverse_sum +=
                1 /
                vec3_norm(vec3_sub(surface->vertices.items[corners[(k + 1) % 3]].rest, from->rest));
            count++;
        }
    return count > 0 ? count / inverse_sum : 0;
}

ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads) {
    *candidates = (Candidates){
        .contact_distance = contact_distance,
        .margin = greater(MARGIN_OF_EDGE * mean_moving_edge(surface),
                          MARGIN_OF_DISTANCE * contact_distance),
        .threads = threads,
    };
    TRY(ARRAY_RESIZE(&candidates->anchors, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->drifts, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->slices, SLICES));
    TRY(ARRAY_RESIZE(&candidates->tree.boxes, surface->patches.count));
    TRY(ARRAY_RESIZE(&candidates->boxes, surface->patches.count));
    return ARRAY_RESIZE(&candidates->fences, surface->triangles.count);
}

void candidates_free(Candidates *candidates) {
    for (size_t i = 0; i < candidates->slices.count; i++) {
        free(candidates->slices.items[i].pairs.items);
        free(candidates->slices.items[i].crossings.items);
    }
    free(candidates->slices.items);
    free(candidates->anchors.items);
    free(candidates->drifts.items);
    free(candidates->boxes.items);
    free(candidates->fences.items);
    tree_free(&candidates->tree);
}

bool candidates_cover(Candidates *candidates, const Vec3 *positions) {
    double largest = 0;
#pragma omp parallel for schedule(static) reduction(max : largest) num_threads(candidates->threads)
    for (size_t v = 0; v < candidates->anchors.count; v++) {
        candidates->drifts.items[v] =
            vec3_norm(vec3_sub(positions[v], candidates->anchors.items[v]));
        largest = greater(largest, candidates->drifts.items[v]);
    }
    return candidates->searches > 0 && largest <= candidates->margin;
}

// The limits come from the corners, so a plane is valid even where a sliver's normal is mostly
// noise.
static Fence fence_around(const Vec3 corners[3], double reach) {
    const Vec3 normal =
        vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    Fence fence;
    for (int i = 0; i < 4; i++) {
        const Vec3 axis =
            i == 3 ? normal : vec3_cross(vec3_sub(corners[(i + 1) % 3], corners[i]), normal);
        const double slack = reach * vec3_norm(axis);
        const double along[3] = {vec3_dot(axis, corners[0]), vec3_dot(axis, corners[1]),
                                 vec3_dot(axis, corners[2])};
        fence.x[i] = axis.x;
        fence.y[i] = axis.y;
        fence.z[i] = axis.z;
        fence.limit[i] = greater(along[0], greater(along[1], along[2])) + slack;
        fence.lower_limit = lesser(along[0], lesser(along[1], along[2])) - slack;
    }
    return fence;
}

// A bit for each plane that the point is beyond.
static inline unsigned beyond(const Fence *fence, Vec3 point) {
    double along[4];
    for (int i = 0; i < 4; i++)
        along[i] = fence->x[i] * point.x + fence->y[i] * point.y + fence->z[i] * point.z;
    unsigned planes = (unsigned)(along[3] < fence->lower_limit) << 4;
    for (int i = 0; i < 4; i++) planes |= (unsigned)(along[i] > fence->limit[i]) << i;
    return planes;
}

// Rounding to float keeps order, so boxes that overlap still do.
static void bound_patch(Candidates *candidates, const Surface *surface, size_t patch,
                        double reach) {
    const Range triangles = surface->patches.items[patch].triangles;
    PatchBoxes *const boxes = &candidates->boxes.items[patch];
    Box whole = EMPTY_BOX;
    for (int i = 0; i < PATCH_TRIANGLES; i++) {
        Box box = EMPTY_BOX;
        if (triangles.begin + i < triangles.end) {
            const Triangle *const triangle = &surface->triangles.items[triangles.begin + i];
            Vec3 corners[3];
            gather_points(corners, candidates->anchors.items, triangle->corners, 3);
            candidates->fences.items[triangles.begin + i] = fence_around(corners, reach);
            box = box_grown(triangle_box(triangle, candidates->anchors.items), reach / 2);
        }
        for (int axis = 0; axis < 3; axis++) {
            boxes->low[axis][i] = (float)vec3_at(box.low, axis);
            boxes->high[axis][i] = (float)vec3_at(box.high, axis);
        }
        whole = box_union(whole, box);
    }
    candidates->tree.boxes.items[patch] = whole;
}

typedef struct Search {
    const Candidates *candidates;
    const Surface *surface;
    double reach;
    CandidateSlice *out;
} Search;

static ppn_status consider(const Search *search, Pair pair) {
    Vec3 points[4];
    gather_points(points, search->candidates->anchors.items, pair.vertices, 4);
    const double squared = vec3_squared(closest_points(pair.kind, points).gap);
    if (squared > search->reach * search->reach) return PPN_OK;
    pair.distance = (float)(0.9999 * sqrt(squared));
    return ARRAY_PUSH(&search->out->pairs, pair);
}

// Which corners and sides of a triangle are not beyond one plane of another's fence, as bits.
typedef struct Near {
    unsigned corners, sides;
    bool any;
} Near;

static inline Near near_parts(const Search *search, const Triangle *triangle, int32_t other) {
    const Fence *const fence = &search->candidates->fences.items[other];
    unsigned planes[3];
    for (int k = 0; k < 3; k++)
        planes[k] = beyond(fence, search->candidates->anchors.items[triangle->corners[k]]);
    Near near = {.any = (planes[0] & planes[1] & planes[2]) == 0};
    for (int k = 0; k < 3; k++) {
        near.corners |= (unsigned)(planes[k] == 0) << k;
        near.sides |= (unsigned)((planes[k] & planes[(k + 1) % 3]) == 0) << k;
    }
    near.corners &= triangle->own_corners;
    near.sides &= triangle->own_sides;
    return near;
}

// The corners and sides of `a` against the face of `b`.
static ppn_status pair_with_face(const Search *search, const Triangle *a, Near near,
                                 const Triangle *b) {
    if ((near.corners | near.sides) == 0) return PPN_OK;
    const unsigned shared = shared_corners(a, b);
    const unsigned corners = near.corners & ~shared,
                   sides = near.sides & ~(shared | shared >> 1 | shared << 2);
    const int32_t *const from = a->corners, *const face = b->corners;
    for (int k = 0; k < 3 && (corners | sides); k++) {
        if (corners >> k & 1)
            TRY(consider(search,
                         (Pair){{from[k], face[0], face[1], face[2]}, .kind = POINT_TRIANGLE}));
        if (sides >> k & 1)
            TRY(ARRAY_PUSH(
                &search->out->crossings,
                (EdgeAndTriangle){{from[k], from[(k + 1) % 3], face[0], face[1], face[2]}}));
    }
    return PPN_OK;
}

static ppn_status pair_triangles(const Search *search, int32_t first, int32_t second) {
    const Triangle *const a = &search->surface->triangles.items[first],
                          *const b = &search->surface->triangles.items[second];
    const Near of_a = near_parts(search, a, second);
    if (!of_a.any) return PPN_OK;
    const Near of_b = near_parts(search, b, first);
    if (!of_b.any) return PPN_OK;
    TRY(pair_with_face(search, a, of_a, b));
    TRY(pair_with_face(search, b, of_b, a));
    for (unsigned rest_a = of_a.sides; rest_a; rest_a &= rest_a - 1)
        for (unsigned rest_b = of_b.sides; rest_b; rest_b &= rest_b - 1) {
            const int i = __builtin_ctz(rest_a), j = __builtin_ctz(rest_b);
            const Pair pair = {
                {a->corners[i], a->corners[(i + 1) % 3], b->corners[j], b->corners[(j + 1) % 3]},
                .kind = EDGE_EDGE};
            if (edges_apart(pair.vertices)) TRY(consider(search, pair));
        }
    return PPN_OK;
}

static ppn_status pair_patches(void *context, int32_t first, int32_t second) {
    const Search *const search = context;
    const Patch a = search->surface->patches.items[first],
                b = search->surface->patches.items[second];
    if (!surface_can_touch(search->surface, a.body, b.body)) return PPN_OK;
    const PatchBoxes *const boxes_a = &search->candidates->boxes.items[first],
                            *const boxes_b = &search->candidates->boxes.items[second];
    for (int i = 0; i < a.triangles.end - a.triangles.begin; i++) {
        unsigned overlapping = (1U << (b.triangles.end - b.triangles.begin)) - 1;
        for (int axis = 0; axis < 3; axis++)
            for (int j = 0; j < PATCH_TRIANGLES; j++)
                overlapping &= ~((unsigned)((boxes_a->low[axis][i] > boxes_b->high[axis][j]) |
                                            (boxes_b->low[axis][j] > boxes_a->high[axis][i]))
                                 << j);
        if (first == second) overlapping &= ~0U << (i + 1);
        for (; overlapping; overlapping &= overlapping - 1)
            TRY(pair_triangles(search, a.triangles.begin + i,
                               b.triangles.begin + __builtin_ctz(overlapping)));
    }
    return PPN_OK;
}

ppn_status candidates_search(Candidates *candidates, const Surface *surface,
                             const Vec3 *positions) {
    const double reach =
        candidates->contact_distance + 2.001 * candidates->margin; // with room for round-off
    memcpy(candidates->anchors.items, positions, sizeof *positions * candidates->anchors.count);
    memset(candidates->drifts.items, 0, sizeof(double) * candidates->drifts.count);
#pragma omp parallel for schedule(static) num_threads(candidates->threads)
    for (size_t patch = 0; patch < surface->patches.count; patch++)
        bound_patch(candidates, surface, patch, reach);
    TRY(tree_fit(&candidates->tree));

    bool failed = false;
#pragma omp parallel for schedule(dynamic) reduction(|| : failed) num_threads(candidates->threads)
    for (int slice = 0; slice < SLICES; slice++) {
        Search search = {candidates, surface, reach, &candidates->slices.items[slice]};
        search.out->pairs.count = search.out->crossings.count = 0;
        failed = failed || tree_visit(&candidates->tree, slice, pair_patches, &search) != PPN_OK;
    }
    candidates->searches = failed ? 0 : candidates->searches + 1;
    return failed ? PPN_OUT_OF_MEMORY : PPN_OK;
}
