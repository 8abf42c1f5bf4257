#include "harness/study/measure.h"

#include <ctype.h>
#include <string.h>

enum { MAX_MEASURE_LENGTH = 1000, MAX_SELECTIONS = 32 };

typedef enum Aggregate { SUM, MEAN, MIN, MAX, SINGLE } Aggregate;

// One "max(table.column[conditions])" in a measure.
typedef struct Selection {
    const char *start, *end;
    char table[64], column[64];
    Filter filter;
    Aggregate aggregate;
} Selection;

typedef struct Evaluation {
    Measurement *measurement;
    const Result *result;
    const Table *timed_table; // with `timed_row`, the first time that was read
    size_t timed_row;
} Evaluation;

// ---- Parsing ------------------------------------------------------------------------------------

static const char *word_start(const char *text, const char *end) {
    while (end > text && (isalnum((unsigned char)end[-1]) || end[-1] == '_')) end--;
    return end;
}

static const char *skip_spaces_back(const char *text, const char *end) {
    while (end > text && isspace((unsigned char)end[-1])) end--;
    return end;
}

// Widens the selection over a function that has it as its only argument.
static void parse_aggregate(Selection *selection, const char *text) {
    selection->aggregate = SINGLE;
    const char *open = skip_spaces_back(text, selection->start);
    const char *close = selection->end + strspn(selection->end, " \t\n");
    if (open == text || open[-1] != '(' || *close != ')') return;
    const char *name = word_start(text, open - 1);
    char function[8];
    snprintf(function, sizeof function, "%.*s", (int)(open - 1 - name), name);
    const ptrdiff_t index = names_find(NAMES_OF("sum", "mean", "min", "max"), function);
    if (index < 0) return;
    selection->aggregate = (Aggregate)index;
    selection->start = name;
    selection->end = close + 1;
}

// Parses the selection whose conditions open at `bracket`. `filter` arrives with the common ones.
static ppn_status parse_selection(Selection *selection, const char *text, const char *bracket,
                                  ppn_error *error) {
    const char *close = strchr(bracket, ']'), *column = word_start(text, bracket);
    if (!close) return FAIL(error, PPN_INVALID, "a '[' in the measure is never closed");
    if (column == bracket) return FAIL(error, PPN_INVALID, "a '[' must follow a column's name");
    selection->start = column > text && column[-1] == '.' ? word_start(text, column - 1) : column;
    selection->end = close + 1;
    snprintf(selection->table, sizeof selection->table, "%.*s",
             selection->start < column ? (int)(column - 1 - selection->start) : 0,
             selection->start);
    snprintf(selection->column, sizeof selection->column, "%.*s", (int)(bracket - column), column);
    parse_aggregate(selection, text);
    return filter_parse(&selection->filter, bracket + 1, (size_t)(close - bracket - 1), error);
}

static bool column_is_timed(const char *text) {
    return strstr(text, "seconds") || strstr(text, "speed_up");
}

bool measure_is_timed(const Node *measure) {
    return column_is_timed(measure->text);
}

// ---- Selecting ----------------------------------------------------------------------------------

static void give_up(Measurement *measurement, Outcome outcome, const char *first,
                    const char *second) {
    if (outcome <= measurement->outcome) return;
    measurement->outcome = outcome;
    snprintf(measurement->note, sizeof measurement->note, "%s%s", first, second);
}

static void note_run(Measurement *measurement, const Table *runs, size_t row) {
    measurement->stand_in |= names_equal(table_text(runs, row, "stand_in"), "true");
    if (row_converged(runs, row)) return;
    const char *status = table_text(runs, row, "status"), *group = table_text(runs, row, "case");
    char name[160];
    snprintf(name, sizeof name, "%s%s%s%s: ", table_text(runs, row, "row"),
             table_text(runs, row, "label"), *group ? ", " : "", group);
    // A run that crashed says nothing about its solver; one that did not converge does.
    const bool gave_up =
        row_was_run(runs, row) && names_find(NAMES_OF("crashed", "error"), status) < 0;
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
                "--threads or --jobs");
    }
    if (*measurement->eigen && !names_equal(measurement->eigen, eigen)) eigen = "mixed";
    snprintf(measurement->eigen, sizeof measurement->eigen, "%s", eigen);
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
        if (!filter_passes(&selection->filter, keys, row)) continue;
        if (kind >= 0 && !filter_passes(&result->experiment->data[kind].where, keys, row)) continue;
        note_run(evaluation->measurement, runs, row);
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
    for (size_t i = 0; i < selection->filter.count; i++) {
        const char *key = selection->filter.conditions[i].column;
        if (table_column(&grid->points, key) < 0)
            TRY(names_lookup(NULL, strings_view(&table->columns), "key", key, error));
    }
    return PPN_OK;
}

static ppn_status select_value(double *value, Evaluation *evaluation, const Selection *selection,
                               ppn_error *error) {
    const Table *table = result_table(evaluation->result, selection->table);
    if (!table)
        return FAIL(error, PPN_INVALID, "the experiment has no table '%s'", selection->table);
    TRY(check_columns(selection, table, &evaluation->result->experiment->grid, error));
    note_runs(evaluation, selection, table);

    size_t count = 0;
    bool empty_cell = false;
    for (size_t row = 0; row < table->rows.count; row++) {
        if (!filter_passes(&selection->filter, table, row)) continue;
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

// ---- The whole measure --------------------------------------------------------------------------

// Puts a variable in each selection's place, and evaluates what is left. Without `evaluation`
// every selection is 1.
static ppn_status evaluate_text(double *value, const char *text, const Filter *where,
                                Evaluation *evaluation, ppn_error *error) {
    if (strlen(text) > MAX_MEASURE_LENGTH)
        return FAIL(error, PPN_INVALID, "a measure has at most %d characters", MAX_MEASURE_LENGTH);
    char formula[MAX_MEASURE_LENGTH + 16 * MAX_SELECTIONS], names[MAX_SELECTIONS][24];
    Variable variables[MAX_SELECTIONS];
    Scope scope = {variables, 0, NULL};
    size_t length = 0;
    for (const char *bracket; (bracket = strchr(text, '['));) {
        if (scope.count == MAX_SELECTIONS)
            return FAIL(error, PPN_INVALID, "a measure has at most %d selections", MAX_SELECTIONS);
        Selection selection = {.filter = *where};
        TRY(parse_selection(&selection, text, bracket, error));
        Variable *variable = &variables[scope.count];
        snprintf(names[scope.count], sizeof *names, "selection%d", (int)scope.count + 1);
        *variable = (Variable){names[scope.count++], 1};
        if (evaluation) TRY(select_value(&variable->value, evaluation, &selection, error));
        length += (size_t)snprintf(formula + length, sizeof formula - length, "%.*s%s",
                                   (int)(selection.start - text), text, variable->name);
        text = selection.end;
    }
    snprintf(formula + length, sizeof formula - length, "%s", text);

    Expression expression;
    TRY(expression_compile(&expression, formula, &scope, error));
    *value = expression_value(&expression);
    expression_free(&expression);
    return PPN_OK;
}

ppn_status measure_check(const Node *measure, ppn_error *error) {
    TRY(node_expect(measure, NODE_SCALAR, error));
    double value;
    return node_locate(evaluate_text(&value, measure->text, &(Filter){0}, NULL, error), measure,
                       error);
}

ppn_status measure_evaluate(Measurement *measurement, const Node *measure, const Filter *where,
                            const Result *result, ppn_error *error) {
    *measurement = (Measurement){0};
    Evaluation evaluation = {.measurement = measurement, .result = result};
    TRY(node_locate(evaluate_text(&measurement->value, measure->text, where, &evaluation, error),
                    measure, error));
    if (isnan(measurement->value) && measurement->outcome == OUTCOME_MEASURED)
        give_up(measurement, OUTCOME_NOT_RUN, "the measure is not a number", "");
    if (measurement->outcome != OUTCOME_MEASURED) measurement->value = NAN;
    return PPN_OK;
}
