// Solids and cloths. Nodes are numbered in spatial order and elements by their nodes, for the
// cache.
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/base/spatial_order.h"
#include "solvers/base/topology.h"
#include "solvers/sim/bodies.h"

static ppn_status number_nodes(ppn_sim *sim, const Body *body) {
    const int32_t count = body->vertices.end - body->vertices.begin;
    int32_t *const order = malloc(sizeof *order * (size_t)count);
    if (!order) return PPN_OUT_OF_MEMORY;
    for (int32_t i = 0; i < count; i++) order[i] = body->vertices.begin + i;
    spatial_order(order, count, sim->rest.items);
    for (int32_t i = 0; i < count; i++) {
        sim->vertex_nodes.items[order[i]] = body->nodes.begin + i;
        sim->x.items[body->nodes.begin + i] = sim->rest.items[order[i]];
    }
    free(order);
    return PPN_OK;
}

static int compare_tetrahedra(const void *left, const void *right) {
    const int order = compare_triples(left, right);
    return order ? order : ((const int32_t *)left)[3] - ((const int32_t *)right)[3];
}

// Appends the cells as nodes. No energy minds their orientation, so each is put in ascending order.
static ppn_status append_cells(IndexArray *nodes, const int32_t *cells, int32_t count, int size,
                               const int32_t *vertex_nodes) {
    const size_t first = nodes->count;
    TRY(ARRAY_RESIZE(nodes, first + (size_t)count * (size_t)size));
    int32_t *const added = nodes->items + first;
    for (int32_t i = 0; i < count * size; i++) added[i] = vertex_nodes[cells[i]];
    for (int32_t e = 0; e < count; e++) sort_indices(added + e * size, size);
    qsort(added, (size_t)count, sizeof *added * (size_t)size,
          size == 4 ? compare_tetrahedra : compare_triples);
    return PPN_OK;
}

static ppn_status lump_mass(ppn_sim *sim, const int32_t *nodes, int size, double mass,
                            ppn_error *error) {
    const Vec3 place = sim->x.items[nodes[0]];
    if (!(mass > 0 && isfinite(mass)))
        return FAIL(error, PPN_INVALID, "a cell at (%g, %g, %g) has no %s", place.x, place.y,
                    place.z, size == 4 ? "volume" : "area");
    for (int a = 0; a < size; a++) sim->masses.items[nodes[a]] += mass / size;
    return PPN_OK;
}

static ppn_status add_solids(ppn_sim *sim, const ppn_body *given, const int32_t *vertex_nodes,
                             ppn_error *error) {
    const size_t first = sim->solids.records.count;
    TRY(append_cells(&sim->solids.nodes, given->mesh.tetrahedra, given->mesh.tetrahedron_count, 4,
                     vertex_nodes));
    TRY(ARRAY_RESIZE(&sim->solids.records, sim->solids.nodes.count / 4));
    for (size_t e = first; e < sim->solids.records.count; e++) {
        const int32_t *const nodes = sim->solids.nodes.items + 4 * e;
        Vec3 corners[4];
        gather_points(corners, sim->x.items, nodes, 4);
        const double volume =
            solid_init(&sim->solids.records.items[e], corners, given->young, given->poisson);
        TRY(lump_mass(sim, nodes, 4, given->density * volume, error));
    }
    return PPN_OK;
}

static ppn_status add_hinge(ppn_sim *sim, const int32_t nodes[4], double stiffness) {
    if (nodes[2] == nodes[3]) return PPN_OK; // one triangle, given twice
    Vec3 corners[4];
    gather_points(corners, sim->x.items, nodes, 4);
    for (int a = 0; a < 4; a++) TRY(ARRAY_PUSH(&sim->hinges.nodes, nodes[a]));
    return ARRAY_PUSH(&sim->hinges.records, hinge_make(corners, stiffness));
}

static ppn_status add_hinges(ppn_sim *sim, const int32_t *triangles, int32_t count,
                             double stiffness) {
    SideArray sides = {0};
    ppn_status status = topology_sides(&sides, triangles, count);
    for (size_t i = 1; i < sides.count && status == PPN_OK; i++) {
        const Side a = sides.items[i - 1], b = sides.items[i];
        if (!same_edge(a, b)) continue;
        const int32_t nodes[4] = {a.low, a.high, triangles[a.index / 3 * 3 + (a.index + 2) % 3],
                                  triangles[b.index / 3 * 3 + (b.index + 2) % 3]};
        status = add_hinge(sim, nodes, stiffness);
    }
    free(sides.items);
    return status;
}

static ppn_status add_cloth(ppn_sim *sim, const ppn_body *given, const int32_t *vertex_nodes,
                            ppn_error *error) {
    const size_t first = sim->membranes.records.count;
    TRY(append_cells(&sim->membranes.nodes, given->mesh.triangles, given->mesh.triangle_count, 3,
                     vertex_nodes));
    TRY(ARRAY_RESIZE(&sim->membranes.records, sim->membranes.nodes.count / 3));
    for (size_t e = first; e < sim->membranes.records.count; e++) {
        const int32_t *const nodes = sim->membranes.nodes.items + 3 * e;
        Vec3 corners[3];
        gather_points(corners, sim->x.items, nodes, 3);
        const double volume = membrane_init(&sim->membranes.records.items[e], corners,
                                            given->thickness, given->young, given->poisson);
        TRY(lump_mass(sim, nodes, 3, given->density * volume, error));
    }
    if (given->bending_stiffness == 0) return PPN_OK;
    return add_hinges(sim, sim->membranes.nodes.items + 3 * first, given->mesh.triangle_count,
                      given->bending_stiffness);
}

static void set_velocities(ppn_sim *sim, Body *body, const ppn_body *given) {
    const Range nodes = body->nodes;
    Vec3 moment = {0, 0, 0};
    double mass = 0;
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        moment = vec3_add_scaled(moment, sim->masses.items[i], sim->x.items[i]);
        mass += sim->masses.items[i];
    }
    const Vec3 spin = vec3_load(given->angular_velocity);
    body->drift.first_spin = vec3_norm(spin);
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        const Vec3 arm = vec3_add_scaled(sim->x.items[i], -1 / mass, moment),
                   swirl = vec3_cross(spin, arm);
        sim->velocities.items[i] = vec3_add(vec3_load(given->velocity), swirl);
        body->drift.first_momentum = vec3_add_scaled(body->drift.first_momentum,
                                                     sim->masses.items[i], vec3_cross(arm, swirl));
    }
}

static void count_elements(int32_t counts[TERM_INERTIA], const ppn_sim *sim) {
    counts[TERM_SOLID] = (int32_t)sim->solids.records.count;
    counts[TERM_MEMBRANE] = (int32_t)sim->membranes.records.count;
    counts[TERM_BENDING] = (int32_t)sim->hinges.records.count;
}

// Notes which elements are the body's, given how many there were before it.
static void claim_elements(Body *body, const ppn_sim *sim, const int32_t before[TERM_INERTIA]) {
    int32_t after[TERM_INERTIA];
    count_elements(after, sim);
    for (int term = 0; term < TERM_INERTIA; term++)
        body->elements[term] = (Range){before[term], after[term]};
    for (int32_t e = before[TERM_SOLID]; e < after[TERM_SOLID]; e++)
        body->energy_scale += sim->solids.records.items[e].mu;
    for (int32_t e = before[TERM_MEMBRANE]; e < after[TERM_MEMBRANE]; e++)
        body->energy_scale += sim->membranes.records.items[e].mu;
}

ppn_status deformable_add(ppn_sim *sim, Body *body, const ppn_body *given, ppn_error *error) {
    const int32_t *const vertex_nodes = sim->vertex_nodes.items + body->vertices.begin;
    int32_t before[TERM_INERTIA];
    count_elements(before, sim);
    TRY(number_nodes(sim, body));
    TRY(given->kind == PPN_BODY_SOLID ? add_solids(sim, given, vertex_nodes, error)
                                      : add_cloth(sim, given, vertex_nodes, error));
    for (int32_t v = 0; v < given->mesh.vertex_count; v++)
        if (sim->masses.items[vertex_nodes[v]] == 0)
            return FAIL(error, PPN_INVALID, "no cell uses vertex %d", v);
    claim_elements(body, sim, before);
    set_velocities(sim, body, given);
    return PPN_OK;
}
