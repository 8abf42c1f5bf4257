#include "harness/study/tables/result.h"

#include <string.h>

#include "harness/run/sittings.h"

void result_free(Result *result) {
    experiment_close(result->experiment);
    seed_tables_free(&result->seeds);
    table_free(&result->runs);
    table_free(&result->spreads);
    for (DataKind kind = 0; kind < DATA_KIND_COUNT; kind++) seed_tables_free(&result->data[kind]);
    for (size_t i = 0; i < result->summaries.count; i++) {
        SummaryTable *summary = &result->summaries.items[i];
        table_free(&summary->table);
        for (size_t cell = 0; cell < summary->cells.count; cell++)
            uncertain_free(&summary->cells.items[cell].value);
        free(summary->cells.items);
    }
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

ptrdiff_t result_find_summary(const Result *result, const char *name) {
    const Experiment *experiment = result->experiment;
    return names_find(NAMES_IN(experiment->summaries.items, experiment->summaries.count, name),
                      *name ? name : "main");
}

const Table *result_table(const Result *result, const char *name) {
    static const Table empty;
    const Experiment *experiment = result->experiment;
    if (!*name && experiment_has_runs(experiment)) return &result->runs;
    const ptrdiff_t kind = names_find(data_kind_names(), name);
    if (kind >= 0) return experiment->data[kind].wanted ? seed_table(&result->data[kind], 0) : NULL;
    const ptrdiff_t summary = result_find_summary(result, name);
    if (summary < 0) return NULL;
    return (size_t)summary < result->summaries.count ? &result->summaries.items[summary].table
                                                     : &empty;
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

ppn_status table_store_at(const Table *table, const char *folder, const char *path,
                          ppn_error *error) {
    Path tables;
    TRY(table_check(table, error));
    TRY(path_format(&tables, error, "%s/tables", folder));
    TRY(folder_create(tables.text, error));
    return table->rows.count ? table_write(table, path, error) : path_remove(path, error);
}

ppn_status table_store(const Table *table, const char *folder, const char *experiment,
                       const char *what, ppn_error *error) {
    Path path;
    TRY(table_path(&path, folder, experiment, what, error));
    return table_store_at(table, folder, path.text, error);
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

ppn_status result_store(const Result *result, const char *folder, ppn_error *error) {
    const Experiment *experiment = result->experiment;
    if (*experiment->path.text) TRY(definition_store(experiment, folder, error));
    if (experiment_has_runs(experiment))
        TRY(seed_tables_store(&result->seeds, &result->runs, folder, experiment->name, "", error));
    if (result_count_made(result) == 0) return PPN_OK;
    for (DataKind kind = 0; kind < DATA_KIND_COUNT; kind++)
        if (experiment->data[kind].wanted)
            TRY(seed_tables_store(&result->data[kind], seed_table(&result->data[kind], 0), folder,
                                  experiment->name, names_at(data_kind_names(), kind), error));
    for (size_t i = 0; i < result->summaries.count; i++) {
        const char *name = experiment->summaries.items[i].name;
        TRY(table_store(&result->summaries.items[i].table, folder, experiment->name,
                        names_equal(name, "main") ? "" : name, error));
    }
    return PPN_OK;
}
