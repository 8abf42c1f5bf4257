// One backward Euler step as a minimisation over the end-of-step positions.
#include "solvers/base/error.h"
#include "solvers/energy/free_spin.h"
#include "solvers/energy/rotation.h"
#include "solvers/sim/drift.h"
#include "solvers/sim/holds.h"
#include "solvers/sim/inversion.h"

#define MAX_CONTACT_STIFFNESS 1e20
#define CONTACT_STIFFNESS_DECAY 0.99 // a step, back down to the world's

static ppn_status set_inertias(ppn_sim *sim) {
    const double dt = sim->world.dt;
    const Vec3 gravity = vec3_load(sim->world.gravity);
    const bool needed = !sim->world.quasistatic || vec3_squared(gravity) > 0;
    sim->inertias.records.count = sim->inertias.nodes.count = 0;
    for (int32_t i = 0; i < sim->problem.node_count; i++) {
        const double mass = sim->masses.items[i];
        sim->mass_blocks.items[i] = mat3_diagonal(mass / (dt * dt));
        sim->coasting.items[i] = vec3_scale(dt, sim->velocities.items[i]);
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

// An obstacle's inertia means nothing, so it never precesses.
static bool precesses(const Body *body) {
    return body->kind == PPN_BODY_RIGID && !inertia_is_round(body->rest_inertia);
}

static ppn_status set_spins(ppn_sim *sim) {
    const double dt = sim->world.dt;
    sim->spins.records.count = sim->spins.nodes.count = 0;
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++) {
        if (body->mobility != MOBILITY_RIGID) continue;
        const int32_t node = body->nodes.begin + 1;
        sim->mass_blocks.items[node] = mat3_scale(1 / (dt * dt), body_inertia(body));
        if (sim->world.quasistatic) continue;
        const Vec3 spin = vec3_scale(dt, sim->velocities.items[node]);
        body->free_rotation = precesses(body) ? free_rotation(body_inertia(body), spin) : spin;
        TRY(ARRAY_PUSH(&sim->spins.records,
                       (Spin){sim->mass_blocks.items[node], body->free_rotation}));
        TRY(ARRAY_PUSH(&sim->spins.nodes, node));
    }
    sim->terms[TERM_SPIN] = spin_term(sim->spins.records.items, sim->spins.nodes.items,
                                      (int32_t)sim->spins.records.count);
    return PPN_OK;
}

static void note_contacts(ppn_sim *sim) {
    sim->contact_count = sim->contact.barriers.count;
    sim->min_distance = sim->contact.barriers.min_distance;
}

void sim_orient_surface(ppn_sim *sim) {
    for (int32_t i = 0; i < (int32_t)sim->bodies.count; i++) {
        const Body *const body = &sim->bodies.items[i];
        if (body->mobility == MOBILITY_RIGID)
            surface_orient(&sim->contact.surface, i, body->rotation, body->rest_centre);
    }
}

ppn_status sim_place_contact(ppn_sim *sim) {
    sim_orient_surface(sim);
    TRY(contact_move(&sim->contact, sim->x.items));
    note_contacts(sim);
    return PPN_OK;
}

// The continuous filter lets nothing through, and one passage is enough for a warning.
static bool looks_out(const ppn_sim *sim) {
    return sim->world.contact && !sim->contact.continuous && sim->findings.passage_step == 0;
}

static void follow_surface(void *context) {
    ppn_sim *const sim = context;
    tunnel_check_follow(&sim->tunnel_check, sim->contact.positions.items);
}

// Minimises from x_t into sim->next.
static ppn_status attempt(ppn_result *result, ppn_sim *sim, const ppn_observer *observer) {
    TRY(holds_set_terms(sim));
    memcpy(sim->next.items, sim->x.items, sizeof(Vec3) * sim->x.count);
    stopwatch_lap(&sim->newton.watch, PPN_PHASE_EVALUATE);
    if (sim->world.contact) {
        TRY(sim_place_contact(sim));
        TRY(contact_lag_friction(&sim->contact));
        stopwatch_lap(&sim->newton.watch, PPN_PHASE_COLLIDE);
        tunnel_check_start(&sim->tunnel_check, sim->contact.positions.items);
        sim->problem.follower = (Follower){looks_out(sim) ? follow_surface : NULL, sim};
        stopwatch_skip(&sim->newton.watch);
    }
    return newton_minimize(result, sim->next.items, &sim->newton, observer);
}

// Looks at an attempt. Sets *again if it has changed what made that wrong.
static ppn_status review(bool *again, ppn_sim *sim, ppn_stop stop) {
    Contact *const contact = &sim->contact;
    *again = stop == PPN_INTERSECTION && sim->world.contact &&
             2 * contact->context.stiffness <= MAX_CONTACT_STIFFNESS;
    if (*again) contact->context.stiffness *= 2;
    if (stop != PPN_CONVERGED) return PPN_OK;

    Passage passage = {.depth = 0};
    if (looks_out(sim))
        TRY(tunnel_check_find(&passage, &sim->tunnel_check, &contact->surface,
                              contact->context.distance, sim->newton.options.threads));
    if (passage.depth > 0 && sim->world.step_filter == PPN_STEP_FILTER_AUTO)
        *again = contact->continuous = true;
    else
        *again = holds_review(sim);
    if (passage.depth > 0 && !*again) {
        sim->findings.passage = passage;
        sim->findings.passage_step = sim->step + 1;
    }
    return PPN_OK;
}

static void finish_rotation(ppn_sim *sim, Body *body, double rate) {
    const int32_t node = body->nodes.begin + 1;
    const Vec3 theta = sim->next.items[node],
               spin = vec3_scale(sim->world.dt, sim->velocities.items[node]);
    sim->velocities.items[node] = vec3_scale(
        rate,
        precesses(body) ? spin_after(body_inertia(body), spin, body->free_rotation, theta) : theta);
    Mat3 axes = mat3_transpose(body->rotation);
    for (int k = 0; k < 3; k++) vec3_store(axes.m[k], rotate(theta, vec3_load(axes.m[k])));
    body->rotation = mat3_transpose(axes);
}

static void accept(ppn_sim *sim) {
    const double rate = sim->world.quasistatic ? 0 : 1 / sim->world.dt;
    for (size_t i = 0; i < sim->x.count; i++) {
        if (sim->masses.items[i] == 0) continue; // a rotation
        sim->velocities.items[i] = vec3_scale(rate, vec3_sub(sim->next.items[i], sim->x.items[i]));
        sim->x.items[i] = sim->next.items[i];
    }
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->mobility == MOBILITY_RIGID) finish_rotation(sim, body, rate);
    sim->step++;
    if (!sim->world.contact) return;
    note_contacts(sim);
    double *const stiffness = &sim->contact.context.stiffness;
    *stiffness = greater(CONTACT_STIFFNESS_DECAY * *stiffness, sim->world.contact_stiffness);
}

// The checks are charged to no phase. An attempt that they reject still counts.
static ppn_status step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer) {
    TRY(set_inertias(sim));
    TRY(set_spins(sim));
    for (bool again = true; again;) {
        TRY(attempt(result, sim, observer));
        TRY(review(&again, sim, result->stop));
        stopwatch_skip(&sim->newton.watch);
    }
    if (result->stop != PPN_CONVERGED) return PPN_OK;
    drift_update(sim);
    sim->findings.iterations += result->counts.newton_iterations;
    sim->findings.overruled += result->counts.validation_rejections;
    stopwatch_skip(&sim->newton.watch);
    accept(sim);
    stopwatch_lap(&sim->newton.watch, PPN_PHASE_EVALUATE);
    inversion_update(sim);
    return PPN_OK;
}

ppn_status ppn_sim_step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer,
                        ppn_error *error) {
    *result = (ppn_result){0};
    sim->newton.watch = stopwatch_start(&result->counts);
    return newton_explain(step(result, sim, observer), &sim->newton, error);
}
