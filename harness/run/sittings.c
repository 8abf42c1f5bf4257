#include "harness/run/sittings.h"

#include <math.h>

#include "harness/machine/build.h"
#include "harness/machine/machine.h"

// When the last sitting began. A process is in one at a time.
static double waited_before;

static void tell_of_changes(const Table *sittings, Progress *progress) {
    static const struct {
        const char *column, *effect;
    } traits[] = {
        {"cpu", "this run moved to another CPU, so its times compare with no other run's, and its "
                "rounding may change"},
        {"threads", "this run goes on with another number of threads, so its times are mixed"},
        {"simd", "this run goes on with other vector instructions, which round differently"},
        {"build", "this run goes on under another build of ppn, which may change its counts"},
    };
    const size_t last = sittings->rows.count - 1;
    for (size_t i = 0; i < COUNT_OF(traits); i++) {
        const char *before = table_text(sittings, last - 1, traits[i].column),
                   *now = table_text(sittings, last, traits[i].column);
        if (strcmp(before, now) != 0)
            progress_note(progress, "note: %s: from %s to %s", traits[i].effect, before, now);
    }
}

void sittings_begin(Table *sittings, Sitting sitting, Progress *progress) {
    waited_before = machine_waited_seconds();
    table_add_row(sittings);
    table_set_integer(sittings, "from_step", sitting.from_step);
    sittings_advance(sittings, sitting.from_step, 0);
    table_set_text(sittings, "cpu", machine_cpu());
    table_set_integer(sittings, "threads", sitting.threads);
    table_set_integer(sittings, "jobs", sitting.jobs);
    table_set_text(sittings, "simd", ppn_simd_name(sitting.simd));
    table_set_text(sittings, "build", build_running()->name);
    if (sittings->rows.count > 1) tell_of_changes(sittings, progress);
}

void sittings_advance(Table *sittings, int64_t step, double wall_seconds) {
    table_set_integer(sittings, "to_step", step);
    table_set_format(sittings, "wall_seconds", "%.3f", wall_seconds);
    const double waited = fmax(machine_waited_seconds() - waited_before, 0);
    table_set_format(sittings, "waited_seconds", "%.3f", waited);
}

double sittings_wall_seconds(const Table *sittings) {
    double sum = 0;
    for (size_t row = 0; row < sittings->rows.count; row++)
        sum += table_number(sittings, row, "wall_seconds");
    return sum;
}

static bool is_first_of_its_kind(const Table *sittings, size_t row, const char *column) {
    for (size_t earlier = 0; earlier < row; earlier++)
        if (strcmp(table_text(sittings, earlier, column), table_text(sittings, row, column)) == 0)
            return false;
    return true;
}

static const char *constant_value(const Table *sittings, const char *column) {
    for (size_t row = 1; row < sittings->rows.count; row++)
        if (is_first_of_its_kind(sittings, row, column)) return "";
    return table_text(sittings, 0, column);
}

void sittings_describe(Table *summary, const Table *sittings) {
    char cpus[1024] = "";
    for (size_t row = 0; row < sittings->rows.count; row++)
        if (is_first_of_its_kind(sittings, row, "cpu"))
            string_append(cpus, sizeof cpus, "%s%s", row ? CPU_JOINT : "",
                          table_text(sittings, row, "cpu"));
    table_set_text(summary, "cpu", cpus);
    table_set_text(summary, "threads", constant_value(sittings, "threads"));
    table_set_text(summary, "jobs", constant_value(sittings, "jobs"));
}
