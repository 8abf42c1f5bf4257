// One time step, as a minimisation of the sum of all potentials over the positions at its end.
#include <assert.h>

#include "solvers/diagnostics/drift.h"
#include "solvers/diagnostics/inversion.h"
#include "solvers/energy/rotation.h"
#include "solvers/integrators/integrator.h"
#include "solvers/potentials/potential.h"

static Kinematics kinematics(ppn_sim *sim) {
    return (Kinematics){sim->x.count, sim->world.dt, sim->velocities.items, sim->coasting.items,
                        sim->moves.items};
}

// Minimises from x into sim->next.
static ppn_status attempt(ppn_result *result, ppn_sim *sim, const ppn_observer *observer) {
    memcpy(sim->next.items, sim->x.items, sizeof(Vec3) * sim->x.count);
    for (int i = 0; i < potential_count; i++) {
        if (!potentials[i]->begin_step) continue;
        TRY(potentials[i]->begin_step(&sim->potentials[i], sim));
        stopwatch_lap(&sim->newton.watch, PPN_PHASE_EVALUATE);
    }
    return newton_minimize(result, sim->next.items, &sim->newton, observer);
}

// From the last to the first, since nothing else is worth judging while contact is wrong.
static ppn_status review(bool *again, ppn_sim *sim, ppn_stop stop) {
    *again = false;
    for (int i = potential_count - 1; i >= 0 && !*again; i--)
        if (potentials[i]->review)
            TRY(potentials[i]->review(again, &sim->potentials[i], sim, stop));
    return PPN_OK;
}

// Its node goes back to 0, and its move is given about the axes that it ends with.
static void finish_rotation(ppn_sim *sim, Body *body) {
    const int32_t node = body->nodes.begin + 1;
    const Vec3 theta = sim->next.items[node];
    sim->x.items[node] = (Vec3){0, 0, 0};
    if (body_precesses(body))
        sim->moves.items[node] =
            spin_after(body_inertia(body), sim->coasting.items[node], body->free_rotation, theta);
    Mat3 axes = mat3_transpose(body->rotation);
    for (int k = 0; k < 3; k++) vec3_store(axes.m[k], rotate(theta, vec3_load(axes.m[k])));
    body->rotation = mat3_transpose(axes);
}

static void accept(ppn_sim *sim) {
    for (size_t i = 0; i < sim->x.count; i++) {
        sim->moves.items[i] = vec3_sub(sim->next.items[i], sim->x.items[i]);
        sim->x.items[i] = sim->next.items[i];
    }
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->mobility == MOBILITY_RIGID) finish_rotation(sim, body);
    const Kinematics nodes = kinematics(sim);
    integrator_of(&sim->world)->update(&sim->integrator, &nodes);
    sim->step++;
    for (int i = 0; i < potential_count; i++)
        if (potentials[i]->end_step) potentials[i]->end_step(&sim->potentials[i], sim);
}

// The checks are charged to no phase. An attempt that they reject still counts.
static ppn_status step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer) {
    const Kinematics nodes = kinematics(sim);
    TRY(integrator_of(&sim->world)->predict(&sim->h, &sim->integrator, &nodes));
    assert(sim->h > 0);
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
