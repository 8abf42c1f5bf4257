// The comparison as a table for the terminal, one block a scene.
#include "harness/compare/intervals.h"

static void set_measure(Table *view, const char *heading, const Table *summary, size_t row,
                        const char *measure, int decimals) {
    Text text = {"-"};
    const double value = table_number(summary, row, measure);
    const double range = table_number(summary, row, column_name(measure, "_range").text);
    if (!isnan(value))
        text = text_of("%s%.*f", record_is_estimate(summary, row) ? "≈" : "", decimals, value);
    if (table_number(summary, row, "converged_runs") > 1 && !isnan(range))
        text_append(&text, " (%.*f)", decimals, range);
    table_set_text(view, heading, text.text);
}

static void set_solver(Table *view, const char *heading, const Table *summary, size_t row) {
    table_set_format(view, heading, "%s%s", table_text(summary, row, "solver"),
                     *row_warnings(summary, row) ? " †" : "");
}

static void add_solver(Table *view, const Table *summary, size_t row) {
    table_add_row(view);
    set_solver(view, "solver", summary, row);
    set_measure(view, "Newton", summary, row, "newton_iterations", 0);
    set_measure(view, "CG", summary, row, "cg_iterations", 0);
    set_measure(view, "failed solves", summary, row, "failed_solves", 0);
    const double share = table_number(summary, row, "projected_share");
    table_set_format(view, "projected", isnan(share) ? "-" : "%.1f%%", 100 * share);
    set_measure(view, "seconds", summary, row, "seconds", 3);
    if (*table_text(summary, row, PATH_COLUMN)) return;
    const double distance = table_number(summary, row, "max_distance");
    table_set_format(view, "distance", isnan(distance) ? "-" : "%.3g mm", 1000 * distance);
}

static void set_ratio(Table *view, const char *heading, const Table *summary, size_t row,
                      const char *measure) {
    const Estimate ratio = estimate_in_row(summary, row, column_name(measure, "_ratio").text);
    const char *verdict = table_text(summary, row, column_name(measure, "_verdict").text);
    const char *needed = table_text(summary, row, column_name(measure, "_seeds_needed").text);
    Text text = {""};
    if (!isnan(ratio.value)) text_append(&text, "×%.3f ", ratio.value);
    if (!isnan(ratio.low))
        text_append(&text, "[%.3f, %.3f] ", ratio.low, ratio.high);
    else if (!isnan(ratio.value))
        text_append(&text, "[no interval] ");
    text_append(&text, "%s", verdict);
    if (*needed) text_append(&text, " (~%s seeds)", needed);
    table_set_text(view, heading, text.text);
}

static void add_ratios(Table *view, const Table *summary, size_t row) {
    table_add_row(view);
    set_solver(view, "over the first", summary, row);
    set_ratio(view, "Newton iterations", summary, row, "newton_iterations");
    set_ratio(view, "seconds", summary, row, "seconds");
}

static void print_scene(const Comparison *comparison, size_t scene) {
    const Table *summary = &comparison->summary;
    const size_t first = scene * comparison->solvers.count, end = first + comparison->solvers.count;
    const RunRequest *request =
        comparison->requests.items[comparison_index(comparison, scene, 0, 0)];
    const char *dofs = "?";
    SCOPED(table_free) Table view = {0}, ratios = {0};
    for (size_t row = first; row < end; row++) {
        add_solver(&view, summary, row);
        if (*table_text(summary, row, "dofs")) dofs = table_text(summary, row, "dofs");
    }
    printf("%s: %s DOF, %lld step%s%s\n", names_at(comparison->scenes, scene), dofs,
           (long long)request->setup.steps, request->setup.steps == 1 ? "" : "s",
           request->setup.stand_in ? ", stand-in mesh" : "");
    table_print(stdout, &view);
    putchar('\n');

    for (size_t row = first + 1; row < end; row++) add_ratios(&ratios, summary, row);
    table_print(stdout, &ratios);
    for (size_t row = first; row < end; row++)
        if (!row_converged(summary, row))
            printf("FAILED %s, in %.0f of %zu runs: %s\n", table_text(summary, row, "solver"),
                   (double)comparison->seed_count - table_number(summary, row, "converged_runs"),
                   comparison->seed_count, table_text(summary, row, "message"));
    if (row_converged(summary, first) && *table_text(summary, first, "message"))
        printf("%s: %s\n", table_text(summary, first, "solver"),
               table_text(summary, first, "message"));
    for (size_t row = first; row < end; row++)
        if (*row_warnings(summary, row))
            printf("† %s has warnings: %s\n", table_text(summary, row, "solver"),
                   row_warnings(summary, row));
}

static bool times_are_comparable(const Comparison *comparison, size_t scene) {
    const Names columns = MACHINE_COLUMNS;
    const size_t end = comparison_index(comparison, scene + 1, 0, 0);
    for (size_t i = 0; i < columns.count; i++) {
        const char *seen = "";
        for (size_t row = comparison_index(comparison, scene, 0, 0); row < end; row++) {
            const char *own = table_text(&comparison->runs, row, names_at(columns, i));
            if (*own && *seen && strcmp(own, seen) != 0) return false;
            if (*own) seen = own;
        }
    }
    return true;
}

// Whether any ratio has this text in the column with that suffix, or for NULL any text at all.
static bool any_ratio(const Table *summary, const char *suffix, const char *text) {
    const Names measures = JUDGED_COLUMNS;
    for (size_t row = 0; row < summary->rows.count; row++)
        for (size_t i = 0; i < measures.count; i++) {
            const char *measure = names_at(measures, i);
            const char *cell = table_text(summary, row, column_name(measure, suffix).text);
            if (*table_text(summary, row, column_name(measure, "_ratio").text) &&
                (text ? strcmp(cell, text) == 0 : *cell != 0))
                return true;
        }
    return false;
}

static void explain_intervals(const Table *summary) {
    static const struct {
        const char *basis, *words;
    } sources[] = {
        {BASIS_SEEDS, "A ratio is the geometric mean over the seeds, and its interval comes from "
                      "how much they differ."},
        {BASIS_SPREAD, "With one seed, an interval comes from how far seeds are known to move that "
                       "scene. A time's also\nallows for a noisy clock and for waiting for a core. "
                       "--repeat 5 measures the noise instead."},
        {BASIS_STEPS, "With one seed, a paired run's own intervals come from how much its time "
                      "steps differ."},
        {"", "A ratio has no interval if one seed cannot tell how far others would move it.\n"
             "--repeat 5 measures that."},
    };
    printf("Square brackets hold 95%% intervals. A tie lies within ±%g%%, and better or worse "
           "excludes 1.\n",
           100 * TIE_MARGIN);
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        if (any_ratio(summary, "_ratio_basis", sources[i].basis)) puts(sources[i].words);
    if (any_ratio(summary, "_seeds_needed", NULL))
        puts("(~N seeds): about --repeat N would decide, if the ratio and its noise stay as they "
             "are.");
}

void comparison_print(const Comparison *comparison) {
    for (size_t scene = 0; scene < comparison->scenes.count; scene++) {
        print_scene(comparison, scene);
        if (!times_are_comparable(comparison, scene))
            puts("These times do not compare: resumed runs had another CPU, --threads or --jobs.");
        putchar('\n');
    }
    if (comparison->seed_count > 1)
        printf("Totals are medians over %zu seeds, with their range in round brackets.\n",
               comparison->seed_count);
    explain_intervals(&comparison->summary);
    if (table_count_rows(&comparison->summary, row_is_warned) > 0)
        puts("A lead is inconclusive with validation_overruled, or with a warning that the other "
             "solver lacks.");
    if (comparison->share > 0)
        puts("Paired: every solver solved the same time steps, from the first solver's states.");
    if (comparison->share > 0 && comparison->share < 1)
        printf("Totals marked ≈ are estimates from about %.3g%% of the steps.\n",
               100 * comparison->share);
    if (comparison->share == 0)
        puts("The distance is the largest between a vertex and its place under the first solver.");
}
