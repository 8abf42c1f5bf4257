#include "harness/run/cost.h"
#include "harness/run/cost_table.h"
#include "tests/common/unit.h"

static RunList list;

static SolverSpec solver(const char *text) {
    SolverSpec spec;
    assert_int_equal(solver_spec_parse(&spec, text, NULL), PPN_OK);
    return spec;
}

static const RunRequest *request(const char *scene, Scale scale, const char *setting) {
    const RunOrder order = {.scene = scene,
                            .scale = scale,
                            .settings = NAMES(&setting, setting ? 1 : 0),
                            .solver = solver("ppn")};
    const RunRequest *added;
    assert_int_equal(run_list_add(&added, &list, &order, NULL), PPN_OK);
    return added;
}

static RunEstimate under(const RunRequest *run, const char *text) {
    RunRequest other = *run;
    other.solver = solver(text);
    return run_estimate(&other);
}

static void assert_near(double value, double expected) {
    if (!(fabs(value / expected - 1) < 0.02)) fail_msg("%g is not near %g", value, expected);
}

static void a_measured_run_costs_what_it_took(void **state) {
    (void)state;
    const CostTable table = cost_table();
    int checked = 0;
    for (const MeasuredRun *row = table.runs; row < table.runs + table.count; row++) {
        if (strcmp(row->scene, "press") != 0 || row->dofs != 4092) continue;
        char text[128];
        snprintf(text, sizeof text, "%s:linear=%s,filter=%s,eigen=%s", row->solver.strategy,
                 row->solver.linear, row->solver.filter, row->solver.eigen);
        const RunEstimate estimate = under(request("press", SCALE_MEDIUM, NULL), text);
        assert_near(estimate.seconds, row->seconds + row->seconds_validate);
        assert_false(estimate.rough);
        checked++;
    }
    assert_true(checked >= 3);
}

static void most_of_press_comes_late(void **state) {
    (void)state;
    const RunRequest *whole = request("press", SCALE_QUICK, NULL);
    const int64_t steps = whole->setup.steps;
    assert_true(run_fraction_done(whole, 0) == 0 && run_fraction_done(whole, steps) == 1);
    for (int64_t step = 0; step < steps; step++)
        assert_true(run_fraction_done(whole, step) < run_fraction_done(whole, step + 1));
    const double half = run_fraction_done(whole, steps / 2);
    assert_true(half < 0.25);

    const RunRequest *shorter = request("press", SCALE_QUICK, "duration=4");
    assert_near(run_cost(shorter),
                run_cost(whole) * run_fraction_done(whole, shorter->setup.steps));
    assert_true(run_fraction_done(shorter, steps / 2) > half);
}

static void what_was_not_measured_is_rough(void **state) {
    (void)state;
    const RunRequest *plain = request("jelly", SCALE_QUICK, NULL);
    assert_false(under(request("jelly", SCALE_QUICK, "seed=3"), "ppn:alpha=0.7").rough);
    assert_true(under(plain, "shift").rough);
    assert_true(under(request("jelly", SCALE_QUICK, "tolerance=1e-7"), "ppn").rough);
    const char *const larger[] = {"n=400", "duration=100", "dt=1e-4"};
    for (size_t i = 0; i < COUNT_OF(larger); i++) {
        const RunEstimate estimate = under(request("jelly", SCALE_QUICK, larger[i]), "ppn");
        assert_true(estimate.rough && estimate.seconds > 10 * run_cost(plain));
    }
}

static void an_unknown_scene_goes_by_size_steps_and_solver(void **state) {
    (void)state;
    const RunRequest *plain = request("bar", SCALE_PAPER, NULL);
    assert_true(under(plain, "ppn").rough);
    assert_near(run_cost(request("bar", SCALE_PAPER, "duration=6")), 2 * run_cost(plain));
    assert_true(run_cost(request("bar", SCALE_PAPER, "n=24")) > 8 * run_cost(plain));
    assert_true(under(plain, "pn").seconds > run_cost(plain));
    assert_true(under(plain, "ppn:validate=false").seconds < run_cost(plain));
    assert_near(run_fraction_done(plain, plain->setup.steps / 3), 1.0 / 3);
    const double on_two = run_wall_seconds(under(plain, "ppn"), 2);
    assert_true(on_two > run_cost(plain) / 2 && on_two < run_cost(plain));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_measured_run_costs_what_it_took),
        cmocka_unit_test(most_of_press_comes_late),
        cmocka_unit_test(what_was_not_measured_is_rough),
        cmocka_unit_test(an_unknown_scene_goes_by_size_steps_and_solver),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    run_list_free(&list);
    return failures;
}
