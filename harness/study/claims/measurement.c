#include "harness/study/claims/measurement.h"

#include <string.h>

#include "harness/run/record.h"
#include "harness/study/definition/measure.h"
#include "solvers/base/vec3.h"

typedef struct Evaluation {
    Measurement *measurement;
    const Result *result;
    const Table *timed_table; // with `timed_row`, the first time that was read
    size_t timed_row;
} Evaluation;

static void give_up(Measurement *measurement, Outcome outcome, const char *first,
                    const char *second) {
    if (outcome <= measurement->outcome) return;
    measurement->outcome = outcome;
    snprintf(measurement->note, sizeof measurement->note, "%s%s", first, second);
}

static void note_caveats(Measurement *measurement, const Table *runs, size_t row) {
    warning_codes_add(&measurement->warnings, row_warnings(runs, row));
    measurement->sampled = fmin(measurement->sampled, table_number(runs, row, SAMPLED_COLUMN));
}

static void note_run(Measurement *measurement, const Table *runs, size_t row) {
    measurement->stand_in |= names_equal(table_text(runs, row, "stand_in"), "true");
    note_caveats(measurement, runs, row);
    if (row_converged(runs, row)) return;
    const char *status = table_text(runs, row, "status"), *group = table_text(runs, row, "case");
    char name[160];
    snprintf(name, sizeof name, "%s%s%s%s: ", table_text(runs, row, "row"),
             table_text(runs, row, "label"), *group ? ", " : "", group);
    // A run that crashed or was cut short says nothing about its solver; one that did not converge
    // does.
    const bool gave_up =
        row_was_run(runs, row) &&
        names_find(NAMES_OF("crashed", "error", STATUS_TIME_LIMIT, STATUS_NO_PATH), status) < 0;
    give_up(measurement, gave_up ? OUTCOME_RUN_FAILED : OUTCOME_NOT_RUN, name, status);
}

static void note_time(Evaluation *evaluation, const Table *table, size_t row) {
    Measurement *measurement = evaluation->measurement;
    const char *eigen = table_text(table, row, "eigen");
    if (!evaluation->timed_table) {
        evaluation->timed_table = table;
        evaluation->timed_row = row;
    } else if (!rows_share_machine(table, row, evaluation->timed_table, evaluation->timed_row)) {
        give_up(measurement, OUTCOME_INCOMPARABLE, "the times come from different CPUs, ",
                "builds, --threads or --jobs");
    }
    if (*measurement->eigen && !names_equal(measurement->eigen, eigen)) eigen = "mixed";
    snprintf(measurement->eigen, sizeof measurement->eigen, "%s", eigen);
}

// A ratio to PN and a distance rest on a second run, which the selection does not name.
static void note_second_run(Evaluation *evaluation, const Selection *selection, size_t row) {
    const Result *result = evaluation->result;
    const Grid *grid = &result->experiment->grid;
    ptrdiff_t second = -1;
    if (names_equal(selection->table, names_at(data_kind_names(), DATA_DISTANCES)))
        second = experiment_reference(result->experiment, row);
    else if (names_find(NAMES_OF("projections_vs_pn", "iterations_vs_pn", "seconds_vs_pn"),
                        selection->column) >= 0)
        second = grid_find(grid, table_text(&result->runs, row, "case"), "pn");
    if (second >= 0) note_caveats(evaluation->measurement, &result->runs, (size_t)second);
}

// Looks at the runs behind a selection: those that are missing have no row in a data table.
static void note_runs(Evaluation *evaluation, const Selection *selection, const Table *table) {
    const Result *result = evaluation->result;
    const ptrdiff_t kind = names_find(data_kind_names(), selection->table);
    const Table *runs = kind < 0 ? table : &result->runs;
    const Table *points = &result->experiment->grid.points;
    for (size_t row = 0; row < runs->rows.count; row++) {
        const bool in_grid = runs == &result->runs && row < points->rows.count;
        const Table *keys = in_grid && (kind >= 0 || !row_was_run(runs, row)) ? points : runs;
        if (!conditions_hold(&selection->conditions, keys, row)) continue;
        if (kind >= 0 && !conditions_hold(&result->experiment->data[kind].where, keys, row))
            continue;
        note_run(evaluation->measurement, runs, row);
        if (in_grid) note_second_run(evaluation, selection, row);
        if (column_is_timed(selection->column) && row_converged(runs, row))
            note_time(evaluation, runs, row);
    }
}

static double accumulate(Aggregate aggregate, double total, double value) {
    return aggregate == MIN   ? lesser(total, value)
           : aggregate == MAX ? greater(total, value)
                              : total + value;
}

static ppn_status check_columns(const Selection *selection, const Table *table, const Grid *grid,
                                ppn_error *error) {
    if (table_column(table, "scale") < 0) return PPN_OK; // nothing was run, so nothing is known
    TRY(names_lookup(NULL, strings_view(&table->columns), "column", selection->column, error));
    for (size_t i = 0; i < selection->conditions.count; i++) {
        const char *key = selection->conditions.items[i].column;
        if (table_column(&grid->points, key) < 0)
            TRY(names_lookup(NULL, strings_view(&table->columns), "key", key, error));
    }
    return PPN_OK;
}

static ppn_status select_value(double *value, void *context, const Selection *selection,
                               ppn_error *error) {
    Evaluation *evaluation = context;
    const Table *table = result_table(evaluation->result, selection->table);
    if (!table)
        return FAIL(error, PPN_INVALID, "the experiment has no table '%s'", selection->table);
    TRY(check_columns(selection, table, &evaluation->result->experiment->grid, error));
    note_runs(evaluation, selection, table);

    size_t count = 0;
    bool empty_cell = false;
    for (size_t row = 0; row < table->rows.count; row++) {
        if (!conditions_hold(&selection->conditions, table, row)) continue;
        const double cell = table_number(table, row, selection->column);
        empty_cell |= isnan(cell);
        *value = count++ ? accumulate(selection->aggregate, *value, cell) : cell;
    }
    if (count > 1 && selection->aggregate == SINGLE && table_column(table, "scale") >= 0)
        return FAIL(error, PPN_INVALID,
                    "'%.*s' selects %zu rows: narrow it, or put it inside sum, "
                    "mean, min or max",
                    (int)(selection->end - selection->start), selection->start, count);
    if (count > 0 && selection->aggregate == MEAN) *value /= (double)count;

    Measurement *measurement = evaluation->measurement;
    if (count == 0)
        give_up(measurement, OUTCOME_NOT_RUN, "no row gives ", selection->column);
    else if (empty_cell && column_is_timed(selection->column))
        give_up(measurement, OUTCOME_INCOMPARABLE, "no times from one machine give ",
                selection->column);
    else if (empty_cell)
        give_up(measurement, OUTCOME_NOT_RUN, "a run lacks ", selection->column);
    return PPN_OK;
}

ppn_status measure_evaluate(Measurement *measurement, const Node *measure, const Conditions *where,
                            const Result *result, ppn_error *error) {
    *measurement = (Measurement){.sampled = 1};
    Evaluation evaluation = {.measurement = measurement, .result = result};
    TRY(node_locate(measure_compute(&measurement->value, measure->text, where, select_value,
                                    &evaluation, error),
                    measure, error));
    if (isnan(measurement->value) && measurement->outcome == OUTCOME_MEASURED)
        give_up(measurement, OUTCOME_NOT_RUN, "the measure is not a number", "");
    if (measurement->outcome != OUTCOME_MEASURED) measurement->value = NAN;
    return PPN_OK;
}
