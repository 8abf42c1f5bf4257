#include "solvers/contact/broad_phase/sweeps.h"

#include "solvers/base/error.h"

#define BOX_PAD 1e-7 // m; so that no pair ends a motion all but touching unseen

static void sweep_patch(Sweeps *sweeps, size_t patch, const Surface *surface, Motion motion) {
    const Range triangles = surface->patches.items[patch].triangles;
    Sweep whole = {{EMPTY_BOX, EMPTY_BOX}};
    for (int32_t t = triangles.begin; t < triangles.end; t++) {
        const Triangle *const triangle = &surface->triangles.items[t];
        double wobble = 0;
        for (int k = 0; k < 3 && motion.wobbles; k++)
            wobble = greater(wobble, motion.wobbles[triangle->corners[k]]);
        Sweep *const sweep = &sweeps->triangles.items[t];
        sweep->boxes[0] = box_grown(triangle_box(triangle, motion.starts), BOX_PAD);
        sweep->boxes[1] = box_grown(triangle_box(triangle, motion.ends), BOX_PAD + wobble);
        for (int end = 0; end < 2; end++)
            whole.boxes[end] = box_union(whole.boxes[end], sweep->boxes[end]);
    }
    sweeps->patches.items[patch] = whole;
    sweeps->bvh.boxes.items[patch] = box_union(whole.boxes[0], whole.boxes[1]);
}

ppn_status sweeps_fit(Sweeps *sweeps, const Surface *surface, Motion motion, int threads) {
    TRY(ARRAY_RESIZE(&sweeps->triangles, surface->triangles.count));
    TRY(ARRAY_RESIZE(&sweeps->patches, surface->patches.count));
    TRY(ARRAY_RESIZE(&sweeps->bvh.boxes, surface->patches.count));
#pragma omp parallel for schedule(static) num_threads(threads)
    for (size_t patch = 0; patch < surface->patches.count; patch++)
        sweep_patch(sweeps, patch, surface, motion);
    return bvh_fit(&sweeps->bvh);
}

void sweeps_free(Sweeps *sweeps) {
    bvh_free(&sweeps->bvh);
    free(sweeps->triangles.items);
    free(sweeps->patches.items);
}

// Boxes that are apart on the same side at both ends of a straight motion are apart throughout.
static bool may_meet(const Sweep *a, const Sweep *b) {
    for (int axis = 0; axis < 3; axis++) {
        bool below = true, above = true;
        for (int end = 0; end < 2; end++) {
            below &= vec3_at(a->boxes[end].high, axis) < vec3_at(b->boxes[end].low, axis);
            above &= vec3_at(b->boxes[end].high, axis) < vec3_at(a->boxes[end].low, axis);
        }
        if (below || above) return false;
    }
    return true;
}

static void pair_corners(const Triangle *a, const Triangle *b, PairCheck pairs) {
    const unsigned corners = a->own_corners & ~shared_corners(a, b);
    for (int k = 0; k < 3; k++)
        if (corners >> k & 1)
            pairs.check(pairs.context, POINT_TRIANGLE,
                        (int32_t[4]){a->corners[k], b->corners[0], b->corners[1], b->corners[2]});
}

static void pair_triangles(const Triangle *a, const Triangle *b, PairCheck pairs) {
    pair_corners(a, b, pairs);
    pair_corners(b, a, pairs);
    for (int i = 0; i < 3 && !pairs.skip_edges; i++)
        for (int j = 0; j < 3; j++) {
            const int32_t ends[4] = {a->corners[i], a->corners[(i + 1) % 3], b->corners[j],
                                     b->corners[(j + 1) % 3]};
            if ((a->own_sides >> i & b->own_sides >> j & 1) && edges_apart(ends))
                pairs.check(pairs.context, EDGE_EDGE, ends);
        }
}

void sweeps_pair_up(const Sweeps *sweeps, const Surface *surface, int32_t first, int32_t second,
                    PairCheck pairs) {
    const Sweep *const swept = sweeps->triangles.items, *const other =
                                                            &sweeps->patches.items[second];
    const Triangle *const triangles = surface->triangles.items;
    const Patch a = surface->patches.items[first], b = surface->patches.items[second];
    if (!surface_can_touch(surface, a.body, b.body) ||
        !may_meet(&sweeps->patches.items[first], other))
        return;
    for (int32_t i = a.triangles.begin; i < a.triangles.end; i++) {
        if (!may_meet(&swept[i], other)) continue;
        for (int32_t j = first == second ? i + 1 : b.triangles.begin; j < b.triangles.end; j++)
            if ((!pairs.skip_edges || (triangles[i].own_corners | triangles[j].own_corners)) &&
                may_meet(&swept[i], &swept[j]))
                pair_triangles(&triangles[i], &triangles[j], pairs);
    }
}
