#include "solvers/sim/clearance.h"

#include "solvers/base/error.h"
#include "solvers/base/topology.h"

#define USUAL_DISTANCE 1e-3
#define SIZE_SHARE 0.1  // of the smallest body
#define SEAM_SHARE 1e-3 // of the cells around a gap

static Vec3 rest_normal(const Surface *surface, const int32_t corners[3]) {
    const SurfaceVertex *const vertices = surface->vertices.items;
    const Vec3 origin = vertices[corners[0]].rest;
    return vec3_cross(vec3_sub(vertices[corners[1]].rest, origin),
                      vec3_sub(vertices[corners[2]].rest, origin));
}

static double typical_edge(const Surface *surface, const SurfaceBody *body) {
    double sum = 0;
    for (int32_t t = body->triangles.begin; t < body->triangles.end; t++)
        sum += vec3_norm(rest_normal(surface, surface->triangles.items[t].corners));
    return sqrt(sum / (body->triangles.end - body->triangles.begin));
}

// Past the length of an edge, the pairs within the distance would be too many.
double clearance_choose_distance(const ppn_sim *sim) {
    const Surface *const surface = &sim->contact.surface;
    double distance = USUAL_DISTANCE;
    for (size_t b = 0; b < sim->bodies.count; b++) {
        const Body *const body = &sim->bodies.items[b];
        if (body->kind != PPN_BODY_OBSTACLE)
            distance = lesser(SIZE_SHARE * box_size(body->rest_box), distance);
        if (body->mobility == MOBILITY_DEFORMABLE && sim->world.contact)
            distance = lesser(typical_edge(surface, &surface->bodies.items[b]), distance);
    }
    return distance > 0.999 * USUAL_DISTANCE ? USUAL_DISTANCE : distance; // 1 cm may be 0.99999 cm
}

static ppn_status refuse_overlap(const ppn_sim *sim, double touching, ppn_error *error) {
    Overlap overlap;
    TRY(contact_find_overlap(&overlap, &sim->contact, touching));
    if (overlap.bodies[0] < 0) return PPN_OK;
    sort_indices(overlap.bodies, 2);
    const char *const first = sim->bodies.items[overlap.bodies[0]].name,
                      *const second = sim->bodies.items[overlap.bodies[1]].name;
    const Vec3 at = overlap.place;
    if (overlap.bodies[0] == overlap.bodies[1])
        return FAIL(
            error, PPN_INVALID,
            "body '%s' touches or crosses itself at the start, at (%g, %g, %g); if that is a "
            "seam between parts that were meshed apart, " SEAM_REMEDY,
            first, at.x, at.y, at.z);
    char where[96] = ", one inside the other";
    if (!overlap.enclosed) snprintf(where, sizeof where, ", at (%g, %g, %g)", at.x, at.y, at.z);
    return FAIL(error, PPN_INVALID,
                "bodies '%s' and '%s' touch or overlap at the start%s; leave a gap between them",
                first, second, where);
}

// The two sides of a thin wall are as near as those of a seam, but have the solid between them.
static bool is_seam(const Contact *contact, const Collision *collision, int32_t index) {
    const Surface *const surface = &contact->surface;
    const SurfaceBody *const body = &surface->bodies.items[index];
    if (vec3_norm(collision->gap) > SEAM_SHARE * typical_edge(surface, body)) return false;
    if (!body->filled) return true;
    // The outward normals around the second side point at the first only across a gap.
    Vec3 outward = {0, 0, 0};
    for (int32_t t = body->triangles.begin; t < body->triangles.end; t++) {
        const int32_t *const corners = surface->triangles.items[t].corners;
        for (int k = 0; k < 3; k++)
            for (int i = collision->split; i < collision->count; i++)
                if (corners[k] == collision->vertices[i])
                    outward = vec3_add_scaled(outward, fabs(collision->weights[i]),
                                              rest_normal(surface, corners));
    }
    return vec3_dot(outward, collision->gap) > 0.1 * vec3_norm(outward) * vec3_norm(collision->gap);
}

// Finds each body's nearest two surfaces, and keeps the nearest of all, or a seam.
static ppn_status find_closeness(Closeness *closeness, Contact *contact, bool automatic) {
    Surface *const surface = &contact->surface;
    const Collision **const nearest = calloc(surface->bodies.count, sizeof(const Collision *)),
                            *collision;
    if (!nearest) return PPN_OUT_OF_MEMORY;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));) {
        int32_t bodies[2];
        collision_bodies(bodies, surface, collision);
        const Collision **const own = &nearest[bodies[0]];
        if (bodies[0] == bodies[1] &&
            (!*own || vec3_squared(collision->gap) < vec3_squared((*own)->gap)))
            *own = collision;
    }
    for (int32_t b = 0; b < (int32_t)surface->bodies.count; b++) {
        if (!nearest[b]) continue;
        surface->bodies.items[b].fine = automatic;
        const double distance = vec3_norm(nearest[b]->gap);
        const bool seam = is_seam(contact, nearest[b], b);
        if (closeness->distance == 0 ||
            (seam == closeness->seam ? distance < closeness->distance : seam))
            *closeness = (Closeness){b, distance,
                                     collision_place(nearest[b], contact->positions.items), seam};
    }
    free((void *)nearest);
    return PPN_OK;
}

ppn_status clearance_check(ppn_sim *sim, double touching, bool automatic, ppn_error *error) {
    TRY(refuse_overlap(sim, touching, error));
    Closeness found = {0};
    TRY(find_closeness(&found, &sim->contact, automatic));
    if (!automatic) sim->findings.closeness = found;
    if (!automatic || found.distance == 0) return PPN_OK;
    if (!found.seam) return sim_place_contact(sim);
    return FAIL(
        error, PPN_INVALID,
        "body '%s' has a seam %.2g m wide at (%g, %g, %g), where it would come apart; if its "
        "parts are one, " SEAM_REMEDY ", and else set contact_distance below that width",
        sim->bodies.items[found.body].name, found.distance, found.place.x, found.place.y,
        found.place.z);
}
