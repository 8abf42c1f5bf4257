// Summaries: tables whose cells are measures, such as the paper's overall table.
#include <string.h>

#include "harness/study/claims.h"

static ppn_status read_row(Summary *summary, const Node *node, bool has_runs, ppn_error *error) {
    TRY(node_check_keys(node, NAMES_OF("from", "where"), error));
    SummaryRow row = {.name = node->key, .from = node_find(node, "from")};
    if (!has_runs) TRY(node_require(&row.from, node, "from", error));
    TRY(node_expect(row.from, NODE_SCALAR, error));
    if (row.from)
        TRY(node_locate(names_lookup(NULL, experiment_builtin_names(), "built-in experiment",
                                     row.from->text, error),
                        row.from, error));
    TRY(filter_read(&row.where, node_find(node, "where"), NULL, error));
    return ARRAY_PUSH(&summary->rows, row) == PPN_OK ? PPN_OK : OUT_OF_MEMORY(error);
}

static ppn_status read_summary(Summary *summary, const Node *node, bool has_runs,
                               ppn_error *error) {
    TRY(node_check_name(node, error));
    if (names_find(data_kind_names(), node->key) >= 0 || names_equal(node->key, "snapshots"))
        return NODE_FAIL(error, node, "'%s' is the name of another table", node->key);
    TRY(node_check_keys(node, NAMES_OF("rows", "columns"), error));
    summary->name = node->key;
    const Node *rows;
    TRY(node_require(&rows, node, "rows", error));
    TRY(node_require(&summary->columns, node, "columns", error));
    TRY(node_expect(rows, NODE_MAP, error));
    TRY(node_expect(summary->columns, NODE_MAP, error));
    for (size_t i = 0; i < rows->count; i++)
        TRY(read_row(summary, &rows->items[i], has_runs, error));
    for (size_t i = 0; i < summary->columns->count; i++) {
        TRY(node_check_name(&summary->columns->items[i], error));
        TRY(measure_check(&summary->columns->items[i], error));
    }
    return PPN_OK;
}

ppn_status summaries_read(Experiment *experiment, const Node *node, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_MAP, error));
    if (ARRAY_RESIZE(&experiment->summaries, node->count) != PPN_OK) return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < node->count; i++)
        TRY(read_summary(&experiment->summaries.items[i], &node->items[i],
                         experiment_has_runs(experiment), error));
    return PPN_OK;
}

// A row's status is "converged" once any cell is measured, unless a run behind it failed.
static ppn_status add_row(Table *table, const Summary *summary, const SummaryRow *row,
                          const Result *source, Scale scale, ppn_error *error) {
    table_add_row(table);
    table_set_text(table, "row", row->name);
    bool measured = false, failed = false, stand_in = false;
    char eigen[sizeof(Measurement){0}.eigen] = "";
    for (size_t i = 0; i < summary->columns->count; i++) {
        const Node *column = &summary->columns->items[i];
        Measurement cell = {.outcome = OUTCOME_NOT_RUN, .value = NAN};
        if (source) TRY(measure_evaluate(&cell, column, &row->where, source, error));
        if (isnan(cell.value))
            table_set_text(table, column->key, "");
        else
            table_set_format(table, column->key, "%.6g", cell.value);
        measured |= cell.outcome == OUTCOME_MEASURED;
        failed |= cell.outcome == OUTCOME_RUN_FAILED;
        stand_in |= cell.stand_in;
        if (*cell.eigen) memcpy(eigen, cell.eigen, sizeof eigen);
    }
    table_set_text(table, "status", failed ? "failed" : measured ? "converged" : STATUS_NOT_RUN);
    table_set_text(table, "scale",
                   names_at(scale_names(), source ? source->experiment->scale : scale));
    table_set_text(table, "stand_in", stand_in ? "true" : "false");
    table_set_text(table, "eigen", eigen);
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
