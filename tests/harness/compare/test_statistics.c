// The rules that turn measurements over seeds into bands and verdicts.
#include "harness/check/check.h"
#include "harness/statistics/descriptive.h"
#include "tests/common/unit.h"

static void matches_closed_forms(void **state) {
    (void)state;
    const Statistics even = statistics_of((double[]){9, 1, 4, 2}, 4);
    assert_true(even.median == 3 && even.mean == 4 && even.range == 8);
    assert_true(fabs(even.deviation - sqrt(38.0 / 3)) < 1e-14);
    assert_true(statistics_of((double[]){5, 1, 100}, 3).median == 5);
    assert_true(isnan(statistics_of(NULL, 0).median));
}

// A case with a baseline of 100 ± 5 iterations.
static const Case *measured(const double *iterations, size_t count) {
    static Case item;
    item = (Case){.seed_count = count};
    item.expected.values[METRIC_NEWTON] = 100;
    item.band.values[METRIC_NEWTON] = 5;
    for (size_t i = 0; i < count; i++) item.samples[i].values[METRIC_NEWTON] = iterations[i];
    return &item;
}

static void a_borderline_case_is_judged_by_its_median(void **state) {
    (void)state;
    assert_int_equal(case_change(measured((double[]){105}, 1), false), CHANGE_NONE);
    assert_int_equal(case_change(measured((double[]){105}, 1), true), CHANGE_REGRESSED);
    assert_int_equal(case_change(measured((double[]){90}, 1), false), CHANGE_IMPROVED);
    assert_false(case_is_borderline(measured((double[]){105}, 1)));
    assert_true(case_is_borderline(measured((double[]){108}, 1)));
    assert_false(case_is_borderline(measured((double[]){116}, 1)));
    assert_int_equal(case_change(measured((double[]){108, 99, 103}, 3), false), CHANGE_NONE);
    assert_int_equal(case_change(measured((double[]){108, 99, 107}, 3), false), CHANGE_REGRESSED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_closed_forms),
        cmocka_unit_test(a_borderline_case_is_judged_by_its_median),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
