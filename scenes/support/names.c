#include "scenes/support/names.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"

enum { COMPARED_LENGTH = 48, LISTED_LENGTH = 540 };

bool names_equal(const char *a, const char *b) {
    return strcasecmp(a, b) == 0;
}

const char *names_at(Names names, size_t index) {
    assert(index < names.count);
    return *(const char *const *)((const char *)names.first + index * names.stride);
}

ptrdiff_t names_find(Names names, const char *name) {
    for (size_t i = 0; i < names.count; i++)
        if (names_equal(names_at(names, i), name)) return (ptrdiff_t)i;
    return -1;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// Edits that turn one name into the other, with a swap of neighbours as one edit.
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, COMPARED_LENGTH), columns = strnlen(b, COMPARED_LENGTH);
    size_t edits[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= COMPARED_LENGTH; i++) edits[i][0] = edits[0][i] = i;
    for (size_t i = 1; i <= rows; i++)
        for (size_t j = 1; j <= columns; j++) {
            edits[i][j] = least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + (strncasecmp(&a[i - 1], &b[j - 1], 1) != 0));
            if (i > 1 && j > 1 && strncasecmp(&a[i - 1], &b[j - 2], 1) == 0 &&
                strncasecmp(&a[i - 2], &b[j - 1], 1) == 0)
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    return edits[rows][columns];
}

// As "tolerance" holds "tol".
static bool are_nested(const char *a, const char *b) {
    return least(strlen(a), strlen(b)) >= 3 && (strstr(a, b) || strstr(b, a));
}

// A nested name is nearer than any two edits away.
static size_t remoteness(const char *a, const char *b) {
    const size_t doubled = 2 * edit_distance(a, b);
    return are_nested(a, b) ? least(doubled, 3) : doubled;
}

const char *names_nearest(Names names, const char *name) {
    const char *nearest = NULL;
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < names.count; i++) {
        const size_t distance = remoteness(names_at(names, i), name);
        if (distance < best) nearest = names_at(names, i), best = distance;
    }
    return nearest;
}

// A slip of the hand changes a third of a name at most.
static bool is_slip(const char *a, const char *b) {
    const size_t longer = strlen(a) > strlen(b) ? strlen(a) : strlen(b);
    return are_nested(a, b) || 3 * edit_distance(a, b) <= longer + 1;
}

Text names_hint(Names names, const char *prefix, const char *name) {
    Text hint = {""};
    const char *nearest = names_nearest(names, name);
    if (!nearest) return hint;
    if (is_slip(nearest, name)) hint = text_of("; did you mean '%.2s%.64s'?", prefix, nearest);
    size_t listed = 0;
    for (; listed < names.count && strlen(hint.text) < LISTED_LENGTH; listed++)
        text_append(&hint, "%s%.2s%.64s", listed ? ", " : " (known: ", prefix,
                    names_at(names, listed));
    text_append(&hint, listed < names.count ? ", ...)" : ")");
    return hint;
}

ppn_status names_lookup(size_t *index, Names names, const char *what, const char *name,
                        ppn_error *error) {
    const ptrdiff_t found = names_find(names, name);
    if (found < 0)
        return FAIL(error, PPN_INVALID, "unknown %s '%.200s'%s", what, name,
                    names_hint(names, "", name).text);
    if (index) *index = (size_t)found;
    return PPN_OK;
}
