#include "harness/study/definition/measure.h"

#include <ctype.h>
#include <string.h>

enum { MAX_MEASURE_LENGTH = 1000, MAX_SELECTIONS = 32 };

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

// Parses the selection whose conditions open at `bracket`. It arrives with the common ones.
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
    return conditions_parse(&selection->conditions, bracket + 1, (size_t)(close - bracket - 1),
                            error);
}

bool measure_is_timed(const Node *measure) {
    return column_is_timed(measure->text);
}

// Puts a variable in each selection's place, and evaluates what is left.
ppn_status measure_compute(double *value, const char *text, const Conditions *where,
                           Selector *selector, void *context, ppn_error *error) {
    if (strlen(text) > MAX_MEASURE_LENGTH)
        return FAIL(error, PPN_INVALID, "a measure has at most %d characters", MAX_MEASURE_LENGTH);
    char formula[MAX_MEASURE_LENGTH + 16 * MAX_SELECTIONS], names[MAX_SELECTIONS][24];
    Variable variables[MAX_SELECTIONS];
    Scope scope = {variables, 0, NULL};
    size_t length = 0;
    for (const char *bracket; (bracket = strchr(text, '['));) {
        if (scope.count == MAX_SELECTIONS)
            return FAIL(error, PPN_INVALID, "a measure has at most %d selections", MAX_SELECTIONS);
        Selection selection = {.conditions = *where};
        TRY(parse_selection(&selection, text, bracket, error));
        Variable *variable = &variables[scope.count];
        snprintf(names[scope.count], sizeof *names, "selection%d", (int)scope.count + 1);
        *variable = (Variable){names[scope.count++], 1};
        if (selector) TRY(selector(&variable->value, context, &selection, error));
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
    return node_locate(measure_compute(&value, measure->text, &(Conditions){0}, NULL, NULL, error),
                       measure, error);
}
