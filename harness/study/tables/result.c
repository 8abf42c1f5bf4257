#include "harness/study/tables/result.h"

#include <string.h>

#include "harness/run/sittings.h"

void result_free(Result *result) {
    experiment_close(result->experiment);
    table_free(&result->runs);
    for (DataKind kind = 0; kind < DATA_KIND_COUNT; kind++) table_free(&result->data[kind]);
    for (size_t i = 0; i < result->summaries.count; i++) table_free(&result->summaries.items[i]);
    free(result->summaries.items);
    *result = (Result){0};
}

void results_free(Results *results) {
    for (size_t i = 0; i < results->count; i++) result_free(&results->items[i]);
    free(results->items);
    *results = (Results){0};
}

const Result *results_find(const Results *results, const char *name) {
    for (size_t i = 0; i < results->count; i++)
        if (names_equal(results->items[i].experiment->name, name)) return &results->items[i];
    return NULL;
}

const Table *result_table(const Result *result, const char *name) {
    static const Table empty;
    const Experiment *experiment = result->experiment;
    if (!*name && experiment_has_runs(experiment)) return &result->runs;
    const ptrdiff_t kind = names_find(data_kind_names(), name);
    if (kind >= 0) return experiment->data[kind].wanted ? &result->data[kind] : NULL;
    const ptrdiff_t summary =
        names_find(NAMES_IN(experiment->summaries.items, experiment->summaries.count, name),
                   *name ? name : "main");
    if (summary < 0) return NULL;
    return (size_t)summary < result->summaries.count ? &result->summaries.items[summary] : &empty;
}

size_t result_count_made(const Result *result) {
    const Table *table = result_table(result, "");
    size_t count = 0;
    for (size_t row = 0; row < table->rows.count; row++) count += row_was_run(table, row);
    return count;
}

size_t result_count_estimates(const Result *result) {
    const Table *table = result_table(result, "");
    size_t count = 0;
    for (size_t row = 0; row < table->rows.count; row++) count += record_is_estimate(table, row);
    return count;
}

// ---- Rows ---------------------------------------------------------------------------------------

bool row_was_run(const Table *runs, size_t row) {
    return names_find(NAMES_OF(STATUS_NOT_RUN, "missing"), table_text(runs, row, "status")) < 0;
}

bool row_is_result(const Table *runs, size_t row) {
    return *table_text(runs, row, "run") && row_was_run(runs, row) &&
           names_find(NAMES_OF("crashed", "error"), table_text(runs, row, "status")) < 0;
}

bool row_converged(const Table *runs, size_t row) {
    return names_equal(table_text(runs, row, "status"), "converged");
}

// As when it went on from a checkpoint on another CPU, or with other --threads or --jobs.
static bool has_mixed_times(const Table *runs, size_t row) {
    const char *cpu = table_text(runs, row, "cpu");
    return *cpu && (strstr(cpu, CPU_JOINT) || !*table_text(runs, row, "threads") ||
                    !*table_text(runs, row, "jobs"));
}

bool rows_share_machine(const Table *a, size_t a_row, const Table *b, size_t b_row) {
    if (has_mixed_times(a, a_row)) return false;
    const char *const columns[] = {"cpu", "threads", "jobs"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (!values_equal(table_text(a, a_row, columns[i]), table_text(b, b_row, columns[i])))
            return false;
    // A build's name may look like a number.
    return names_equal(table_text(a, a_row, "build"), table_text(b, b_row, "build"));
}

static void set_ratio(Table *runs, size_t row, ptrdiff_t pn, const char *ratio,
                      const char *column) {
    char text[NUMBER_TEXT_SIZE] = "";
    if (pn >= 0) {
        const double own = table_number(runs, row, column);
        const double base = table_number(runs, (size_t)pn, column);
        const double value = own == base ? 1 : own / base; // 0 iterations against 0 is a tie
        if (isfinite(value)) number_format(text, round(value * 1e6) / 1e6);
    }
    table_set_at(runs, row, ratio, text);
}

void result_compare_with_pn(Result *result) {
    Table *runs = &result->runs;
    for (size_t row = 0; row < runs->rows.count; row++) {
        ptrdiff_t pn = grid_find(&result->experiment->grid, table_text(runs, row, "case"), "pn");
        if (pn >= 0 && !(row_converged(runs, row) && row_converged(runs, (size_t)pn))) pn = -1;
        set_ratio(runs, row, pn, "projections_vs_pn", "projected_hessians");
        set_ratio(runs, row, pn, "iterations_vs_pn", "newton_iterations");
        if (pn >= 0 && !rows_share_machine(runs, row, runs, (size_t)pn)) pn = -1;
        set_ratio(runs, row, pn, "seconds_vs_pn", "seconds");
    }
    record_order_columns(runs);
}

// ---- Files of a result folder -------------------------------------------------------------------

ppn_status table_path(Path *path, const char *folder, const char *experiment, const char *what,
                      ppn_error *error) {
    return path_format(path, error, "%s/tables/%s%s%s.csv", folder, experiment, *what ? "-" : "",
                       what);
}

ppn_status table_read_if_there(Table *table, const char *folder, const char *experiment,
                               const char *what, ppn_error *error) {
    Path path;
    *table = (Table){0};
    TRY(table_path(&path, folder, experiment, what, error));
    return path_exists(path.text) ? table_read(table, path.text, error) : PPN_OK;
}

ppn_status table_store(const Table *table, const char *folder, const char *experiment,
                       const char *what, ppn_error *error) {
    Path path;
    TRY(table_check(table, error));
    TRY(path_format(&path, error, "%s/tables", folder));
    TRY(folder_create(path.text, error));
    TRY(table_path(&path, folder, experiment, what, error));
    return table->rows.count ? table_write(table, path.text, error) : path_remove(path.text, error);
}

bool run_file_find(Path *path, Names folders, const Table *runs, size_t row, const char *file) {
    const char *run = table_text(runs, row, "run");
    if (!*run || strchr("./", *run)) return false;
    // What a member of a paired run needs is recorded by the whole run, one folder up.
    const int length = (int)strcspn(run, "/");
    for (size_t i = 0; i < folders.count; i++)
        if (path_format(path, NULL, "%s/runs/%.*s/%s", names_at(folders, i), length, run, file) ==
                PPN_OK &&
            path_exists(path->text))
            return true;
    return false;
}

ppn_status definition_store(const Experiment *experiment, const char *folder, ppn_error *error) {
    Path definitions, file, script;
    TRY(path_format(&definitions, error, "%s/definitions", folder));
    TRY(path_format(&file, error, "%s/%s.yaml", definitions.text, experiment->name));
    TRY(path_format(&script, error, "%s/%s.gp", definitions.text, experiment->name));
    if (!*experiment->path.text) {
        TRY(path_remove(file.text, error));
        return path_remove(script.text, error);
    }
    TRY(folder_create(definitions.text, error));
    if (experiment->own_script) TRY(file_copy(experiment->script.text, script.text, error));
    const char *text = document_text(experiment->document);
    return file_write(file.text, text, strlen(text), error);
}
