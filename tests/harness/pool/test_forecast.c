#include "harness/pool/forecast.h"
#include "tests/common/unit.h"

#define COSTING(seconds)                                                                           \
    { .cost = (seconds) }
#define assert_near(value, expected) assert_true(fabs((value) - (expected)) < 1e-9)

static double seconds_left(const Forecast *forecast, double now) {
    return forecast_outlook(forecast, forecast_slowness(forecast, now), now).wall_seconds;
}

static void the_rest_goes_at_the_rate_so_far(void **state) {
    (void)state;
    ForecastRun runs[] = {COSTING(10), COSTING(10), COSTING(10), COSTING(10)};
    const Forecast forecast = {runs, COUNT_OF(runs), .jobs = 2};
    for (int i = 0; i < 2; i++) {
        forecast_start(&runs[i], 100);
        forecast_report(&runs[i], 0);
    }
    assert_true(isnan(seconds_left(&forecast, 105)));
    for (int i = 0; i < 2; i++) forecast_report(&runs[i], 0.5);
    assert_near(seconds_left(&forecast, 115), 45);
    assert_near(forecast_outlook(&forecast, 1, 115).fraction_done, 0.25);
}

static void neither_a_checkpoint_nor_a_failure_counts_as_speed(void **state) {
    (void)state;
    ForecastRun runs[] = {COSTING(100), COSTING(100), COSTING(10)};
    const Forecast forecast = {runs, COUNT_OF(runs), .jobs = 1};
    forecast_start(&runs[0], 0);
    forecast_report(&runs[0], 0.8);
    forecast_report(&runs[0], 0.9);
    assert_near(seconds_left(&forecast, 20), 240);
    forecast_end(&runs[0], true, 40);
    forecast_start(&runs[1], 40);
    forecast_report(&runs[1], 0);
    forecast_report(&runs[1], 0.1);
    forecast_end(&runs[1], false, 60);
    assert_near(seconds_left(&forecast, 60), 20);
}

static void the_longest_run_and_the_time_limit_bound_it(void **state) {
    (void)state;
    ForecastRun runs[] = {COSTING(90), COSTING(10)};
    Forecast forecast = {runs, COUNT_OF(runs), .jobs = 8};
    const Outlook unlimited = forecast_outlook(&forecast, 2, 0);
    assert_near(unlimited.wall_seconds, 180);
    assert_near(unlimited.cpu_seconds, 200);
    forecast.time_limit = 30;
    assert_near(forecast_outlook(&forecast, 2, 0).cpu_seconds, 50);
    forecast_start(&runs[0], 0);
    assert_near(forecast_outlook(&forecast, 2, 5).wall_seconds, 25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rest_goes_at_the_rate_so_far),
        cmocka_unit_test(neither_a_checkpoint_nor_a_failure_counts_as_speed),
        cmocka_unit_test(the_longest_run_and_the_time_limit_bound_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
