#include <signal.h>

#include "harness/io/process.h"
#include "tests/common/unit.h"

static ProcessResult run(const char *const *argv, const char *folder) {
    ProcessResult result;
    assert_int_equal(process_run(&result, argv, folder, NULL), PPN_OK);
    return result;
}

static void no_shell_reads_the_arguments(void **state) {
    (void)state;
    const ProcessResult result = run((const char *[]){"echo", "$(id) `id` *;", NULL}, NULL);
    assert_string_equal(result.output, "$(id) `id` *;");
    assert_int_equal(result.exit_status, 0);
}

static void tells_how_the_child_ended(void **state) {
    (void)state;
    ProcessResult result = run((const char *[]){"sh", "-c", "pwd >&2; exit 3", NULL}, "/");
    assert_string_equal(result.output, "/");
    assert_int_equal(result.exit_status, 3);
    result = run((const char *[]){"sh", "-c", "kill -9 $$", NULL}, NULL);
    assert_true(result.exit_status == -1 && result.signal == SIGKILL);
    result = run((const char *[]){"ppn-no-such-program", NULL}, NULL);
    assert_contains(result.output, "cannot start ppn-no-such-program");
    assert_true(process_available("sh") && !process_available("ppn-no-such-program"));
}

static void keeps_the_end_of_a_long_output(void **state) {
    (void)state;
    const ProcessResult result = run((const char *[]){"seq", "100000", NULL}, NULL);
    assert_string_equal(strrchr(result.output, '\n'), "\n100000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_shell_reads_the_arguments),
        cmocka_unit_test(tells_how_the_child_ended),
        cmocka_unit_test(keeps_the_end_of_a_long_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
