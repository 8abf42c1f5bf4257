// The comparison as a table for the terminal, one block a scene.
#include "harness/compare/compare.h"

static double cell_of(const Table *summary, size_t row, const char *measure, const char *suffix) {
    char column[64];
    snprintf(column, sizeof column, "%s%s", measure, suffix);
    return table_number(summary, row, column);
}

static void set_measure(Table *view, const char *heading, const Table *summary, size_t row,
                        const char *measure, int decimals) {
    char text[64] = "-";
    const double value = table_number(summary, row, measure);
    const double range = cell_of(summary, row, measure, "_range");
    if (!isnan(value))
        snprintf(text, sizeof text, "%s%.*f", record_is_estimate(summary, row) ? "≈" : "", decimals,
                 value);
    if (table_number(summary, row, "converged_runs") > 1 && !isnan(range))
        string_append(text, sizeof text, " (%.*f)", decimals, range);
    table_set_text(view, heading, text);
}

static void set_change(Table *view, const char *heading, const Table *summary, size_t row,
                       const char *measure) {
    char column[64];
    snprintf(column, sizeof column, "%s_verdict", measure);
    const char *verdict = table_text(summary, row, column);
    const double ratio = cell_of(summary, row, measure, "_ratio");
    const double low = cell_of(summary, row, measure, "_ratio_low"),
                 high = cell_of(summary, row, measure, "_ratio_high");
    if (low < high)
        table_set_format(view, heading, "%+.0f%% [%+.0f, %+.0f]%s", 100 * (ratio - 1),
                         100 * (low - 1), 100 * (high - 1),
                         strcmp(verdict, "inconclusive") == 0 ? " ?" : "");
    else if (names_find(NAMES_OF("tie", "inconclusive"), verdict) >= 0)
        table_set_text(view, heading, verdict);
    else if (names_find(NAMES_OF("better", "worse"), verdict) >= 0 && isfinite(ratio))
        table_set_format(view, heading, "%+.1f%%", 100 * (ratio - 1));
    else
        table_set_text(view, heading, "");
}

static void add_solver(Table *view, const Table *summary, size_t row) {
    table_add_row(view);
    table_set_format(view, "solver", "%s%s", table_text(summary, row, "solver"),
                     *row_warnings(summary, row) ? " †" : "");
    set_measure(view, "Newton", summary, row, "newton_iterations", 0);
    set_change(view, "vs first", summary, row, "newton_iterations");
    set_measure(view, "CG", summary, row, "cg_iterations", 0);
    set_measure(view, "failed solves", summary, row, "failed_solves", 0);
    const double share = table_number(summary, row, "projected_share");
    table_set_format(view, "projected", isnan(share) ? "-" : "%.1f%%", 100 * share);
    set_measure(view, "seconds", summary, row, "seconds", 3);
    set_change(view, "vs first ", summary, row, "seconds"); // the space keeps the columns apart
    if (*table_text(summary, row, PATH_COLUMN)) return;
    const double distance = table_number(summary, row, "max_distance");
    table_set_format(view, "distance", isnan(distance) ? "-" : "%.3g mm", 1000 * distance);
}

static ppn_status print_scene(const Comparison *comparison, size_t scene, ppn_error *error) {
    const Table *summary = &comparison->summary;
    const size_t first = scene * comparison->solvers.count, end = first + comparison->solvers.count;
    const RunRequest *request =
        comparison->requests.items[comparison_index(comparison, scene, 0, 0)];
    const char *dofs = "?";
    Table view = {0};
    for (size_t row = first; row < end; row++) {
        add_solver(&view, summary, row);
        if (*table_text(summary, row, "dofs")) dofs = table_text(summary, row, "dofs");
    }
    printf("%s: %s DOF, %lld step%s%s\n", names_at(comparison->scenes, scene), dofs,
           (long long)request->setup.steps, request->setup.steps == 1 ? "" : "s",
           request->setup.stand_in ? ", stand-in mesh" : "");
    const ppn_status status = table_check(&view, error);
    if (status == PPN_OK) table_print(stdout, &view);
    table_free(&view);
    for (size_t row = first; row < end; row++)
        if (!run_converged(summary, row))
            printf("FAILED %s, in %.0f of %zu runs: %s\n", table_text(summary, row, "solver"),
                   (double)comparison->seed_count - table_number(summary, row, "converged_runs"),
                   comparison->seed_count, table_text(summary, row, "message"));
    if (run_converged(summary, first) && *table_text(summary, first, "message"))
        printf("%s: %s\n", table_text(summary, first, "solver"),
               table_text(summary, first, "message"));
    for (size_t row = first; row < end; row++)
        if (*row_warnings(summary, row))
            printf("† %s has warnings: %s\n", table_text(summary, row, "solver"),
                   row_warnings(summary, row));
    return status;
}

static bool times_are_comparable(const Comparison *comparison, size_t scene) {
    static const char *const columns[] = {"cpu", "threads", "jobs"};
    const size_t end = comparison_index(comparison, scene + 1, 0, 0);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        const char *seen = "";
        for (size_t row = comparison_index(comparison, scene, 0, 0); row < end; row++) {
            const char *own = table_text(&comparison->runs, row, columns[i]);
            if (*own && *seen && strcmp(own, seen) != 0) return false;
            if (*own) seen = own;
        }
    }
    return true;
}

static bool has_warnings(const Table *summary) {
    for (size_t row = 0; row < summary->rows.count; row++)
        if (*row_warnings(summary, row)) return true;
    return false;
}

ppn_status comparison_print(const Comparison *comparison, ppn_error *error) {
    for (size_t scene = 0; scene < comparison->scenes.count; scene++) {
        TRY(print_scene(comparison, scene, error));
        if (!times_are_comparable(comparison, scene))
            puts("These times do not compare: resumed runs had another CPU, --threads or --jobs.");
        putchar('\n');
    }
    if (comparison->seed_count > 1)
        printf("Medians over %zu seeds, with their range in brackets. A tie is a difference inside "
               "it.\n",
               comparison->seed_count);
    else
        puts("One run each: --repeat N tells a difference from noise.");
    if (has_warnings(&comparison->summary))
        puts("A lead is inconclusive with validation_overruled, or with a warning that the other "
             "solver lacks.");
    if (comparison->share > 0)
        puts("Paired: every solver solved the same time steps, from the first solver's states.");
    if (comparison->share > 0 && comparison->share < 1)
        printf("Totals marked ≈ are estimates from about %.3g%% of the steps. Square brackets hold "
               "95%% "
               "intervals, and ? is inconclusive.\n",
               100 * comparison->share);
    if (comparison->share == 0)
        puts("The distance is the largest between a vertex and its place under the first solver.");
    return PPN_OK;
}
