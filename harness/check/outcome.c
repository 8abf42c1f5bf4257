#include "harness/check/check.h"

typedef struct Movement {
    char change[32], band[32];
    const char *verdict;
} Movement;

static Movement describe_movement(const Case *item, int metric, bool exact) {
    const double expected = item->expected.values[metric], band = item->band.values[metric];
    const double change = case_value(item, metric) - expected;
    const bool relative = !metric_is_state(metric) && expected > 0;
    const double factor = relative ? 100 / expected : metric_is_state(metric) ? 1000 : 1;
    const char *unit = relative ? "%" : metric_is_state(metric) ? " mm" : "";
    Movement movement;
    snprintf(movement.change, sizeof movement.change, "%+.4g%s", factor * change, unit);
    snprintf(movement.band, sizeof movement.band, "%.3g%s",
             exact && !metric_is_state(metric) ? 0 : factor * band, unit);
    movement.verdict = metric_is_state(metric) ? "MOVED"
                       : exact                 ? "DIFFERS"
                       : change < 0            ? "improved"
                                               : "REGRESSED";
    return movement;
}

static void add_movements(Table *table, const Case *item, bool exact) {
    for (int metric = 0; metric < METRIC_COUNT; metric++) {
        if (metric_change(item, metric, exact) == CHANGE_NONE) continue;
        const Movement movement = describe_movement(item, metric, exact);
        table_add_row(table);
        table_set_text(table, "case", item->name.text);
        table_set_text(table, "measure", metric_name(metric));
        table_set_format(table, "baseline", "%.10g", item->expected.values[metric]);
        table_set_format(table, "now", "%.10g", case_value(item, metric));
        table_set_text(table, "change", movement.change);
        table_set_text(table, "band", movement.band);
        table_set_text(table, "verdict", movement.verdict);
    }
}

static size_t count_changes(const Baseline *baseline, Change change, bool exact) {
    size_t count = 0;
    for (size_t i = 0; i < baseline->cases.count; i++)
        count += case_change(&baseline->cases.items[i], exact) == change;
    return count;
}

void check_print(Change *worst, const Baseline *baseline, bool exact) {
    SCOPED(table_free) Table moved = {0};
    for (size_t i = 0; i < baseline->cases.count; i++) {
        const Case *item = &baseline->cases.items[i];
        if (item->failure[0])
            printf("FAILED %s: %s\n", item->name.text, item->failure);
        else
            add_movements(&moved, item, exact);
    }
    if (moved.rows.count > 0) table_print(stdout, &moved);

    const size_t regressed = count_changes(baseline, CHANGE_REGRESSED, exact);
    const size_t improved = count_changes(baseline, CHANGE_IMPROVED, exact);
    printf("%zu cases of %s: %zu %s, %zu improved, %zu %s\n", baseline->cases.count,
           baseline->table.path, baseline->cases.count - regressed - improved,
           exact ? "identical" : "within their bands", improved, regressed,
           exact ? "different" : "regressed");
    if (improved > 0 && regressed == 0)
        puts("To keep the improvement, run 'ppn check --update' and commit the baseline.");
    *worst = regressed ? CHANGE_REGRESSED : improved ? CHANGE_IMPROVED : CHANGE_NONE;
}

static void write_movements(FILE *stream, const Case *item, bool exact) {
    markup_write_text(stream, item->failure);
    for (int metric = 0; metric < METRIC_COUNT && !item->failure[0]; metric++) {
        if (metric_change(item, metric, exact) == CHANGE_NONE) continue;
        const Movement movement = describe_movement(item, metric, exact);
        fprintf(stream, "%s %s: %.10g to %.10g (%s, band %s)\n", metric_name(metric),
                movement.verdict, item->expected.values[metric], case_value(item, metric),
                movement.change, movement.band);
    }
}

static void write_case(FILE *stream, const Case *item, bool exact) {
    fputs("<testcase classname=\"ppn.check\" name=\"", stream);
    markup_write_text(stream, item->name.text);
    fprintf(stream, "\" time=\"%.3f\">", item->seconds);
    const Change change = case_change(item, exact);
    if (change == CHANGE_REGRESSED)
        fprintf(stream, "<failure message=\"%s\">", item->failure[0] ? "no result" : "regressed");
    if (change == CHANGE_IMPROVED) fputs("<system-out>", stream);
    write_movements(stream, item, exact);
    if (change == CHANGE_REGRESSED) fputs("</failure>", stream);
    if (change == CHANGE_IMPROVED) fputs("</system-out>", stream);
    fputs("</testcase>\n", stream);
}

ppn_status check_write_junit(const char *path, const Baseline *baseline, bool exact,
                             ppn_error *error) {
    AtomicFile file;
    TRY(atomic_open(&file, path, error));
    fprintf(file.stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "<testsuite name=\"ppn check\" tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n",
            baseline->cases.count, count_changes(baseline, CHANGE_REGRESSED, exact));
    for (size_t i = 0; i < baseline->cases.count; i++)
        write_case(file.stream, &baseline->cases.items[i], exact);
    fputs("</testsuite>\n</testsuites>\n", file.stream);
    return atomic_commit(&file, error);
}
