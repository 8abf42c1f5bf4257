#include "harness/run/segments.h"

#include <math.h>

#include "harness/machine/build.h"
#include "harness/machine/machine.h"

// When the last segment began. A process is in one at a time.
static double waited_before;

static void tell_of_changes(const Table *segments, Progress *progress) {
    static const struct {
        const char *column, *effect;
    } traits[] = {
        {"cpu", "this run moved to another CPU, so its times compare with no other run's, and its "
                "rounding may change"},
        {"threads", "this run goes on with another number of threads, so its times are mixed"},
        {"simd", "this run goes on with other vector instructions, which round differently"},
        {"build", "this run goes on under another build of ppn, which may change its counts"},
    };
    const size_t last = segments->rows.count - 1;
    for (size_t i = 0; i < COUNT_OF(traits); i++) {
        const char *before = table_text(segments, last - 1, traits[i].column),
                   *now = table_text(segments, last, traits[i].column);
        if (strcmp(before, now) != 0)
            progress_note(progress, "note: %s: from %s to %s", traits[i].effect, before, now);
    }
}

void segments_begin(Table *segments, Segment segment, Progress *progress) {
    waited_before = machine_waited_seconds();
    table_add_row(segments);
    table_set_integer(segments, "from_step", segment.from_step);
    segments_advance(segments, segment.from_step, 0);
    table_set_text(segments, "cpu", machine_cpu());
    table_set_integer(segments, "threads", segment.threads);
    table_set_integer(segments, "jobs", segment.jobs);
    table_set_text(segments, "simd", ppn_simd_name(segment.simd));
    table_set_text(segments, "build", build_running()->name);
    if (segments->rows.count > 1) tell_of_changes(segments, progress);
}

void segments_advance(Table *segments, int64_t step, double wall_seconds) {
    table_set_integer(segments, "to_step", step);
    table_set_format(segments, "wall_seconds", "%.3f", wall_seconds);
    const double waited = fmax(machine_waited_seconds() - waited_before, 0);
    table_set_format(segments, "waited_seconds", "%.3f", waited);
}

double segments_wall_seconds(const Table *segments) {
    double sum = 0;
    for (size_t row = 0; row < segments->rows.count; row++)
        sum += table_number(segments, row, "wall_seconds");
    return sum;
}

static bool is_first_of_its_kind(const Table *segments, size_t row, const char *column) {
    for (size_t earlier = 0; earlier < row; earlier++)
        if (strcmp(table_text(segments, earlier, column), table_text(segments, row, column)) == 0)
            return false;
    return true;
}

static const char *constant_value(const Table *segments, const char *column) {
    for (size_t row = 1; row < segments->rows.count; row++)
        if (is_first_of_its_kind(segments, row, column)) return "";
    return table_text(segments, 0, column);
}

void segments_describe(Table *summary, const Table *segments) {
    Text cpus = {""};
    for (size_t row = 0; row < segments->rows.count; row++)
        if (is_first_of_its_kind(segments, row, "cpu"))
            text_append(&cpus, "%s%s", row ? CPU_JOINT : "", table_text(segments, row, "cpu"));
    table_set_text(summary, "cpu", cpus.text);
    table_set_text(summary, "threads", constant_value(segments, "threads"));
    table_set_text(summary, "jobs", constant_value(segments, "jobs"));
}
