#include "harness/study/claims/summaries.h"

#include <string.h>

#include "harness/study/claims/measurement.h"

// A row's status is "converged" once any cell is measured, unless a run behind it failed.
static ppn_status add_row(Table *table, const Summary *summary, const SummaryRow *row,
                          const Result *source, Scale scale, ppn_error *error) {
    table_add_row(table);
    table_set_text(table, "row", row->name);
    bool measured = false, failed = false, stand_in = false;
    char eigen[sizeof(Measurement){0}.eigen] = "";
    double sampled = 1;
    WarningCodes warnings = {""};
    for (size_t i = 0; i < summary->columns->count; i++) {
        const Node *column = &summary->columns->items[i];
        Measurement cell = {.outcome = OUTCOME_NOT_RUN, .value = NAN, .sampled = 1};
        if (source) TRY(measure_evaluate(&cell, column, &row->where, source, error));
        if (isnan(cell.value))
            table_set_text(table, column->key, "");
        else
            table_set_format(table, column->key, "%.6g", cell.value);
        measured |= cell.outcome == OUTCOME_MEASURED;
        failed |= cell.outcome == OUTCOME_RUN_FAILED;
        stand_in |= cell.stand_in;
        sampled = fmin(sampled, cell.sampled);
        warning_codes_add(&warnings, cell.warnings.text);
        if (*cell.eigen) memcpy(eigen, cell.eigen, sizeof eigen);
    }
    table_set_text(table, "status", failed ? "failed" : measured ? "converged" : STATUS_NOT_RUN);
    table_set_text(table, "scale",
                   names_at(scale_names(), source ? source->experiment->scale : scale));
    table_set_text(table, "stand_in", stand_in ? "true" : "false");
    table_set_text(table, "eigen", eigen);
    // A user's own columns of these names stay theirs.
    if (!node_find(summary->columns, SAMPLED_COLUMN))
        table_set_number(table, SAMPLED_COLUMN, sampled);
    if (!node_find(summary->columns, WARNINGS_COLUMN))
        table_set_text(table, WARNINGS_COLUMN, warnings.text);
    return table_check(table, error);
}

ppn_status summaries_make(Result *result, const Results *all, ppn_error *error) {
    const Experiment *experiment = result->experiment;
    if (ARRAY_RESIZE(&result->summaries, experiment->summaries.count) != PPN_OK)
        return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < experiment->summaries.count; i++) {
        const Summary *summary = &experiment->summaries.items[i];
        for (size_t r = 0; r < summary->rows.count; r++) {
            const SummaryRow *row = &summary->rows.items[r];
            const Result *source = row->from ? results_find(all, row->from->text) : result;
            // A user's file may stand in a built-in experiment's place, with other runs.
            if (row->from && source && *source->experiment->path.text) source = NULL;
            TRY(add_row(&result->summaries.items[i], summary, row, source, experiment->scale,
                        error));
        }
    }
    return PPN_OK;
}
