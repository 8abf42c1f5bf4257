// What keys allow, and the tables that are refused.
#include "solvers/base/array.h"
#include "solvers/parts/part.h"
#include "tests/solvers/common/checks.h"

static void a_key_allows_its_range_and_says_what_that_is(void **state) {
    (void)state;
    static const struct {
        ppn_key key;
        double allowed, refused;
        const char *range;
    } CASES[] = {
        {{"k", .min = 0, .max = 1, .open_min = true}, 1, 0, "above 0 and at most 1"},
        {{"k", .min = 0, .max = 1, .open_max = true}, 0, 1, "at least 0 and below 1"},
        {{"k", .min = 1, .max = INFINITY}, INFINITY, 0.99, "at least 1, or inf"},
        {{"k", .min = 1, .max = INFINITY, .open_max = true},
         1e300,
         INFINITY,
         "a finite number, at least 1"},
        {{"k", .min = -INFINITY, .max = INFINITY}, -INFINITY, NAN, "a number, or -inf, or inf"},
        {{"k", .type = PPN_KEY_INTEGER, .min = 1, .max = INFINITY},
         3,
         INFINITY,
         "a whole number, at least 1"},
        {{"k", .type = PPN_KEY_INTEGER, .min = -2, .max = 2},
         -2,
         0.5,
         "a whole number, at least -2 and at most 2"},
        {{"k", .type = PPN_KEY_FLAG}, 1, 2, "true or false"},
        {{"k", .type = PPN_KEY_CHOICE, .choices = {"a", "b", "c"}}, 2, 3, "a, b or c"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const ppn_key *const key = &CASES[i].key;
        ppn_error error;
        assert_string_equal(key_range(key).text, CASES[i].range);
        assert_ok(key_check_value(key, CASES[i].allowed, NULL));
        assert_int_equal(key_check_value(key, NAN, NULL), PPN_INVALID);
        assert_int_equal(key_check_value(key, CASES[i].refused, &error), PPN_INVALID);
        assert_contains(error.message, CASES[i].range);
    }
}

static void assert_refused(PartKind kind, const void *table, const char *cause) {
    ppn_error error;
    assert_int_equal(part_check(part_of(kind, table), &error), PPN_INVALID);
    assert_contains(error.message, cause);
}

static void faulty_keys_are_refused(void **state) {
    (void)state;
    static const struct {
        ppn_key key;
        const char *cause;
    } CASES[] = {
        {{NULL, .max = 1}, "a key's name"},
        {{"a,b", .max = 1}, "a key's name"},
        {{"k", .default_value = 10}, "needs a min below its max"},
        {{"k", .min = 1, .max = 2}, "the default of k must be at least 1"},
        {{"k", .type = PPN_KEY_CHOICE + 1}, "type"},
        {{"k", .type = PPN_KEY_CHOICE}, "no choices"},
        {{"k", .type = PPN_KEY_CHOICE, .choices = {"a=b"}}, "each choice"},
        {{"k", .type = PPN_KEY_CHOICE, .choices = {"a", "A"}}, "twice"},
        {{"FIRST", .max = 1}, "twice"},
        {{"Linear", .max = 1}, "chooses the linear solver"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const ppn_key keys[] = {{"first", .max = 1}, CASES[i].key};
        assert_refused(PART_STRATEGY,
                       &(ppn_strategy){PPN_PART_VERSION, "s", .keys = keys, .key_count = 2},
                       CASES[i].cause);
    }
}

static void incomplete_tables_are_refused(void **state) {
    (void)state;
    assert_refused(PART_STRATEGY, &(ppn_strategy){PPN_PART_VERSION, .key_count = 1}, "together");
    assert_refused(PART_STRATEGY, &(ppn_strategy){PPN_PART_VERSION, .keys = &(ppn_key){0}},
                   "together");
    assert_refused(PART_LINEAR_SOLVER, &(ppn_linear_solver){.version = PPN_PART_VERSION},
                   "'solve'");
    assert_refused(PART_PRECONDITIONER, &(ppn_preconditioner){.version = PPN_PART_VERSION},
                   "'apply'");
    assert_refused(PART_LINE_SEARCH, &(ppn_line_search){.version = PPN_PART_VERSION}, "'search'");
    assert_refused(PART_LINE_SEARCH, &(ppn_line_search){.name = "no version"}, "interface 0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_allows_its_range_and_says_what_that_is),
        cmocka_unit_test(faulty_keys_are_refused),
        cmocka_unit_test(incomplete_tables_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
