#include "harness/study/definition/conditions.h"

#include <string.h>

bool values_equal(const char *a, const char *b) {
    double x, y;
    return names_equal(a, b) || (number_parse(&x, a) && number_parse(&y, b) && x == y);
}

const char *value_canonical(Text *buffer, const char *text) {
    double value;
    const bool numeric =
        number_parse(&value, text) ||
        (strpbrk(text, "0123456789") && expression_evaluate(&value, text, NULL, NULL) == PPN_OK);
    if (!numeric || isnan(value)) return text;
    *buffer = number_text(value);
    return buffer->text;
}

const char *column_of_key(const char *key) {
    return names_equal(key, "solver") ? "method" : key;
}

static ppn_status add_condition(Conditions *conditions, const char *column, const char *value,
                                bool negated, ppn_error *error) {
    Condition added = {.negated = negated};
    if (!memccpy(added.column, column, '\0', sizeof added.column) ||
        !memccpy(added.value, value, '\0', sizeof added.value))
        return FAIL(error, PPN_INVALID, "the condition on '%s' is too long", column);
    size_t slot = conditions->count;
    for (size_t i = 0; i < conditions->count; i++) {
        const Condition *earlier = &conditions->items[i];
        if (!earlier->negated && !negated && names_equal(earlier->column, column)) slot = i;
    }
    if (slot == MAX_CONDITIONS)
        return FAIL(error, PPN_INVALID, "more than %d conditions", MAX_CONDITIONS);
    conditions->items[slot] = added;
    if (slot == conditions->count) conditions->count++;
    return PPN_OK;
}

ppn_status conditions_add(Conditions *conditions, const char *text, ppn_error *error) {
    SCOPED(pointer_free) char *copy = allocated(strdup(text));
    char *sign = strpbrk(copy, "=:");
    if (sign && *sign != '=') sign = NULL; // a solver, whose options follow a colon
    const bool negated = sign && sign > copy && sign[-1] == '!';
    if (sign) sign[negated ? -1 : 0] = '\0';
    const char *column = sign ? string_trim(copy) : "solver",
               *value = string_trim(sign ? sign + 1 : copy);
    if (!*column || !*value) return FAIL(error, PPN_INVALID, "a condition must read KEY=VALUE");
    return add_condition(conditions, column_of_key(column), value_canonical(&(Text){0}, value),
                         negated, error);
}

ppn_status conditions_add_equal(Conditions *conditions, const char *column, const char *value,
                                ppn_error *error) {
    return add_condition(conditions, column, value, false, error);
}

ppn_status conditions_parse(Conditions *conditions, const char *text, ppn_error *error) {
    SCOPED(pointer_free) char *copy = allocated(strdup(text));
    for (char *rest = copy, *part; (part = strsep(&rest, ","));)
        if (*string_trim(part)) TRY(conditions_add(conditions, part, error));
    return PPN_OK;
}

ppn_status conditions_read(Conditions *conditions, const Node *node, const Table *table,
                           ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_SCALAR, error));
    TRY(node_locate(conditions_parse(conditions, node->text, error), node, error));
    for (size_t i = 0; table && i < conditions->count; i++)
        TRY(node_locate(names_lookup(NULL, strings_view(&table->columns), "key",
                                     conditions->items[i].column, error),
                        node, error));
    return PPN_OK;
}

bool conditions_hold(const Conditions *conditions, const Table *table, size_t row) {
    for (size_t i = 0; i < conditions->count; i++) {
        const Condition *condition = &conditions->items[i];
        const ptrdiff_t column = table_column(table, condition->column);
        if (column >= 0 && values_equal(table_cell(table, row, (size_t)column), condition->value) ==
                               condition->negated)
            return false;
    }
    return true;
}

bool conditions_name_column(const Conditions *conditions, const char *column) {
    for (size_t i = 0; i < conditions->count; i++)
        if (names_equal(conditions->items[i].column, column)) return true;
    return false;
}

static bool conditions_include(const Conditions *conditions, const Condition *wanted) {
    for (const Condition *own = conditions->items; own < conditions->items + conditions->count;
         own++)
        if (own->negated == wanted->negated && names_equal(own->column, wanted->column) &&
            strcmp(own->value, wanted->value) == 0)
            return true;
    return false;
}

bool conditions_equal(const Conditions *a, const Conditions *b) {
    for (size_t i = 0; i < a->count; i++)
        if (!conditions_include(b, &a->items[i])) return false;
    return a->count == b->count;
}
