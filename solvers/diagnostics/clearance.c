#include "solvers/diagnostics/clearance.h"

#include "solvers/base/error.h"
#include "solvers/base/topology.h"

#define USUAL_DISTANCE 1e-3
#define TOUCHING_SHARE 1e-8  // of all that is simulated
#define SIZE_SHARE 0.1       // of the smallest body, under the paper's model
#define ACCURATE_SHARE 2e-3  // under the accurate one
#define THICKNESS_SHARE 0.02 // of the least 2 · volume / area, a plate's thickness; likewise
#define GAP_SHARE 0.9        // of a body's least gap to another at the start, likewise
#define SEAM_SHARE 1e-3      // of the cells around a gap
#define FACING 0.5           // the cosine between a normal and the way across a gap

static Vec3 rest_normal(const Surface *surface, int32_t triangle) {
    Vec3 corners[3];
    gather_rest_corners(corners, surface, triangle);
    return triangle_normal(corners);
}

static double area_of(const Surface *surface, const SurfaceBody *body) {
    double sum = 0;
    for (int32_t t = body->triangles.begin; t < body->triangles.end; t++)
        sum += vec3_norm(rest_normal(surface, t));
    return sum / 2;
}

static double typical_edge(const Surface *surface, const SurfaceBody *body) {
    return sqrt(2 * area_of(surface, body) / (body->triangles.end - body->triangles.begin));
}

double clearance_for_size(const Body *body) {
    return lesser(ACCURATE_SHARE * box_size(body->rest_box), USUAL_DISTANCE);
}

// Past the length of an edge, the pairs within the distance would be too many.
double clearance_choose_distance(const ppn_sim *sim) {
    const Surface *const surface = &sim->contact.surface;
    double distance = USUAL_DISTANCE;
    for (size_t b = 0; b < sim->bodies.count; b++) {
        const Body *const body = &sim->bodies.items[b];
        if (body->kind != PPN_BODY_OBSTACLE)
            distance = lesser(sim_is_accurate(sim) ? clearance_for_size(body)
                                                   : SIZE_SHARE * box_size(body->rest_box),
                              distance);
        if (sim_is_accurate(sim) && body->volume > 0 && sim->world.contact)
            distance = lesser(THICKNESS_SHARE * 2 * body->volume /
                                  area_of(surface, &surface->bodies.items[b]),
                              distance);
        if (body->mobility == MOBILITY_DEFORMABLE && sim->world.contact)
            distance = lesser(typical_edge(surface, &surface->bodies.items[b]), distance);
    }
    return distance > 0.999 * USUAL_DISTANCE ? USUAL_DISTANCE : distance; // 1 cm may be 0.99999 cm
}

static ppn_status refuse_overlap(const ppn_sim *sim, Overlap overlap, ppn_error *error) {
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

typedef struct Survey {
    ARRAY(Vec3) normals;       // at each vertex; a solid's point outwards
    ARRAY(double) seam_widths; // for each body
    IndexArray pieces;         // see surface_pieces
} Survey;

static ppn_status survey_init(Survey *survey, const Surface *surface) {
    TRY(ARRAY_RESIZE(&survey->normals, surface->vertices.count));
    for (size_t t = 0; t < surface->triangles.count; t++) {
        const int32_t *const corners = surface->triangles.items[t].corners;
        const Vec3 normal = rest_normal(surface, (int32_t)t);
        for (int k = 0; k < 3; k++)
            survey->normals.items[corners[k]] = vec3_add(survey->normals.items[corners[k]], normal);
    }
    for (size_t b = 0; b < surface->bodies.count; b++)
        TRY(ARRAY_PUSH(&survey->seam_widths,
                       SEAM_SHARE * typical_edge(surface, &surface->bodies.items[b])));
    return surface_pieces(&survey->pieces, surface);
}

// The sides of a thin wall or of a sliver are as near as a seam's, but do not face each other.
static bool is_seam(const ppn_sim *sim, const Survey *survey, const Collision *collision,
                    int32_t body) {
    const int32_t *const pieces = survey->pieces.items;
    const double width = vec3_norm(collision->gap);
    if (width > survey->seam_widths.items[body]) return false;
    if (pieces[collision->vertices[0]] != pieces[collision->vertices[collision->split]])
        return true;
    for (int i = 0; i < collision->count; i++) {
        const Vec3 normal = survey->normals.items[collision->vertices[i]];
        const double facing = vec3_dot(normal, collision->gap) * (i < collision->split ? -1 : 1);
        if (collision->weights[i] != 0 && facing < FACING * vec3_norm(normal) * width) return false;
    }
    return sim->bodies.items[body].kind == PPN_BODY_SOLID;
}

// The narrowest seam, or else the nearest two surfaces of one body.
static Closeness find_closeness(ppn_sim *sim, const Survey *survey, bool automatic) {
    Contact *const contact = &sim->contact;
    Closeness found = {0};
    const Collision *collision;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));) {
        int32_t bodies[2];
        collision_bodies(bodies, &contact->surface, collision);
        if (bodies[0] != bodies[1]) continue;
        contact->surface.bodies.items[bodies[0]].fine = automatic;
        const double distance = vec3_norm(collision->gap);
        const bool seam = is_seam(sim, survey, collision, bodies[0]);
        if (found.distance == 0 || (seam == found.seam ? distance < found.distance : seam))
            found = (Closeness){bodies[0], bodies[0], distance,
                                collision_place(collision, contact->positions.items), seam};
    }
    return found;
}

// The barrier would throw apart bodies that start within its reach. So theirs is shortened, or if
// the distance is stated, the nearest two are noted.
static void fit_gaps(ppn_sim *sim, bool automatic) {
    Contact *const contact = &sim->contact;
    Closeness *const noted = &sim->findings.closeness;
    const Collision *collision;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));) {
        int32_t pair[2];
        collision_bodies(pair, &contact->surface, collision);
        if (pair[0] == pair[1]) continue;
        const double gap = vec3_norm(collision->gap);
        if (!automatic && gap < (noted->distance > 0 ? noted->distance : collision->reach / 2))
            *noted = (Closeness){pair[0], pair[1], gap,
                                 collision_place(collision, contact->positions.items), false};
        for (int side = 0; side < 2 && automatic; side++) {
            Body *const body = &sim->bodies.items[pair[side]];
            if (body->kind == PPN_BODY_OBSTACLE) continue;
            body->reach = lesser(body->reach, GAP_SHARE * gap);
            contact->surface.bodies.items[pair[side]].reach = body->reach;
        }
    }
}

ppn_status clearance_check(ppn_sim *sim, bool automatic, ppn_error *error) {
    const double touching = TOUCHING_SHARE * sim_size(sim);
    // Placing contact lists every pair that is near, and overlapping bodies can have billions.
    Contact *const contact = &sim->contact;
    Overlap overlap;
    sim_orient_surface(sim);
    surface_place(contact->positions.items, &contact->surface, sim->x.items,
                  contact->candidates.threads);
    TRY(find_overlap(&overlap, &contact->surface, contact->positions.items,
                     lesser(touching, contact->context.distance)));
    TRY(refuse_overlap(sim, overlap, error));
    TRY(sim_place_contact(sim));
    TRY(contact_find_touch(&overlap, contact, touching));
    TRY(refuse_overlap(sim, overlap, error));

    Survey survey = {0};
    const ppn_status status = survey_init(&survey, &contact->surface);
    const Closeness found =
        status == PPN_OK ? find_closeness(sim, &survey, automatic) : (Closeness){0};
    free(survey.normals.items);
    free(survey.pieces.items);
    free(survey.seam_widths.items);
    TRY(status);
    if (!automatic) sim->findings.closeness = found;
    if (sim_is_accurate(sim)) fit_gaps(sim, automatic);
    if (!automatic || (found.distance == 0 && !sim_is_accurate(sim))) return PPN_OK;
    if (!found.seam) return sim_place_contact(sim);
    return FAIL(
        error, PPN_INVALID,
        "body '%s' has a seam %.2g m wide at (%g, %g, %g), where it would come apart; if its "
        "parts are one, " SEAM_REMEDY ", and else set contact_distance below that width",
        sim->bodies.items[found.body].name, found.distance, found.place.x, found.place.y,
        found.place.z);
}

static ppn_status is_one_piece(bool *one, const ppn_mesh *mesh) {
    IndexArray pieces = {0};
    TRY(groups_init(&pieces, mesh->vertex_count));
    for (int32_t i = 0; i < 4 * mesh->tetrahedron_count; i++)
        groups_join(&pieces, mesh->tetrahedra[i], mesh->tetrahedra[i / 4 * 4]);
    for (int32_t i = 0; mesh->middles && i < 6 * mesh->tetrahedron_count; i++)
        groups_join(&pieces, mesh->middles[i], mesh->tetrahedra[i / 6 * 4]);
    *one = true;
    for (int32_t v = 0; v < mesh->vertex_count; v++) *one &= groups_first(&pieces, v) == 0;
    free(pieces.items);
    return PPN_OK;
}

static ppn_status look_for_seam(ppn_sim *sim, const ppn_world *world, const ppn_body *body,
                                const ppn_solver_options *options) {
    bool one = true;
    if (body->kind == PPN_BODY_SOLID) TRY(is_one_piece(&one, &body->mesh));
    if (one) return PPN_OK;
    ppn_world alone = ppn_world_default();
    alone.model = world->model;
    alone.bodies = body;
    alone.body_count = 1;
    alone.contact_distance = world->contact_distance;
    ppn_sim *trial;
    ppn_error refusal;
    const ppn_status status = ppn_sim_create(&trial, &alone, options, &refusal);
    ppn_sim_destroy(trial);
    if (status == PPN_INVALID) sim->findings.unmerged = refusal;
    return status == PPN_INVALID ? PPN_OK : status;
}

ppn_status clearance_look_for_seams(ppn_sim *sim, const ppn_world *world,
                                    const ppn_solver_options *options) {
    for (int32_t i = 0; i < world->body_count; i++)
        TRY(look_for_seam(sim, world, &world->bodies[i], options));
    return PPN_OK;
}
