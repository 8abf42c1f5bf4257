#include "harness/study/claims/summaries.h"

#include "harness/statistics/quantities.h"
#include "harness/study/claims/basis.h"
#include "harness/study/claims/evaluate.h"

// A user's own columns keep their names.
static void set_intervals(Table *table, const Node *columns, const Measurement *cells) {
    for (size_t i = 0; i < columns->count; i++) {
        const char *name = columns->items[i].key;
        if (!node_find(columns, column_name(name, "_low").text) &&
            !node_find(columns, column_name(name, "_high").text))
            estimate_set_interval(table, table->rows.count - 1, name, cells[i].estimate);
    }
}

// A row's status is "converged" once any cell is measured, unless a run behind it failed.
static void add_row(Table *table, const Node *columns, const char *name, const Measurement *cells,
                    Scale scale) {
    table_add_row(table);
    table_set_text(table, "row", name);
    Basis basis = NO_BASIS;
    bool measured = false;
    for (size_t i = 0; i < columns->count; i++) {
        if (isnan(cells[i].estimate.value))
            table_set_text(table, columns->items[i].key, "");
        else
            table_set_format(table, columns->items[i].key, "%.6g", cells[i].estimate.value);
        measured |= cells[i].basis.outcome == OUTCOME_MEASURED;
        basis_join(&basis, &cells[i].basis);
    }
    const bool failed = basis.outcome == OUTCOME_RUN_FAILED;
    table_set_text(table, "status", failed ? "failed" : measured ? "converged" : STATUS_NOT_RUN);
    table_set_text(table, "scale", names_at(scale_names(), scale));
    table_set_text(table, "stand_in", basis.stand_in ? "true" : "false");
    table_set_text(table, "eigen", basis.eigen);
    if (!node_find(columns, SEEDS_COLUMN)) table_set_number(table, SEEDS_COLUMN, basis.seeds);
    set_intervals(table, columns, cells);
    if (!node_find(columns, SAMPLED_COLUMN)) table_set_number(table, SAMPLED_COLUMN, basis.sampled);
    if (!node_find(columns, WARNINGS_COLUMN))
        table_set_text(table, WARNINGS_COLUMN, basis.warnings.text);
}

static ppn_status measure_row(Measurement *cells, const Node *columns, const SummaryRow *row,
                              const Result *source, ppn_error *error) {
    for (size_t i = 0; i < columns->count; i++) {
        cells[i] = (Measurement){.basis = NO_BASIS, .estimate = {NAN, NAN, NAN}};
        cells[i].basis.outcome = OUTCOME_NOT_RUN;
        if (source)
            TRY(measure_evaluate(&cells[i], &columns->items[i], &row->where, source, error));
    }
    return PPN_OK;
}

ppn_status summaries_make(Result *result, const Results *all, ppn_error *error) {
    const Experiment *experiment = result->experiment;
    RESIZE(&result->summaries, experiment->summaries.count);
    for (size_t i = 0; i < experiment->summaries.count; i++) {
        const Summary *summary = &experiment->summaries.items[i];
        SummaryTable *made = &result->summaries.items[i];
        const size_t width = summary->columns->count;
        RESIZE(&made->cells, summary->rows.count * width);
        for (size_t r = 0; r < summary->rows.count; r++) {
            const SummaryRow *row = &summary->rows.items[r];
            const Result *source = row->from ? results_find(all, row->from->text) : result;
            // A user's file may stand in a built-in experiment's place, with other runs.
            if (row->from && source && *source->experiment->path.text) source = NULL;
            Measurement *cells = width ? &made->cells.items[r * width] : NULL;
            TRY(measure_row(cells, summary->columns, row, source, error));
            add_row(&made->table, summary->columns, row->name, cells,
                    source ? source->experiment->scale : experiment->scale);
        }
    }
    return PPN_OK;
}
