// Free and scripted motion through the public API, against closed forms.
#include "tests/solvers/common/stage.h"

static const Vec3 ORIGIN = {0, 0, 0};

// After n steps backward Euler has fallen g dt² n (n + 1) / 2.
static void every_kind_of_body_falls_alike_with_its_mass(void **state) {
    (void)state;
    const Vec3 size = {0.1, 0.2, 0.3};
    for (ppn_body_kind kind = PPN_BODY_SOLID; kind <= PPN_BODY_RIGID; kind++) {
        Stage stage;
        stage_init(&stage);
        stage.world.tolerance = 1e-6;
        ppn_body *const body =
            kind == PPN_BODY_CLOTH
                ? stage_sheet(&stage, kind, ORIGIN, (Vec3){size.x, 0, 0}, (Vec3){0, size.y, 0}, 2)
                : stage_box(&stage, kind, ORIGIN, size);
        body->velocity[0] = 2;
        const double mass =
            body->density * size.x * size.y * (kind == PPN_BODY_CLOTH ? body->thickness : size.z);
        stage_start(&stage);
        const ppn_sim_state last = stage_run(&stage, 10);
        const double dt = stage.world.dt, speed = 9.81 * 10 * dt;
        assert_within(last.centroid[0], 2 * 10 * dt, 1e-7);
        assert_within(last.centroid[2], -9.81 * dt * dt * 55, 1e-7);
        assert_within(last.momentum[2] / mass, -speed, 1e-6);
        assert_within(last.kinetic_energy / mass, (4 + speed * speed) / 2, 1e-6);
        assert_within(last.elastic_energy, 0, 1e-9);
        ppn_sim_destroy(stage.sim);
    }
}

// Each step turns it by 2 atan(ω dt / 2).
static void a_rigid_box_spins_with_its_moment_of_inertia(void **state) {
    (void)state;
    const double rate = 6, mass = 6, moment = mass * (0.1 * 0.1 + 0.3 * 0.3) / 12;
    const Vec3 centre = {1, 2, 3};
    Stage stage;
    stage_init(&stage);
    stage.world.gravity[2] = 0;
    stage_box(&stage, PPN_BODY_RIGID, centre, (Vec3){0.1, 0.2, 0.3})->angular_velocity[1] = rate;
    stage_start(&stage);
    assert_within(stage_run(&stage, 7).kinetic_energy, moment * rate * rate / 2, 1e-9);
    const Mat3 rotation = rotation_about((Vec3){0, 7 * 2 * atan(rate * stage.world.dt / 2), 0});
    Vec3 positions[8], velocities[8];
    ppn_sim_vertices((double *)positions, (double *)velocities, stage.sim, 0);
    for (int v = 0; v < 8; v++) {
        const Vec3 arm = mat3_apply(rotation, vec3_sub(stage.vertices[v], centre));
        assert_between(distance_between(positions[v], vec3_add(centre, arm)), 0, 1e-9);
        assert_between(distance_between(velocities[v], vec3_cross((Vec3){0, rate, 0}, arm)), 0,
                       1e-9);
    }
    ppn_sim_destroy(stage.sim);
}

// Constant velocities, with the rotation about the origin.
typedef struct Screw {
    Vec3 linear, angular;
} Screw;

static void screw_at(ppn_pose *pose, double time, void *context) {
    const Screw *const screw = context;
    const Mat3 rotation = rotation_about(vec3_scale(time, screw->angular));
    memcpy(pose->rotation, &rotation, sizeof rotation);
    vec3_store(pose->translation, vec3_scale(time, screw->linear));
}

// A unit square's left edge is held and its right edge pulled. Without Poisson's effect λ = 0, so
// it keeps its width, and a stretch s takes the force μ (s − 1 / s) times the thickness.
static void a_pulled_sheet_stretches_evenly_against_its_pins(void **state) {
    (void)state;
    // The pins' stiffness is in proportion to their share of the edge, so that it stays straight.
    static const int32_t HELD[4][2] = {{0, 6}, {3}, {2, 8}, {5}};
    const double edge_stiffness = 400, pull = 0.5;
    Stage stage;
    stage_init(&stage);
    ppn_body *const sheet =
        stage_sheet(&stage, PPN_BODY_CLOTH, ORIGIN, (Vec3){1, 0, 0}, (Vec3){0, 1, 0}, 2);
    sheet->poisson = 0;
    Screw screw = {.linear = {pull, 0, 0}};
    ppn_pin pins[4];
    for (int i = 0; i < 4; i++) {
        pins[i] = ppn_pin_default();
        pins[i].vertices = HELD[i];
        pins[i].vertex_count = 2 - i % 2;
        pins[i].stiffness = edge_stiffness / 2 / pins[i].vertex_count;
        if (i >= 2) pins[i].motion = (ppn_motion){screw_at, &screw};
    }
    stage.world.pins = pins;
    stage.world.pin_count = 4;
    stage.world.quasistatic = true;
    stage.world.dt = 0.5;
    stage.world.gravity[2] = 0;
    stage.world.tolerance = 1e-9;
    stage_start(&stage);
    const double energy = stage_run(&stage, 2).elastic_energy;

    // Both edges give way by force / edge_stiffness: s = 1 + pull − c (s − 1 / s).
    const double mu = sheet->young / 2 * sheet->thickness, c = 2 * mu / edge_stiffness;
    const double s = (1 + pull + sqrt(pow(1 + pull, 2) + 4 * c * (1 + c))) / (2 * (1 + c));
    assert_within(energy, mu / 2 * (s * s - 1) - mu * log(s), 1e-6);
    Vec3 positions[9];
    ppn_sim_vertices((double *)positions, NULL, stage.sim, 0);
    for (int v = 0; v < 9; v++) {
        const Vec3 expected = {pull / 2 + s * stage.vertices[v].x, stage.vertices[v].y, 0};
        assert_between(distance_between(positions[v], expected), 0, 1e-7);
    }
    ppn_sim_destroy(stage.sim);
}

// Pinned at one corner, a triangle hangs until the pin's release and falls from the next step on.
static void a_pin_holds_until_its_release_inclusive(void **state) {
    (void)state;
    Stage stage;
    stage_init(&stage);
    stage.world.dt = 0.1; // 3 · 0.1 rounds to more than 0.3
    stage_triangle(&stage, PPN_BODY_CLOTH, (Vec3[]){ORIGIN, {-0.1, 0, -0.1}, {0.1, 0, -0.1}})
        ->young = 1e9;
    ppn_pin pin = ppn_pin_default();
    pin.vertices = (int32_t[]){0};
    pin.vertex_count = 1;
    pin.release = 0.3;
    stage.world.pins = &pin;
    stage.world.pin_count = 1;
    stage_start(&stage);
    stage_run(&stage, 3);
    assert_within(stage_mean(&stage, 0).velocity.z, 0, 1e-3);
    stage_run(&stage, 1);
    assert_within(stage_mean(&stage, 0).velocity.z, -0.981, 2e-3);
    ppn_sim_destroy(stage.sim);
}

static void an_obstacle_follows_its_motion(void **state) {
    (void)state;
    Screw screw = {{0.3, -0.2, 0.5}, {2, -3, 4}};
    Stage stage;
    stage_init(&stage);
    stage_box(&stage, PPN_BODY_OBSTACLE, (Vec3){0.2, 0, 0.1}, (Vec3){0.1, 0.2, 0.3})->motion =
        (ppn_motion){screw_at, &screw};
    stage_box(&stage, PPN_BODY_RIGID, (Vec3){9, 0, 0}, (Vec3){1, 1, 1});
    stage_start(&stage);
    for (int step = 1; step <= 45; step++) { // more than a full turn
        const double time = stage_run(&stage, 1).time;
        assert_true(time == step * stage.world.dt);
        const Mat3 rotation = rotation_about(vec3_scale(time, screw.angular));
        Vec3 positions[8];
        ppn_sim_vertices((double *)positions, NULL, stage.sim, 0);
        for (int v = 0; v < 8; v++) {
            const Vec3 target =
                vec3_add_scaled(mat3_apply(rotation, stage.vertices[v]), time, screw.linear);
            assert_between(distance_between(positions[v], target), 0, 1e-4);
        }
    }
    ppn_sim_destroy(stage.sim);
}

static void a_rising_turntable_carries_a_block(void **state) {
    (void)state;
    Screw screw = {{0, 0, 0.05}, {0, 0, 1}};
    for (int rigid = 0; rigid < 2; rigid++) {
        Stage stage;
        stage_init(&stage);
        stage.world.dt = 0.02;
        stage.rule.friction = 1;
        stage_box(&stage, rigid ? PPN_BODY_RIGID : PPN_BODY_SOLID, (Vec3){0.3, 0, 0.0105},
                  (Vec3){0.1, 0.1, 0.02});
        stage_sheet(&stage, PPN_BODY_OBSTACLE, ORIGIN, (Vec3){2, 0, 0}, (Vec3){0, 2, 0}, 1)
            ->motion = (ppn_motion){screw_at, &screw};
        stage_start(&stage);
        const double time = stage_run(&stage, 25).time;
        const Mean block = stage_mean(&stage, 0);
        assert_between(block.position.z - screw.linear.z * time, 0.01, 0.011);
        assert_within(atan2(block.position.y, block.position.x), time, 0.05);
        assert_within(hypot(block.velocity.x, block.velocity.y), 0.3, 0.01);
        ppn_sim_destroy(stage.sim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_body_falls_alike_with_its_mass),
        cmocka_unit_test(a_rigid_box_spins_with_its_moment_of_inertia),
        cmocka_unit_test(a_pulled_sheet_stretches_evenly_against_its_pins),
        cmocka_unit_test(a_pin_holds_until_its_release_inclusive),
        cmocka_unit_test(an_obstacle_follows_its_motion),
        cmocka_unit_test(a_rising_turntable_carries_a_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
