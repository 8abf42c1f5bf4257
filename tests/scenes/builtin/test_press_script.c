// The press's motion against its closed form, on time and as its authors' script runs it.
#include "solvers/base/array.h"
#include "tests/scenes/common/loaded.h"

// The press's centre falls from z = 0.2115 to 0.12 over t = 1..2, and spins from t = 2.5.
static void assert_follows(const Loaded *loaded, int64_t steps_late, double descent_end) {
    const ppn_world *world = &loaded->built.world;
    const ppn_body *press = &world->bodies[world->body_count - 1];
    assert_string_equal(press->name, "press");
    for (int64_t step = 1; step <= loaded->setup.steps; step++) {
        ppn_pose pose;
        press->motion.at(&pose, (double)step * world->dt, press->motion.context);
        const double time = (double)(step - steps_late) * world->dt;
        const double fallen = time <= 1 ? 0 : 0.0915 * (fmin(time, descent_end) - 1);
        const double angle = time <= 2.5 ? 0 : M_PI * (time - 2.5);
        assert_within(pose.translation[2], -fallen, 1e-12);
        assert_within(pose.rotation[0], cos(angle), 1e-12);
        assert_within(pose.rotation[3], sin(angle), 1e-12);
    }
}

static void by_default_the_press_is_on_time(void **state) {
    (void)state;
    Loaded loaded = load("press", SCALE_QUICK, NO_SETTINGS);
    assert_int_equal(loaded.setup.steps, 150);
    assert_follows(&loaded, 0, 2);
    unload(&loaded);
}

static void the_published_press_is_a_step_late_and_stops_short(void **state) {
    (void)state;
    static const struct {
        const char *dt;
        int64_t steps;
        double final_z;
    } rows[] = {{"dt=1/30", 151, 0.12305},  {"dt=0.1", 51, 0.12915},
                {"dt=0.01", 501, 0.120915}, {"dt=0.001", 5001, 0.1200915},
                {"dt=0.03", 167, 0.12183},  {"dt=2/49", 123, 0.12 + 0.0915 * 2 / 49}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Loaded loaded = load("press", SCALE_QUICK, SETTINGS("published_script=1", rows[i].dt));
        assert_int_equal(loaded.setup.steps, rows[i].steps);
        assert_follows(&loaded, 1, 1 + (0.2115 - rows[i].final_z) / 0.0915);
        unload(&loaded);
    }
}

static void a_stated_duration_cuts_the_published_run_short(void **state) {
    (void)state;
    Loaded loaded = load("press", SCALE_QUICK, SETTINGS("published_script=1", "duration=3"));
    assert_int_equal(loaded.setup.steps, 90);
    assert_follows(&loaded, 1, 59.0 / 30);
    unload(&loaded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(by_default_the_press_is_on_time),
        cmocka_unit_test(the_published_press_is_a_step_late_and_stops_short),
        cmocka_unit_test(a_stated_duration_cuts_the_published_run_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
