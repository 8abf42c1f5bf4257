// An integrator that is not built in, with a key and a memory, on a mass that hangs from a spring.
#include "solvers/integrators/integrator.h"
#include "tests/solvers/common/stage.h"

enum { NODES = 3 };

// BDF2 after one step of backward Euler, or with order=1 backward Euler throughout.
typedef struct History {
    Vec3 moves[NODES], velocities[NODES]; // the last step's, and those at its start
    int64_t steps;
} History;

static const ppn_key ORDER = {"order", "", PPN_KEY_INTEGER, .min = 1, .max = 2, .default_value = 2};

static bool is_second_order(const Instance *self) {
    return self->values[0] == 2 && ((const History *)self->state)->steps > 0;
}

static ppn_status predict(double *h, Instance *self, const Kinematics *nodes) {
    const History *const past = self->state;
    coast(nodes);
    *h = is_second_order(self) ? 2 * nodes->dt / 3 : nodes->dt;
    for (size_t i = 0; i < nodes->count && is_second_order(self); i++) {
        const Vec3 velocity =
            vec3_add_scaled(vec3_scale(4, nodes->velocities[i]), -1, past->velocities[i]);
        nodes->coasting[i] = vec3_scale(1.0 / 3, vec3_add_scaled(past->moves[i], *h, velocity));
    }
    return PPN_OK;
}

static void update(Instance *self, const Kinematics *nodes) {
    History *const past = self->state;
    const double weight = is_second_order(self) ? 0.5 : 0;
    for (size_t i = 0; i < nodes->count; i++) {
        past->velocities[i] = nodes->velocities[i];
        nodes->velocities[i] =
            vec3_scale(1 / nodes->dt, vec3_add_scaled(nodes->moves[i], weight,
                                                      vec3_sub(nodes->moves[i], past->moves[i])));
        past->moves[i] = nodes->moves[i];
    }
    past->steps++;
}

static size_t save(const void *state, void *buffer, size_t capacity) {
    if (capacity >= sizeof(History)) memcpy(buffer, state, sizeof(History));
    return sizeof(History);
}

static ppn_status restore(void *state, const void *saved, size_t size) {
    memcpy(state, saved, size);
    return PPN_OK;
}

static const ppn_integrator BDF = {{PART_INTEGRATOR, .name = "bdf", .state_size = sizeof(History),
                                    .keys = &ORDER, .key_count = 1, .memory = {save, restore}},
                                   predict,
                                   update};

// Each corner weighs 1 kg and hangs on 4 N/m, so it sinks by g/4 (1 − cos 2t).
static void hang(Stage *stage, const ppn_integrator *integrator, double order, double dt) {
    static const int32_t CORNERS[] = {0, 1, 2};
    const ppn_pin pin = {0, NODES, CORNERS, .stiffness = 4, .release = INFINITY};
    const ppn_setting setting = {"order", order};
    stage_init(stage);
    stage_triangle(stage, PPN_BODY_CLOTH, (Vec3[]){{0, 0, 0}, {2, 0, 0}, {0, 3, 0}});
    stage->world.pins = &pin;
    stage->world.pin_count = 1;
    stage->world.dt = dt;
    stage->world.tolerance = 1e-10;
    stage->world.integrator = integrator;
    stage->world.settings = &setting;
    stage->world.setting_count = integrator == &BDF;
    stage_start(stage);
}

static double error_after_a_second(const ppn_integrator *integrator, double order, int steps) {
    Stage stage;
    hang(&stage, integrator, order, 1.0 / steps);
    const double height = stage_run(&stage, steps).centroid[2];
    ppn_sim_destroy(stage.sim);
    return fabs(height + 9.81 / 4 * (1 - cos(2)));
}

static void each_converges_at_its_order(void **state) {
    (void)state;
    const ppn_integrator *const euler = ppn_integrator_find("backward-euler");
    const struct {
        const ppn_integrator *integrator;
        double order;
    } cases[] = {{euler, 1}, {&BDF, 1}, {&BDF, 2}};
    assert_non_null(euler);
    assert_null(ppn_integrator_find("bdf"));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_within(log2(error_after_a_second(cases[i].integrator, cases[i].order, 200) /
                           error_after_a_second(cases[i].integrator, cases[i].order, 400)),
                      cases[i].order, 0.1);
}

static void its_memory_is_saved_with_the_state(void **state) {
    (void)state;
    Stage first, second;
    char saved[4096];
    hang(&first, &BDF, 2, 0.05);
    hang(&second, &BDF, 2, 0.05);
    stage_run(&first, 5);
    const size_t size = ppn_sim_save(saved, sizeof saved, first.sim);
    assert_true(size <= sizeof saved);
    assert_ok(ppn_sim_restore(second.sim, saved, size, NULL));
    assert_true(stage_run(&first, 5).centroid[2] == stage_run(&second, 5).centroid[2]);
    ppn_sim_destroy(first.sim);
    ppn_sim_destroy(second.sim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_converges_at_its_order),
        cmocka_unit_test(its_memory_is_saved_with_the_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
