#include "solvers/contact/broad_phase/candidates.h"

#include <string.h>

#include "solvers/base/error.h"

#define MARGIN_OF_EDGE 0.1      // of the mean edge of the moving bodies
#define MARGIN_OF_DISTANCE 0.25 // of the contact distance, at least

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

static void label_patch(PatchPrisms *patch, const Surface *surface, Range triangles) {
    for (int i = 0; i < triangles.end - triangles.begin; i++) {
        const Triangle *const triangle = &surface->triangles.items[triangles.begin + i];
        for (int k = 0; k < 3; k++) patch->vertices[k][i] = triangle->corners[k];
        patch->own[i] = triangle->own_corners | triangle->own_sides << 3;
    }
}

ppn_status candidates_init(Candidates *candidates, const Surface *surface, double contact_distance,
                           int threads, ppn_simd simd) {
    *candidates = (Candidates){
        .contact_distance = contact_distance,
        .margin = greater(MARGIN_OF_EDGE * mean_moving_edge(surface),
                          MARGIN_OF_DISTANCE * contact_distance),
        .threads = threads,
        .simd = simd,
    };
    TRY(ARRAY_RESIZE(&candidates->anchors, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->drifts, surface->vertices.count));
    TRY(ARRAY_RESIZE(&candidates->slices, SLICES));
    TRY(ARRAY_RESIZE(&candidates->bvh.boxes, surface->patches.count));
    TRY(ARRAY_RESIZE(&candidates->patches, surface->patches.count));
    for (size_t p = 0; p < surface->patches.count; p++)
        label_patch(&candidates->patches.items[p], surface, surface->patches.items[p].triangles);
    return PPN_OK;
}

void candidates_free(Candidates *candidates) {
    for (size_t i = 0; i < candidates->slices.count; i++) {
        free(candidates->slices.items[i].pairs.items);
        free(candidates->slices.items[i].intersections.items);
    }
    free(candidates->slices.items);
    free(candidates->anchors.items);
    free(candidates->drifts.items);
    free(candidates->patches.items);
    bvh_free(&candidates->bvh);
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

static ppn_status consider_part(const Search *search, const int32_t *const corners[2], int part) {
    if (part >= NEAR_EDGES) {
        const int32_t *const a = corners[0], *const b = corners[1];
        const int i = (part - NEAR_EDGES) / 3, j = part % 3;
        return consider(search,
                        (Pair){{a[i], a[(i + 1) % 3], b[j], b[(j + 1) % 3]}, .kind = EDGE_EDGE});
    }
    const int32_t *const from = corners[part / 3 % 2], *const face = corners[1 - part / 3 % 2];
    const int k = part % 3;
    if (part < NEAR_SIDES)
        return consider(search,
                        (Pair){{from[k], face[0], face[1], face[2]}, .kind = POINT_TRIANGLE});
    return ARRAY_PUSH(&search->out->intersections,
                      (EdgeAndTriangle){{from[k], from[(k + 1) % 3], face[0], face[1], face[2]}});
}

static ppn_status pair_patches(void *context, int32_t first, int32_t second) {
    const Search *const search = context;
    const Patch a = search->surface->patches.items[first],
                b = search->surface->patches.items[second];
    if (!surface_can_touch(search->surface, a.body, b.body)) return PPN_OK;
    const PatchPrisms *const prisms = search->candidates->patches.items;
    const Triangle *const triangles = search->surface->triangles.items;
    Near found[PATCH_TRIANGLES * PATCH_TRIANGLES];
    const int count = PICK_KERNEL(search->candidates->simd, prism_kernels)
                          ->compare(found, &prisms[first], &prisms[second]);
    for (const Near *near = found; near < found + count; near++) {
        const int32_t *const corners[2] = {triangles[a.triangles.begin + near->places[0]].corners,
                                           triangles[b.triangles.begin + near->places[1]].corners};
        for (uint32_t parts = near->parts; parts; parts &= parts - 1)
            TRY(consider_part(search, corners, __builtin_ctz(parts)));
    }
    return PPN_OK;
}

ppn_status candidates_search(Candidates *candidates, const Surface *surface,
                             const Vec3 *positions) {
    // Both sides may move by the margin; the rest is room for round-off.
    const double reach = candidates->contact_distance + 2.001 * candidates->margin;
    memmove(candidates->anchors.items, positions, sizeof *positions * candidates->anchors.count);
    memset(candidates->drifts.items, 0, sizeof(double) * candidates->drifts.count);
#pragma omp parallel for schedule(static) num_threads(candidates->threads)
    for (size_t p = 0; p < surface->patches.count; p++) {
        const Range triangles = surface->patches.items[p].triangles;
        candidates->bvh.boxes.items[p] =
            PICK_KERNEL(candidates->simd, prism_kernels)
                ->build(&candidates->patches.items[p], triangles.end - triangles.begin, positions,
                        reach);
    }
    TRY(bvh_fit(&candidates->bvh));

    bool failed = false;
#pragma omp parallel for schedule(dynamic) reduction(|| : failed) num_threads(candidates->threads)
    for (int slice = 0; slice < SLICES; slice++) {
        Search search = {candidates, surface, reach, &candidates->slices.items[slice]};
        search.out->pairs.count = search.out->intersections.count = 0;
        failed = failed || bvh_visit(&candidates->bvh, slice, pair_patches, &search) != PPN_OK;
    }
    candidates->searches = failed ? 0 : candidates->searches + 1;
    return failed ? PPN_OUT_OF_MEMORY : PPN_OK;
}

ppn_status candidates_code(Codec *codec, Candidates *candidates, const Surface *surface) {
    TRY(bvh_code(codec, &candidates->bvh, surface->patches.count));
    codec_bytes(codec, candidates->anchors.items, sizeof(Vec3) * candidates->anchors.count);
    if (!codec->reading) return PPN_OK;
    candidates->searches = 0;
    if (codec->broken || candidates->bvh.fits == 0) return PPN_OK;
    candidates->bvh.fits--;
    return candidates_search(candidates, surface, candidates->anchors.items);
}
