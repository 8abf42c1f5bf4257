#include "solvers/contact/narrow_phase/overlap.h"

#include "solvers/base/error.h"
#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/intersection.h"
#include "solvers/contact/narrow_phase/nesting.h"

#define FOUND PPN_INVALID // as a status, it ends a search at once

typedef struct Search {
    const Surface *surface;
    const Vec3 *positions;
    double tolerance;
    Overlap *found;
    bool apart; // no two surfaces touch
    Bvh patch_tree, body_tree;
    IndexArray pieces; // groups of vertices that triangles connect
    IndexArray senses; // that make each triangle face outwards; 0 until its body is asked for
    IndexArray corners;
    Shells shells;
} Search;

static ppn_status visit_all(Bvh *tree, PairVisitor *visit, Search *search) {
    TRY(bvh_fit(tree));
    for (int slice = 0; slice < SLICES; slice++) TRY(bvh_visit(tree, slice, visit, search));
    return PPN_OK;
}

// ---- Bodies inside others -----------------------------------------------------------------------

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

static bool contains(const Search *search, const SurfaceBody *body, Vec3 point) {
    double angle = 0;
    for (int32_t t = body->triangles.begin; t < body->triangles.end; t++) {
        Vec3 corners[3];
        gather_points(corners, search->positions, search->surface->triangles.items[t].corners, 3);
        angle += search->senses.items[t] * solid_angle(point, corners);
    }
    return fabs(angle) > 2 * M_PI;
}

// Where no surfaces cross, one vertex speaks for its whole piece.
static ppn_status check_inside(Search *search, int32_t outer, int32_t inner) {
    const SurfaceBody *const bodies = search->surface->bodies.items;
    if (!bodies[outer].filled) return PPN_OK;
    for (int32_t v = bodies[inner].vertices.begin; v < bodies[inner].vertices.end; v++) {
        const Vec3 point = search->positions[v];
        if (search->pieces.items[v] != v ||
            !box_overlap(&search->body_tree.boxes.items[outer], &(Box){point, point}))
            continue;
        TRY(orient_body(search, &bodies[outer]));
        if (!contains(search, &bodies[outer], point)) continue;
        *search->found = (Overlap){{outer, inner}, search->apart, point};
        return FOUND;
    }
    return PPN_OK;
}

static ppn_status check_bodies(void *context, int32_t a, int32_t b) {
    Search *const search = context;
    if (a == b || !surface_can_touch(search->surface, a, b)) return PPN_OK;
    TRY(check_inside(search, a, b));
    return check_inside(search, b, a);
}

// ---- Surfaces that touch ------------------------------------------------------------------------

// The place is where the edge meets the triangle's plane, or its first end if it lies in it.
Overlap overlap_at_crossing(const int32_t vertices[5], const Surface *surface,
                            const Vec3 *positions) {
    Vec3 p[5];
    gather_points(p, positions, vertices, 5);
    const Vec3 normal = triangle_normal(p + 2), edge = vec3_sub(p[1], p[0]);
    const double along = vec3_dot(normal, vec3_sub(p[2], p[0])) / vec3_dot(normal, edge);
    return (Overlap){
        {surface->vertices.items[vertices[0]].body, surface->vertices.items[vertices[4]].body},
        .place = vec3_add_scaled(p[0], lesser(greater(along, 0), 1), edge)};
}

static ppn_status check_edges(const Search *search, const Triangle *from, const Triangle *face) {
    for (int k = 0; k < 3; k++) {
        const int32_t vertices[5] = {from->corners[k], from->corners[(k + 1) % 3], face->corners[0],
                                     face->corners[1], face->corners[2]};
        Vec3 p[5];
        gather_points(p, search->positions, vertices, 5);
        if (!(from->own_sides >> k & 1) ||
            (!edge_intersects_triangle(p, p + 2) &&
             !(edge_triangle_distance(p, p + 2) <= search->tolerance)))
            continue;
        *search->found = overlap_at_crossing(vertices, search->surface, search->positions);
        return FOUND;
    }
    return PPN_OK;
}

static ppn_status check_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    const Triangle *const triangles = search->surface->triangles.items;
    const Patch a = search->surface->patches.items[first],
                b = search->surface->patches.items[second];
    if (!surface_can_touch(search->surface, a.body, b.body)) return PPN_OK;
    for (int32_t i = a.triangles.begin; i < a.triangles.end; i++) {
        const Box box =
            box_grown(triangle_box(&triangles[i], search->positions), search->tolerance);
        if (!box_overlap(&box, &search->patch_tree.boxes.items[second])) continue;
        for (int32_t j = b.triangles.begin; j < b.triangles.end; j++) {
            const Box other = triangle_box(&triangles[j], search->positions);
            if (!box_overlap(&box, &other) || shared_corners(&triangles[i], &triangles[j]))
                continue;
            TRY(check_edges(search, &triangles[i], &triangles[j]));
            TRY(check_edges(search, &triangles[j], &triangles[i]));
        }
    }
    // Of many nested bodies all patches are near and none cross, so look inside early, once a pair.
    const SurfaceBody *const bodies = search->surface->bodies.items;
    const bool leading = a.triangles.begin == bodies[a.body].triangles.begin &&
                         b.triangles.begin == bodies[b.body].triangles.begin;
    return leading ? check_bodies(search, a.body, b.body) : PPN_OK;
}

// ---- Both ---------------------------------------------------------------------------------------

static ppn_status search_all(Search *search) {
    const Surface *const surface = search->surface;
    TRY(ARRAY_RESIZE(&search->patch_tree.boxes, surface->patches.count));
    TRY(ARRAY_RESIZE(&search->body_tree.boxes, surface->bodies.count));
    Box *const patches = search->patch_tree.boxes.items, *const bodies =
                                                             search->body_tree.boxes.items;
    for (size_t b = 0; b < surface->bodies.count; b++) bodies[b] = EMPTY_BOX;
    for (size_t p = 0; p < surface->patches.count; p++) {
        const Patch patch = surface->patches.items[p];
        patches[p] = EMPTY_BOX;
        for (int32_t t = patch.triangles.begin; t < patch.triangles.end; t++)
            patches[p] = box_union(patches[p],
                                   triangle_box(&surface->triangles.items[t], search->positions));
        bodies[patch.body] = box_union(bodies[patch.body], patches[p]);
        patches[p] = box_grown(patches[p], search->tolerance);
    }
    TRY(ARRAY_RESIZE(&search->senses, surface->triangles.count));
    TRY(surface_pieces(&search->pieces, surface));
    TRY(visit_all(&search->patch_tree, check_patches, search));
    search->apart = true;
    return visit_all(&search->body_tree, check_bodies, search);
}

ppn_status find_overlap(Overlap *overlap, const Surface *surface, const Vec3 *positions,
                        double tolerance) {
    *overlap = (Overlap){.bodies = {-1, -1}};
    Search search = {surface, positions, tolerance, .found = overlap};
    const ppn_status status = search_all(&search);
    bvh_free(&search.patch_tree);
    bvh_free(&search.body_tree);
    free(search.pieces.items);
    free(search.senses.items);
    free(search.corners.items);
    shells_free(&search.shells);
    return status == FOUND ? PPN_OK : status;
}
