// One backward Euler step as a minimisation over the end-of-step positions.
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/energy/rotation.h"
#include "solvers/sim/sim.h"

#define OBSTACLE_STIFFNESS 1e7
#define MAX_CONTACT_STIFFNESS 1e20
#define CONTACT_STIFFNESS_DECAY 0.99 // a step, back down to the world's
#define RELEASE_SLACK 1e-6           // of dt: k · dt may round to just past a release at that step

Pose motion_pose(ppn_motion motion, double time) {
    ppn_pose given = {.rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1}};
    if (motion.at) motion.at(&given, time, motion.context);
    Pose pose = {.translation = vec3_load(given.translation)};
    memcpy(&pose.rotation, given.rotation, sizeof pose.rotation);
    return pose;
}

static ppn_status set_inertias(ppn_sim *sim) {
    const double dt = sim->world.dt;
    const Vec3 gravity = vec3_load(sim->world.gravity);
    const bool needed = !sim->world.quasistatic || vec3_squared(gravity) > 0;
    sim->inertias.records.count = sim->inertias.nodes.count = 0;
    for (int32_t i = 0; i < sim->problem.node_count; i++) {
        const double mass = sim->masses.items[i];
        sim->mass_blocks.items[i] = mat3_diagonal(mass / (dt * dt));
        if (mass == 0 || !needed) continue;
        const Spring spring = {sim->world.quasistatic ? 0 : mass / (dt * dt),
                               vec3_add_scaled(sim->x.items[i], dt, sim->velocities.items[i]),
                               vec3_scale(mass, gravity)};
        TRY(ARRAY_PUSH(&sim->inertias.records, spring));
        TRY(ARRAY_PUSH(&sim->inertias.nodes, i));
    }
    sim->terms[TERM_INERTIA] = spring_term(sim->inertias.records.items, sim->inertias.nodes.items,
                                           (int32_t)sim->inertias.records.count);
    return PPN_OK;
}

static ppn_status set_spins(ppn_sim *sim) {
    const double dt = sim->world.dt;
    sim->spins.records.count = sim->spins.nodes.count = 0;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count;
         body++) {
        if (body->mobility != MOBILITY_RIGID) continue;
        const int32_t node = body->nodes.begin + 1;
        sim->mass_blocks.items[node] = mat3_scale(1 / (dt * dt), body_inertia(body));
        if (sim->world.quasistatic) continue;
        TRY(ARRAY_PUSH(&sim->spins.records, (Spin){sim->mass_blocks.items[node],
                                                   vec3_scale(dt, sim->velocities.items[node])}));
        TRY(ARRAY_PUSH(&sim->spins.nodes, node));
    }
    sim->terms[TERM_SPIN] = spin_term(sim->spins.records.items, sim->spins.nodes.items,
                                      (int32_t)sim->spins.records.count);
    return PPN_OK;
}

static ppn_status hold_node(ppn_sim *sim, int32_t node, double stiffness, Vec3 target) {
    TRY(ARRAY_PUSH(&sim->holds.records, (Spring){.stiffness = stiffness, .target = target}));
    return ARRAY_PUSH(&sim->holds.nodes, node);
}

// Held by its centre and two axes, an obstacle advances inside the line search and cannot jump.
static ppn_status hold_obstacle(ppn_sim *sim, const Body *body, double time) {
    static const Vec3 AXES[2] = {{1, 0, 0}, {0, 0, 1}};
    const Pose pose = motion_pose(body->motion, time);
    for (int i = 0; i < 2; i++) {
        TRY(ARRAY_PUSH(&sim->axis_holds.records,
                       (AxisHold){OBSTACLE_STIFFNESS, mat3_apply(body->rotation, AXES[i]),
                                  mat3_apply(pose.rotation, AXES[i])}));
        TRY(ARRAY_PUSH(&sim->axis_holds.nodes, body->nodes.begin + 1));
    }
    return hold_node(sim, body->nodes.begin, OBSTACLE_STIFFNESS,
                     pose_apply(&pose, body->rest_centre));
}

static ppn_status set_holds(ppn_sim *sim, double time) {
    sim->holds.records.count = sim->holds.nodes.count = 0;
    sim->axis_holds.records.count = sim->axis_holds.nodes.count = 0;
    for (size_t p = 0; p < sim->pins.count; p++) {
        const Pin *const pin = &sim->pins.items[p];
        if (time > pin->release + RELEASE_SLACK * sim->world.dt) continue;
        const Pose pose = motion_pose(pin->motion, time);
        for (int32_t i = pin->vertices.begin; i < pin->vertices.end; i++) {
            const int32_t vertex = sim->pinned.items[i];
            TRY(hold_node(sim, sim->vertex_nodes.items[vertex], pin->stiffness,
                          pose_apply(&pose, sim->rest.items[vertex])));
        }
    }
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->motion.at) TRY(hold_obstacle(sim, body, time));
    sim->terms[TERM_PIN] = spring_term(sim->holds.records.items, sim->holds.nodes.items,
                                       (int32_t)sim->holds.records.count);
    sim->terms[TERM_AXIS_HOLD] =
        axis_hold_term(sim->axis_holds.records.items, sim->axis_holds.nodes.items,
                       (int32_t)sim->axis_holds.records.count);
    return PPN_OK;
}

static void note_contacts(ppn_sim *sim) {
    sim->contact_count = sim->contact.barriers.count;
    sim->min_distance = sim->contact.barriers.min_distance;
}

ppn_status sim_place_contact(ppn_sim *sim) {
    for (int32_t i = 0; i < (int32_t)sim->bodies.count; i++) {
        const Body *const body = &sim->bodies.items[i];
        if (body->mobility == MOBILITY_RIGID)
            surface_orient(&sim->contact.surface, i, body->rotation, body->rest_centre);
    }
    TRY(contact_move(&sim->contact, sim->x.items));
    note_contacts(sim);
    return PPN_OK;
}

// Minimises from x_t into sim->next.
static ppn_status attempt(ppn_result *result, ppn_sim *sim, const ppn_observer *observer) {
    memcpy(sim->next.items, sim->x.items, sizeof(Vec3) * sim->x.count);
    if (sim->world.contact) {
        TRY(sim_place_contact(sim));
        TRY(contact_lag_friction(&sim->contact));
        stopwatch_lap(&sim->newton.watch, PPN_PHASE_COLLIDE);
    }
    return newton_minimize(result, sim->next.items, &sim->newton, observer);
}

static void accept(ppn_sim *sim) {
    const double rate = sim->world.quasistatic ? 0 : 1 / sim->world.dt;
    for (size_t i = 0; i < sim->x.count; i++) {
        sim->velocities.items[i] = vec3_scale(rate, vec3_sub(sim->next.items[i], sim->x.items[i]));
        sim->x.items[i] = sim->next.items[i];
    }
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++) {
        if (body->mobility != MOBILITY_RIGID) continue;
        Vec3 *const theta = &sim->x.items[body->nodes.begin + 1];
        Mat3 axes = mat3_transpose(body->rotation);
        for (int k = 0; k < 3; k++) vec3_store(axes.m[k], turn(*theta, vec3_load(axes.m[k])));
        body->rotation = mat3_transpose(axes);
        *theta = (Vec3){0, 0, 0};
    }
    sim->step++;
    if (!sim->world.contact) return;
    note_contacts(sim);
    double *const stiffness = &sim->contact.context.stiffness;
    *stiffness = greater(CONTACT_STIFFNESS_DECAY * *stiffness, sim->world.contact_stiffness);
}

static ppn_status step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer) {
    TRY(set_inertias(sim));
    TRY(set_spins(sim));
    TRY(set_holds(sim, (double)(sim->step + 1) * sim->world.dt));
    stopwatch_lap(&sim->newton.watch, PPN_PHASE_EVALUATE);

    TRY(attempt(result, sim, observer));
    while (result->stop == PPN_INTERSECTION && sim->world.contact &&
           2 * sim->contact.context.stiffness <= MAX_CONTACT_STIFFNESS) {
        sim->contact.context.stiffness *= 2;
        TRY(attempt(result, sim, observer));
    }
    if (result->stop == PPN_CONVERGED) {
        accept(sim);
        sim->iterations += result->counts.newton_iterations;
        sim->overruled += result->counts.validation_rejections;
    }
    stopwatch_lap(&sim->newton.watch, PPN_PHASE_EVALUATE);
    return PPN_OK;
}

ppn_status sim_step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer,
                    ppn_error *error) {
    sim->newton.watch = stopwatch_start(&result->counts);
    return newton_explain(step(result, sim, observer), &sim->newton, error);
}
