#include "solvers/parts/key.h"

#include <string.h>
#include <strings.h>

#include "solvers/base/error.h"

bool name_is_plain(const char *name) {
    static const char ALLOWED[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    const size_t length = name ? strspn(name, ALLOWED) : 0;
    return length > 0 && length <= MAX_NAME_LENGTH && !name[length];
}

const ppn_setting *setting_find(const ppn_setting *settings, int32_t count, const char *key) {
    for (int32_t i = count - 1; i >= 0; i--)
        if (settings[i].key && strcasecmp(settings[i].key, key) == 0) return &settings[i];
    return NULL;
}

int key_choice_count(const ppn_key *key) {
    int count = 0;
    while (count < PPN_MAX_CHOICES && key->choices[count]) count++;
    return count;
}

static void append(KeyRange *range, const char *separator, const char *text) {
    const size_t length = strlen(range->text);
    snprintf(range->text + length, sizeof range->text - length, "%s%s", length ? separator : "",
             text);
}

static void append_bound(KeyRange *range, const char *separator, const char *words, double bound) {
    char text[64];
    snprintf(text, sizeof text, "%s %.15g", words, bound);
    append(range, separator, text);
}

// A range with one end says that it is finite only if `stress_finite`.
static KeyRange describe(const ppn_key *key, bool stress_finite) {
    KeyRange range = {{0}};
    if (key->type == PPN_KEY_FLAG) return (KeyRange){"true or false"};
    if (key->type == PPN_KEY_CHOICE) {
        const int count = key_choice_count(key);
        for (int i = 0; i < count; i++)
            append(&range, i + 1 < count ? ", " : " or ", key->choices[i]);
        return range;
    }
    const bool whole = key->type == PPN_KEY_INTEGER, lower = isfinite(key->min),
               upper = isfinite(key->max);
    if (whole)
        append(&range, "", "a whole number");
    else if (lower + upper <= stress_finite && (lower || key->open_min) && (upper || key->open_max))
        append(&range, "", "a finite number");
    else if (!lower && !upper)
        append(&range, "", "a number");
    if (lower) append_bound(&range, ", ", key->open_min ? "above" : "at least", key->min);
    if (upper)
        append_bound(&range, lower ? " and " : ", ", key->open_max ? "below" : "at most", key->max);
    if (!whole && !lower && !key->open_min) append(&range, ", or ", "-inf");
    if (!whole && !upper && !key->open_max) append(&range, ", or ", "inf");
    return range;
}

KeyRange key_range(const ppn_key *key) {
    return describe(key, true);
}

static bool allows(const ppn_key *key, double value) {
    const bool whole = isfinite(value) && value == floor(value);
    if (key->type == PPN_KEY_FLAG) return value == 0 || value == 1;
    if (key->type == PPN_KEY_CHOICE) return whole && value >= 0 && value < key_choice_count(key);
    return (key->open_min ? value > key->min : value >= key->min) &&
           (key->open_max ? value < key->max : value <= key->max) &&
           (whole || key->type == PPN_KEY_NUMBER);
}

ppn_status key_check_value(const ppn_key *key, double value, ppn_error *error) {
    if (allows(key, value)) return PPN_OK;
    return FAIL(error, PPN_INVALID, "%s must be %s, but is %.15g", key->name,
                describe(key, isinf(value)).text, isnan(value) ? NAN : value);
}

static ppn_status check_choices(const ppn_key *key, ppn_error *error) {
    const int count = key_choice_count(key);
    if (count == 0) return FAIL(error, PPN_INVALID, "the key '%s' has no choices", key->name);
    for (int i = 0; i < count; i++) {
        if (!name_is_plain(key->choices[i]))
            return FAIL(error, PPN_INVALID, "each choice of the key '%s' must be " NAME_RULE,
                        key->name);
        for (int j = 0; j < i; j++)
            if (strcasecmp(key->choices[i], key->choices[j]) == 0)
                return FAIL(error, PPN_INVALID, "the key '%s' has the choice '%s' twice", key->name,
                            key->choices[i]);
    }
    return PPN_OK;
}

ppn_status key_check(const ppn_key *key, ppn_error *error) {
    if (!name_is_plain(key->name))
        return FAIL(error, PPN_INVALID, "a key's name must be " NAME_RULE);
    if ((unsigned)key->type > PPN_KEY_CHOICE)
        return FAIL(error, PPN_INVALID, "the type of the key '%s' is unknown", key->name);
    if (key->type == PPN_KEY_CHOICE) TRY(check_choices(key, error));
    if (key->type <= PPN_KEY_INTEGER && !(key->min < key->max))
        return FAIL(error, PPN_INVALID,
                    "the key '%s' needs a min below its max; either may be infinite", key->name);
    ppn_error cause;
    if (key_check_value(key, key->default_value, &cause) == PPN_OK) return PPN_OK;
    return FAIL(error, PPN_INVALID, "the default of %s", cause.message);
}
