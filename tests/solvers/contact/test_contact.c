// Contact through the public API: friction, momentum, tunnelling, refusals and threads.
#include "solvers/sim/sim.h"
#include "tests/solvers/common/stage.h"

#define G 9.81
#define FRICTION 0.5

static const ppn_body_kind BLOCK_KINDS[] = {PPN_BODY_RIGID, PPN_BODY_SOLID};
static const Vec3 ORIGIN = {0, 0, 0}, CUBE = {0.1, 0.1, 0.1};

// Body 0 is a flat block, about as high above the floor as it will rest.
static ppn_body *block_on_floor(Stage *stage, ppn_body_kind kind) {
    stage_init(stage);
    stage->world.dt = 0.005;
    stage->world.tolerance = 1e-5;
    stage->rule.friction = FRICTION;
    ppn_body *const block = stage_box(stage, kind, (Vec3){0, 0, 0.0103}, (Vec3){0.1, 0.1, 0.02});
    block->young = 1e7;
    stage_floor(stage);
    return block;
}

// The speed down a slope of this gradient, after 0.3 s and after 0.5 s.
static void slide(double speeds[2], ppn_body_kind kind, ppn_barrier barrier, double gradient) {
    Stage stage;
    block_on_floor(&stage, kind);
    stage.world.barrier = barrier;
    const Vec3 downhill = {0.6, 0.8, 0};
    vec3_store(
        stage.world.gravity,
        vec3_scale(G / hypot(1, gradient), vec3_add_scaled((Vec3){0, 0, -1}, gradient, downhill)));
    stage_start(&stage);
    for (int i = 0; i < 2; i++) {
        stage_run(&stage, i == 0 ? 60 : 40);
        speeds[i] = vec3_dot(stage_mean(&stage, 0).velocity, downhill);
    }
    ppn_sim_destroy(stage.sim);
}

// Below the stick-slip speed of 0.01 m/s friction is in proportion to the speed.
static void a_block_creeps_just_below_the_angle_of_friction(void **state) {
    (void)state;
    for (int i = 0; i < 4; i++) {
        double speeds[2];
        slide(speeds, BLOCK_KINDS[i % 2], (ppn_barrier)(i / 2), 0.95 * FRICTION);
        assert_within(speeds[1], 0.95 * 0.01, 1e-4);
    }
}

static void a_block_accelerates_just_above_the_angle_of_friction(void **state) {
    (void)state;
    const double angle = atan(1.05 * FRICTION), expected = G * (sin(angle) - FRICTION * cos(angle));
    for (int i = 0; i < 4; i++) {
        double speeds[2];
        slide(speeds, BLOCK_KINDS[i % 2], (ppn_barrier)(i / 2), tan(angle));
        assert_within((speeds[1] - speeds[0]) / 0.2, expected, 0.01 * expected);
    }
}

static void a_block_stops_at_the_distance_of_coulomb_friction(void **state) {
    (void)state;
    const double speed = 2;
    for (int i = 0; i < 2; i++) {
        Stage stage;
        block_on_floor(&stage, BLOCK_KINDS[i])->velocity[0] = speed;
        stage_start(&stage);
        stage_run(&stage, 100);
        // Backward Euler moves at each step's last speed, which loses half a step.
        const double expected = speed * speed / (2 * FRICTION * G) - speed * stage.world.dt / 2;
        assert_within(stage_mean(&stage, 0).position.x, expected, 0.01 * expected);
        assert_within(stage_mean(&stage, 0).velocity.x, 0, 1e-4);
        ppn_sim_destroy(stage.sim);
    }
}

static void a_collision_keeps_momentum(void **state) {
    (void)state;
    for (int i = 0; i < 4; i++) {
        Stage stage;
        stage_init(&stage);
        stage.world.dt = 0.01;
        stage.world.tolerance = 1e-6;
        stage.world.gravity[2] = 0;
        stage.rule.friction = FRICTION;
        const Vec3 velocity = {1, 0.1, -0.05}; // of 1 kg
        ppn_body *const thrown = stage_box(&stage, BLOCK_KINDS[i % 2], ORIGIN, CUBE);
        vec3_store(thrown->velocity, velocity);
        thrown->angular_velocity[2] = 2;
        stage_box(&stage, BLOCK_KINDS[i / 2], (Vec3){0.13, 0.03, 0.02}, CUBE)->density = 2000;
        stage_start(&stage);
        for (int step = 0; step < 15; step++)
            assert_between(distance_between(vec3_load(stage_run(&stage, 1).momentum), velocity), 0,
                           1e-4);
        assert_between(stage_mean(&stage, 1).velocity.x, 0.2, 2.0 / 3);
        ppn_sim_destroy(stage.sim);
    }
}

// The height of a 1 cm cube that is shot at the floor at 1 m a step.
static double height_after_shot(ppn_body_kind kind, ppn_step_filter filter, double spin) {
    Stage stage;
    stage_init(&stage);
    stage.world.step_filter = filter;
    ppn_body *const bullet = stage_box(&stage, kind, (Vec3){0, 0, 0.3}, vec3_scale(0.1, CUBE));
    bullet->young = 1e7;
    bullet->velocity[2] = -1 / stage.world.dt;
    vec3_store(bullet->angular_velocity, (Vec3){spin, 0.4 * spin, 0});
    stage_floor(&stage);
    stage_start(&stage);
    const double height = stage_run(&stage, 2).centroid[2];
    ppn_sim_destroy(stage.sim);
    return height;
}

static void only_the_continuous_filter_stops_tunnelling(void **state) {
    (void)state;
    for (int i = 0; i < 4; i++) {
        const double spin = i < 2 ? 0 : 20;
        assert_true(height_after_shot(BLOCK_KINDS[i % 2], PPN_STEP_FILTER_INTERSECTION, spin) < -1);
        assert_true(height_after_shot(BLOCK_KINDS[i % 2], PPN_STEP_FILTER_CCD, spin) > 0);
    }
}

// With k = 1e3 the barrier of a pair holds 1e-3 N at most, and the block weighs 2 N.
static void a_soft_barrier_doubles_until_it_holds_and_then_decays(void **state) {
    (void)state;
    Stage stage;
    block_on_floor(&stage, PPN_BODY_RIGID);
    stage.world.contact_stiffness = 1e3;
    stage_start(&stage);
    double stiffness = stage.world.contact_stiffness;
    int decays = 0;
    for (int step = 0; step < 40; step++) {
        const ppn_sim_state now = stage_run(&stage, 1);
        assert_true(now.centroid[2] > 0.01);
        if (now.contact_stiffness == stage.world.contact_stiffness) continue;
        const double doublings = log2(now.contact_stiffness / (0.99 * stiffness));
        assert_within(doublings, round(doublings), 1e-9);
        decays += round(doublings) == 0;
        stiffness = now.contact_stiffness;
    }
    assert_between(stiffness, 1e5, 1e7);
    assert_true(decays > 20);
    ppn_sim_destroy(stage.sim);
}

static void assert_refused(Stage *stage, const char *message) {
    ppn_error error;
    assert_int_equal(ppn_sim_create(&stage->sim, &stage->world, &stage->options, &error),
                     PPN_INVALID);
    assert_null(stage->sim);
    assert_contains(error.message, message);
}

static void two_boxes(Stage *stage, int kinds, Vec3 centre, double size) {
    stage_init(stage);
    stage_box(stage, PPN_BODY_SOLID, (Vec3){5, 0, 0}, CUBE)->name = "bystander";
    stage_box(stage, BLOCK_KINDS[kinds % 2], ORIGIN, (Vec3){1, 1, 1})->name = "anvil";
    stage_box(stage, BLOCK_KINDS[kinds / 2], centre, (Vec3){size, size, size})->name = "hammer";
}

static void bodies_that_touch_overlap_or_enclose_are_refused_by_name(void **state) {
    (void)state;
    const struct {
        Vec3 centre;
        double size;
    } hammers[] = {
        {{0.75, 0.1, 0}, 0.5},         // face to face
        {{0.75 + 1e-10, 0.1, 0}, 0.5}, // apart by no more than a file's rounding
        {{1, 1, 1}, 1},                // corner to corner
        {{0.6, 0.3, 0.2}, 0.5},        // overlapping
        {{0, 0, 0}, 1},                // the same
        {{0.1, 0, 0.1}, 0.3},          // inside
        {{0.1, 0, 0.1}, 3},            // around
    };
    Stage stage;
    for (int kinds = 0; kinds < 4; kinds++) {
        for (size_t i = 0; i < COUNT_OF(hammers); i++) {
            two_boxes(&stage, kinds, hammers[i].centre, hammers[i].size);
            assert_refused(&stage, "bodies 'anvil' and 'hammer' touch or overlap");

            stage.bodies[2].group = 1;
            stage.rule = (ppn_contact_rule){.groups = {1, 0}, .ignore = true};
            stage_start(&stage);
            ppn_sim_destroy(stage.sim);
        }
        two_boxes(&stage, kinds, (Vec3){0.7501, 0.1, 0}, 0.5);
        stage_start(&stage);
        assert_within(ppn_sim_measure(stage.sim).min_distance, 1e-4, 1e-12);
        ppn_sim_destroy(stage.sim);
    }
}

static void a_cloth_that_crosses_itself_is_refused(void **state) {
    (void)state;
    Stage stage;
    stage_init(&stage);
    stage_sheet(&stage, PPN_BODY_CLOTH, ORIGIN, (Vec3){1, 0, 0}, (Vec3){0, 1, 0}, 3)->name = "flag";
    stage.vertices[0] = (Vec3){0.3, 0.25, -0.2};
    stage.vertices[1].z = 0.2;
    assert_refused(&stage, "body 'flag' touches or crosses itself");
}

typedef struct Outcome {
    Vec3 positions[MAX_VERTICES], velocities[MAX_VERTICES];
    double energy, kinetic_energy, elastic_energy;
    int64_t contacts, cg_iterations, projected_hessians;
} Outcome;

// A cloth falls on a solid and a rigid body, which slide into each other on the floor.
static void drape(Outcome *outcome, int threads, ppn_step_filter filter) {
    Stage stage;
    stage_init(&stage);
    stage.options.threads = threads;
    stage.world.dt = 0.01;
    stage.world.step_filter = filter;
    stage.rule.friction = 0.2;
    stage_box(&stage, PPN_BODY_SOLID, (Vec3){-0.052, 0, 0.0505}, CUBE)->velocity[0] = 0.3;
    stage_box(&stage, PPN_BODY_RIGID, (Vec3){0.052, 0.02, 0.0505}, CUBE)->angular_velocity[2] = 1;
    stage_sheet(&stage, PPN_BODY_CLOTH, (Vec3){0, 0, 0.1015}, (Vec3){0.3, 0.02, 0},
                (Vec3){-0.02, 0.2, 0}, 10);
    stage_floor(&stage);
    stage_start(&stage);
    stage_run(&stage, 2);
    ppn_result result;
    assert_int_equal(ppn_sim_step(&result, stage.sim, NULL, NULL), PPN_OK);
    const ppn_sim_state last = ppn_sim_measure(stage.sim);
    assert_true(last.step == 3 && last.contacts > 50);
    *outcome = (Outcome){.energy = result.energy,
                         .kinetic_energy = last.kinetic_energy,
                         .elastic_energy = last.elastic_energy,
                         .contacts = last.contacts,
                         .cg_iterations = result.counts.cg_iterations,
                         .projected_hessians = result.counts.projected_hessians};
    for (int32_t body = 0; body < stage.world.body_count; body++) {
        const int32_t first = stage_first_vertex(&stage, body);
        ppn_sim_vertices((double *)(outcome->positions + first),
                         (double *)(outcome->velocities + first), stage.sim, body);
    }
    ppn_sim_destroy(stage.sim);
}

static void one_and_two_threads_agree_to_the_bit(void **state) {
    (void)state;
    for (ppn_step_filter filter = 0; filter <= PPN_STEP_FILTER_CCD; filter++) {
        Outcome outcomes[2];
        for (int i = 0; i < 2; i++) drape(&outcomes[i], 1 + i, filter);
        assert_memory_equal(&outcomes[0], &outcomes[1], sizeof(Outcome));
    }
}

// A cube falls 0.1 m in the step in which it lands.
static void only_the_step_that_would_tunnel_is_solved_with_ccd(void **state) {
    (void)state;
    for (ppn_step_filter filter = PPN_STEP_FILTER_AUTO; filter <= PPN_STEP_FILTER_GUARDED;
         filter++) {
        Stage stage;
        stage_init(&stage);
        stage.world.step_filter = filter;
        stage_box(&stage, PPN_BODY_SOLID, (Vec3){0, 0, 0.525}, (Vec3){0.05, 0.05, 0.05})->young =
            1e6;
        stage_floor(&stage);
        stage_start(&stage);
        assert_between(stage_run(&stage, 15).centroid[2], 0.02, 0.03);
        assert_int_equal(stage.sim->contact.continuous, filter == PPN_STEP_FILTER_AUTO);
        assert_null(ppn_sim_warning(stage.sim, PPN_WARNING_TUNNELLING));
        ppn_sim_destroy(stage.sim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_step_that_would_tunnel_is_solved_with_ccd),
        cmocka_unit_test(a_block_creeps_just_below_the_angle_of_friction),
        cmocka_unit_test(a_block_accelerates_just_above_the_angle_of_friction),
        cmocka_unit_test(a_block_stops_at_the_distance_of_coulomb_friction),
        cmocka_unit_test(a_collision_keeps_momentum),
        cmocka_unit_test(only_the_continuous_filter_stops_tunnelling),
        cmocka_unit_test(a_soft_barrier_doubles_until_it_holds_and_then_decays),
        cmocka_unit_test(bodies_that_touch_overlap_or_enclose_are_refused_by_name),
        cmocka_unit_test(a_cloth_that_crosses_itself_is_refused),
        cmocka_unit_test(one_and_two_threads_agree_to_the_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
