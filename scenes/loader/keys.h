// Reading the values of the keys that the library declares.
#ifndef PPN_LOADER_KEYS_H
#define PPN_LOADER_KEYS_H

#include "scenes/loader/scene_file.h"
#include "solvers/parts/key.h"
#include "solvers/parts/members.h"
#include "solvers/stepper/keys.h"

// A world, a body or a pin, and the settings for those of its keys that have no member.
typedef struct Keyed {
    void *object;
    const Member *members;
    ppn_setting *settings;
    int32_t setting_count;
} Keyed;

ppn_status keyed_set(Keyed *keyed, ScenePlan *plan, const ppn_key *key, double value);
// Sets those of the keys that the map has.
ppn_status keyed_read(Keyed *keyed, ScenePlan *plan, const KeyList *keys, const Node *map,
                      ppn_error *error);
// A NULL node leaves the value as it is.
ppn_status key_read(double *value, const Node *node, const ppn_key *key, const Scope *scope,
                    ppn_error *error);

// The names that a map may have.
typedef struct KeyNames {
    const char *items[2 * MAX_LISTED_KEYS];
    size_t count;
    char outer[2 * MAX_LISTED_KEYS][MAX_NAME_LENGTH + 1]; // what stands before a key's dot
} KeyNames;

void key_names_add(KeyNames *names, Names more); // each just once
void key_names_add_keys(KeyNames *names, const KeyList *keys);

static inline Names key_list_names(const KeyList *keys) {
    return NAMES_IN(keys->items, keys->count, name);
}

#endif
