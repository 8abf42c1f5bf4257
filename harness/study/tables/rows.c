#include "harness/study/tables/rows.h"

#include <string.h>

#include "harness/run/record.h"
#include "harness/run/segments.h"
#include "harness/study/definition/conditions.h"

bool row_was_run(const Table *runs, size_t row) {
    return names_find(NAMES_OF(STATUS_NOT_RUN, "missing"), table_text(runs, row, "status")) < 0;
}

bool row_is_result(const Table *runs, size_t row) {
    return *table_text(runs, row, "run") && row_was_run(runs, row) &&
           names_find(NAMES_OF("crashed", "error"), table_text(runs, row, "status")) < 0;
}

bool row_failed(const Table *runs, size_t row) {
    return row_was_run(runs, row) && !row_converged(runs, row);
}

bool row_is_part(const Table *runs, size_t row) {
    return names_equal(table_text(runs, row, "status"), STATUS_TIME_LIMIT);
}

// As when it went on from a checkpoint on another CPU, or with other --threads or --jobs.
static bool has_mixed_times(const Table *runs, size_t row) {
    const char *cpu = table_text(runs, row, "cpu");
    return *cpu && (strstr(cpu, CPU_JOINT) || !*table_text(runs, row, "threads") ||
                    !*table_text(runs, row, "jobs"));
}

// As text, since a build's name may look like a number.
bool rows_share_build(const Table *a, size_t a_row, const Table *b, size_t b_row) {
    return names_equal(table_text(a, a_row, "build"), table_text(b, b_row, "build"));
}

bool rows_share_machine(const Table *a, size_t a_row, const Table *b, size_t b_row) {
    if (has_mixed_times(a, a_row)) return false;
    const char *const columns[] = {"cpu", "threads", "jobs"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (!values_equal(table_text(a, a_row, columns[i]), table_text(b, b_row, columns[i])))
            return false;
    return rows_share_build(a, a_row, b, b_row);
}
