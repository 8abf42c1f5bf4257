#include "solvers/contact/narrow_phase/enclosure.h"

#include "solvers/base/error.h"
#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/narrow_phase/nesting.h"

typedef struct Search {
    const Surface *surface;
    const Vec3 *positions;
    int32_t *found;
    Bvh bvh;
    IndexArray pieces; // groups of vertices that triangles connect
    IndexArray senses; // that make each triangle face outwards; 0 until its body is asked for
    IndexArray corners;
    Shells shells;
} Search;

// A solid's faces come from its tetrahedra and face outwards already.
static ppn_status orient_body(Search *search, const SurfaceBody *body) {
    int32_t *const senses = search->senses.items + body->triangles.begin;
    const int32_t count = body->triangles.end - body->triangles.begin;
    if (count == 0 || senses[0] != 0) return PPN_OK;
    const bool rigid = body->mobility == MOBILITY_RIGID;
    if (rigid) {
        const Triangle *const triangles = search->surface->triangles.items + body->triangles.begin;
        TRY(ARRAY_RESIZE(&search->corners, 3 * count));
        for (int32_t i = 0; i < 3 * count; i++)
            search->corners.items[i] = triangles[i / 3].corners[i % 3] - body->vertices.begin;
        const TriangleSoup soup = {search->positions + body->vertices.begin, search->corners.items,
                                   body->vertices.end - body->vertices.begin, count};
        TRY(shells_orient(&search->shells, NULL, &soup));
    }
    for (int32_t t = 0; t < count; t++) senses[t] = rigid ? search->shells.senses.items[t] : 1;
    return PPN_OK;
}

static bool holds(const Search *search, const SurfaceBody *body, Vec3 point) {
    double angle = 0;
    for (int32_t t = body->triangles.begin; t < body->triangles.end; t++) {
        Vec3 corners[3];
        gather_points(corners, search->positions, search->surface->triangles.items[t].corners, 3);
        angle += search->senses.items[t] * solid_angle(point, corners);
    }
    return fabs(angle) > 2 * M_PI;
}

// No surfaces cross, so one vertex speaks for its whole piece.
static ppn_status check_inside(Search *search, int32_t outer, int32_t inner) {
    const SurfaceBody *const bodies = search->surface->bodies.items;
    if (!bodies[outer].filled) return PPN_OK;
    for (int32_t v = bodies[inner].vertices.begin; v < bodies[inner].vertices.end; v++) {
        const Vec3 point = search->positions[v];
        if (search->pieces.items[v] != v ||
            !box_overlap(&search->bvh.boxes.items[outer], &(Box){point, point}))
            continue;
        TRY(orient_body(search, &bodies[outer]));
        if (!holds(search, &bodies[outer], point)) continue;
        search->found[0] = outer;
        search->found[1] = inner;
        break;
    }
    return PPN_OK;
}

static ppn_status check_bodies(void *context, int32_t a, int32_t b) {
    Search *const search = context;
    if (a == b || !surface_can_touch(search->surface, a, b)) return PPN_OK;
    TRY(check_inside(search, a, b));
    return check_inside(search, b, a);
}

static ppn_status search_bodies(Search *search) {
    const Surface *const surface = search->surface;
    Bvh *const bvh = &search->bvh;
    TRY(ARRAY_RESIZE(&search->senses, surface->triangles.count));
    TRY(surface_pieces(&search->pieces, surface));
    TRY(ARRAY_RESIZE(&bvh->boxes, surface->bodies.count));
    for (size_t b = 0; b < surface->bodies.count; b++) bvh->boxes.items[b] = EMPTY_BOX;
    for (size_t v = 0; v < surface->vertices.count; v++) {
        Box *const box = &bvh->boxes.items[surface->vertices.items[v].body];
        *box = box_with(*box, search->positions[v]);
    }
    TRY(bvh_fit(bvh));
    for (int slice = 0; slice < SLICES; slice++) TRY(bvh_visit(bvh, slice, check_bodies, search));
    return PPN_OK;
}

ppn_status find_enclosed_bodies(int32_t bodies[2], const Surface *surface, const Vec3 *positions) {
    Search search = {.surface = surface, .positions = positions};
    search.found = bodies;
    const ppn_status status = search_bodies(&search);
    bvh_free(&search.bvh);
    free(search.pieces.items);
    free(search.senses.items);
    free(search.corners.items);
    shells_free(&search.shells);
    return status;
}
