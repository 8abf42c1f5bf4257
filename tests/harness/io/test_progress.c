#include <math.h>

#include "harness/io/progress.h"
#include "tests/common/unit.h"

static void the_rate_leaves_out_what_was_done_before(void **state) {
    (void)state;
    Progress progress = progress_start();
    assert_true(isnan(progress_seconds_left(&progress, 0.5, 1000)));
    assert_true(isnan(progress_seconds_left(&progress, 0.5, 1005)));
    assert_true(progress_seconds_left(&progress, 0.625, 1010) == 30);
}

static void rounding_costs_a_duration_a_tenth_at_most(void **state) {
    (void)state;
    assert_string_equal(duration_text(98.2).text, "99 s");
    assert_string_equal(duration_text(149).text, "2.5 min");
    assert_string_equal(duration_text(725).text, "12 min");
    assert_string_equal(duration_text(3.5 * 3600).text, "3.5 h");
    assert_string_equal(duration_text(110 * 3600).text, "110 h");
    assert_string_equal(duration_text(20 * 86400).text, "20 days");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rate_leaves_out_what_was_done_before),
        cmocka_unit_test(rounding_costs_a_duration_a_tenth_at_most),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
