#include "solvers/sim/drift.h"

#include "solvers/contact/potentials/barrier.h"
#include "solvers/contact/potentials/friction.h"
#include "solvers/sim/holds.h"

// Errors below these shares of a body's size never matter.
#define NEGLIGIBLE_FREE 1e-3
#define NEGLIGIBLE_PINNED 1e-5
#define NEGLIGIBLE_QUASISTATIC 1e-10

#define NEGLIGIBLE_STEPS 3 // of the shortest that the solver takes: a body at rest is off by one

// The rigid part of a body's dropped step, and of the residual forces that asked for it.
typedef struct Drop {
    double mass;
    Mat3 inertia;
    Vec3 shift, turn, force, torque;
    Vec3 momentum;  // the angular one, after the time step
    double largest; // of any node
    double move;    // in this time step, of any node
} Drop;

static Drop rigid_drop(const ppn_sim *sim, const Body *body) {
    const int32_t node = body->nodes.begin;
    const Vec3 *const step = sim->newton.step.items, *const gradient =
                                                         sim->newton.system.gradient.items;
    const double radius = box_size(body->rest_box) / 2;
    return (Drop){sim->masses.items[node],
                  body_inertia(body),
                  step[node],
                  step[node + 1],
                  vec3_scale(-1, gradient[node]),
                  vec3_scale(-1, gradient[node + 1]),
                  .move = vec3_norm(vec3_sub(sim->next.items[node], sim->x.items[node])) +
                          radius * vec3_norm(sim->next.items[node + 1])};
}

static Drop deformable_drop(const ppn_sim *sim, const Body *body) {
    const Vec3 *const x = sim->next.items, *const step = sim->newton.step.items,
                      *const gradient = sim->newton.system.gradient.items;
    const double *const masses = sim->masses.items;
    Drop drop = {0};
    Vec3 centre = {0, 0, 0};
    for (int32_t i = body->nodes.begin; i < body->nodes.end; i++) {
        drop.mass += masses[i];
        centre = vec3_add_scaled(centre, masses[i], x[i]);
    }
    centre = vec3_scale(1 / drop.mass, centre);
    for (int32_t i = body->nodes.begin; i < body->nodes.end; i++) {
        const Vec3 arm = vec3_sub(x[i], centre), move = vec3_sub(x[i], sim->x.items[i]);
        drop.inertia = mat3_add_scaled(
            drop.inertia, masses[i],
            mat3_add_scaled(mat3_diagonal(vec3_squared(arm)), -1, mat3_outer(arm, arm)));
        drop.shift = vec3_add_scaled(drop.shift, masses[i] / drop.mass, step[i]);
        drop.turn = vec3_add_scaled(drop.turn, masses[i], vec3_cross(arm, step[i]));
        drop.force = vec3_sub(drop.force, gradient[i]);
        drop.torque = vec3_sub(drop.torque, vec3_cross(arm, gradient[i]));
        drop.momentum =
            vec3_add_scaled(drop.momentum, masses[i] / sim->world.dt, vec3_cross(arm, move));
        drop.largest = greater(drop.largest, vec3_max_norm(step[i]));
        drop.move = greater(drop.move, vec3_max_norm(move));
    }
    drop.turn = mat3_solve(drop.inertia, drop.turn);
    return drop;
}

static void sum_contacts(ppn_sim *sim, bool frozen) {
    const Contact *const contact = &sim->contact;
    Body *const bodies = sim->bodies.items;
    for (size_t b = 0; b < sim->bodies.count; b++) {
        bodies[b].drift.support = (Vec3){0, 0, 0};
        bodies[b].drift.grip = 0;
        bodies[b].drift.touching = false;
    }
    const Collision *collision;
    int32_t pair[2];
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));) {
        collision_bodies(pair, &contact->surface, collision);
        if (pair[0] == pair[1]) continue;
        const double distance = vec3_norm(collision->gap);
        const double push = -barrier_at(&contact->context, collision->reach, distance).slope;
        for (int side = 0; side < 2; side++) {
            Drift *const drift = &bodies[pair[side]].drift;
            drift->support =
                vec3_add_scaled(drift->support, (side ? -push : push) / distance, collision->gap);
            drift->touching = true;
        }
    }
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->frictions));) {
        collision_bodies(pair, &contact->surface, collision);
        for (int side = 0; side < 2 && pair[0] != pair[1]; side++) {
            bodies[pair[side]].drift.touching = true;
            if (frozen)
                bodies[pair[side]].drift.grip += friction_limit(&contact->context, collision);
        }
    }
}

// ρ from d · M d / dt² and d · (−g). The first is the larger only if other bodies push this one.
static double freedom(double inertial, double total) {
    return inertial > 0 && total > 0 ? lesser(inertial / total, total / inertial) : 0;
}

static Vec3 across(Vec3 v, Vec3 normal) {
    const double squared = vec3_squared(normal);
    return squared > 0 ? vec3_add_scaled(v, -vec3_dot(v, normal) / squared, normal) : v;
}

// An error that shrinks does not swing past zero, since what shrinks it may be friction.
static void advance(Lag *lag, double rho, Vec3 dropped) {
    const Vec3 error = vec3_add_scaled(dropped, rho, vec3_add(lag->error, lag->rate));
    const Vec3 rate = vec3_sub(error, lag->error);
    *lag = (Lag){error, vec3_dot(rate, error) > 0 ? rate : (Vec3){0, 0, 0}};
}

// Returns the drop as it counted.
static Drop advance_lags(Drift *drift, Drop drop, bool pinned, double dt) {
    double shifting = 1, turning = 1;
    if (!drift->touching && !pinned) { // exact, whatever step the solver proposed
        drop.shift = vec3_scale(dt * dt / drop.mass, drop.force);
        drop.turn = vec3_scale(dt * dt, mat3_solve(drop.inertia, drop.torque));
    } else {
        // What a body rests on holds it one way, which says nothing of the other two.
        const Vec3 normal = pinned ? (Vec3){0, 0, 0} : drift->support;
        drift->shift = (Lag){across(drift->shift.error, normal), across(drift->shift.rate, normal)};
        drop.shift = across(drop.shift, normal);
        drop.force = across(drop.force, normal);
        const double inertial[2] = {drop.mass * vec3_squared(drop.shift) / (dt * dt),
                                    vec3_dot(drop.turn, mat3_apply(drop.inertia, drop.turn)) /
                                        (dt * dt)};
        const double total[2] = {vec3_dot(drop.force, drop.shift),
                                 vec3_dot(drop.torque, drop.turn)};
        const double rolling = freedom(inertial[0] + inertial[1], total[0] + total[1]);
        shifting = greater(freedom(inertial[0], total[0]), rolling);
        turning = greater(freedom(inertial[1], total[1]), rolling);
    }
    // Until something moves, friction looks like a spring even where it could not hold.
    const double force = vec3_norm(drop.force);
    if (!pinned && drift->grip > 0 && force > drift->grip) {
        drop.shift = vec3_scale((1 - drift->grip / force) * dt * dt / drop.mass, drop.force);
        shifting = 1;
    }
    advance(&drift->shift, shifting, drop.shift);
    advance(&drift->turn, turning, drop.turn);
    return drop;
}

// Backward Euler changes the angular momentum by dt² Σ f × v in each step.
static void follow_spin(Drift *drift, const Drop *drop, double dt) {
    drift->dropped_momentum = vec3_add_scaled(drift->dropped_momentum, dt, drop->torque);
    drift->spin_loss = vec3_norm(vec3_sub(drift->first_momentum,
                                          vec3_add(drop->momentum, drift->dropped_momentum))) /
                       vec3_norm(drift->first_momentum);
    drift->flight_steps++;
}

static void update_body(ppn_sim *sim, Body *body) {
    Drift *const drift = &body->drift;
    const bool pinned = holds_pin_body(sim, body);
    const Drop drop =
        body->mobility == MOBILITY_RIGID ? rigid_drop(sim, body) : deformable_drop(sim, body);
    const double size = box_size(body->rest_box);
    drift->travel += drop.move;
    drift->landed |= drift->touching || pinned;
    if (!drift->landed && drift->first_spin > 0) follow_spin(drift, &drop, sim->world.dt);

    double error = pinned ? drop.largest : 0, dropped = error,
           negligible = NEGLIGIBLE_QUASISTATIC * size;
    if (!sim->world.quasistatic) {
        const Drop used = advance_lags(drift, drop, pinned, sim->world.dt);
        error = greater(
            error, greater(vec3_norm(drift->shift.error), size / 2 * vec3_norm(drift->turn.error)));
        dropped = greater(dropped, greater(vec3_norm(used.shift), size / 2 * vec3_norm(used.turn)));
        negligible =
            pinned ? NEGLIGIBLE_PINNED * size
                   : greater(NEGLIGIBLE_FREE * size, NEGLIGIBLE_STEPS * sim->problem.tolerance);
    }
    drift->largest_drop = greater(drift->largest_drop, dropped);
    if (error > greater(drift->worst, negligible)) {
        drift->worst = error;
        drift->worst_step = sim->step + 1;
    }
}

void drift_update(ppn_sim *sim, bool frozen) {
    sum_contacts(sim, frozen);
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->kind != PPN_BODY_OBSTACLE) update_body(sim, body);
}
