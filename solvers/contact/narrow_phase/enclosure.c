#include "solvers/contact/narrow_phase/enclosure.h"

#include "solvers/base/error.h"
#include "solvers/contact/broad_phase/bvh.h"

typedef struct Search {
    const Surface *surface;
    const Vec3 *positions;
    int32_t *found;
} Search;

// The solid angles of the outer body's triangles (Van Oosterom and Strackee 1983) sum to ±4π inside
// it.
static bool encloses(const Search *search, int32_t outer, int32_t inner) {
    const SurfaceBody *const bodies = search->surface->bodies.items;
    if (!bodies[outer].filled) return false;
    const Vec3 point = search->positions[bodies[inner].vertices.begin];
    double angle = 0;
    for (int32_t t = bodies[outer].triangles.begin; t < bodies[outer].triangles.end; t++) {
        Vec3 arms[3];
        gather_points(arms, search->positions, search->surface->triangles.items[t].corners, 3);
        for (int k = 0; k < 3; k++) {
            arms[k] = vec3_sub(arms[k], point);
            arms[k] = vec3_scale(1 / vec3_norm(arms[k]), arms[k]);
        }
        angle += 2 * atan2(vec3_dot(arms[0], vec3_cross(arms[1], arms[2])),
                           1 + vec3_dot(arms[0], arms[1]) + vec3_dot(arms[1], arms[2]) +
                               vec3_dot(arms[2], arms[0]));
    }
    return fabs(angle) > 2 * M_PI;
}

static ppn_status check_bodies(void *context, int32_t a, int32_t b) {
    const Search *const search = context;
    if (a != b && surface_can_touch(search->surface, a, b) &&
        (encloses(search, a, b) || encloses(search, b, a))) {
        search->found[0] = a;
        search->found[1] = b;
    }
    return PPN_OK;
}

ppn_status find_enclosed_bodies(int32_t bodies[2], const Surface *surface, const Vec3 *positions) {
    Bvh bvh = {0};
    TRY(ARRAY_RESIZE(&bvh.boxes, surface->bodies.count));
    for (size_t b = 0; b < surface->bodies.count; b++) bvh.boxes.items[b] = EMPTY_BOX;
    for (size_t v = 0; v < surface->vertices.count; v++) {
        Box *const box = &bvh.boxes.items[surface->vertices.items[v].body];
        *box = box_with(*box, positions[v]);
    }
    Search search = {surface, positions, NULL};
    search.found = bodies;
    ppn_status status = bvh_fit(&bvh);
    for (int slice = 0; slice < SLICES && status == PPN_OK; slice++)
        status = bvh_visit(&bvh, slice, check_bodies, &search);
    bvh_free(&bvh);
    return status;
}
