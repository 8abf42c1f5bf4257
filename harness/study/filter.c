#include "harness/study/filter.h"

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
    snprintf(condition->column, sizeof condition->column, "%s",
             names_equal(column, "solver") ? "method" : column);
    snprintf(condition->value, sizeof condition->value, "%s", value_canonical(number, value));
    return PPN_OK;
}

static ppn_status add_condition(Filter *filter, const Condition *added, ppn_error *error) {
    size_t slot = filter->count;
    for (size_t i = 0; i < filter->count; i++) {
        const Condition *earlier = &filter->conditions[i];
        if (!earlier->negated && !added->negated && names_equal(earlier->column, added->column))
            slot = i;
    }
    if (slot == FILTER_MAX_CONDITIONS)
        return FAIL(error, PPN_INVALID, "more than %d conditions", FILTER_MAX_CONDITIONS);
    filter->conditions[slot] = *added;
    if (slot == filter->count) filter->count++;
    return PPN_OK;
}

ppn_status filter_add(Filter *filter, const char *text, ppn_error *error) {
    char copy[256];
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy)
        return FAIL(error, PPN_INVALID, "a condition is too long");
    Condition condition = {0};
    TRY(parse_condition(&condition, string_trim(copy), error));
    return add_condition(filter, &condition, error);
}

ppn_status filter_parse(Filter *filter, const char *text, size_t length, ppn_error *error) {
    char copy[1024];
    if (length >= sizeof copy) return FAIL(error, PPN_INVALID, "the conditions are too long");
    memcpy(copy, text, length);
    copy[length] = '\0';

    char *rest = NULL;
    for (char *part = strtok_r(copy, ",", &rest); part; part = strtok_r(NULL, ",", &rest))
        if (*string_trim(part)) TRY(filter_add(filter, part, error));
    return PPN_OK;
}

static ppn_status filter_check(const Filter *filter, const Table *table, ppn_error *error) {
    for (size_t i = 0; i < filter->count; i++)
        TRY(names_lookup(NULL, strings_view(&table->columns), "key", filter->conditions[i].column,
                         error));
    return PPN_OK;
}

ppn_status filter_read(Filter *filter, const Node *node, const Table *table, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_SCALAR, error));
    TRY(node_locate(filter_parse(filter, node->text, strlen(node->text), error), node, error));
    return table ? node_locate(filter_check(filter, table, error), node, error) : PPN_OK;
}

bool filter_passes(const Filter *filter, const Table *table, size_t row) {
    for (size_t i = 0; i < filter->count; i++) {
        const Condition *condition = &filter->conditions[i];
        const ptrdiff_t column = table_column(table, condition->column);
        if (column >= 0 && values_equal(table_cell(table, row, (size_t)column), condition->value) ==
                               condition->negated)
            return false;
    }
    return true;
}

bool filter_names(const Filter *filter, const char *column) {
    for (size_t i = 0; i < filter->count; i++)
        if (names_equal(filter->conditions[i].column, column)) return true;
    return false;
}
