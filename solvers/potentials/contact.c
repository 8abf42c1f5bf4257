// Contact: the barrier and friction, and what is done when they let surfaces meet or pass.
#include "solvers/contact/potentials/barrier.h"
#include "solvers/diagnostics/clearance.h"
#include "solvers/potentials/potential.h"
#include "solvers/potentials/rebound.h"
#include "solvers/potentials/slip.h"

#define MAX_STIFFNESS 1e20
#define IMPACT_SHARE 0.05    // of a body's speed
#define STIFFNESS_DECAY 0.99 // a step, back down to the world's

enum {
    FAILURES_BEFORE_STIFFENING = 3, // of ever shorter substeps: stiffening adds energy
    // BDF2 would repeat the force of an impact, and so gain energy. The first substep after one
    // still has some of that force.
    RESTARTS_AFTER_IMPACT = 2,
    LONGEST_BOUNCE = 200, // substeps. A contact that lasts longer is there to stay.
};

static const ppn_key KEYS[] = {
    {"contact_stiffness", "of the barrier, N/m²", .open_min = true, .open_max = true,
     .max = MAX_STIFFNESS, .default_value = PPN_AUTO},
    {"barrier", "auto, cubic, log or inverse", PPN_KEY_CHOICE, .default_value = PPN_BARRIER_AUTO,
     .choices = {[PPN_BARRIER_CUBIC] = "cubic",
                 [PPN_BARRIER_LOG] = "log",
                 [PPN_BARRIER_INVERSE] = "inverse",
                 [PPN_BARRIER_AUTO] = "auto"}},
    {"step_filter", "auto, guarded, intersection or ccd", PPN_KEY_CHOICE,
     .default_value = PPN_STEP_FILTER_AUTO,
     .choices = {[PPN_STEP_FILTER_INTERSECTION] = "intersection",
                 [PPN_STEP_FILTER_CCD] = "ccd",
                 [PPN_STEP_FILTER_AUTO] = "auto",
                 [PPN_STEP_FILTER_GUARDED] = "guarded"}},
    {"contact_distance", "where the barrier starts, m", KEY_POSITIVE, .default_value = PPN_AUTO},
    {"stick_speed", "below which friction is viscous, m/s", KEY_POSITIVE,
     .default_value = PPN_AUTO},
};

typedef struct State {
    Passage passage; // of the last attempt
    Slip slip;
    Rebound rebound;
} State;

static ppn_status add_body(Instance *self, ppn_sim *sim, Body *body, const ppn_body *given,
                           const Blueprint *blueprint) {
    (void)self;
    if (!blueprint->world->contact) return PPN_OK;
    const SurfaceBody surface = {
        body->mobility, given->group,
        .filled = given->kind == PPN_BODY_SOLID || given->kind == PPN_BODY_RIGID,
        .size = given->kind == PPN_BODY_OBSTACLE ? INFINITY : box_size(body->rest_box)};
    return surface_add_body(&sim->contact.surface, surface, &given->mesh,
                            sim->vertex_nodes.items + body->vertices.begin);
}

static void measure_loads(ppn_sim *sim) {
    const Contact *const contact = &sim->contact;
    for (size_t b = 0; b < sim->bodies.count; b++) sim->bodies.items[b].next_load = 0;
    const Collision *collision;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));) {
        const double force = collision_force(&contact->context, collision) *
                             collision_mollifier(collision, contact->positions.items);
        int32_t pair[2];
        collision_bodies(pair, &contact->surface, collision);
        for (int side = 0; side < 2; side++) sim->bodies.items[pair[side]].next_load += force;
    }
}

static void accept_loads(ppn_sim *sim) {
    for (size_t b = 0; b < sim->bodies.count; b++)
        sim->bodies.items[b].load = sim->bodies.items[b].next_load;
}

static ppn_status create(Instance *self, ppn_sim *sim, const Blueprint *blueprint) {
    ppn_world world = *blueprint->world;
    if (!world.contact) return clearance_look_for_seams(sim, &world, &blueprint->options);
    const bool automatic = world.contact_distance == PPN_AUTO;
    world = sim->world;
    world.rules = blueprint->world->rules;
    TRY(contact_init(&sim->contact, &sim->problem, &world, &blueprint->options));
    TRY(clearance_check(sim, automatic, blueprint->error));
    TRY(slip_init(&((State *)self->state)->slip, sim));
    measure_loads(sim);
    accept_loads(sim);
    return tunnel_check_init(&sim->tunnel_check, &sim->contact.surface);
}

// The continuous filter lets nothing through, and one passage is enough for a warning.
static bool checks_tunnelling(const ppn_sim *sim) {
    return !sim->contact.continuous && (sim->findings.passage_step == 0 ||
                                        sim->world.step_filter != PPN_STEP_FILTER_INTERSECTION);
}

static void follow_surface(void *context) {
    ppn_sim *const sim = context;
    tunnel_check_follow(&sim->tunnel_check, sim->contact.positions.items);
}

static ppn_status begin_step(Instance *self, ppn_sim *sim) {
    if (!sim->world.contact) return PPN_OK;
    TRY(sim_place_contact(sim));
    if (!minimizer_is_newton(&sim->minimizer)) contact_judge_by_distance(&sim->contact);
    TRY(slip_begin(&((State *)self->state)->slip));
    stopwatch_lap(&sim->minimizer.watch, PPN_PHASE_COLLIDE);
    tunnel_check_start(&sim->tunnel_check, sim->contact.positions.items);
    sim->problem.follower = (Follower){checks_tunnelling(sim) ? follow_surface : NULL, sim};
    stopwatch_skip(&sim->minimizer.watch);
    return PPN_OK;
}

static ppn_status review(bool *again, Instance *self, ppn_sim *sim, ppn_stop stop) {
    if (!sim->world.contact) return PPN_OK;
    Contact *const contact = &sim->contact;
    Passage *const passage = &((State *)self->state)->passage;
    passage->depth = 0;
    *again = stop == PPN_INTERSECTION && 2 * contact->context.stiffness <= MAX_STIFFNESS &&
             (sim->world.stepping == PPN_STEPPING_FIXED ||
              sim->substep.failures >= FAILURES_BEFORE_STIFFENING);
    if (*again) contact->context.stiffness *= 2;
    if (stop != PPN_CONVERGED) return PPN_OK;
    measure_loads(sim);
    if (!checks_tunnelling(sim)) return PPN_OK;
    TRY(tunnel_check_find(passage, &sim->tunnel_check, &contact->surface, contact->context.distance,
                          sim->minimizer.options.threads, sim->minimizer.options.simd));
    if (passage->depth > 0 && sim->world.step_filter != PPN_STEP_FILTER_INTERSECTION)
        *again = contact->continuous = true;
    return PPN_OK;
}

// A blow that the substeps do not resolve. The facets of a round body give lesser ones as it rolls.
static bool is_impact(const ppn_sim *sim, const Body *body) {
    const double blow = body_blow(sim, body);
    if (body->kind == PPN_BODY_SOLID) return sim->world.stepping == PPN_STEPPING_FIXED;
    return blow * sim->substep.length > body->reach / 2 ||
           blow > IMPACT_SHARE * vec3_norm(body_mean(sim, body, sim->rates.velocities.items));
}

static ppn_status end_step(Instance *self, ppn_sim *sim) {
    if (!sim->world.contact) return PPN_OK;
    State *const state = self->state;
    if (state->passage.depth > 0) {
        sim->findings.passage = state->passage;
        sim->findings.passage_step = sim->step + 1;
    }
    if (sim->world.step_filter == PPN_STEP_FILTER_GUARDED) sim->contact.continuous = false;
    sim_note_contacts(sim);
    sim->findings.touched |= sim->contact_count > 0;
    if (sim_is_accurate(sim) && sim->world.stick_speed != PPN_AUTO) slip_note_creep(&state->slip);

    if (sim_is_accurate(sim) && !sim->world.quasistatic) TRY(rebound_stop(&state->rebound, sim));
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++) {
        body->bouncing = body->next_load > 0 && body->bouncing > 0 ? body->bouncing - 1 : 0;
        if (body_blow(sim, body) == 0) continue;
        body->bouncing = LONGEST_BOUNCE;
        if (is_impact(sim, body)) sim->history.restarts = RESTARTS_AFTER_IMPACT;
    }
    accept_loads(sim);

    double *const stiffness = &sim->contact.context.stiffness;
    *stiffness = greater(STIFFNESS_DECAY * *stiffness, sim->world.contact_stiffness);
    return PPN_OK;
}

static void release(void *memory) {
    State *const state = memory;
    slip_free(&state->slip);
    rebound_free(&state->rebound);
}

const Potential potential_contact = {
    {PART_POTENTIAL, .name = "contact", .state_size = sizeof(State), .keys = KEYS,
     .key_count = COUNT_OF(KEYS), .release = release},
    .kinds = ALL_BODIES,
    .add_body = add_body,
    .create = create,
    .begin_step = begin_step,
    .review = review,
    .end_step = end_step,
};
