// Typed access to a document's nodes.
#include "scenes/support/document.h"

#include "solvers/base/error.h"

ppn_status node_locate(ppn_status status, const Node *node, ppn_error *error) {
    if (status == PPN_INVALID && error) (void)NODE_FAIL(error, node, "%s", error->message);
    return status;
}

static const char *label(const Node *node) {
    return *node->key ? node->key : "the file";
}

const Node *node_find(const Node *map, const char *key) {
    if (!map || map->kind != NODE_MAP) return NULL;
    const ptrdiff_t index = names_find(NAMES_IN(map->items, map->count, key), key);
    return index < 0 ? NULL : &map->items[index];
}

ppn_status node_require(const Node **value, const Node *map, const char *key, ppn_error *error) {
    TRY(node_expect(map, NODE_MAP, error));
    *value = node_find(map, key);
    if (*value) return PPN_OK;
    if (!map) return FAIL(error, PPN_INVALID, "the key '%s' is missing", key);
    return NODE_FAIL(error, map, "%s needs the key '%s'", label(map), key);
}

ppn_status node_expect(const Node *node, NodeKind kind, ppn_error *error) {
    static const char *const KINDS[] = {"a single value", "a list", "a map of keys and values"};
    if (!node || node->kind == kind) return PPN_OK;
    const bool empty = node->kind == NODE_SCALAR && !*node->text;
    return NODE_FAIL(error, node, "%s: expected %s, but found %s", label(node), KINDS[kind],
                     empty ? "nothing" : KINDS[node->kind]);
}

ppn_status node_check_commas(const Node *map, ppn_error *error) {
    for (size_t i = 1; map && i < map->count; i++) {
        const Node *value = &map->items[i];
        if (value->kind == NODE_SCALAR && !*value->text && *value->key >= '0' && *value->key <= '9')
            return NODE_FAIL(error, value,
                             "%s: write decimals with a point, and quote what holds a comma",
                             map->items[i - 1].key);
    }
    return PPN_OK;
}

ppn_status node_check_keys(const Node *map, Names keys, ppn_error *error) {
    TRY(node_expect(map, NODE_MAP, error));
    TRY(node_check_commas(map, error));
    for (size_t i = 0; map && i < map->count; i++) {
        const Node *value = &map->items[i];
        TRY(node_locate(names_lookup(NULL, keys, "key", value->key, error), value, error));
    }
    return PPN_OK;
}

ppn_status node_text(const char **text, const Node *node, ppn_error *error) {
    TRY(node_expect(node, NODE_SCALAR, error));
    if (node) *text = node->text;
    return PPN_OK;
}

ppn_status node_bool(bool *value, const Node *node, ppn_error *error) {
    if (!node) return PPN_OK;
    const ptrdiff_t index =
        names_find(NAMES_OF("false", "true", "no", "yes", "off", "on"), node->text);
    if (index < 0) return NODE_FAIL(error, node, "%s must be true or false", label(node));
    *value = index % 2 == 1;
    return PPN_OK;
}

ppn_status node_choice(size_t *index, const Node *node, Names choices, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_SCALAR, error));
    return node_locate(names_lookup(index, choices, label(node), node->text, error), node, error);
}

ppn_status node_number(double *value, const Node *node, NumberRange range, const Scope *scope,
                       ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_SCALAR, error));
    double number = 0;
    ppn_error cause;
    const ppn_status status = expression_evaluate(&number, node->text, scope, &cause);
    if (status != PPN_OK) {
        (void)NODE_FAIL(error, node, "%s: %s", label(node), cause.message);
        return status;
    }
    TRY(node_locate(range_check(range, label(node), number, error), node, error));
    *value = number;
    return PPN_OK;
}

ppn_status node_int(int32_t *value, const Node *node, int32_t min, int32_t max, const Scope *scope,
                    ppn_error *error) {
    if (!node) return PPN_OK;
    double number = 0;
    TRY(node_number(&number, node, RANGE_WHOLE(min, max), scope, error));
    *value = (int32_t)number;
    return PPN_OK;
}

ppn_status node_expect_numbers(const Node *node, size_t count, ppn_error *error) {
    if (!node || (node->kind == NODE_LIST && node->count == count)) return PPN_OK;
    return NODE_FAIL(error, node, "%s must be a list of %zu numbers%s", label(node), count,
                     node->kind == NODE_LIST && node->count > count
                         ? " (write decimals with a point, and quote what holds a comma)"
                         : "");
}

ppn_status node_numbers(double *values, size_t count, const Node *node, NumberRange range,
                        const Scope *scope, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect_numbers(node, count, error));
    for (size_t i = 0; i < count; i++)
        TRY(node_number(&values[i], &node->items[i], range, scope, error));
    return PPN_OK;
}

ppn_status node_check_version(const Node *root, int32_t newest, ppn_error *error) {
    TRY(node_expect(root, NODE_MAP, error));
    const Node *node = node_find(root, "format_version");
    int32_t version = 1;
    TRY(node_int(&version, node, 1, INT32_MAX, NULL, error));
    if (!node || version <= newest) return PPN_OK;
    return NODE_FAIL(error, node, "format_version %d needs a newer ppn; this one reads up to %d",
                     version, newest);
}
