#include "solvers/stepper/estimate.h"

#include "solvers/stepper/keys.h"
#include "solvers/stepper/kinematics.h"
#include "solvers/stepper/model.h"

#define SHARE_OF_MOVE 3e-3 // gives a swing 66 substeps, and takes 0.14% of its amplitude
#define SHARE_OF_SIZE 1e-4

// A slow swing shows in the rows however small it is, and costs little. So beyond this length, the
// share of the size falls with the square of the substep.
#define SLOW_SUBSTEP (DEFAULT_DT / 16)

// A solid bounces only if its time in the barrier is resolved, however shallow that is. So the
// velocity of its centre may be off by no more than these: a twentieth of what makes a visible hop.
#define BOUNCE_OF_FALL 0.004 // of √(g · size)
#define BOUNCE_OF_SIZE 0.003 // a second

// Rigid bodies do not bounce, so that time need not be.
#define RIGID_DEPTH 0.1    // of the contact distance
#define RIGID_IMPACT 0.003 // of the size

// Of one vector a node.
typedef struct Spread {
    Vec3 sum;       // of m v
    double squares; // of m |v|²
} Spread;

typedef struct Parts {
    double centre, rest;
} Parts;

typedef struct Estimate {
    Parts error, move, velocity;
    Parts kick; // the change of velocity that the formula does not expect
} Estimate;

static void add(Spread *spread, const ppn_sim *sim, const Body *body, int32_t node, Vec3 v) {
    const double mass = sim->masses.items[node];
    spread->sum = vec3_add_scaled(spread->sum, mass, v);
    spread->squares +=
        mass > 0 ? mass * vec3_squared(v) : vec3_dot(v, mat3_apply(body_inertia(body), v));
}

static Parts parts_of(Spread spread, const Body *body, double scale) {
    const double centre = vec3_norm(spread.sum) / body->mass;
    return (Parts){scale * centre,
                   scale * sqrt(greater(spread.squares / body->mass - centre * centre, 0))};
}

static Estimate estimate(const ppn_sim *sim, const Body *body) {
    const double length = sim->substep.length;
    const bool remembers = sim->substep.scheme.memory > 0;
    const Vec3 known = kinematics_known_acceleration(sim, body);
    Spread change = {0}, velocity = {0}, acceleration = {0};
    for (int32_t i = body->nodes.begin; i < body->nodes.end; i++) {
        const Vec3 now = sim->next_rates.accelerations.items[i];
        const Vec3 expected = remembers                  ? sim->rates.accelerations.items[i]
                              : sim->masses.items[i] > 0 ? known
                                                         : (Vec3){0, 0, 0};
        add(&change, sim, body, i, vec3_sub(now, expected));
        add(&velocity, sim, body, i, sim->next_rates.velocities.items[i]);
        add(&acceleration, sim, body, i, now);
    }
    const double weight = remembers ? 2 * length / (3 * (length + sim->history.length)) : 0.5;
    const Parts speed = parts_of(velocity, body, 1), gain = parts_of(acceleration, body, length);
    return (Estimate){parts_of(change, body, weight * length * length),
                      {length * (speed.centre + gain.centre), length * (speed.rest + gain.rest)},
                      speed,
                      parts_of(change, body, length)};
}

static bool is_rigid_impact(const ppn_sim *sim, const Body *body) {
    return body->mobility == MOBILITY_RIGID &&
           (sim->history.restarts > 0 ? body->load + body->next_load > 0
                                      : body_blow(sim, body) > 0);
}

static double room_of(const ppn_sim *sim, const Body *body) {
    const Estimate found = estimate(sim, body);
    const double size = box_size(body->rest_box), length = sim->substep.length;
    const double unseen = SHARE_OF_SIZE * size, slow = pow(SLOW_SUBSTEP / length, 2);
    const double bounce = BOUNCE_OF_SIZE * size +
                          BOUNCE_OF_FALL * sqrt(vec3_norm(vec3_load(sim->world.gravity)) * size);
    const bool touches = body->load + body->next_load > 0;
    double rough = sim->problem.finish.tolerance;
    if (touches && body->mobility == MOBILITY_RIGID)
        rough += is_rigid_impact(sim, body) ? RIGID_IMPACT * size : RIGID_DEPTH * body->reach;

    // Each limit is met at the length times its ratio to the error, to the power of 1 / order.
    const double errors[2] = {found.error.centre, found.error.rest},
                 moves[2] = {found.move.centre, found.move.rest};
    double room = INFINITY;
    // A stiff body's inertia drowns in round-off if the substep is long. At rest that does no harm.
    if (found.error.rest > 0) room = sqrt(unseen / model_noise(body)) / length;
    for (int part = 0; part < 2; part++) {
        const double error = errors[part];
        if (!(error > 0)) continue;
        double small = lesser(cbrt(unseen / error), pow(slow * unseen / error, 0.2));
        if (part == 0 && body->kind == PPN_BODY_SOLID &&
            (body->bouncing > 0 || body_blow(sim, body) > 0))
            small = lesser(small, sqrt(bounce * length / error));
        const double share = sqrt(SHARE_OF_MOVE * moves[part] / error);
        room = lesser(room, greater(greater(small, share), cbrt(rough / error)));
    }
    return room;
}

double estimate_room(const ppn_sim *sim) {
    double room = INFINITY;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->kind != PPN_BODY_OBSTACLE && !sim->world.quasistatic)
            room = lesser(room, room_of(sim, body));
    return room;
}

static double squared(Parts parts, bool with_centre) {
    return with_centre * parts.centre * parts.centre + parts.rest * parts.rest;
}

// Backward Euler takes the kinetic energy |kick|² / 2 from a kg, and in a swing or a spin as much
// potential energy again. BDF2 takes half of that. The paper's model means to damp, so there only a
// spin in free flight counts.
static void note_loss(const ppn_sim *sim, Body *body) {
    Loss *const loss = &body->loss;
    const bool all = sim_is_accurate(sim);
    loss->landed |= body->pinned || body->next_load > 0;
    if (all ? is_rigid_impact(sim, body) : !loss->spinning || loss->landed) return;
    const Estimate found = estimate(sim, body);
    const double taken = squared(found.kick, all) / (sim->substep.scheme.memory > 0 ? 2 : 1);
    loss->energy += taken;
    loss->peak = greater(loss->peak, (squared(found.velocity, all) + taken) / 2);
    loss->error += sqrt(squared(found.error, all));
    loss->step = sim->step + 1;
}

void estimate_note_losses(ppn_sim *sim) {
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->kind != PPN_BODY_OBSTACLE && !sim->world.quasistatic) note_loss(sim, body);
}
