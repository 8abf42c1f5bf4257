#include "solvers/sim/holds.h"

#include <float.h>

#include "solvers/base/error.h"
#include "solvers/energy/rotation.h"
#include "solvers/newton/reductions.h"

#define FIRST_STIFFNESS 1e7 // of a hold that adapts
#define HOLD_OVER_BODY 1e7  // its limit, over the stiffness of all bodies
#define RELEASE_SLACK 1e-6  // of dt: k · dt may round to just past a release at that step

// A hold that adapts is stiffened past these limits. Springs in series
// share a stretch as they share the energy, so the first is the relative error of the strain.
#define ENERGY_SHARE 0.01  // of the body's elastic energy, in its pins
#define SIZE_SHARE 1e-3    // of the body's size
#define DISTANCE_SHARE 0.5 // of the contact distance, for an obstacle
#define WARNING_EXCESS 5   // times those limits
#define ONCE_RAISED 0.01   // times those limits, for a hold that has been stiffened before

#define UNSEEN_SHARE 0.01 // of the shortest step that the solver takes

Hold hold_make(double stiffness, ppn_motion motion) {
    const bool adapts = stiffness == PPN_AUTO;
    return (Hold){adapts ? FIRST_STIFFNESS : stiffness, adapts, motion};
}

double holds_max_stiffness(const ppn_sim *sim) {
    const double dt = sim->world.dt,
                 fall = vec3_norm(vec3_load(sim->world.gravity)) / sim->world.contact_distance;
    double stiffest = 0;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count;
         body++) {
        const double size = box_size(body->rest_box);
        double mass = 0;
        for (int32_t i = body->nodes.begin; i < body->nodes.end; i++) mass += sim->masses.items[i];
        stiffest += body->energy_scale / (size * size) + mass * (1 / (dt * dt) + fall);
    }
    return HOLD_OVER_BODY * stiffest;
}

static double end_time(const ppn_sim *sim) {
    return (double)(sim->step + 1) * sim->world.dt;
}

static bool pin_holds(const ppn_sim *sim, const Pin *pin) {
    return end_time(sim) <= pin->release + RELEASE_SLACK * sim->world.dt;
}

// ---- The terms ----------------------------------------------------------------------------------

static ppn_status hold_node(ppn_sim *sim, int32_t node, double stiffness, Vec3 target) {
    TRY(ARRAY_PUSH(&sim->holds.records, (Spring){.stiffness = stiffness, .target = target}));
    return ARRAY_PUSH(&sim->holds.nodes, node);
}

static ppn_status hold_pin(ppn_sim *sim, Pin *pin) {
    const int32_t first = (int32_t)sim->holds.records.count;
    pin->springs = (Range){first, first};
    if (!pin_holds(sim, pin)) return PPN_OK;
    const Pose pose = motion_pose(pin->hold.motion, end_time(sim));
    for (int32_t i = pin->vertices.begin; i < pin->vertices.end; i++, pin->springs.end++) {
        const int32_t vertex = sim->pinned.items[i];
        TRY(hold_node(sim, sim->vertex_nodes.items[vertex], pin->hold.stiffness,
                      pose_apply(&pose, sim->rest.items[vertex])));
    }
    return PPN_OK;
}

// Held by its centre and two axes, an obstacle advances inside the line search and cannot jump.
static ppn_status hold_obstacle(ppn_sim *sim, Body *body) {
    static const Vec3 AXES[2] = {{1, 0, 0}, {0, 0, 1}};
    body->target = motion_pose(body->hold.motion, end_time(sim));
    for (int i = 0; i < 2; i++) {
        TRY(ARRAY_PUSH(&sim->axis_holds.records,
                       (AxisPenalty){body->hold.stiffness, mat3_apply(body->rotation, AXES[i]),
                                     mat3_apply(body->target.rotation, AXES[i])}));
        TRY(ARRAY_PUSH(&sim->axis_holds.nodes, body->nodes.begin + 1));
    }
    return hold_node(sim, body->nodes.begin, body->hold.stiffness,
                     pose_apply(&body->target, body->rest_centre));
}

ppn_status holds_set_terms(ppn_sim *sim) {
    sim->holds.records.count = sim->holds.nodes.count = 0;
    sim->axis_holds.records.count = sim->axis_holds.nodes.count = 0;
    for (size_t p = 0; p < sim->pins.count; p++) TRY(hold_pin(sim, &sim->pins.items[p]));
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (body->hold.stiffness > 0) TRY(hold_obstacle(sim, body));
    sim->terms[TERM_PIN] = spring_term(sim->holds.records.items, sim->holds.nodes.items,
                                       (int32_t)sim->holds.records.count);
    sim->terms[TERM_AXIS_HOLD] =
        axis_penalty_term(sim->axis_holds.records.items, sim->axis_holds.nodes.items,
                          (int32_t)sim->axis_holds.records.count);
    return PPN_OK;
}

bool holds_pivot(Vec3 *pivot, const ppn_sim *sim, const Body *body) {
    Vec3 sum = {0, 0, 0};
    double count = 0;
    for (size_t p = 0; p < body->pins.count; p++) {
        const Range springs = sim->pins.items[body->pins.items[p]].springs;
        for (int32_t i = springs.begin; i < springs.end; i++)
            sum = vec3_add(sum, sim->holds.records.items[i].target);
        count += springs.end - springs.begin;
    }
    *pivot = vec3_scale(1 / greater(count, 1), sum);
    return count > 0;
}

// ---- How well they hold -------------------------------------------------------------------------

typedef struct Slack {
    double distance;
    double excess;    // over the limits
    double stiffness; // the least among the holds
} Slack;

static double elastic_energy(const ppn_sim *sim, const Body *body) {
    double energy = 0;
    for (int term = 0; term < TERM_INERTIA; term++)
        energy += elements_energy(&sim->terms[term], body->elements[term], sim->settled.items);
    return greater(energy, DBL_EPSILON * body->energy_scale);
}

// Of those pins of a body that adapt, or of the others.
static Slack pin_slack(const ppn_sim *sim, const Body *body, bool adapting) {
    Slack slack = {.stiffness = INFINITY};
    double energy = 0;
    for (size_t p = 0; p < body->pins.count; p++) {
        const Pin *const pin = &sim->pins.items[body->pins.items[p]];
        for (int32_t i = pin->springs.begin; i < pin->springs.end && pin->hold.adapts == adapting;
             i++) {
            const double squared = vec3_squared(vec3_sub(
                sim->settled.items[sim->holds.nodes.items[i]], sim->holds.records.items[i].target));
            energy += 0.5 * pin->hold.stiffness * squared;
            slack.distance = greater(slack.distance, sqrt(squared));
            slack.stiffness = lesser(slack.stiffness, pin->hold.stiffness);
        }
    }
    const double seen = slack.distance / (UNSEEN_SHARE * sim->problem.tolerance);
    if (seen > 1)
        slack.excess =
            lesser(seen, greater(energy / (ENERGY_SHARE * elastic_energy(sim, body)),
                                 slack.distance / (SIZE_SHARE * box_size(body->rest_box))));
    return slack;
}

static Box box_of(const ppn_sim *sim, const Body *body) {
    Box box = EMPTY_BOX;
    for (int32_t v = body->vertices.begin; v < body->vertices.end; v++)
        box = box_with(box, sim_vertex(sim, body, v, sim->settled.items));
    return box;
}

// A floor reaches far, so it is judged only in the part that is nearest to the simulated bodies.
static Slack obstacle_slack(const ppn_sim *sim, const Body *body, Box simulated) {
    const Vec3 centre = sim->settled.items[body->nodes.begin],
               theta = sim->settled.items[body->nodes.begin + 1];
    const Box own = box_of(sim, body);
    Slack slack = {.stiffness = body->hold.stiffness};
    for (int i = 0; i < 8; i++) {
        const Vec3 corner = {i & 1 ? simulated.high.x : simulated.low.x,
                             i & 2 ? simulated.high.y : simulated.low.y,
                             i & 4 ? simulated.high.z : simulated.low.z};
        const Vec3 point = vec3_min(vec3_max(corner, own.low), own.high);
        const Vec3 arm = rotate(vec3_scale(-1, theta), vec3_sub(point, centre));
        const Vec3 rest =
            vec3_add(body->rest_centre, mat3_apply(mat3_transpose(body->rotation), arm));
        slack.distance =
            greater(slack.distance, vec3_norm(vec3_sub(point, pose_apply(&body->target, rest))));
    }
    slack.excess = slack.distance / greater(DISTANCE_SHARE * sim->world.contact_distance,
                                            UNSEEN_SHARE * sim->problem.tolerance);
    return slack;
}

// Far more than enough, since a plate that tilts a little under its load shoots a stiff body out.
// In powers of ten, so that all solvers choose alike.
static double factor_for(Slack slack) {
    return pow(10, ceil(log10(1000 * slack.excess)));
}

static bool stiffen(Hold *hold, const ppn_sim *sim, Slack slack) {
    const double allowed = hold->stiffness > FIRST_STIFFNESS ? ONCE_RAISED : 1;
    if (!hold->adapts || !(slack.excess > allowed) || hold->stiffness >= sim->max_hold_stiffness)
        return false;
    hold->stiffness = lesser(hold->stiffness * factor_for(slack), sim->max_hold_stiffness);
    return true;
}

static void note_miss(Miss *worst, const ppn_sim *sim, const Body *body, Slack slack,
                      bool adapting) {
    const double excess = slack.excess / WARNING_EXCESS;
    if (excess > greater(worst->excess, 1))
        *worst = (Miss){(int32_t)(body - sim->bodies.items), sim->step + 1, slack.distance, excess,
                        adapting ? 0 : slack.stiffness * factor_for(slack)};
}

static bool review_pins(Miss *worst, ppn_sim *sim, const Body *body) {
    const Slack slack = pin_slack(sim, body, true);
    bool stiffened = false;
    for (size_t p = 0; p < body->pins.count; p++)
        stiffened |= stiffen(&sim->pins.items[body->pins.items[p]].hold, sim, slack);
    note_miss(worst, sim, body, slack, true);
    note_miss(worst, sim, body, pin_slack(sim, body, false), false);
    return stiffened;
}

bool holds_review(ppn_sim *sim) {
    if (sim->holds.records.count == 0) return false;
    // What the stopping rule dropped is no fault of the springs.
    for (size_t i = 0; i < sim->next.count; i++)
        sim->settled.items[i] = vec3_add(sim->next.items[i], sim->newton.step.items[i]);
    Body *const bodies = sim->bodies.items, *const end = bodies + sim->bodies.count;
    Box simulated = EMPTY_BOX;
    for (const Body *body = bodies; body < end && sim->axis_holds.records.count > 0; body++)
        if (body->kind != PPN_BODY_OBSTACLE) simulated = box_union(simulated, box_of(sim, body));

    Miss worst = sim->findings.miss;
    bool stiffened = false;
    for (Body *body = bodies; body < end; body++) {
        stiffened |= review_pins(&worst, sim, body);
        if (body->hold.stiffness == 0) continue;
        const Slack slack = obstacle_slack(sim, body, simulated);
        stiffened |= stiffen(&body->hold, sim, slack);
        note_miss(&worst, sim, body, slack, body->hold.adapts);
    }
    if (!stiffened) sim->findings.miss = worst;
    return stiffened;
}
