// The orders of the integrators, and damping, against closed forms.
#include "tests/solvers/common/stage.h"

#define GRAVITY 9.81

// Each corner weighs 1 kg and hangs on 4 N/m, so it swings about g/4 at ω = 2.
static double sag_after_a_second(const char *integrator, int steps, double damping) {
    static const int32_t CORNERS[] = {0, 1, 2};
    const ppn_pin pin = {0, 3, CORNERS, .stiffness = 4, .release = INFINITY};
    Stage stage;
    stage_init_accurate(&stage);
    stage_triangle(&stage, PPN_BODY_CLOTH, (Vec3[]){{0, 0, 0}, {2, 0, 0}, {0, 3, 0}})
        ->mass_damping = damping;
    stage.world.pins = &pin;
    stage.world.pin_count = 1;
    stage.world.dt = 1.0 / steps;
    stage.world.integrator = ppn_integrator_find(integrator);
    stage_start(&stage);
    const double sag = -stage_run(&stage, steps).centroid[2];
    ppn_sim_destroy(stage.sim);
    return sag;
}

static double swing_error(const char *integrator, int steps, double damping) {
    const double decay = damping / 2, omega = sqrt(4 - decay * decay);
    const double exact =
        GRAVITY / 4 * (1 - exp(-decay) * (cos(omega) + decay / omega * sin(omega)));
    return fabs(sag_after_a_second(integrator, steps, damping) - exact);
}

static void each_converges_at_its_order(void **state) {
    (void)state;
    assert_null(ppn_integrator_find("bdf"));
    assert_within(
        log2(swing_error("backward-euler", 100, 0) / swing_error("backward-euler", 200, 0)), 1,
        0.1);
    for (int damping = 0; damping <= 1; damping++)
        assert_within(log2(swing_error("bdf2", 100, damping) / swing_error("bdf2", 200, damping)),
                      2, 0.1);
}

typedef ppn_body *Builder(Stage *stage);

// A brick that tumbles, with the torque of damping.
static ppn_body *tumble(Stage *stage) {
    ppn_body *const body =
        stage_box(stage, PPN_BODY_RIGID, (Vec3){0, 0, 0}, (Vec3){0.3, 0.2, 0.05});
    vec3_store(body->angular_velocity, (Vec3){3, 5, 2});
    body->mass_damping = 2;
    return body;
}

// The same brick, soft.
static ppn_body *wobble(Stage *stage) {
    ppn_body *const body = tumble(stage);
    body->kind = PPN_BODY_SOLID;
    body->young = 1e3;
    body->mass_damping = 0;
    body->stiffness_damping = 0.05;
    return body;
}

static Vec3 corner_after(Builder *build, int steps) {
    Stage stage;
    Vec3 corners[8];
    stage_init_accurate(&stage);
    build(&stage);
    stage.world.dt = 0.5 / steps;
    stage_start(&stage);
    stage_run(&stage, steps);
    ppn_sim_vertices((double *)corners, NULL, stage.sim, 0);
    ppn_sim_destroy(stage.sim);
    return corners[0];
}

static void turns_converge_at_second_order(void **state) {
    (void)state;
    Builder *const builders[] = {tumble, wobble};
    for (size_t i = 0; i < COUNT_OF(builders); i++) {
        const Vec3 middle = corner_after(builders[i], 200);
        assert_within(log2(vec3_norm(vec3_sub(corner_after(builders[i], 100), middle)) /
                           vec3_norm(vec3_sub(corner_after(builders[i], 400), middle))),
                      2, 0.15);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_converges_at_its_order),
        cmocka_unit_test(turns_converge_at_second_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
