#include "solvers/stepper/model.h"

#include <float.h>

#include "solvers/diagnostics/clearance.h"
#include "solvers/energy/balance.h"
#include "solvers/stepper/keys.h"

#define PAPER_STICK_SPEED 0.01 // m/s

// The accurate barrier stops the heaviest body from this speed, or from this share of the highest
// at the start, within about half its reach. Its pole takes the rest.
#define CUSHIONED_SPEED 0.2 // m/s
#define CUSHIONED_SHARE 0.03
#define CUSHIONED_STRAIN 1e-5 // and it bears the stress of this strain

#define RESOLUTION 5e-4 // of the least contact distance, in a substep of the default dt
#define QUIET 1e-6      // of a body's size, a second squared
#define STRESS_ROUND_OFF (32 * DBL_EPSILON)

ppn_world model_choose(const ppn_world *given) {
    ppn_world world = *given;
    const bool paper = world.model == PPN_MODEL_PAPER;
    if (!world.integrator) world.integrator = paper ? &integrator_backward_euler : &integrator_bdf2;
    if (world.quasistatic) world.integrator = &integrator_quasistatic;
    if (world.stepping == PPN_STEPPING_AUTO)
        world.stepping =
            !paper && world.dt == DEFAULT_DT ? PPN_STEPPING_ADAPTIVE : PPN_STEPPING_FIXED;
    if (world.barrier == PPN_BARRIER_AUTO)
        world.barrier = paper ? PPN_BARRIER_CUBIC : PPN_BARRIER_INVERSE;
    if (world.step_filter == PPN_STEP_FILTER_AUTO && !paper)
        world.step_filter = PPN_STEP_FILTER_GUARDED;
    if (world.tolerance == PPN_AUTO && paper) world.tolerance = PAPER_TOLERANCE;
    if (world.stick_speed == PPN_AUTO && paper) world.stick_speed = PAPER_STICK_SPEED;
    if (world.contact_stiffness == PPN_AUTO && paper)
        world.contact_stiffness = PAPER_CONTACT_STIFFNESS;
    return world;
}

// The barrier's energy is about k d̂³.
static double choose_stiffness(const ppn_sim *sim) {
    const double distance = sim->world.contact_distance;
    double speed = CUSHIONED_SPEED, energy = 0;
    for (size_t i = 0; i < sim->x.count; i++)
        if (sim->masses.items[i] > 0)
            speed = greater(speed, CUSHIONED_SHARE * vec3_norm(sim->rates.velocities.items[i]));
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count;
         body++) {
        if (body->kind == PPN_BODY_OBSTACLE) continue;
        const double force = CUSHIONED_STRAIN * body->energy_scale / box_size(body->rest_box);
        energy = greater(energy, greater(body->mass * speed * speed, force * distance));
    }
    return energy / (distance * distance * distance);
}

void model_fit_contact(ppn_sim *sim) {
    ppn_world *const world = &sim->world;
    const double own = clearance_choose_distance(sim);
    if (sim_is_accurate(sim)) sim->findings.own_distance = own;
    if (world->contact_distance == PPN_AUTO || !world->contact) world->contact_distance = own;
    if (world->contact_stiffness == PPN_AUTO) world->contact_stiffness = choose_stiffness(sim);
    for (size_t b = 0; b < sim->bodies.count; b++)
        sim->bodies.items[b].reach = world->contact_distance;
}

// A stress is the sum of terms as large as the modulus. Their round-off is a torque, which turns a
// body most easily about its long axis.
double model_noise(const Body *body) {
    if (body->mobility != MOBILITY_DEFORMABLE) return 0;
    double compliance = 0; // the trace of the inverse inertia
    for (int axis = 0; axis < 3; axis++)
        compliance +=
            vec3_at(mat3_solve(body->rest_inertia, mat3_row(mat3_diagonal(1), axis)), axis);
    return STRESS_ROUND_OFF * body->energy_scale * sqrt(compliance / body->mass);
}

void model_balance(ppn_sim *sim) {
    bool needed = false;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        needed |= model_noise(body) > QUIET * box_size(body->rest_box);
    if (!needed || !sim_is_accurate(sim) || sim->world.quasistatic) return;
    sim->problem.stiff = true;
    for (ElementList *list = sim->lists; list < sim->lists + sim->problem.fixed_count; list++) {
        if (!list->elastic) continue;
        list->inner = *list->term;
        *list->term = balanced_term(&list->inner);
    }
}

// An error e of the minimum has eᵀ H e ≥ m |e|² / h². So a step that does less work than that, with
// the tolerance for |e|, cannot hide a longer one behind a stiff matrix.
void model_set_finish(ppn_sim *sim) {
    const ppn_world *const world = &sim->world;
    Substep *const substep = &sim->substep;
    double length = INFINITY, mass = INFINITY;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count;
         body++) {
        if (body->kind == PPN_BODY_OBSTACLE) continue;
        length = lesser(length, lesser(body->reach, clearance_for_size(body)));
        mass = lesser(mass, body->mass);
    }
    const double h = world->quasistatic ? 0 : substep->scheme.h;
    const double share = world->quasistatic ? 1 : lesser(substep->length / DEFAULT_DT, 1);
    substep->resolution = RESOLUTION * length * sqrt(share);
    Finish *const finish = &sim->problem.finish;
    finish->at_minimum = sim_is_accurate(sim);
    finish->tolerance = world->tolerance == PPN_AUTO
                            ? substep->resolution
                            : world->tolerance * (world->quasistatic ? 1 : substep->length);
    finish->work = h > 0 ? mass * finish->tolerance * finish->tolerance / (h * h) : 0;
}
