#include "harness/study/tables/tabulate.h"

#include <string.h>

#include "harness/run/build_info.h"
#include "harness/study/tables/builds.h"
#include "harness/study/tables/result.h"

// What figures and measures need of every run, whether or not the grid varies it.
static void set_resolved(Table *table, const RunRequest *request) {
    const char *const solver_keys[] = {"linear", "filter", "eigen"};
    char buffer[NUMBER_TEXT_SIZE];
    table_set_text(table, "strategy", request->solver.options.strategy->name);
    for (size_t i = 0; i < COUNT_OF(solver_keys); i++)
        table_set_text(table, solver_keys[i],
                       solver_spec_value(buffer, &request->solver, solver_keys[i]));
    table_set_number(table, "dt", request->setup.dt);
    table_set_format(table, "duration", "%.9g", (double)request->setup.steps * request->setup.dt);
    table_set_text(table, "scale", names_at(scale_names(), request->scale));
    table_set_format(table, "build", "%.*s", BUILD_NAME_LENGTH, build_info.solver_digest);
    table_set_text(table, "run", request->name);
}

ppn_status tabulate_run(Table *table, const PlannedExperiment *planned, size_t point,
                        const Store *store, ppn_error *error) {
    const PlannedPoint *entry = &planned->points.items[point];
    const RunRequest *request = entry->chosen ? entry->chosen : entry->request;
    table_add_row(table);
    grid_describe(table, &planned->experiment->grid, point);
    TRY(store_summary(table, store, request, error));
    set_resolved(table, request);
    return table_check(table, error);
}

// For each point, one more than its row in the earlier table; 0 unless that row is of the same run.
static void find_earlier_rows(size_t *rows, const Table *earlier,
                              const PlannedExperiment *planned) {
    for (size_t row = 0; row < earlier->rows.count; row++) {
        const ptrdiff_t point =
            grid_find(&planned->experiment->grid, table_text(earlier, row, "case"),
                      table_text(earlier, row, "method"));
        if (point >= 0 && row_was_run(earlier, row) &&
            strcmp(table_text(earlier, row, "run"), planned->points.items[point].request->name) ==
                0)
            rows[point] = row + 1;
    }
}

static ppn_status fill_table(Table *table, bool *any_failed, const PlannedExperiment *planned,
                             const Table *earlier, const Store *store, ppn_error *error) {
    size_t *earlier_rows = calloc(planned->points.count + 1, sizeof *earlier_rows);
    if (!earlier_rows) return OUT_OF_MEMORY(error);
    find_earlier_rows(earlier_rows, earlier, planned);
    ppn_status status = PPN_OK;
    for (size_t point = 0; status == PPN_OK && point < planned->points.count; point++) {
        const PlannedPoint *entry = &planned->points.items[point];
        const bool stored = store_has(store, entry->request);
        const bool broke = entry->chosen && entry->chosen->failure;
        if (!stored && !broke && earlier_rows[point]) {
            table_add_row(table);
            table_set_from(table, earlier, earlier_rows[point] - 1);
            set_resolved(table, entry->request);
            status = table_check(table, error);
        } else if (stored || entry->chosen) {
            status = tabulate_run(table, planned, point, store, error);
        }
        if (status == PPN_OK && entry->chosen)
            *any_failed |= !row_converged(table, table->rows.count - 1);
    }
    free(earlier_rows);
    return status;
}

static bool is_touched(const PlannedExperiment *planned) {
    for (size_t point = 0; point < planned->points.count; point++)
        if (planned->points.items[point].chosen) return true;
    return planned->points.count == 0;
}

ppn_status plan_write_tables(bool *any_failed, const Plan *plan, const Store *store,
                             const char *folder, ppn_error *error) {
    for (size_t i = 0; i < plan->experiments.count; i++) {
        const PlannedExperiment *planned = &plan->experiments.items[i];
        const Experiment *experiment = planned->experiment;
        if (!is_touched(planned)) continue;
        Table table = {0}, earlier;
        // A table that makes no sense is one that this call replaces.
        ppn_status status = table_read_if_there(&earlier, folder, experiment->name, "", error);
        if (status == PPN_OK || status == PPN_INVALID)
            status = fill_table(&table, any_failed, planned, &earlier, store, error);
        warnings_move_last(&table);
        if (status == PPN_OK) status = definition_store(experiment, folder, error);
        if (status == PPN_OK) status = table_store(&table, folder, experiment->name, "", error);
        if (status == PPN_OK && experiment_has_runs(experiment) &&
            earlier.rows.count > table.rows.count)
            fprintf(stderr, "%s: dropped the rows of another build, scale or grid\n", earlier.path);
        table_free(&table);
        table_free(&earlier);
        TRY(status);
    }
    return PPN_OK;
}
