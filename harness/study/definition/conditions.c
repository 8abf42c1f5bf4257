#include "harness/study/definition/conditions.h"

#include <string.h>

bool values_equal(const char *a, const char *b) {
    double x, y;
    return names_equal(a, b) || (number_parse(&x, a) && number_parse(&y, b) && x == y);
}

const char *value_canonical(char buffer[NUMBER_TEXT_SIZE], const char *text) {
    double value;
    const bool numeric =
        number_parse(&value, text) ||
        (strpbrk(text, "0123456789") && expression_evaluate(&value, text, NULL, NULL) == PPN_OK);
    return numeric && !isnan(value) ? number_format(buffer, value) : text;
}

const char *column_of_key(const char *key) {
    return names_equal(key, "solver") ? "method" : key;
}

static ppn_status parse_condition(Condition *condition, char *text, ppn_error *error) {
    const char *column = "solver", *value = text;
    char *sign = strpbrk(text, "=:");
    if (sign && *sign == '=') { // else a solver, whose options follow a colon
        condition->negated = sign > text && sign[-1] == '!';
        sign[condition->negated ? -1 : 0] = '\0';
        column = string_trim(text);
        value = string_trim(sign + 1);
    }
    if (!*column || !*value) return FAIL(error, PPN_INVALID, "a condition must read KEY=VALUE");
    if (strlen(column) >= sizeof condition->column || strlen(value) >= sizeof condition->value)
        return FAIL(error, PPN_INVALID, "the condition on '%s' is too long", column);

    char number[NUMBER_TEXT_SIZE];
    snprintf(condition->column, sizeof condition->column, "%s", column_of_key(column));
    snprintf(condition->value, sizeof condition->value, "%s", value_canonical(number, value));
    return PPN_OK;
}

static ppn_status add_condition(Conditions *conditions, const Condition *added, ppn_error *error) {
    size_t slot = conditions->count;
    for (size_t i = 0; i < conditions->count; i++) {
        const Condition *earlier = &conditions->items[i];
        if (!earlier->negated && !added->negated && names_equal(earlier->column, added->column))
            slot = i;
    }
    if (slot == MAX_CONDITIONS)
        return FAIL(error, PPN_INVALID, "more than %d conditions", MAX_CONDITIONS);
    conditions->items[slot] = *added;
    if (slot == conditions->count) conditions->count++;
    return PPN_OK;
}

ppn_status conditions_add(Conditions *conditions, const char *text, ppn_error *error) {
    char copy[256];
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy)
        return FAIL(error, PPN_INVALID, "a condition is too long");
    Condition condition = {0};
    TRY(parse_condition(&condition, string_trim(copy), error));
    return add_condition(conditions, &condition, error);
}

ppn_status conditions_add_equal(Conditions *conditions, const char *column, const char *value,
                                ppn_error *error) {
    Condition condition = {0};
    if (strlen(column) >= sizeof condition.column || strlen(value) >= sizeof condition.value)
        return FAIL(error, PPN_INVALID, "the condition on '%s' is too long", column);
    snprintf(condition.column, sizeof condition.column, "%s", column);
    snprintf(condition.value, sizeof condition.value, "%s", value);
    return add_condition(conditions, &condition, error);
}

ppn_status conditions_parse(Conditions *conditions, const char *text, size_t length,
                            ppn_error *error) {
    char copy[1024];
    if (length >= sizeof copy) return FAIL(error, PPN_INVALID, "the conditions are too long");
    memcpy(copy, text, length);
    copy[length] = '\0';

    char *rest = NULL;
    for (char *part = strtok_r(copy, ",", &rest); part; part = strtok_r(NULL, ",", &rest))
        if (*string_trim(part)) TRY(conditions_add(conditions, part, error));
    return PPN_OK;
}

static ppn_status conditions_check(const Conditions *conditions, const Table *table,
                                   ppn_error *error) {
    for (size_t i = 0; i < conditions->count; i++)
        TRY(names_lookup(NULL, strings_view(&table->columns), "key", conditions->items[i].column,
                         error));
    return PPN_OK;
}

ppn_status conditions_read(Conditions *conditions, const Node *node, const Table *table,
                           ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_SCALAR, error));
    TRY(node_locate(conditions_parse(conditions, node->text, strlen(node->text), error), node,
                    error));
    return table ? node_locate(conditions_check(conditions, table, error), node, error) : PPN_OK;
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
