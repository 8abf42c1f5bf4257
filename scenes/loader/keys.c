#include "scenes/loader/keys.h"

#include <assert.h>

#include "solvers/parts/key.h"

ppn_status keyed_set(Keyed *keyed, ScenePlan *plan, const ppn_key *key, double value) {
    if (member_set(keyed->object, keyed->members, key->name, value)) return PPN_OK;
    if (!keyed->settings)
        keyed->settings = arena_allocate(&plan->arena, MAX_LISTED_KEYS, sizeof *keyed->settings);
    if (!keyed->settings) return PPN_OUT_OF_MEMORY;
    keyed->settings[keyed->setting_count++] = (ppn_setting){key->name, value};
    return PPN_OK;
}

ppn_status key_read(double *value, const Node *node, const ppn_key *key, const Scope *scope,
                    ppn_error *error) {
    if (!node || key->type <= PPN_KEY_INTEGER)
        return node_number(value, node, range_of(key), scope, error);
    bool flag = false;
    size_t choice = 0;
    TRY(key->type == PPN_KEY_FLAG
            ? node_bool(&flag, node, error)
            : node_choice(&choice, node, NAMES(key->choices, (size_t)key_choice_count(key)),
                          error));
    *value = key->type == PPN_KEY_FLAG ? flag : (double)choice;
    return PPN_OK;
}

// The key "damping.mass" is `mass` in the map under `damping`.
static ppn_status find_value(const Node **value, const KeyList *keys, const ppn_key *key,
                             const Node *map, ppn_error *error) {
    const size_t length = strcspn(key->name, ".");
    *value = node_find(map, text_before(key->name, ".").text);
    if (!*value || !key->name[length]) return PPN_OK;
    KeyNames inner = {.count = 0};
    for (const ppn_key *other = keys->items; other < keys->items + keys->count; other++)
        if (strncmp(other->name, key->name, length + 1) == 0)
            inner.items[inner.count++] = other->name + length + 1;
    if ((*value)->kind != NODE_MAP)
        return NODE_FAIL(error, *value, "%s must be a map, as in {%s: 0.1}", (*value)->key,
                         inner.items[0]);
    TRY(node_check_keys(*value, NAMES(inner.items, inner.count), error));
    *value = node_find(*value, key->name + length + 1);
    return PPN_OK;
}

ppn_status keyed_read(Keyed *keyed, ScenePlan *plan, const KeyList *keys, const Node *map,
                      ppn_error *error) {
    for (const ppn_key *key = keys->items; key < keys->items + keys->count; key++) {
        const Node *node = NULL;
        TRY(find_value(&node, keys, key, map, error));
        double value = key->default_value;
        TRY(key_read(&value, node, key, &plan->constants, error));
        if (node) TRY(keyed_set(keyed, plan, key, value));
    }
    return PPN_OK;
}

void key_names_add(KeyNames *names, Names more) {
    assert(names->count + more.count <= COUNT_OF(names->items));
    for (size_t i = 0; i < more.count; i++)
        if (names_find(NAMES(names->items, names->count), names_at(more, i)) < 0)
            names->items[names->count++] = names_at(more, i);
}

void key_names_add_keys(KeyNames *names, const KeyList *keys) {
    for (const ppn_key *key = keys->items; key < keys->items + keys->count; key++) {
        char *outer = names->outer[names->count];
        snprintf(outer, sizeof *names->outer, "%.*s", (int)strcspn(key->name, "."), key->name);
        key_names_add(names, NAMES_OF(outer));
    }
}
