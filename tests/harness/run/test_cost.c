#include "harness/run/cost.h"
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

static void assert_near(double value, double expected) {
    if (!(fabs(value / expected - 1) < 0.02)) fail_msg("%g is not near %g", value, expected);
}

static void a_run_goes_by_its_scene_at_the_nearest_size(void **state) {
    (void)state;
    const RunRequest *press = request("press", SCALE_MEDIUM, NULL);
    assert_int_equal(press->setup.estimated_dofs, 4092);
    static const char TEXT[] = "scene,dofs,dt,step_seconds\n"
                               "press,400,0.0333,8\npress,4092,0.0333,2\njelly,4092,0.0333,32\n";
    Table costs;
    assert_int_equal(table_parse(&costs, "costs.csv", TEXT, strlen(TEXT), NULL), PPN_OK);
    assert_near(run_cost(press, &costs), 2 * (double)press->setup.steps);

    RunRequest other = *press;
    other.solver = solver("pn");
    assert_true(run_cost(&other, &costs) > run_cost(press, &costs));
    table_free(&costs);
}

static void a_scene_that_was_not_measured_goes_by_size_and_steps(void **state) {
    (void)state;
    Table costs = table_embedded(&builtin_costs, "costs.csv");
    assert_true(table_find_row(&costs, "scene", "bar") < 0);
    const double plain = run_cost(request("bar", SCALE_PAPER, NULL), &costs);
    assert_near(run_cost(request("bar", SCALE_PAPER, "duration=6"), &costs), 2 * plain);
    assert_true(run_cost(request("bar", SCALE_PAPER, "n=24"), &costs) > 8 * plain);
    table_free(&costs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_goes_by_its_scene_at_the_nearest_size),
        cmocka_unit_test(a_scene_that_was_not_measured_goes_by_size_and_steps),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    run_list_free(&list);
    return failures;
}
