#include "solvers/sim/inversion.h"

#define CRUSHED_SHARE 0.1 // of a body's tetrahedra; a few turn over in most hard scenes

typedef struct Edge {
    const Contact *contact;
    Vec3 ends[2];
    int32_t body, pierced; // the second is −1 until it meets another body
} Edge;

static void meet_patch(void *context, Probe *probe, int32_t index) {
    (void)probe;
    Edge *const edge = context;
    const Surface *const surface = &edge->contact->surface;
    const Patch patch = surface->patches.items[index];
    if (patch.body == edge->body || !surface_can_touch(surface, patch.body, edge->body)) return;
    for (int32_t t = patch.triangles.begin; t < patch.triangles.end; t++) {
        Vec3 corners[3];
        gather_points(corners, edge->contact->positions.items, surface->triangles.items[t].corners,
                      3);
        if (edge_intersects_triangle(edge->ends, corners)) edge->pierced = patch.body;
    }
}

// The body that an edge of this tetrahedron sticks into, or −1.
static int32_t pierced_by(const Vec3 corners[4], const Contact *contact, int32_t body) {
    Edge edge = {contact, .body = body, .pierced = -1};
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < a; b++) {
            edge.ends[0] = corners[a];
            edge.ends[1] = corners[b];
            Probe probe = {vec3_scale(0.5, vec3_add(corners[a], corners[b])),
                           vec3_sub(corners[a], corners[b]), 0.5};
            bvh_probe(&contact->candidates.bvh, &probe, meet_patch, &edge);
        }
    return edge.pierced;
}

static double triple(Vec3 a, Vec3 b, Vec3 c) {
    return vec3_dot(a, vec3_cross(b, c));
}

static Inversion inversion_of(const ppn_sim *sim, int32_t body) {
    const Range elements = sim->bodies.items[body].elements[TERM_SOLID];
    Inversion found = {.body = body, .pierced = -1, .step = sim->step};
    for (int32_t e = elements.begin; e < elements.end; e++) {
        const Vec3 *const gradients = sim->solids.records.items[e].gradients;
        Vec3 p[4];
        gather_points(p, sim->x.items, sim->solids.nodes.items + 4 * e, 4);
        // J = det F, by the product rule for determinants.
        const double j = triple(vec3_sub(p[1], p[0]), vec3_sub(p[2], p[0]), vec3_sub(p[3], p[0])) *
                         triple(gradients[0], gradients[1], gradients[2]);
        if (j >= 0) continue;
        found.count++;
        if (sim->world.contact && found.pierced < 0)
            found.pierced = pierced_by(p, &sim->contact, body);
    }
    found.share = found.count / greater(elements.end - elements.begin, 1);
    return found;
}

void inversion_update(ppn_sim *sim) {
    for (int32_t body = 0; body < (int32_t)sim->bodies.count; body++) {
        const Inversion found = inversion_of(sim, body);
        if ((found.share >= CRUSHED_SHARE || found.pierced >= 0) &&
            found.share > sim->findings.inversion.share)
            sim->findings.inversion = found;
    }
}
