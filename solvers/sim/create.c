#include <string.h>

#include "solvers/base/error.h"
#include "solvers/base/random.h"
#include "solvers/sim/bodies.h"
#include "solvers/sim/clearance.h"
#include "solvers/sim/holds.h"
#include "solvers/sim/world.h"

// Both are shares of the size of what is simulated.
#define SEED_DISPLACEMENT 1e-9
#define TOUCHING_DISTANCE 1e-8

static Mobility mobility_of(const ppn_body *body) {
    if (body->kind == PPN_BODY_OBSTACLE)
        return body->motion.at || body->stiffness != PPN_AUTO ? MOBILITY_RIGID : MOBILITY_CONSTANT;
    return body->kind == PPN_BODY_RIGID ? MOBILITY_RIGID : MOBILITY_DEFORMABLE;
}

// Rigid bodies get the last nodes: one that touches many vertices is then a column of the matrix,
// spread over all threads, and not one long row.
static int32_t allot_nodes(ppn_sim *sim) {
    int32_t next = 0;
    for (Mobility mobility = MOBILITY_DEFORMABLE; mobility <= MOBILITY_RIGID; mobility++)
        for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++) {
            if (body->mobility != mobility) continue;
            body->nodes = (Range){next, next + (mobility == MOBILITY_RIGID
                                                    ? 2
                                                    : body->vertices.end - body->vertices.begin)};
            next = body->nodes.end;
        }
    return next;
}

static ppn_status lay_out(ppn_sim *sim, const ppn_world *world) {
    int32_t vertices = 0;
    for (const ppn_body *given = world->bodies; given < world->bodies + world->body_count;
         given++) {
        const Range own = {vertices, vertices + given->mesh.vertex_count};
        vertices = own.end;
        TRY(ARRAY_PUSH(&sim->bodies, (Body){.kind = given->kind,
                                            .mobility = mobility_of(given),
                                            .vertices = own,
                                            .rest_box = EMPTY_BOX}));
        Body *const body = &sim->bodies.items[sim->bodies.count - 1];
        if (!(body->name = strdup(body_name(given)))) return PPN_OUT_OF_MEMORY;
        if (body->kind == PPN_BODY_OBSTACLE && body->mobility == MOBILITY_RIGID)
            body->hold = hold_make(given->stiffness, given->motion);
        TRY(ARRAY_RESIZE(&sim->rest, vertices));
        for (int32_t v = own.begin; v < own.end; v++) {
            sim->rest.items[v] = vec3_load(given->mesh.vertices + 3 * (v - own.begin));
            body->rest_box = box_with(body->rest_box, sim->rest.items[v]);
        }
    }
    const int32_t nodes = allot_nodes(sim);
    TRY(ARRAY_RESIZE(&sim->vertex_nodes, vertices));
    TRY(ARRAY_RESIZE(&sim->rest_nodes, nodes));
    TRY(ARRAY_RESIZE(&sim->x, nodes));
    TRY(ARRAY_RESIZE(&sim->next, nodes));
    TRY(ARRAY_RESIZE(&sim->coasting, nodes));
    TRY(ARRAY_RESIZE(&sim->settled, nodes));
    TRY(ARRAY_RESIZE(&sim->velocities, nodes));
    TRY(ARRAY_RESIZE(&sim->masses, nodes));
    return ARRAY_RESIZE(&sim->mass_blocks, nodes);
}

static ppn_status add_body(ppn_sim *sim, Body *body, const ppn_body *given, ppn_error *error) {
    if (body->mobility == MOBILITY_DEFORMABLE) TRY(deformable_add(sim, body, given, error));
    if (body->mobility == MOBILITY_RIGID) TRY(rigid_add(sim, body, given, error));
    if (!sim->world.contact) return PPN_OK;
    const SurfaceBody surface = {body->mobility, given->group,
                                 .filled = given->kind == PPN_BODY_SOLID ||
                                           given->kind == PPN_BODY_RIGID};
    return surface_add_body(&sim->contact.surface, surface, &given->mesh,
                            sim->vertex_nodes.items + body->vertices.begin);
}

static ppn_status add_pin(ppn_sim *sim, const ppn_pin *given) {
    const int32_t first = (int32_t)sim->pinned.count;
    TRY(ARRAY_PUSH(&sim->bodies.items[given->body].pins, (int32_t)sim->pins.count));
    TRY(ARRAY_PUSH(&sim->pins, (Pin){{first, first + given->vertex_count},
                                     .release = given->release,
                                     .hold = hold_make(given->stiffness, given->motion)}));
    const Pose pose =
        motion_pose(given->start_at_target ? given->motion : (ppn_motion){0}, sim->world.dt);
    for (int32_t i = 0; i < given->vertex_count; i++) {
        const int32_t vertex = sim->bodies.items[given->body].vertices.begin + given->vertices[i];
        TRY(ARRAY_PUSH(&sim->pinned, vertex));
        if (given->start_at_target)
            sim->x.items[sim->vertex_nodes.items[vertex]] =
                pose_apply(&pose, sim->rest.items[vertex]);
    }
    return PPN_OK;
}

static double simulated_size(const ppn_sim *sim) {
    Box box = EMPTY_BOX;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->kind != PPN_BODY_OBSTACLE) box = box_union(box, body->rest_box);
    return box_size(box);
}

static void perturb(ppn_sim *sim, double size) {
    uint64_t random = sim->world.seed;
    for (size_t i = 0; i < sim->x.count; i++) {
        double offset[3];
        for (int axis = 0; axis < 3; axis++) offset[axis] = random_signed(&random);
        if (sim->masses.items[i] > 0)
            sim->x.items[i] =
                vec3_add_scaled(sim->x.items[i], SEED_DISPLACEMENT * size, vec3_load(offset));
    }
}

static ppn_status start_solver(ppn_sim *sim, const Solver *solver) {
    const ppn_simd simd = simd_resolve(solver->options.simd);
    sim->terms[TERM_SOLID] = solid_term(sim->solids.records.items, sim->solids.nodes.items,
                                        (int32_t)sim->solids.records.count, simd);
    sim->terms[TERM_MEMBRANE] =
        membrane_term(sim->membranes.records.items, sim->membranes.nodes.items,
                      (int32_t)sim->membranes.records.count, simd);
    sim->terms[TERM_BENDING] = bending_term(sim->hinges.records.items, sim->hinges.nodes.items,
                                            (int32_t)sim->hinges.records.count);
    sim->problem = (Problem){
        .node_count = (int32_t)sim->x.count,
        .terms = sim->terms,
        .fixed_count = FIXED_TERMS, // each time step sets the others, whose elements have one node
        .term_count = FIXED_TERMS,
        .rest = sim->rest_nodes.items,
        .guess = sim->coasting.items,
        .mass = sim->mass_blocks.items,
        .tolerance = sim->world.tolerance * (sim->world.quasistatic ? 1 : sim->world.dt),
        .max_iterations = sim->world.max_iterations,
    };
    for (size_t b = 0; b < sim->bodies.count; b++)
        sim->problem.energy_scale += sim->bodies.items[b].energy_scale;
    return newton_init(&sim->newton, &sim->problem, solver);
}

static ppn_status start_contact(ppn_sim *sim, const ppn_world *world, double size,
                                ppn_error *error) {
    ppn_world chosen = *world;
    chosen.contact_distance = sim->world.contact_distance;
    TRY(contact_init(&sim->contact, &sim->problem, &chosen, &sim->newton.options));
    TRY(clearance_check(sim, TOUCHING_DISTANCE * size, world->contact_distance == PPN_AUTO, error));
    return tunnel_check_init(&sim->tunnel_check, &sim->contact.surface);
}

static ppn_status build(ppn_sim *sim, const ppn_world *world, const Solver *solver,
                        ppn_error *error) {
    sim->world = *world;
    sim->world.bodies = NULL;
    sim->world.pins = NULL;
    sim->world.rules = NULL;
    sim->min_distance = INFINITY;
    TRY(lay_out(sim, world));
    for (int32_t i = 0; i < world->body_count; i++) {
        ppn_error cause;
        const ppn_status status = add_body(sim, &sim->bodies.items[i], &world->bodies[i], &cause);
        if (status == PPN_INVALID)
            return FAIL(error, status, "body '%s': %s", body_name(&world->bodies[i]),
                        cause.message);
        TRY(status);
    }
    memcpy(sim->rest_nodes.items, sim->x.items, sizeof(Vec3) * sim->x.count);
    for (int32_t i = 0; i < world->pin_count; i++) TRY(add_pin(sim, &world->pins[i]));
    const double size = simulated_size(sim);
    if (world->contact_distance == PPN_AUTO || !world->contact)
        sim->world.contact_distance = clearance_choose_distance(sim);
    sim->max_hold_stiffness = holds_max_stiffness(sim);
    if (world->seed != 0) perturb(sim, size);
    TRY(start_solver(sim, solver));
    if (world->contact) return start_contact(sim, world, size, error);
    for (int32_t i = 0; i < world->body_count; i++)
        TRY(clearance_look_for_seam(sim, world, &world->bodies[i], solver));
    return PPN_OK;
}

ppn_status ppn_sim_create(ppn_sim **sim, const ppn_world *world, const ppn_solver_options *options,
                          ppn_error *error) {
    *sim = NULL;
    Solver solver;
    TRY(solver_resolve(&solver, options, error));
    TRY(world_check(world, error));
    ppn_sim *const built = calloc(1, sizeof *built);
    const ppn_status status = built ? build(built, world, &solver, error) : PPN_OUT_OF_MEMORY;
    if (status == PPN_OK)
        *sim = built;
    else
        ppn_sim_destroy(built);
    return status == PPN_OUT_OF_MEMORY ? solver_out_of_memory(error) : status;
}

void ppn_sim_destroy(ppn_sim *sim) {
    if (!sim) return;
    for (size_t b = 0; b < sim->bodies.count; b++) {
        free(sim->bodies.items[b].name);
        free(sim->bodies.items[b].pins.items);
    }
    void *const arrays[] = {
        sim->bodies.items,
        sim->pins.items,
        sim->rest.items,
        sim->rest_nodes.items,
        sim->vertex_nodes.items,
        sim->pinned.items,
        sim->x.items,
        sim->velocities.items,
        sim->masses.items,
        sim->mass_blocks.items,
        sim->next.items,
        sim->coasting.items,
        sim->settled.items,
        sim->solids.records.items,
        sim->solids.nodes.items,
        sim->membranes.records.items,
        sim->membranes.nodes.items,
        sim->hinges.records.items,
        sim->hinges.nodes.items,
        sim->inertias.records.items,
        sim->inertias.nodes.items,
        sim->holds.records.items,
        sim->holds.nodes.items,
        sim->spins.records.items,
        sim->spins.nodes.items,
        sim->axis_holds.records.items,
        sim->axis_holds.nodes.items,
    };
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    contact_free(&sim->contact);
    tunnel_check_free(&sim->tunnel_check);
    newton_free(&sim->newton);
    free(sim);
}
