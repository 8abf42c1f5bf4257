#include "solvers/contact/broad_phase/sweeps.h"

#include "solvers/base/error.h"

#define BOX_PAD 1e-7 // m; so that no pair ends a motion all but touching unseen

static void sweep_patch(Sweeps *sweeps, int32_t patch, Motion motion, const double *wobbles) {
    const Surface *const surface = sweeps->surface;
    const double wobble = wobbles ? patch_max(surface, patch, wobbles) : 0;
    const Sweep sweep = {{box_grown(patch_box(surface, patch, motion.starts), BOX_PAD),
                          box_grown(patch_box(surface, patch, motion.ends), BOX_PAD + wobble)},
                         patch_box(surface, patch, sweeps->moves.items),
                         wobble};
    sweeps->patches.items[patch] = sweep;
    sweeps->bvh.boxes.items[patch] = box_union(sweep.boxes[0], sweep.boxes[1]);
}

ppn_status sweeps_start(Sweeps *sweeps, const Surface *surface, Motion motion,
                        const double *wobbles, int threads, ppn_simd simd) {
    sweeps->surface = surface;
    TRY(ARRAY_RESIZE(&sweeps->moves, surface->vertices.count));
    TRY(ARRAY_RESIZE(&sweeps->patches, surface->patches.count));
    TRY(ARRAY_RESIZE(&sweeps->bvh.boxes, surface->patches.count));
    TRY(ARRAY_RESIZE(&sweeps->comparers, threads));
    comparers_start(&sweeps->comparers, surface, motion, 2 * BOX_PAD, simd);
#pragma omp parallel num_threads(threads)
    {
        const Range vertices = team_share((int32_t)surface->vertices.count),
                    patches = team_share((int32_t)surface->patches.count);
        for (int32_t v = vertices.begin; v < vertices.end; v++)
            sweeps->moves.items[v] = vec3_sub(motion.ends[v], motion.starts[v]);
        team_barrier();
        for (int32_t p = patches.begin; p < patches.end; p++)
            sweep_patch(sweeps, p, motion, wobbles);
    }
    return PPN_OK;
}

void sweeps_free(Sweeps *sweeps) {
    bvh_free(&sweeps->bvh);
    free(sweeps->patches.items);
    free(sweeps->moves.items);
    free(sweeps->comparers.items);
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

Comparer *sweeps_pair_up(const Sweeps *sweeps, int32_t first, int32_t second) {
    const Surface *const surface = sweeps->surface;
    const Sweep *const a = &sweeps->patches.items[first], *const b = &sweeps->patches.items[second];
    return may_meet(a, b) && surface_can_touch(surface, surface->patches.items[first].body,
                                               surface->patches.items[second].body)
               ? compare_patches(&sweeps->comparers, first, second, a->wobble + b->wobble)
               : NULL;
}
