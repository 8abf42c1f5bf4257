// The keys that parts declare, and the values that they allow.
#ifndef PPN_PARTS_KEY_H
#define PPN_PARTS_KEY_H

#include <math.h>

#include "ppn.h"

enum { MAX_NAME_LENGTH = 32 };

#define NAME_RULE "1 to 32 letters, digits, '_' and '-'"

// For the initialiser of a ppn_key.
#define KEY_POSITIVE .open_min = true, .open_max = true, .min = 0, .max = INFINITY
#define KEY_NOT_NEGATIVE .open_max = true, .min = 0, .max = INFINITY

// Whether a name follows that rule, and so can stand in a solver spec and in a file's name.
bool name_is_plain(const char *name);

// Refuses a declaration that makes no sense, with a message for its author.
ppn_status key_check(const ppn_key *key, ppn_error *error);
// The message reads "alpha must be above 0 and below 1, but is 1".
ppn_status key_check_value(const ppn_key *key, double value, ppn_error *error);

// The last setting of this key, in any case, or NULL.
const ppn_setting *setting_find(const ppn_setting *settings, int32_t count, const char *key);

int key_choice_count(const ppn_key *key);

// What a key allows, as in "at least 1, or inf" and "clamp or mirror".
typedef struct KeyRange {
    char text[PPN_MAX_CHOICES * (MAX_NAME_LENGTH + 4)];
} KeyRange;

KeyRange key_range(const ppn_key *key);

#endif
