// Wording what the checks have found.
#include <inttypes.h>

#include "solvers/base/error.h"
#include "solvers/diagnostics/clearance.h"
#include "solvers/newton/overruled.h"

#define WRONG_SHARE 0.03  // of a body's way
#define AIMED_SHARE 0.003 // by a remedy
#define DAMPED_SHARE 0.1  // of a body's angular momentum

// The next power of ten below.
static double round_down(double value) {
    return pow(10, floor(log10(value)));
}

static bool tunnelling(ppn_error *line, const ppn_sim *sim) {
    const Passage *const passage = &sim->findings.passage;
    if (passage->depth == 0) return false;
    const Body *first = &sim->bodies.items[passage->bodies[0]],
               *second = &sim->bodies.items[passage->bodies[1]];
    error_format(line,
                 "'%.200s' passed through '%.200s' in step %" PRId64
                 ", and %.2g m beyond; set step_filter=ccd, or auto",
                 (first->kind == PPN_BODY_OBSTACLE ? second : first)->name,
                 (first->kind == PPN_BODY_OBSTACLE ? first : second)->name,
                 sim->findings.passage_step, passage->depth);
    return true;
}

static bool target_missed(ppn_error *line, const ppn_sim *sim) {
    const Miss *const miss = &sim->findings.miss;
    if (miss->excess == 0) return false;
    const Body *const body = &sim->bodies.items[miss->body];
    error_format(line, "%s'%.200s' was %.2g m off its script in step %" PRId64,
                 body->kind == PPN_BODY_OBSTACLE ? "" : "a pin of ", body->name, miss->distance,
                 miss->step);
    if (miss->stiffness > 0)
        error_format(line, "%s; state no stiffness for it, or one of %.0e or more", line->message,
                     miss->stiffness);
    else
        error_format(
            line, "%s, and no stiffness helps; change the script, or let it ignore what blocks it",
            line->message);
    return true;
}

static bool contact_at_rest(ppn_error *line, const ppn_sim *sim) {
    const Closeness *const close = &sim->findings.closeness;
    *line = sim->findings.unmerged;
    if (*line->message) return true;
    if (close->distance == 0 || close->distance > (1 - 1e-6) * sim->world.contact_distance)
        return false;
    error_format(line,
                 "'%.200s' has surfaces %.2g m apart at rest, at (%g, %g, %g), which a contact "
                 "distance of %g m "
                 "pushes apart from step 1; %s set contact_distance to %.0e",
                 sim->bodies.items[close->body].name, close->distance, close->place.x,
                 close->place.y, close->place.z, sim->world.contact_distance,
                 close->seam ? "if that is a seam between parts of one body, " SEAM_REMEDY
                               ", and else"
                             : "state no contact distance, or",
                 round_down(close->distance / 2));
    return true;
}

static bool motion_below_tolerance(ppn_error *line, const ppn_sim *sim) {
    const Body *worst = NULL;
    double tolerance = sim->world.tolerance / 2;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count;
         body++) {
        const Drift *const drift = &body->drift;
        if (!(drift->worst > WRONG_SHARE * drift->travel)) continue;
        if (!worst || drift->worst > worst->drift.worst) worst = body;
        // The error is in proportion to the drops, none of which exceeds the tolerance.
        const double drop = drift->largest_drop * sim->world.tolerance / sim->problem.tolerance;
        tolerance =
            lesser(tolerance, drop * AIMED_SHARE * (drift->travel + drift->worst) / drift->worst);
    }
    if (!worst) return false;
    error_format(line,
                 "'%.200s' is about %.2g m off by step %" PRId64
                 ", on a way of %.2g m, because the stopping rule "
                 "drops each step's last motion; set tolerance=%.0e",
                 worst->name, worst->drift.worst, worst->drift.worst_step, worst->drift.travel,
                 round_down(tolerance));
    return true;
}

static bool validation_overruled(ppn_error *line, const ppn_sim *sim) {
    const Findings *const findings = &sim->findings;
    if (!overruled_too_often(findings->overruled, findings->iterations)) return false;
    error_format(
        line,
        "the validation solve made %" PRId64 " of the %" PRId64 " iterations up to step %" PRId64
        ", because the solver's own steps were too short; solve more exactly, as with a lower "
        "cg_tolerance or linear=llt, or damp the steps less",
        findings->overruled, findings->iterations, sim->step);
    return true;
}

// A rim that is about as slow as the tolerance is for motion_below_tolerance to judge.
static double lost_spin(const Body *body, const ppn_world *world) {
    const double rim = body->drift.first_spin * box_size(body->rest_box) / 2;
    return rim * body->drift.spin_loss > 2 * world->tolerance ? body->drift.spin_loss
                                                              : body->drift.spin_damping;
}

static bool spin_damped(ppn_error *line, const ppn_sim *sim) {
    const ppn_world *const world = &sim->world;
    const Body *worst = sim->bodies.items;
    for (const Body *body = worst; body < sim->bodies.items + sim->bodies.count; body++)
        if (lost_spin(body, world) > lost_spin(worst, world)) worst = body;
    const Drift *const drift = &worst->drift;
    if (!(lost_spin(worst, world) > DAMPED_SHARE)) return false;
    error_format(line,
                 "'%.200s' lost %.0f%% of its angular momentum in free flight by step %" PRId64,
                 worst->name, 100 * drift->spin_loss, drift->flight_steps);
    // Backward Euler takes the share (ω dt)² in each step.
    const double flight = (double)drift->flight_steps * world->dt;
    const double dt = DAMPED_SHARE / 2 / (drift->first_spin * drift->first_spin * flight);
    if (drift->spin_damping > DAMPED_SHARE / 2)
        error_format(line,
                     "%s, because backward Euler damps a soft body's spin; set dt=%.0e, or make "
                     "the body rigid",
                     line->message, round_down(lesser(dt, world->dt / 2)));
    else
        error_format(line,
                     "%s, because the stopping rule cuts its turn short; set tolerance=%.0e, or "
                     "make the body rigid",
                     line->message, round_down(world->tolerance / 50));
    return true;
}

static bool inverted(ppn_error *line, const ppn_sim *sim) {
    const Inversion *const found = &sim->findings.inversion;
    if (found->count == 0) return false;
    error_format(line, "'%.200s' had %d tetrahedra (%.2g%%) inside out in step %" PRId64,
                 sim->bodies.items[found->body].name, found->count, 100 * found->share,
                 found->step);
    if (found->pierced >= 0)
        error_format(line, "%s, which stuck into '%.200s'", line->message,
                     sim->bodies.items[found->pierced].name);
    error_format(line,
                 "%s; the load crushes its material, so raise young or poisson, or lower the load",
                 line->message);
    return true;
}

static const struct {
    const char *name;
    bool (*word)(ppn_error *line, const ppn_sim *sim);
} WARNINGS[] = {
    [PPN_WARNING_TUNNELLING] = {"tunnelling", tunnelling},
    [PPN_WARNING_TARGET_MISSED] = {"target_missed", target_missed},
    [PPN_WARNING_CONTACT_AT_REST] = {"contact_at_rest", contact_at_rest},
    [PPN_WARNING_MOTION_BELOW_TOLERANCE] = {"motion_below_tolerance", motion_below_tolerance},
    [PPN_WARNING_VALIDATION_OVERRULED] = {"validation_overruled", validation_overruled},
    [PPN_WARNING_SPIN_DAMPED] = {"spin_damped", spin_damped},
    [PPN_WARNING_INVERTED] = {"inverted", inverted},
};

const char *ppn_warning_name(ppn_warning warning) {
    return (size_t)warning < COUNT_OF(WARNINGS) ? WARNINGS[warning].name : NULL;
}

const char *ppn_sim_warning(ppn_sim *sim, ppn_warning warning) {
    return ppn_warning_name(warning) && WARNINGS[warning].word(&sim->warning, sim)
               ? sim->warning.message
               : NULL;
}
