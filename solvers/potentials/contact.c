// Contact: the barrier and friction, and what is done when they let surfaces meet or pass.
#include "solvers/diagnostics/clearance.h"
#include "solvers/potentials/potential.h"

#define MAX_STIFFNESS 1e20
#define STIFFNESS_DECAY 0.99 // a step, back down to the world's

static const ppn_key KEYS[] = {
    {"contact_stiffness", "of the barrier, N/m²", .open_min = true, .open_max = true,
     .max = MAX_STIFFNESS, .default_value = 1e8},
    {"barrier", "cubic or log", PPN_KEY_CHOICE,
     .choices = {[PPN_BARRIER_CUBIC] = "cubic", [PPN_BARRIER_LOG] = "log"}},
    {"step_filter", "auto, intersection or ccd", PPN_KEY_CHOICE,
     .default_value = PPN_STEP_FILTER_AUTO,
     .choices = {[PPN_STEP_FILTER_INTERSECTION] = "intersection",
                 [PPN_STEP_FILTER_CCD] = "ccd",
                 [PPN_STEP_FILTER_AUTO] = "auto"}},
    {"contact_distance", "where the barrier starts, m", KEY_POSITIVE, .default_value = PPN_AUTO},
};

static ppn_status add_body(Instance *self, ppn_sim *sim, Body *body, const ppn_body *given,
                           const Blueprint *blueprint) {
    (void)self;
    if (!blueprint->world->contact) return PPN_OK;
    const SurfaceBody surface = {body->mobility, given->group,
                                 .filled = given->kind == PPN_BODY_SOLID ||
                                           given->kind == PPN_BODY_RIGID};
    return surface_add_body(&sim->contact.surface, surface, &given->mesh,
                            sim->vertex_nodes.items + body->vertices.begin);
}

static ppn_status create(Instance *self, ppn_sim *sim, const Blueprint *blueprint) {
    (void)self;
    const ppn_world *const world = blueprint->world;
    if (!world->contact) return clearance_look_for_seams(sim, world, &blueprint->options);
    ppn_world chosen = *world;
    chosen.contact_distance = sim->world.contact_distance;
    TRY(contact_init(&sim->contact, &sim->problem, &chosen, &blueprint->options));
    TRY(clearance_check(sim, world->contact_distance == PPN_AUTO, blueprint->error));
    return tunnel_check_init(&sim->tunnel_check, &sim->contact.surface);
}

// The continuous filter lets nothing through, and one passage is enough for a warning.
static bool checks_tunnelling(const ppn_sim *sim) {
    return !sim->contact.continuous && sim->findings.passage_step == 0;
}

static void follow_surface(void *context) {
    ppn_sim *const sim = context;
    tunnel_check_follow(&sim->tunnel_check, sim->contact.positions.items);
}

static ppn_status begin_step(Instance *self, ppn_sim *sim) {
    (void)self;
    if (!sim->world.contact) return PPN_OK;
    TRY(sim_place_contact(sim));
    TRY(contact_lag_friction(&sim->contact));
    stopwatch_lap(&sim->newton.watch, PPN_PHASE_COLLIDE);
    tunnel_check_start(&sim->tunnel_check, sim->contact.positions.items);
    sim->problem.follower = (Follower){checks_tunnelling(sim) ? follow_surface : NULL, sim};
    stopwatch_skip(&sim->newton.watch);
    return PPN_OK;
}

// The state is the passage of the last attempt.
static ppn_status review(bool *again, Instance *self, ppn_sim *sim, ppn_stop stop) {
    if (!sim->world.contact) return PPN_OK;
    Contact *const contact = &sim->contact;
    Passage *const passage = self->state;
    passage->depth = 0;
    *again = stop == PPN_INTERSECTION && 2 * contact->context.stiffness <= MAX_STIFFNESS;
    if (*again) contact->context.stiffness *= 2;
    if (stop != PPN_CONVERGED || !checks_tunnelling(sim)) return PPN_OK;
    TRY(tunnel_check_find(passage, &sim->tunnel_check, &contact->surface, contact->context.distance,
                          sim->newton.options.threads));
    if (passage->depth > 0 && sim->world.step_filter == PPN_STEP_FILTER_AUTO)
        *again = contact->continuous = true;
    return PPN_OK;
}

static void end_step(Instance *self, ppn_sim *sim) {
    if (!sim->world.contact) return;
    const Passage *const passage = self->state;
    if (passage->depth > 0) {
        sim->findings.passage = *passage;
        sim->findings.passage_step = sim->step;
    }
    sim_note_contacts(sim);
    double *const stiffness = &sim->contact.context.stiffness;
    *stiffness = greater(STIFFNESS_DECAY * *stiffness, sim->world.contact_stiffness);
}

const Potential potential_contact = {
    {PART_POTENTIAL, .name = "contact", .state_size = sizeof(Passage), .keys = KEYS,
     .key_count = COUNT_OF(KEYS)},
    .kinds = ALL_BODIES,
    .add_body = add_body,
    .create = create,
    .begin_step = begin_step,
    .review = review,
    .end_step = end_step,
};
