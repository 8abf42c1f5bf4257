#include "solvers/stepper/foresight.h"

#include "solvers/energy/rotation.h"

#define LONGEST_TURN 0.15 // rad
#define OVERSHOOT 0.05    // of the smaller body's size: how far two may head past their meeting

// How far a script may leave the parabola through its start, middle and end.
#define SHARE_OF_MOVE 1e-3
#define SHARE_OF_SIZE 1e-4

// Shares of the substep. No period fits them all, and the second gives the speed at the start.
static const double SAMPLES[] = {0, 1e-4, 0.141, 0.382, 0.5, 0.707, 0.866, 1};
enum { SAMPLE_COUNT = COUNT_OF(SAMPLES), MIDDLE = 4, END = SAMPLE_COUNT - 1 };

static void limit(Haste *haste, const ppn_sim *sim, const Body *body, double room,
                  HasteCause cause) {
    if (room < haste->room)
        *haste = (Haste){(int32_t)(body - sim->bodies.items), sim->step + 1, room, cause};
}

static double turn_of(const Pose poses[SAMPLE_COUNT]) {
    double fastest = 0;
    for (int i = 0; i < END; i++) {
        const Mat3 turn = mat3_product(poses[i + 1].rotation, mat3_transpose(poses[i].rotation));
        fastest =
            greater(fastest, vec3_norm(rotation_vector(turn)) / (SAMPLES[i + 1] - SAMPLES[i]));
    }
    return fastest;
}

// By what factor the point's way could stray further from a parabola.
static double smoothness_of(const Pose poses[SAMPLE_COUNT], Vec3 point, double size) {
    const Vec3 start = pose_apply(&poses[0], point),
               middle = vec3_sub(pose_apply(&poses[MIDDLE], point), start),
               end = vec3_sub(pose_apply(&poses[END], point), start);
    double stray = 0;
    for (int i = 1; i < END; i++) {
        const double u = SAMPLES[i];
        const Vec3 way = vec3_sub(pose_apply(&poses[i], point), start);
        const Vec3 parabola =
            vec3_add_scaled(vec3_scale(4 * u * (1 - u), middle), u * (2 * u - 1), end);
        stray = greater(stray, vec3_norm(vec3_sub(way, parabola)));
    }
    return greater(SHARE_OF_MOVE * vec3_norm(end), SHARE_OF_SIZE * size) / stray;
}

static void follow_script(Haste *haste, const ppn_sim *sim, const Body *body, ppn_motion motion,
                          double size) {
    if (!motion.at) return;
    Pose poses[SAMPLE_COUNT];
    for (int i = 0; i < SAMPLE_COUNT; i++)
        poses[i] = motion_pose(motion, sim->substep.start + SAMPLES[i] * sim->substep.length);
    limit(haste, sim, body, LONGEST_TURN / turn_of(poses), HASTE_TURNING);
    const Box box = body->rest_box;
    const Vec3 points[] = {box.low, box.high, {box.low.x, box.high.y, box.low.z}};
    for (size_t i = 0; i < COUNT_OF(points) && !sim->world.quasistatic; i++)
        limit(haste, sim, body, cbrt(smoothness_of(poses, points[i], size)), HASTE_TURNING);
}

static ppn_status follow_closing(Haste *haste, ppn_sim *sim, double smallest) {
    double longest = 0;
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count;
         body++) {
        const Vec3 *const guess = sim->guess.items;
        double move = 0;
        for (int32_t i = body->nodes.begin; i < body->nodes.end; i++)
            move = sim->masses.items[i] > 0 ? greater(move, vec3_norm(guess[i]))
                                            : move + box_size(body->rest_box) * vec3_norm(guess[i]);
        longest = greater(longest, move);
    }
    if (2 * longest < OVERSHOOT * smallest) return PPN_OK;
    Contact *const contact = &sim->contact;
    sim_orient_surface(sim);
    surface_place(contact->positions.items, &contact->surface, sim->x.items,
                  contact->candidates.threads);
    Impact impact;
    TRY(ccd_foresee(&impact, &contact->ccd, &contact->candidates, contact->positions.items,
                    sim->x.items, sim->guess.items, OVERSHOOT));
    // The length suits this start. A fixed one must suit any.
    const double room = sim->world.stepping == PPN_STEPPING_ADAPTIVE
                            ? impact.length
                            : impact.leeway / (1 - impact.length + impact.leeway);
    if (impact.length < 1) limit(haste, sim, &sim->bodies.items[impact.body], room, HASTE_CLOSING);
    return PPN_OK;
}

ppn_status foresee(Haste *haste, ppn_sim *sim) {
    *haste = (Haste){.room = INFINITY};
    const Body *const bodies = sim->bodies.items, *const end = bodies + sim->bodies.count;
    double smallest = INFINITY;
    for (const Body *body = bodies; body < end; body++)
        if (body->kind != PPN_BODY_OBSTACLE) smallest = lesser(smallest, box_size(body->rest_box));
    for (const Body *body = bodies; body < end; body++) {
        follow_script(haste, sim, body, body->penalty.motion, smallest);
        for (size_t p = 0; p < body->pins.count; p++) {
            const Pin *const pin = &sim->pins.items[body->pins.items[p]];
            if (pin->release > sim->substep.start)
                follow_script(haste, sim, body, pin->penalty.motion, box_size(body->rest_box));
        }
        if (body->kind == PPN_BODY_RIGID)
            limit(haste, sim, body,
                  LONGEST_TURN / vec3_norm(sim->coasting.items[body->nodes.begin + 1]),
                  HASTE_TURNING);
    }
    // A turn that is too long already bends the paths too much to judge them.
    const bool will_be_cut = haste->room < 1 && sim->world.stepping == PPN_STEPPING_ADAPTIVE;
    return sim->world.contact && !will_be_cut ? follow_closing(haste, sim, smallest) : PPN_OK;
}
